// The Sleeve tab's state. Settings and perhaps a relief go in, and the G-code for a rotating
// mandrel comes out.

import { batch, effect, signal, untracked } from "@preact/signals";
import type { HeldFile } from "../engine/read";
import { SettingsStore } from "./settings";
import { type Task, Workspace } from "./workspace";

/** A sleeve, planned again whenever a setting or its relief changes. */
export class SleeveJob extends Workspace {
  readonly settings = new SettingsStore("sleeve");
  /** A model or an image that is wrapped round the sleeve. */
  readonly relief = signal<HeldFile | undefined>(undefined);
  /** Nothing is planned until the tab has been opened. */
  readonly wanted = signal(false);
  /** The size that the camera was last pointed at. Other changes leave the view alone. */
  #framedSize = "";

  constructor() {
    super();
    effect(() => {
      // Reading them makes the effect follow them.
      this.settings.given.value;
      this.relief.value;
      if (this.wanted.value) untracked(() => this.#plan((task) => this.runSoon(task)));
    });
  }

  retry(): void {
    this.#plan((task) => this.run(task));
  }

  /** `start` runs the task, at once or after a pause in typing. */
  #plan(start: (task: Task) => void): void {
    const settings = this.settings.given.value;
    const relief = this.relief.value;
    const problem = this.settings.problem.value;
    if (problem) {
      this.fail(problem);
      return;
    }
    const size = JSON.stringify([settings.diameter, settings.length, settings.start]);
    start(async (engine, onProgress) => {
      const { file, summary, toolpath } = await engine.sleeve(settings, relief, onProgress);
      batch(() => {
        this.result.value = { summary, toolpath, file };
        if (size !== this.#framedSize) this.preview.restart();
      });
      this.#framedSize = size;
    });
  }
}
