// The list of the user's own printers, or filaments, as a signal. All tabs of the browser share it,
// so it is read again before each change, and whenever another tab has written it.

import { batch, signal } from "@preact/signals";
import { withNamedFilament, withNamedPrinter } from "./layers/edits";
import { type ChosenLayer, PRESET_OF } from "./layers/layers";
import {
  isChoiceOf,
  listKey,
  type OwnPreset,
  readOwnPresets,
  writeOwnPresets,
} from "./layers/own-presets";
import type { SettingsStore } from "./settings";

export class OwnPresets {
  readonly all = signal<OwnPreset[]>([]);
  readonly failure = signal<Error | undefined>(undefined);
  /** Once storing has failed, the list lives only here. */
  #isStored = true;

  constructor(readonly layer: ChosenLayer) {
    const { presets, problem } = readOwnPresets(layer);
    this.all.value = presets;
    this.failure.value = problem;
    window.addEventListener("storage", ({ key }) => {
      if (key?.endsWith(listKey(layer))) this.#refresh();
    });
  }

  /** The one that a job has chosen, whatever has been typed over it since. */
  inUse(store: SettingsStore): OwnPreset | undefined {
    if (store.isLocked(PRESET_OF[this.layer])) return undefined;
    return this.all.value.find((preset) => isChoiceOf(preset, store.layers.value[this.layer]));
  }

  /** `name`, or with a number after it if the list has that name already. */
  freeName(name: string): string {
    const isTaken = (wanted: string): boolean =>
      this.all.value.some((preset) => preset.name === wanted);
    let free = name;
    for (let number = 2; isTaken(free); number++) free = `${name} ${number}`;
    return free;
  }

  /**
   * Lists the job's printer or filament with its changes, and chooses it. If another has that name,
   * it does nothing and returns false, unless told to replace that.
   */
  save(name: string, store: SettingsStore, replaces = false): boolean {
    this.#refresh();
    const withName = this.layer === "printer" ? withNamedPrinter : withNamedFilament;
    const layers = withName(store.resolver, store.layers.value, name);
    const namesake = this.all.value.find((preset) => preset.name === name);
    if (namesake && !replaces && !isChoiceOf(namesake, layers[this.layer])) return false;
    const saved = { name, settings: layers[this.layer].settings };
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
    this.#store(this.all.value.filter((preset) => preset.name !== name));
  }

  /** Another tab may have changed the list. */
  #refresh(): void {
    if (this.#isStored) this.all.value = readOwnPresets(this.layer).presets;
  }

  #store(all: OwnPreset[]): void {
    this.all.value = all;
    this.#isStored = writeOwnPresets(this.layer, all);
    if (this.#isStored) return;
    this.failure.value = new Error(
      `This browser's storage is full or blocked, so your ${this.layer} will not survive a reload.`,
    );
  }
}
