// The root of the page's state: the three tabs, and which is in front. Every file that the user
// opens comes in here, and goes to the tab that its content belongs to.

import { computed, signal } from "@preact/signals";
import { openFilament } from "./filament-file";
import { type FileKind, hold, kindOf } from "./files";
import { GcodeViewer } from "./gcode-viewer";
import type { Jobs } from "./jobs";
import { askingPrinter } from "./makers-file";
import { OwnPresets } from "./own-presets";
import type { PrintJob } from "./print-job";
import { SleeveJob } from "./sleeve-job";

/** An update hands these names to the next version, so they must not change. */
export type Tab = "printing" | "viewing" | "sleeving";

/** Everything that the page knows. Each tab keeps its work while another is in front. */
export class AppState {
  readonly viewer = new GcodeViewer();
  readonly sleeve = new SleeveJob();
  readonly printers = new OwnPresets("printer");
  readonly filaments = new OwnPresets("filament");
  readonly tab = signal<Tab>("printing");
  /** The work of the tab in front. */
  readonly workspace = computed(() => {
    if (this.tab.value === "viewing") return this.viewer;
    return this.tab.value === "sleeving" ? this.sleeve : this.job;
  });
  /** Why the last file did not open. */
  readonly notice = signal<Error | undefined>(undefined);
  /**
   * A zip takes longer to tell than other files, and must not overtake one that was opened after
   * it.
   */
  #lastIdentified: Promise<unknown> = Promise.resolve();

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
   * Models and other slicers' projects take the place of a lone part or project, and join a build.
   * On the Sleeve tab, anything but G-code is a relief.
   */
  async open(...files: File[]): Promise<void> {
    this.notice.value = undefined;
    // Profiles that come together are imported together, and models share one bed.
    const models: File[] = [];
    const profiles: File[] = [];
    for (const file of files) {
      try {
        const kind = await this.#identify(file);
        const asking = this.tab.value === "printing" && askingPrinter(this.job.settings);
        if (kind === "print" && asking) {
          await this.job.profile.answer(asking, [file]);
        } else if (kind === "print") {
          this.viewer.open(file);
          this.show("viewing");
        } else if (this.tab.value === "sleeving") {
          this.sleeve.relief.value = await hold(file);
        } else if (kind === "project") {
          await this.jobs.openProject({ name: file.name, blob: file });
          this.show("printing");
        } else if (kind === "profile") {
          if (await openFilament(file, this.filaments, this.job.settings)) this.show("printing");
          else profiles.push(file);
        } else {
          models.push(file);
        }
      } catch (error) {
        this.notice.value = error as Error;
      }
    }
    // Over a file that is being viewed, a Klipper config is the printer to time it for.
    const isConfig = ({ name }: File): boolean => /\.cfg$/i.test(name);
    const isViewing = this.tab.value === "viewing" && this.viewer.file.value !== undefined;
    if (isViewing && profiles.some(isConfig)) {
      await this.viewer.printer.open(profiles);
    } else if (profiles.length > 0) {
      await this.job.profile.open(profiles);
      this.show("printing");
    }
    if (models.length > 0) await this.#openModels(models);
  }

  /** Rebuilds the open G-code's solid, and slices that. */
  sliceAgain(): void {
    this.viewer.rebuild("stl", (solid) => this.#openModels([solid]));
  }

  /** Imports the settings inside the open G-code. If it has none, the viewer stays in front. */
  async useViewedPrinter(): Promise<void> {
    const { profile } = this.job;
    const file = await this.viewer.heldFile();
    if (!file) return;
    await profile.open([file]);
    if (!profile.failure.value) this.show("printing");
  }

  /** Tells what a file is, once those that were opened before it have been told. */
  #identify(file: File): Promise<FileKind> {
    const kind = this.#lastIdentified.then(() => kindOf(file));
    this.#lastIdentified = kind.catch(() => {});
    return kind;
  }

  async #openModels(models: File[]): Promise<void> {
    const { tools, isBuild } = this.job;
    if (await tools.open(models, isBuild)) this.show("printing");
  }
}
