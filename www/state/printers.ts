// The list of the user's own printers, as a signal. All tabs of the browser share it, so it is
// read again before each change, and whenever another tab has written it.

import { batch, signal } from "@preact/signals";
import { withNamedPrinter } from "./layers/edits";
import {
  isChoiceOf,
  type OwnPrinter,
  PRINTERS_KEY,
  readOwnPrinters,
  writeOwnPrinters,
} from "./layers/own-printers";
import type { SettingsStore } from "./settings";

export class Printers {
  readonly all = signal<OwnPrinter[]>([]);
  readonly failure = signal<Error | undefined>(undefined);
  /** Once storing has failed, the list lives only here. */
  #isStored = true;

  constructor() {
    const { printers, problem } = readOwnPrinters();
    this.all.value = printers;
    this.failure.value = problem;
    window.addEventListener("storage", ({ key }) => {
      if (key?.endsWith(PRINTERS_KEY)) this.#refresh();
    });
  }

  /** The one that a job has chosen, whatever has been typed over it since. */
  inUse(store: SettingsStore): OwnPrinter | undefined {
    if (store.isLocked("machine")) return undefined;
    return this.all.value.find((printer) => isChoiceOf(printer, store.layers.value.printer));
  }

  /** `name`, or with a number after it if the list has that name already. */
  freeName(name: string): string {
    const isTaken = (wanted: string): boolean =>
      this.all.value.some((printer) => printer.name === wanted);
    let free = name;
    for (let number = 2; isTaken(free); number++) free = `${name} ${number}`;
    return free;
  }

  /**
   * Lists the job's printer with its changes, and chooses it. If another has that name, it does
   * nothing and returns false, unless told to replace that.
   */
  save(name: string, store: SettingsStore, replaces = false): boolean {
    this.#refresh();
    const layers = withNamedPrinter(store.resolver, store.layers.value, name);
    const namesake = this.all.value.find((printer) => printer.name === name);
    if (namesake && !replaces && !isChoiceOf(namesake, layers.printer)) return false;
    const saved = { name, settings: layers.printer.settings };
    const all = this.all.value;
    batch(() => {
      this.#store(namesake ? all.with(all.indexOf(namesake), saved) : [...all, saved]);
      store.update(layers);
    });
    return true;
  }

  /** The jobs that use it keep their copies. */
  remove(name: string): void {
    this.#refresh();
    this.#store(this.all.value.filter((printer) => printer.name !== name));
  }

  /** Another tab may have changed the list. */
  #refresh(): void {
    if (this.#isStored) this.all.value = readOwnPrinters().printers;
  }

  #store(all: OwnPrinter[]): void {
    this.all.value = all;
    this.#isStored = writeOwnPrinters(all);
    if (this.#isStored) return;
    this.failure.value = new Error(
      "This browser's storage is full or blocked, so your printer will not survive a reload.",
    );
  }
}
