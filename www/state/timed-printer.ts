// The printer for which the G-code tab estimates its time. Its limits of motion are copied into the
// tab's settings, from a job's printer or from the files of a printer's config or profile.

import { batch, signal } from "@preact/signals";
import { checkFileSize, importProfile } from "beadwork";
import { type Flat, filterPaths, flatten } from "../common/flat";
import { onPage } from "../engine/client";
import { bytesOf, isZip } from "./files";
import type { SettingsStore } from "./settings";

/** The warnings of an import that may mean wrong limits. Its others are about slicing. */
const ABOUT_FILES = [
  "klipper.includes_not_followed",
  "profile.missing_parent",
  "profile.preset_guessed",
];

const isLimit = (path: string): boolean => path.startsWith("motion.");

/** Whether the printer of a job has limits to time a file by. */
export const hasLimits = (job: SettingsStore): boolean =>
  job.hasEffect("motion.planner") && job.get("motion.planner") !== "simple";

export class TimedPrinter {
  readonly #store: SettingsStore;
  /** What the last import could not follow. */
  readonly warnings = signal<string[]>([]);
  readonly failure = signal<Error | undefined>(undefined);

  constructor(store: SettingsStore) {
    this.#store = store;
  }

  takeFrom(job: SettingsStore): void {
    this.#use(job.resolver.resolve(job.layers.value).values, []);
  }

  /** Files that cannot be read, or that state no limits, change nothing. */
  async open(files: File[]): Promise<void> {
    try {
      const read: { name: string; bytes: Uint8Array }[] = [];
      for (const file of files) {
        checkFileSize(file.name, file.size, (await isZip(file)) ? "model" : "settings");
        read.push({ name: file.name, bytes: await bytesOf({ name: file.name, blob: file }) });
      }
      const { settings, messages } = await onPage(() => importProfile(read));
      if (!settings.motion) throw new Error("The profile states no limits of motion.");
      const warnings = messages
        .filter(({ id }) => ABOUT_FILES.includes(id))
        .map(({ text }) => text);
      this.#use(flatten(settings), warnings);
    } catch (error) {
      this.failure.value = error as Error;
    }
  }

  /** Nothing stays of the limits before. */
  #use(settings: Flat, warnings: string[]): void {
    batch(() => {
      this.#store.reset(isLimit);
      this.#store.set(filterPaths(settings, isLimit));
      this.warnings.value = warnings;
      this.failure.value = undefined;
    });
  }
}
