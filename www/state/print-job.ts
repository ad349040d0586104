// One job of the Print tab. It joins the parts, the settings and the tools that work on them, and
// slices in its worker whenever any of them changes.

import { batch, computed, effect, signal, untracked } from "@preact/signals";
import { type Faults, openLayerImages, resolveSettings, type Settings } from "beadwork";
import { type Flat, isSame } from "../common/flat";
import { onPage } from "../engine/client";
import { Brush } from "./brush";
import { isOfOneModel, type JobContents, type Origin } from "./contents";
import { stem } from "./files";
import { EntryForm, type Form } from "./form";
import { History } from "./history";
import { PartMeshes } from "./part-meshes";
import { PartTools } from "./part-tools";
import {
  isPrintable,
  type ModelFile,
  newId,
  type Part,
  Parts,
  plateOf,
  settingsOf,
  sourcesOf,
  withOwn,
} from "./parts";
import { Plates } from "./plates";
import { Profile } from "./profile";
import { SettingsStore } from "./settings";
import { UnitConversion } from "./unit-conversion";
import { Volumes } from "./volumes";
import { type Task, Workspace } from "./workspace";

/** A job: parts and their settings, sliced again whenever either changes. */
export class PrintJob extends Workspace {
  readonly settings = new SettingsStore("slice", (path) => !isOfOneModel(path));
  readonly parts: Parts = new Parts(() => this.plates.shown.value);
  readonly plates: Plates = new Plates(this.settings, this.parts);
  readonly meshes = new PartMeshes();
  readonly volumes = new Volumes(this.parts, (part) => this.meshes.volumesOf(part));
  readonly origins = signal<readonly Origin[] | undefined>(undefined);
  readonly tools = new PartTools(this);
  readonly brush = new Brush(this);
  readonly units = new UnitConversion(this);
  readonly profile = new Profile(this.settings);
  readonly history: History<JobContents>;
  /** The name that the user gave. */
  readonly title = signal("");
  readonly name = computed(() => {
    const first = this.parts.all.value[0];
    const project = this.origins.value?.find((origin) => !origin.lent);
    return this.title.value.trim() || stem(project?.fileName ?? first?.file.name ?? "Empty job");
  });
  /** The mesh that is repeated through resin parts. */
  readonly cell = signal<ModelFile | undefined>(undefined);
  /** By the id of the part. */
  readonly faults = signal<ReadonlyMap<string, Faults>>(new Map());
  /** Nothing is sliced until the job has been looked at. */
  readonly wanted = signal(false);

  readonly contents = computed(
    (): JobContents => ({
      parts: this.parts.all.value,
      layers: this.settings.layers.value,
      cell: this.cell.value,
      origins: this.origins.value,
    }),
  );
  /** The settings of the job and of its parts, as the engine takes them. */
  readonly given = computed(
    (): Settings => ({
      ...this.settings.given.value,
      parts: settingsOf(this.parts.all.value),
      ...(this.plates.count.value > 1 && { plate: this.plates.shown.value }),
    }),
  );
  /** Why the job cannot be sliced as it stands. A part's settings may be at fault too. */
  readonly problem = computed(() => {
    try {
      resolveSettings("slice", this.given.value);
      return this.settings.problem.value;
    } catch (error) {
      return error as Error;
    }
  });
  /** The parts and the machine that the shown layers were made for. */
  #slicedFor = "";
  #hasFramed = false;
  #shownPlate = 1;

  constructor(
    contents?: JobContents,
    readonly id = newId(),
  ) {
    super();
    if (contents) this.#restore(contents, false);
    this.history = new History(
      () => this.contents.value,
      (contents) => this.#goBackTo(contents),
    );
    effect(() => {
      // Reading them is what makes the effect run when they change.
      this.given.value;
      this.cell.value;
      if (this.wanted.value) untracked(() => this.#slice((task) => this.runSoon(task)));
    });
  }

  override get hasModel(): boolean {
    return this.parts.all.value.length > 0;
  }

  /**
   * Whether the user has put several things together. A model that is opened joins them, and
   * otherwise takes the place of what is there.
   */
  get isBuild(): boolean {
    const parts = this.parts.all.value;
    const project = this.origins.value?.find((origin) => !origin.lent);
    if (project && parts.every(({ id }) => project.partIds.includes(id)))
      return this.plates.count.value > 1 && this.parts.shown.value.length === 0;
    return parts.length > 1 || this.plates.count.value > 1;
  }

  /** Whether the parts are in view to be worked on, and not only until their layers are ready. */
  get isEditingParts(): boolean {
    return (
      !this.mesh.value &&
      (this.preview.show.value === "model" ||
        this.status.value.state === "failed" ||
        (this.status.value.state === "idle" && this.hasModel))
    );
  }

  get takesCell(): boolean {
    return this.settings.hasEffect("resin") && this.settings.get("resin.cells.shape") === "mesh";
  }

  /** Shows the settings of the first of some parts, and changes those of all. */
  formOf(parts: readonly Part[]): Form {
    const index = this.parts.all.value.findIndex((part) => part.id === parts[0]?.id);
    const set = (values: Flat): void => this.parts.change(parts, (part) => withOwn(part, values));
    return new EntryForm(this.settings, "parts", index, parts[0]?.own ?? {}, set, this.problem);
  }

  /** Starts on other parts, which can be undone. */
  begin(contents: JobContents): void {
    const used = contents.parts.filter(isPrintable).map(plateOf);
    batch(() => {
      this.title.value = "";
      this.brush.tool.value = "move";
      this.take(contents);
      this.plates.show(used.length > 0 ? Math.min(...used) : 1);
      this.#shownPlate = this.plates.shown.value;
      this.result.value = undefined;
      this.preview.restart();
      this.#hasFramed = true;
    });
    this.retry();
  }

  /** Takes other contents, as one step to undo. */
  take(contents: JobContents): void {
    const present = this.settings.layers.value;
    const layers = isSame(present, contents.layers) ? present : contents.layers;
    this.#restore({ ...contents, layers }, false);
  }

  /** Colours the model by its distance from the print. */
  check(): void {
    const models = sourcesOf(this.parts.all.value);
    const settings = this.given.value;
    this.runExtra(async (engine, onProgress) => {
      this.mesh.value = await engine.check(models, settings, onProgress);
      this.preview.show.value = "model";
    });
  }

  retry(): void {
    this.#slice((task) => this.run(task));
  }

  /** Points the camera at the parts once their new shapes are known. */
  reframe(): void {
    this.#hasFramed = false;
  }

  close(): void {
    this.wanted.value = false;
    this.tools.cancel();
    this.clear();
  }

  /** Takes a step of the history, and shows a plate on which it changes something. */
  #goBackTo(contents: JobContents): void {
    const before = this.parts.all.value;
    const changed = contents.parts.filter((part) => !before.includes(part)).map(plateOf);
    this.#restore(contents, true);
    if (changed[0] && !changed.includes(this.plates.shown.value)) this.plates.show(changed[0]);
  }

  /** `keepSettings` also makes them the settings that the next visit starts with. */
  #restore({ parts, layers, cell, origins }: JobContents, keepSettings: boolean): void {
    batch(() => {
      this.origins.value = origins;
      this.parts.all.value = parts;
      this.cell.value = cell;
      this.settings.restore(layers, keepSettings);
    });
  }

  #slice(start: (task: Task) => void): void {
    const parts = this.parts.all.value;
    const settings = this.given.value;
    const problem = this.problem.value;
    const cell = this.takesCell ? this.cell.value : undefined;
    // The colours of a check hold only for the settings that it was made with.
    this.mesh.value = undefined;
    const plate = this.plates.shown.value;
    const printed = this.parts.printedOn(plate);
    if (plate !== this.#shownPlate) {
      this.#shownPlate = plate;
      this.#hasFramed = false;
      this.result.value = undefined;
      const { show } = this.preview;
      const view = show.value;
      this.preview.restart();
      show.value = view;
    }
    if (printed.length < 2) this.faults.value = new Map();
    if (parts.length === 0) {
      this.clear();
      return;
    }
    if (problem) {
      this.fail(problem);
      return;
    }
    // The last layers stay in view while the next are made, unless they stand somewhere else.
    const arrangement = JSON.stringify([
      settings.machine,
      settings.printer,
      printed.map((part) => part.id),
      settings.parts?.map((own) => own.placement),
    ]);
    start(async (engine, onProgress, isWanted) => {
      await this.meshes.make(engine, parts);
      batch(() => {
        this.meshes.keepOnly(parts);
        if (arrangement !== this.#slicedFor) this.result.value = undefined;
        if (!this.#hasFramed) this.preview.subject.value++;
      });
      this.#slicedFor = arrangement;
      this.#hasFramed = true;
      if (printed.length === 0) {
        this.clear();
        return;
      }
      if (printed.length > 1) {
        const faults = await engine.inspect(sourcesOf(parts), settings);
        this.faults.value = new Map(parts.map((part, index) => [part.id, faults[index] as Faults]));
      }
      const print = await engine.slice(sourcesOf(parts), settings, cell, onProgress);
      const images =
        print.summary.resinMl === undefined
          ? undefined
          : await onPage(() => openLayerImages(print.file));
      if (!isWanted()) return;
      this.freeMemoryFor(print.toolpath);
      this.result.value = { ...print, images };
    });
  }
}
