// The user's own printers, kept in this browser.

import { signal } from "@preact/signals";
import { resolveSettings, type Settings } from "beadwork";
import { type Flat, filterPaths, flatten, isSame, nest } from "../common/flat";
import { readStored, writeStored } from "../common/storage";
import type { SettingsStore } from "./settings";

export interface OwnPrinter {
  name: string;
  changes: Flat;
}

const KEY = "printers";

const isOfPrinter = (path: string): boolean =>
  /^(machine$|printer\.|retraction\.|filament\.diameter|gcode\.(?!pauses))/.test(path);

export class Printers {
  readonly all = signal<OwnPrinter[]>([]);
  readonly failure = signal<Error | undefined>(undefined);

  constructor() {
    const json = readStored(KEY);
    if (json === undefined) return;
    try {
      const { version, printers } = JSON.parse(json) as {
        version: number;
        printers: { name: string; settings: Flat }[];
      };
      for (const { settings } of printers) resolveSettings("slice", { ...settings, version } as Settings);
      this.all.value = printers.map(({ name, settings }) => ({ name: String(name), changes: flatten(settings) }));
    } catch (error) {
      writeStored(`${KEY}.unreadable`, json);
      this.failure.value = new Error(`Your own printers were set aside. ${(error as Error).message}`);
    }
  }

  /** The one that the settings describe, if any. */
  in(store: SettingsStore): OwnPrinter | undefined {
    if (store.listed("machine") || store.isLocked("machine")) return undefined;
    const present = Object.keys(filterPaths(store.changes.value, isOfPrinter));
    return this.all.value.findLast(
      ({ changes }) =>
        present.every((path) => path === "machine" || path in changes) &&
        Object.entries(changes).every(([path, value]) => store.isLocked(path) || isSame(store.get(path), value)),
    );
  }

  /** Takes away all that describes the present printer, and sets `changes`. */
  use(store: SettingsStore, changes: Flat): void {
    const present = Object.keys(filterPaths(store.changes.value, isOfPrinter));
    store.set({ ...Object.fromEntries(present.map((path) => [path, undefined])), ...changes });
  }

  save(name: string, store: SettingsStore): void {
    const own = filterPaths(store.applied.value, (path) => isOfPrinter(path) && !store.isLocked(path));
    const changes = { machine: store.get("machine"), ...own };
    if (store.listed("machine")) this.use(store, changes);
    this.#keep([...this.all.value.filter((printer) => printer.name !== name), { name, changes }]);
  }

  remove(name: string): void {
    this.#keep(this.all.value.filter((printer) => printer.name !== name));
  }

  #keep(all: OwnPrinter[]): void {
    this.all.value = all;
    const printers = all.map(({ name, changes }) => ({ name, settings: nest(changes) }));
    if (!writeStored(KEY, JSON.stringify({ version: 1, printers }))) {
      this.failure.value = new Error(
        "This browser's storage is full or blocked, so your printer will not survive a reload.",
      );
    }
  }
}
