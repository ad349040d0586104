// Imports another slicer's profile into a job: files go in, and the job gets new layers and a
// report of what was not carried over. The files are kept, so that another of their presets can be
// chosen.

import { batch, computed, signal } from "@preact/signals";
import {
  checkFileSize,
  type ImportedProfile,
  importProfile,
  type PresetKind,
  type PrinterInfo,
} from "beadwork";
import { filterPaths, flatten, isSame } from "../common/flat";
import { onPage } from "../engine/client";
import { bytesOf, isZip, kindOf, stem } from "./files";
import { describesPrinter, withProfile } from "./layers/imported";
import type { Choice, ChosenLayer, Layers } from "./layers/layers";
import { noteImport, takeMakersFile } from "./makers-file";
import type { SettingsStore } from "./settings";

interface ProfileFile {
  name: string;
  bytes: Uint8Array;
}

/** The names of the presets that the user has picked from the files. */
type Picks = Partial<Record<PresetKind, string>>;

/** Settings lie within this of the start or the end of G-code, even after its thumbnails. */
const END_BYTES = 8 << 20;

interface Import {
  files: ProfileFile[];
  picks: Picks;
  only?: ChosenLayer;
  report: ImportedProfile;
  /** The printer that it brought, if any. */
  printer?: Choice;
}

export class Profile {
  readonly #store: SettingsStore;
  readonly #last = signal<Import | undefined>(undefined);
  /** What the last import did and did not carry over, until another printer is chosen. */
  readonly report = computed(() => {
    const last = this.#last.value;
    const { site, settings } = this.#store.layers.value.printer;
    const isInUse =
      !last?.printer || (last.printer.site === site && isSame(last.printer.settings, settings));
    return isInUse ? last?.report : undefined;
  });
  readonly failure = signal<Error | undefined>(undefined);

  constructor(store: SettingsStore) {
    this.#store = store;
  }

  /** With `only`, the files' other settings are left out. */
  async open(files: File[], only?: ChosenLayer): Promise<void> {
    await this.#attempt(async () => {
      const read: ProfileFile[] = [];
      for (const file of files) read.push(await readProfile(file));
      await this.#import(read, {}, undefined, only);
    });
  }

  /** Gives a printer that asks for it its maker's code, and changes nothing else. */
  async answer(printer: PrinterInfo, files: File[]): Promise<void> {
    await this.#attempt(async () =>
      takeMakersFile(printer, await Promise.all(files.map(readProfile))),
    );
  }

  /** Takes another of the presets in a bundle. */
  choose(kind: PresetKind, name: string): void {
    const last = this.#last.value;
    if (!last) return;
    this.#attempt(() => this.#import(last.files, { ...last.picks, [kind]: name }, kind, last.only));
  }

  closeReport(): void {
    this.#last.value = undefined;
  }

  /** Work that fails changes nothing. */
  async #attempt(work: () => Promise<void>): Promise<void> {
    try {
      await work();
      this.failure.value = undefined;
    } catch (error) {
      this.failure.value = error as Error;
    }
  }

  /**
   * `picked` is the kind of preset that has just been changed, if the files were imported before.
   */
  async #import(
    files: ProfileFile[],
    picks: Picks,
    picked?: PresetKind,
    only?: ChosenLayer,
  ): Promise<void> {
    const report = await onPage(() => importProfile(files, picks));
    const chosen = (kind: PresetKind): string | undefined =>
      report.presets.find((presets) => presets.kind === kind)?.chosen;
    const fileName = stem(files[0]?.name ?? "Profile");
    // G-code is named for its model, which is no name for a printer.
    const model = /\.(ini|json)$/i.test(files[0]?.name ?? "")
      ? undefined
      : report.settings.gcode?.printerModel;
    const names = {
      printer: chosen("printer") || model || fileName,
      filament: chosen("filament") || fileName,
    };
    const all = flatten(report.settings);
    if (report.container) all["gcode.container"] = report.container;
    const settings = filterPaths(
      all,
      (path) => !only || this.#store.resolver.ownerOf(path) === only,
    );
    const before = this.#store.layers.value;
    const start = picked === "print" ? { ...before, quality: {} } : before;
    const imported = withProfile(this.#store.resolver, start, settings, names);
    const layers = picked === undefined ? imported : keepingWork(before, imported, picked);
    batch(() => {
      if (only !== "filament") noteImport(this.#store, names.printer, report);
      this.#store.swap(layers, picked !== undefined);
      const printer = describesPrinter(settings) ? layers.printer : undefined;
      this.#last.value = { files, picks, only, report, printer };
    });
  }
}

/** Throws if the file is too large. Of long G-code, only the ends are read. */
async function readProfile(file: File): Promise<ProfileFile> {
  const { name, size } = file;
  let blob: Blob = file;
  if (await isZip(file)) {
    checkFileSize(name, size, "model");
  } else if (size > 2 * END_BYTES && (await kindOf(file)) === "print") {
    blob = new Blob([file.slice(0, END_BYTES), file.slice(-END_BYTES)]);
  } else {
    checkFileSize(name, size, "settings");
  }
  return { name, bytes: await bytesOf({ name, blob }) };
}

/** Picking one preset leaves alone what the user has done to the others since the import. */
function keepingWork(before: Layers, imported: Layers, picked: PresetKind): Layers {
  if (picked === "printer") return imported;
  // Under a lock, the profile's values are among the edits.
  const edits = before.printer.isImported ? before.printer.edits : imported.printer.edits;
  const printer = { ...imported.printer, edits };
  if (picked === "print") return { ...imported, printer, filament: before.filament };
  return { ...imported, printer, quality: before.quality, job: before.job };
}
