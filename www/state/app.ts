import { computed, signal } from "@preact/signals";
import { hold, kindOf } from "./files";
import { GcodeViewer } from "./gcode-viewer";
import type { Jobs } from "./jobs";
import type { PrintJob } from "./print-job";
import { Printers } from "./printers";
import { SleeveJob } from "./sleeve-job";

export type Tab = "printing" | "viewing" | "sleeving";

/** Everything that the page knows. Each tab keeps its work while another is in front. */
export class AppState {
  readonly viewer = new GcodeViewer();
  readonly sleeve = new SleeveJob();
  readonly printers = new Printers();
  readonly tab = signal<Tab>("printing");
  readonly workspace = computed(() => {
    if (this.tab.value === "viewing") return this.viewer;
    return this.tab.value === "sleeving" ? this.sleeve : this.job;
  });
  /** Why the last file did not open. */
  readonly notice = signal<Error | undefined>(undefined);
  /** A zip takes longer to tell than other files, and must not overtake one that was opened after it. */
  #told: Promise<unknown> = Promise.resolve();

  constructor(readonly jobs: Jobs) {}

  /** The job in front. */
  get job(): PrintJob {
    return this.jobs.active.value;
  }

  show(tab: Tab): void {
    this.tab.value = tab;
    this.jobs.comparing.value = false;
    if (tab === "sleeving") this.sleeve.wanted.value = true;
  }

  /**
   * Models take the place of a lone part, and join a build of several. On the Sleeve tab, anything but G-code is a
   * relief.
   */
  async open(...files: File[]): Promise<void> {
    this.notice.value = undefined;
    const [models, profiles]: [File[], File[]] = [[], []];
    for (const file of files) {
      try {
        const telling = this.#told.then(() => kindOf(file));
        this.#told = telling.catch(() => {});
        const kind = await telling;
        if (kind === "print") {
          this.viewer.open(file);
          this.show("viewing");
        } else if (this.tab.value === "sleeving") this.sleeve.relief.value = await hold(file);
        else if (kind === "project") {
          await this.jobs.openProject({ name: file.name, blob: file });
          this.show("printing");
        } else (kind === "profile" ? profiles : models).push(file);
      } catch (error) {
        this.notice.value = error as Error;
      }
    }
    if (profiles.length > 0) {
      await this.job.profile.open(profiles);
      this.show("printing");
    }
    if (models.length > 0) await this.#print(models);
  }

  /** Rebuilds the open G-code's solid, and slices that. */
  sliceAgain(): void {
    this.viewer.rebuild("stl", (solid) => this.#print([solid]));
  }

  async #print(models: File[]): Promise<void> {
    const { tools, parts } = this.job;
    if (await tools.open(models, parts.all.value.length > 1)) this.show("printing");
  }
}
