import { batch, effect, signal, untracked } from "@preact/signals";
import type { HeldFile } from "../engine/read";
import { SettingsStore } from "./settings";
import { type Task, Workspace } from "./workspace";

/** A sleeve, planned again whenever a setting or its relief changes. */
export class SleeveJob extends Workspace {
  readonly settings = new SettingsStore("sleeve");
  readonly relief = signal<HeldFile | undefined>(undefined);
  /** Nothing is planned until the tab has been opened. */
  readonly wanted = signal(false);
  #framed = "";

  constructor() {
    super();
    effect(() => {
      [this.settings.given.value, this.relief.value];
      if (this.wanted.value) untracked(() => this.#plan((task) => this.runSoon(task)));
    });
  }

  retry(): void {
    this.#plan((task) => this.run(task));
  }

  #plan(start: (task: Task) => void): void {
    const [settings, relief, problem] = [this.settings.given.value, this.relief.value, this.settings.problem.value];
    if (problem) {
      this.fail(problem);
      return;
    }
    const size = JSON.stringify([settings.diameter, settings.length, settings.start]);
    start(async (engine, onProgress) => {
      const { file, summary, toolpath } = await engine.sleeve(settings, relief, onProgress);
      batch(() => {
        this.result.value = { summary, toolpath, file };
        if (size !== this.#framed) this.preview.restart();
      });
      this.#framed = size;
    });
  }
}
