import { batch, signal } from "@preact/signals";
import { checkFileSize, importProfile } from "beadwork";
import { type Flat, flatten } from "../common/flat";
import { onPage } from "../engine/client";
import { bytesOf, isZip } from "./files";
import type { SettingsStore } from "./settings";

type ReadFile = { name: string; bytes: Uint8Array };

/** Another slicer's profile, laid over a job's settings. */
export class Profile {
  /** What the last import did and did not carry over. */
  readonly report = signal<ReturnType<typeof importProfile> | undefined>(undefined);
  readonly failure = signal<Error | undefined>(undefined);
  readonly #store: SettingsStore;
  #files: ReadFile[] = [];
  /** The settings before the import, from which the choice of another preset starts again. */
  #before: Flat = {};
  #choices: Record<string, string> = {};

  constructor(store: SettingsStore) {
    this.#store = store;
  }

  async open(files: File[]): Promise<void> {
    try {
      for (const file of files) checkFileSize(file.name, file.size, (await isZip(file)) ? "model" : "settings");
      const read = files.map(async (blob) => ({ name: blob.name, bytes: await bytesOf({ name: blob.name, blob }) }));
      await this.#apply(await Promise.all(read), this.#store.changes.value, {});
    } catch (error) {
      this.failure.value = error as Error;
    }
  }

  /** Takes another of the presets in a bundle. */
  choose(kind: string, name: string): void {
    this.#apply(this.#files, this.#before, { ...this.#choices, [kind]: name });
  }

  async #apply(files: ReadFile[], before: Flat, choices: Record<string, string>): Promise<void> {
    try {
      const report = await onPage(() => importProfile(files, choices));
      [this.#files, this.#before, this.#choices] = [files, before, choices];
      batch(() => {
        this.#store.replace(before);
        this.#store.set(flatten(report.settings));
        this.report.value = report;
        this.failure.value = undefined;
      });
    } catch (error) {
      this.failure.value = error as Error;
    }
  }
}
