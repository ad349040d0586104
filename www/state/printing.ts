import { batch, effect, signal, untracked } from "@preact/signals";
import type { PlacedModel, Settings } from "beadwork";
import { EngineWorker } from "../engine/client";
import { SettingsStore } from "./settings";
import { type OpenFile, type Task, Workspace } from "./workspace";

export const isPlacement = (path: string): boolean => path.startsWith("placement.");

/** A model, sliced again whenever it or a setting changes. */
export class Printing extends Workspace {
  // A placement belongs to one model, so it is not kept for the next.
  readonly settings = new SettingsStore("slice", (path) => !isPlacement(path));
  readonly model = signal<OpenFile | undefined>(undefined);
  /** Reads new files, so that a bad one does not disturb the open model. */
  readonly #reader = new EngineWorker();
  #plain?: PlacedModel;
  #placedWith = "";

  constructor() {
    super();
    effect(() => {
      this.settings.given.value;
      untracked(() => this.#slice((task) => this.runSoon(task)));
    });
  }

  /** Throws if the file is not a model. */
  async open(model: OpenFile): Promise<void> {
    const settings = this.#placing(false);
    const [mesh] = await this.#reader.run((engine) => engine.place(model, settings));
    batch(() => {
      this.settings.reset(isPlacement);
      this.model.value = model;
      this.result.value = undefined;
      this.#show(mesh, settings);
      this.preview.restart();
    });
    this.retry();
  }

  /** Colours the model by its distance from the print. */
  check(): void {
    const [model, settings] = [this.model.value, this.settings.given.value];
    if (!model) return;
    this.runExtra(async (engine, onProgress) => {
      this.mesh.value = await engine.check(model, settings, onProgress);
      this.preview.show.value = "model";
    });
  }

  retry(): void {
    this.#slice((task) => this.run(task));
  }

  /** The settings that decide where the model stands. */
  #placing(withPlacement: boolean): Settings {
    const { machine, printer, placement } = this.settings.problem.value ? ({} as Settings) : this.settings.given.value;
    return { machine, printer, placement: withPlacement ? placement : undefined };
  }

  #show(mesh: PlacedModel | undefined, placedWith: Settings): void {
    this.mesh.value = mesh;
    this.#plain = mesh;
    this.#placedWith = JSON.stringify(placedWith);
  }

  #slice(start: (task: Task) => void): void {
    const [model, problem] = [this.model.value, this.settings.problem.value];
    if (!model) return;
    // The colours of a check hold only for the settings that it was made with.
    this.mesh.value = this.#plain;
    if (problem) {
      this.fail(problem);
      return;
    }
    const [settings, placing] = [this.settings.given.value, this.#placing(true)];
    start(async (engine, onProgress) => {
      if (JSON.stringify(placing) !== this.#placedWith) {
        this.#show((await engine.place(model, placing))[0], placing);
        this.result.value = undefined;
      }
      const { file, summary, toolpath } = await engine.slice(model, settings, onProgress);
      this.result.value = { summary, toolpath, gcode: file };
    });
  }
}
