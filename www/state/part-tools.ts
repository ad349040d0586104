// The commands on a job's parts that need the engine: open, duplicate, arrange, orient and save.
// Each runs in a worker apart from slicing, and ends in one change that can be undone. The rarer
// commands are in files that are loaded when they are needed, and run through this one.

import { batch, type ReadonlySignal, signal } from "@preact/signals";
import type { Settings } from "beadwork";
import { proxy } from "comlink";
import { onDemand } from "../common/on-demand";
import { type Engine, EngineWorker, type HeldProject } from "../engine/client";
import type { HeldFile } from "../engine/read";
import { isOfOneModel, type JobContents } from "./contents";
import { hold, isZip } from "./files";
import { filterChanges, type Layers, withoutProject } from "./layers/layers";
import { type Arrangement, arrangePlate, bedOf, buildOf, findRoom, hasFault } from "./layout";
import type { PartMeshes } from "./part-meshes";
import {
  isPrintable,
  type ModelFile,
  newPart,
  type Part,
  type Parts,
  plateOf,
  sourcesOf,
  withOwn,
  withPlacement,
  withPlaceOf,
} from "./parts";
import { checkPlate, type Plates, platesOf } from "./plates";
import type { SettingsStore } from "./settings";
import { withVolumesStated } from "./volumes";
import type { Workspace } from "./workspace";

/** Nothing, if the file is one plain model. */
async function projectIn(file: HeldFile, engine: Engine): Promise<HeldProject | undefined> {
  if (!(await isZip(file))) return undefined;
  const project = await engine.openProject(file);
  return project.source !== undefined || project.models.length > 1 ? project : undefined;
}

/** What the tools need of their job. */
interface ToolTarget extends Pick<Workspace, "adopt" | "preview"> {
  readonly settings: SettingsStore<"slice">;
  readonly given: ReadonlySignal<Settings>;
  readonly contents: ReadonlySignal<JobContents>;
  readonly parts: Parts;
  readonly plates: Plates;
  readonly meshes: PartMeshes;
  readonly cell: ReadonlySignal<ModelFile | undefined>;
  readonly takesCell: boolean;
  begin(contents: JobContents): void;
  take(contents: JobContents): void;
  reframe(): void;
}

export interface OpenOptions {
  /** Takes another slicer's project as one part, without its settings. */
  asOneModel?: boolean;
  /** The settings that a project has to suit, if they are not yet the job's. */
  layers?: Layers;
  /** A plate that it must have. */
  plate?: number;
}

/** Runs one command at a time. A failure leaves the job and its slice as they were. */
export class PartTools {
  /** What is being done, and its share that is done if that is known. */
  readonly busy = signal<{ label: string; done?: number } | undefined>(undefined);
  readonly failure = signal<Error | undefined>(undefined);
  /** The ids of the parts whose files were last opened at once, and may be one object. */
  readonly openedTogether = signal<readonly string[] | undefined>(undefined);
  readonly #job: ToolTarget;
  #worker = new EngineWorker();

  constructor(job: ToolTarget) {
    this.#job = job;
  }

  /** Puts models and projects on the bed: beside the parts that are there, or in their place. */
  open(files: File[], keepParts: boolean, options: OpenOptions = {}): Promise<boolean> {
    const job = this.#job;
    return this.run(`Opening ${files.map((file) => file.name).join(", ")}`, async (engine) => {
      const before = job.contents.value;
      const joins = keepParts && (before.parts.length > 0 || job.plates.count.value > 1);
      const plate = joins ? job.plates.shown.value : 1;
      const read: Part[] = [];
      const projects: { project: HeldProject; fileName: string }[] = [];
      for (const file of files) {
        const held = await hold(file);
        const project = await projectIn(held, engine);
        if (project && !(options.asOneModel && project.source !== "Beadwork"))
          projects.push({ project, fileName: file.name });
        else read.push(withOwn(newPart(held), { plate }));
      }
      const stated = await withVolumesStated(engine, read);
      await job.meshes.make(engine, stated);
      const staying = joins ? job.parts.printedOn(plate) : [];
      const bed = joins ? this.bed(plate) : { ...this.bed(plate), sequence: undefined };
      const models =
        staying.length + read.length > 1 ? await findRoom(engine, bed, staying, stated) : stated;

      // Read again, since the user may have gone on working meanwhile.
      const present = job.contents.value;
      const own = withoutProject(options.layers ?? present.layers);
      let contents: JobContents = joins
        ? { ...present, parts: [...present.parts, ...models] }
        : { parts: models, layers: filterChanges(own, (path) => !isOfOneModel(path)) };
      for (const project of projects) {
        const { addedTo, asJob } = await onDemand(import("./projects"));
        const opening = { engine, store: job.settings, ...project };
        contents =
          joins || contents.parts.length > 0
            ? await addedTo(opening, contents, plate)
            : await asJob(opening, contents.layers);
        await job.meshes.make(engine, contents.parts);
      }
      checkPlate(options.plate, platesOf(contents.layers.job.plates, contents.parts).length);
      this.openedTogether.value = models.length > 1 ? models.map((part) => part.id) : undefined;
      if (joins) {
        const added = contents.parts.slice(present.parts.length);
        this.commit(added, () => {
          job.take(contents);
          job.plates.show(Math.min(...added.map(plateOf)));
        });
        return;
      }
      // This worker has the models parsed, so the job slices in it.
      job.adopt(this.#worker);
      this.#worker = new EngineWorker();
      job.begin({ ...contents, cell: present.cell });
    });
  }

  /** Copies the selected parts to free places on the bed. */
  duplicate(): void {
    const { parts, plates } = this.#job;
    const originals = parts.selected.value;
    if (originals.length === 0) return;
    this.run("Duplicating", async (engine) => {
      const fresh = originals.map((part) => newPart(part.file, part.own));
      const copies = await this.findRoom(engine, plates.shown.value, fresh);
      this.commit(copies, () =>
        parts.change(originals, (part, index) => [part, copies[index] as Part]),
      );
    });
  }

  /** Lays out the parts of the shown plate afresh. Those that do not fit go onto new plates. */
  arrange(): void {
    const parts = this.#job.parts.shown.value.filter(isPrintable);
    this.run("Arranging", async (engine) => this.#place(await this.arranged(engine, parts)));
  }

  /** Turns the selected parts, or all, the best way up. If they then collide, all are arranged. */
  orient(): void {
    const all = this.#job.parts.shown.value.filter(isPrintable);
    const selected = this.#job.parts.selected.value;
    const turning = selected.length > 0 ? selected : all;
    if (turning.length === 0) return;
    const label = "Finding the best way up";
    const bed = this.bed();
    this.run(label, async (engine) => {
      const onProgress = (done: number): void => {
        if (this.busy.value?.label === label) this.busy.value = { label, done };
      };
      const placements = await engine.orient(...buildOf(turning, bed), proxy(onProgress));
      const turn = (part: Part): Part => withPlacement(part, placements[turning.indexOf(part)]);
      const turned = all.map(turn);
      const faults = all.length > 0 ? await engine.inspect(...buildOf(turned, bed)) : [];
      const { parts, newPlates } = faults.some(hasFault)
        ? await this.arranged(engine, turned)
        : { parts: turned, newPlates: [] };
      const unprinted = turning.filter((part) => !isPrintable(part)).map(turn);
      this.#place({ parts: [...parts, ...unprinted], newPlates });
    });
  }

  /**
   * Puts the selected parts on a plate, which may be a new one, and has them printed or not. They
   * keep their places if those are free.
   */
  send(to: { plate?: number; printable?: boolean }): void {
    const { parts, plates } = this.#job;
    const plate = to.plate ?? plates.shown.value;
    const sent = parts.selected.value.map((part) => withOwn(part, to));
    const printed = sent.filter(isPrintable);
    const finish = (placed: Part[]): void =>
      batch(() => {
        if (plate > plates.count.value) plates.append([{}]);
        for (const changed of [sent, placed]) parts.change(changed, (_, at) => changed[at] as Part);
        plates.show(plate);
        parts.select(sent);
      });
    if (printed.length === 0) {
      finish([]);
      return;
    }
    this.run("Finding room", async (engine) => {
      const others = parts
        .printedOn(plate)
        .filter(({ id }) => !sent.some((part) => part.id === id));
      const faults = await engine.inspect(...buildOf([...printed, ...others], this.bed(plate)));
      const isCrowded = faults.slice(0, printed.length).some(hasFault);
      const placed = isCrowded ? await findRoom(engine, this.bed(plate), others, printed) : [];
      this.commit(sent, () => finish(placed));
    });
  }

  /** Hands the job to `use` as a 3MF file. */
  saveProject(use: (project: Blob) => void): void {
    const cell = this.#job.takesCell ? this.#job.cell.value : undefined;
    const models = sourcesOf(this.#job.parts.all.value);
    const settings = this.#job.given.value;
    this.run("Saving", async (engine) => use(await engine.saveProject(models, settings, cell)));
  }

  /** Stops the command, and frees its worker's memory. */
  cancel(): void {
    this.#worker.release();
    this.busy.value = undefined;
  }

  /** The settings that hold on a plate. While the job's are faulty, they are the defaults. */
  bed(plate = this.#job.plates.shown.value): Settings {
    const { problem, given } = this.#job.settings;
    return problem.value ? {} : bedOf(given.value, plate);
  }

  /** Gives new parts places that are clear of those on a plate. */
  findRoom(engine: Engine, plate: number, added: readonly Part[]): Promise<Part[]> {
    return findRoom(engine, this.bed(plate), this.#job.parts.printedOn(plate), added);
  }

  /** Some parts of one plate, laid out afresh. */
  arranged(engine: Engine, parts: readonly Part[]): Promise<Arrangement> {
    const { settings, plates } = this.#job;
    const plate = parts[0] ? plateOf(parts[0]) : 1;
    return arrangePlate(engine, settings.given.value, parts, { plate, count: plates.count.value });
  }

  /** Gives each part its place, and keeps the selection and whatever else has been changed. */
  #place({ parts, newPlates }: Arrangement): void {
    const job = this.#job;
    this.commit(job.parts.selected.value, () => {
      job.plates.append(newPlates);
      job.parts.change(parts, (part, index) => withPlaceOf(part, parts[index] as Part));
    });
  }

  /** Makes a change as one step, and shows it. */
  commit(selected: readonly Part[], change: () => void): void {
    batch(() => {
      change();
      this.#job.parts.select(selected);
      this.#job.preview.show.value = "model";
      this.#job.reframe();
    });
  }

  /** Returns whether it worked. A task that is cancelled or replaced never returns. */
  async run(label: string, task: (engine: Engine) => Promise<void>): Promise<boolean> {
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
