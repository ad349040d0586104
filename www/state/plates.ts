// The plates of a job. Each part names its plate, and the job's `plates` setting holds what else
// differs between them. So only the choice of the plate that is shown is kept here.

import { batch, computed, signal } from "@preact/signals";
import type { PlateKeys } from "beadwork";
import { type Flat, flatten, nest, withChanges } from "../common/flat";
import { EntryForm, type Form } from "./form";
import { type Part, type Parts, plateOf, withOwn } from "./parts";

const PAUSES = "gcode.pauses";

/** An entry for each plate that is listed or has a part on it. There is always one. */
export function platesOf(listed: unknown, parts: readonly Part[]): PlateKeys[] {
  const entries: PlateKeys[] = Array.isArray(listed) ? listed : [];
  const length = Math.max(1, entries.length, ...parts.map(plateOf));
  return Array.from({ length }, (_, index) => entries[index] ?? {});
}

export function checkPlate(plate: number | undefined, count: number): void {
  if (plate === undefined || plate <= count) return;
  const problem = `There is no plate ${plate}: the last is plate ${count}.`;
  throw Object.assign(new Error(problem), { code: "settings" });
}

/** Plates are counted from 1. */
export class Plates {
  readonly all = computed(() => platesOf(this.#settings.get("plates"), this.#parts.all.value));
  readonly count = computed(() => this.all.value.length);
  readonly shown = computed(() => Math.min(this.#asked.value, this.count.value));
  readonly #asked = signal(1);
  readonly #settings: Form;
  readonly #parts: Parts;

  constructor(settings: Form, parts: Parts) {
    this.#settings = settings;
    this.#parts = parts;
  }

  /** Where the shown plate's pauses and order are set. A job without plates has them itself. */
  get form(): Form {
    if (this.count.value === 1 && !this.#settings.isChanged("plates")) return this.#settings;
    const index = this.shown.value - 1;
    const own = flatten(this.all.value[index]);
    const set = (values: Flat): void =>
      this.#settings.set({ plates: this.all.value.with(index, nest(withChanges(own, values))) });
    return new EntryForm(this.#settings, "plates", index, own, set);
  }

  show(plate: number): void {
    this.#asked.value = plate;
  }

  nameOf(plate: number): string {
    return this.all.value[plate - 1]?.name?.trim() || `Plate ${plate}`;
  }

  /** What tells a plate's file from those of the others, such as "plate 2 Lids". */
  inFileName(plate: number): string {
    return this.count.value > 1 ? `plate ${plate} ${this.all.value[plate - 1]?.name ?? ""}` : "";
  }

  /** Adds plates after the last. Call it before parts are put on them. */
  append(added: PlateKeys[]): void {
    if (added.length === 0) return;
    // The job's pauses were meant for the parts that it has so far.
    const pauses = this.#settings.get<[]>(PAUSES);
    const present = this.all.value.map((plate) =>
      pauses.length > 0 ? { gcode: { pauses }, ...plate } : plate,
    );
    this.#settings.set({ [PAUSES]: undefined, plates: [...present, ...added] });
  }

  /** Adds an empty plate, and shows it. */
  add(): void {
    batch(() => {
      this.append([{}]);
      this.show(this.count.value);
    });
  }

  /** Removes a plate with its parts. Those after it move up. */
  remove(plate: number): void {
    const left = this.all.value.toSpliced(plate - 1, 1);
    const isPlain = left.length < 2 && Object.keys(left[0] ?? {}).length === 0;
    batch(() => {
      this.#settings.set({ plates: isPlain ? undefined : left });
      this.#parts.change(this.#parts.all.value, (part) => {
        if (plateOf(part) === plate) return [];
        return plateOf(part) > plate ? withOwn(part, { plate: plateOf(part) - 1 }) : part;
      });
      this.show(this.shown.value);
    });
  }
}
