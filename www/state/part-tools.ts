// The commands on a job's parts that need the engine: open, duplicate, split, arrange, orient and
// save. Each runs in a worker apart from slicing, and ends in one change that can be undone.

import { batch, type ReadonlySignal, signal } from "@preact/signals";
import type { Placement, Settings } from "beadwork";
import { proxy } from "comlink";
import { type Engine, EngineWorker } from "../engine/client";
import type { HeldFile } from "../engine/read";
import { hold, isZip } from "./files";
import type { PartMeshes } from "./part-meshes";
import {
  type ModelFile,
  newPart,
  type Part,
  type Parts,
  partsOf,
  placementOf,
  settingsOf,
  sourcesOf,
  withPlacement,
} from "./parts";
import type { SettingsStore } from "./settings";
import type { Workspace } from "./workspace";

/**
 * A project gives its parts. Kept as one model, it would bring in settings that the form does not
 * show.
 */
async function partsIn(file: File, engine: Engine): Promise<Part[]> {
  const held = await hold(file);
  const isProject = (await isZip(file)) && (await engine.kindOfZip(held)) === "project";
  return isProject ? partsOf(await engine.openProject(held)) : [newPart(held)];
}

/** What the tools need of their job. */
interface ToolTarget extends Pick<Workspace, "adopt" | "preview"> {
  readonly settings: SettingsStore<"slice">;
  readonly parts: Parts;
  readonly meshes: PartMeshes;
  readonly cell: ReadonlySignal<ModelFile | undefined>;
  readonly takesCell: boolean;
  begin(parts: readonly Part[]): void;
  reframe(): void;
}

/** Runs one command at a time. A failure leaves the job and its slice as they were. */
export class PartTools {
  /** What is being done, and its share that is done if that is known. */
  readonly busy = signal<{ label: string; done?: number } | undefined>(undefined);
  readonly failure = signal<Error | undefined>(undefined);
  readonly #job: ToolTarget;
  #worker = new EngineWorker();

  constructor(job: ToolTarget) {
    this.#job = job;
  }

  /** Puts models on the bed: beside the parts that are there, or in their place. */
  open(files: File[], keepParts: boolean): Promise<boolean> {
    const { parts, meshes } = this.#job;
    return this.#run(`Opening ${files.map((file) => file.name).join(", ")}`, async (engine) => {
      const read: Part[] = [];
      for (const file of files) read.push(...(await partsIn(file, engine)));
      await meshes.make(engine, read);
      const staying = keepParts ? parts.all.value : [];
      const added =
        staying.length + read.length > 1 ? await this.#findRoom(engine, staying, read) : read;
      if (staying.length > 0) {
        this.#commit(added, () => (parts.all.value = [...parts.all.value, ...added]));
        return;
      }
      // This worker has the models parsed, so the job slices in it.
      this.#job.adopt(this.#worker);
      this.#worker = new EngineWorker();
      this.#job.begin(added);
    });
  }

  /** Copies the selected parts to free places on the bed. */
  duplicate(): void {
    const { parts } = this.#job;
    const originals = parts.selected.value;
    if (originals.length === 0) return;
    this.#run("Duplicating", async (engine) => {
      const fresh = originals.map((part) => newPart(part.file, part.own));
      const copies = await this.#findRoom(engine, parts.all.value, fresh);
      this.#commit(copies, () =>
        parts.change(originals, (part, index) => [part, copies[index] as Part]),
      );
    });
  }

  /** Makes each shell of the selected parts a part of its own. */
  split(): void {
    const { parts } = this.#job;
    const wholes = parts.selected.value;
    this.#run("Splitting", async (engine) => {
      const shells: Part[][] = [];
      for (const whole of wholes) {
        const solids = await engine.split({ ...whole.file, placement: placementOf(whole) });
        const made = solids.map((solid) =>
          withPlacement(newPart(solid, whole.own), solid.placement),
        );
        shells.push(made.length > 1 ? made : [whole]);
      }
      await this.#job.meshes.make(engine, shells.flat());
      if (shells.flat().length === wholes.length)
        this.failure.value = new Error("There is nothing to split: it is one solid.");
      else this.#commit([], () => parts.change(wholes, (_, index) => shells[index] ?? []));
    });
  }

  /** Lays out all parts afresh. */
  arrange(): void {
    const parts = this.#job.parts.all.value;
    this.#run("Arranging", async (engine) =>
      this.#place(parts, await engine.arrange(...this.#engineInput(parts))),
    );
  }

  /** Turns the selected parts, or all, the best way up. If they then collide, all are arranged. */
  orient(): void {
    const all = this.#job.parts.all.value;
    const selected = this.#job.parts.selected.value;
    const turning = selected.length > 0 ? selected : all;
    const label = "Finding the best way up";
    this.#run(label, async (engine) => {
      const onProgress = (done: number): void => {
        if (this.busy.value?.label === label) this.busy.value = { label, done };
      };
      const placements = await engine.orient(...this.#engineInput(turning), proxy(onProgress));
      const turned = all.map((part) => withPlacement(part, placements[turning.indexOf(part)]));
      const faults = await engine.inspect(...this.#engineInput(turned));
      const isCrowded = faults.some((fault) => fault.beyondMm > 0 || fault.collidesWith.length > 0);
      if (isCrowded) this.#place(all, await engine.arrange(...this.#engineInput(turned)));
      else this.#place(turning, placements);
    });
  }

  /** Hands the job to `use` as a 3MF file. */
  saveProject(use: (project: Blob) => void): void {
    const cell = this.#job.takesCell ? this.#job.cell.value : undefined;
    const build = this.#engineInput(this.#job.parts.all.value);
    this.#run("Saving", async (engine) => use(await engine.saveProject(...build, cell)));
  }

  /** Stops the command, and frees its worker's memory. */
  cancel(): void {
    this.#worker.release();
    this.busy.value = undefined;
  }

  /** The files and the settings, as the engine's calls take them. */
  #engineInput(parts: readonly Part[]): [HeldFile[], Settings] {
    return [sourcesOf(parts), { ...this.#job.settings.given.value, parts: settingsOf(parts) }];
  }

  /** Gives new parts places that are clear of those that stay. */
  async #findRoom(engine: Engine, staying: readonly Part[], added: Part[]): Promise<Part[]> {
    const { settings } = this.#job;
    // Parts without a placement take the job's pose, so copies that are posed differently are
    // placed one by one.
    const isPosed = added.some((part) => Object.keys(placementOf(part)).length > 0);
    if (isPosed && added.length > 1) {
      const first = await this.#findRoom(engine, staying, added.slice(0, 1));
      return [...first, ...(await this.#findRoom(engine, [...staying, ...first], added.slice(1)))];
    }
    // The engine finds room for the parts that `parts` gives no placement.
    const placements = await engine.placements(sourcesOf([...staying, ...added]), {
      ...(settings.problem.value ? {} : settings.given.value),
      placement: { ...placementOf(added[0] as Part), x: 0, y: 0 },
      parts: staying.map((part) => ({
        placement: { ...this.#defaultPlacement(), ...placementOf(part) },
      })),
    });
    return added.map((part, index) => withPlacement(part, placements[staying.length + index]));
  }

  #defaultPlacement(): Placement {
    const keys = Object.entries(this.#job.settings.schemaOf("placement")?.properties ?? {});
    return Object.fromEntries(keys.map(([key, schema]) => [key, schema.default]));
  }

  /** Gives each part its placement, and keeps the selection. */
  #place(parts: readonly Part[], placements: Placement[]): void {
    const { selected } = this.#job.parts;
    this.#commit(selected.value, () =>
      this.#job.parts.change(parts, (part, index) => withPlacement(part, placements[index])),
    );
  }

  /** Makes a change as one step, and shows it. */
  #commit(selected: readonly Part[], change: () => void): void {
    batch(() => {
      change();
      this.#job.parts.select(selected);
      this.#job.preview.show.value = "model";
      this.#job.reframe();
    });
  }

  /** Returns whether it worked. A task that is cancelled or replaced never returns. */
  async #run(label: string, task: (engine: Engine) => Promise<void>): Promise<boolean> {
    this.busy.value = { label };
    this.failure.value = undefined;
    try {
      await this.#worker.run(task);
      return true;
    } catch (error) {
      this.failure.value = error as Error;
      return false;
    } finally {
      this.cancel();
    }
  }
}
