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

/** A project gives its parts. Kept as one model, it would bring in settings that the form does not show. */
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

/** The work on a job's parts that needs the engine. It has a worker of its own, so a failure disturbs nothing. */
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
      const added = staying.length + read.length > 1 ? await this.#findRoom(engine, staying, read) : read;
      if (staying.length > 0) return this.#finish(added, () => (parts.all.value = [...parts.all.value, ...added]));
      this.#job.adopt(this.#worker);
      this.#worker = new EngineWorker();
      this.#job.begin(added);
    });
  }

  duplicate(): void {
    const { parts } = this.#job;
    const originals = parts.selected.value;
    if (originals.length === 0) return;
    this.#run("Duplicating", async (engine) => {
      const fresh = originals.map((part) => newPart(part.file, part.own));
      const copies = await this.#findRoom(engine, parts.all.value, fresh);
      this.#finish(copies, () => parts.change(originals, (part, index) => [part, copies[index] as Part]));
    });
  }

  split(): void {
    const { parts } = this.#job;
    const wholes = parts.selected.value;
    this.#run("Splitting", async (engine) => {
      const pieces: Part[][] = [];
      for (const whole of wholes) {
        const solids = await engine.split({ ...whole.file, placement: placementOf(whole) });
        const made = solids.map((solid) => withPlacement(newPart(solid, whole.own), solid.placement));
        pieces.push(made.length > 1 ? made : [whole]);
      }
      await this.#job.meshes.make(engine, pieces.flat());
      if (pieces.flat().length === wholes.length)
        this.failure.value = new Error("There is nothing to split: it is one solid.");
      else this.#finish([], () => parts.change(wholes, (_, index) => pieces[index] ?? []));
    });
  }

  arrange(): void {
    const parts = this.#job.parts.all.value;
    this.#run("Arranging", async (engine) => this.#place(parts, await engine.arrange(...this.#build(parts))));
  }

  /** Turns the selected parts, or all, the best way up. If they then collide, all are arranged. */
  orient(): void {
    const [all, selected] = [this.#job.parts.all.value, this.#job.parts.selected.value];
    const [turning, label] = [selected.length > 0 ? selected : all, "Finding the best way up"];
    this.#run(label, async (engine) => {
      const onProgress = (done: number): void => {
        if (this.busy.value?.label === label) this.busy.value = { label, done };
      };
      const placements = await engine.orient(...this.#build(turning), proxy(onProgress));
      const turned = all.map((part) => withPlacement(part, placements[turning.indexOf(part)]));
      const faults = await engine.inspect(...this.#build(turned));
      const isCrowded = faults.some((fault) => fault.beyondMm > 0 || fault.collidesWith.length > 0);
      if (isCrowded) this.#place(all, await engine.arrange(...this.#build(turned)));
      else this.#place(turning, placements);
    });
  }

  saveProject(use: (project: Blob) => void): void {
    const cell = this.#job.takesCell ? this.#job.cell.value : undefined;
    const build = this.#build(this.#job.parts.all.value);
    this.#run("Saving", async (engine) => use(await engine.saveProject(...build, cell)));
  }

  cancel(): void {
    this.#worker.release();
    this.busy.value = undefined;
  }

  #build(parts: readonly Part[]): [HeldFile[], Settings] {
    return [sourcesOf(parts), { ...this.#job.settings.given.value, parts: settingsOf(parts) }];
  }

  /** Gives new parts places that are clear of those that stay. */
  async #findRoom(engine: Engine, staying: readonly Part[], added: Part[]): Promise<Part[]> {
    const { settings } = this.#job;
    // Parts without a placement take the job's pose, so copies that are posed differently are placed one by one.
    const isPosed = added.some((part) => Object.keys(placementOf(part)).length > 0);
    if (isPosed && added.length > 1) {
      const first = await this.#findRoom(engine, staying, added.slice(0, 1));
      return [...first, ...(await this.#findRoom(engine, [...staying, ...first], added.slice(1)))];
    }
    const placements = await engine.placements(sourcesOf([...staying, ...added]), {
      ...(settings.problem.value ? {} : settings.given.value),
      placement: { ...placementOf(added[0] as Part), x: 0, y: 0 },
      parts: staying.map((part) => ({ placement: { ...this.#unposed(), ...placementOf(part) } })),
    });
    return added.map((part, index) => withPlacement(part, placements[staying.length + index]));
  }

  #unposed(): Placement {
    const keys = Object.entries(this.#job.settings.schemaOf("placement")?.properties ?? {});
    return Object.fromEntries(keys.map(([key, schema]) => [key, schema.default]));
  }

  #place(parts: readonly Part[], placements: Placement[]): void {
    const { selected } = this.#job.parts;
    this.#finish(selected.value, () =>
      this.#job.parts.change(parts, (part, index) => withPlacement(part, placements[index])),
    );
  }

  /** Makes a change as one step, and shows it. */
  #finish(selected: readonly Part[], change: () => void): void {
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
