// The parts of a job: each a model file with the settings in which it differs from the job. This
// converts them to and from what the engine takes, and keeps the list and the selection.

import { batch, computed, signal } from "@preact/signals";
import {
  type PartSettings,
  type Placement,
  resolveSettings,
  type Settings,
  type VolumeKeys,
} from "beadwork";
import { type Flat, filterPaths, flatten, nest, withChanges } from "../common/flat";
import type { HeldFile } from "../engine/read";
import { site } from "../site/site";

export interface ModelFile extends HeldFile {
  id: string;
}

/** A model on the bed. It is never changed, only replaced, so that undo can keep the old one. */
export interface Part {
  readonly id: string;
  readonly file: ModelFile;
  /** What differs from the job's settings, its placement included. */
  readonly own: Flat;
}

// `randomUUID` is missing on a site without HTTPS.
export const newId = (): string => crypto.getRandomValues(new BigUint64Array(1)).join();

export const isPlacement = (path: string): boolean => path.startsWith("placement.");

/** These are a part's too, but have controls of their own. */
const NO_OWN_SETTINGS = ["plate", "printable", "volumes", "support.marks", "walls.seamMarks"];

export const isOwnSetting = (path: string): boolean =>
  !isPlacement(path) && !NO_OWN_SETTINGS.includes(path);

export const newPart = (file: HeldFile | ModelFile, own: Flat = {}): Part => ({
  id: newId(),
  file: "id" in file ? file : { id: newId(), name: file.name, blob: file.blob },
  own,
});

export const placementOf = (part: Part): Placement =>
  nest(filterPaths(part.own, isPlacement)).placement ?? {};

/** Where the part stands, from the bed's centre. A number that is being typed may be anything. */
export const offsetOf = ({ own }: Part): [number, number] => [
  Number(own["placement.x"]) || 0,
  Number(own["placement.y"]) || 0,
];

/** Counted from 1. */
export const plateOf = ({ own }: Part): number => Number(own.plate) || 1;

export const isPrintable = ({ own }: Part): boolean => own.printable !== false;

/** Nothing, for a part that is simply the mesh in its file. */
export const statedVolumes = ({ own }: Part): VolumeKeys[] | undefined =>
  Array.isArray(own.volumes) && own.volumes.length > 0 ? own.volumes : undefined;

let usualPlace: Flat | undefined;

/** Changes a part's own settings. A place that is the usual one is not kept. */
export function withOwn(part: Part, values: Flat): Part {
  usualPlace ??= flatten({
    placement: resolveSettings("slice").placement,
    plate: 1,
    printable: true,
  });
  const own = withChanges(part.own, values);
  return { ...part, own: filterPaths(own, (path) => own[path] !== usualPlace?.[path]) };
}

export const withPlacement = (part: Part, placement: Placement = {}): Part =>
  withOwn(part, flatten(placement, "placement"));

/** A part on the plate, in the place and in the pose of another. */
export function withPlaceOf(part: Part, other: Part): Part {
  const isPlace = (path: string): boolean => isPlacement(path) || path === "plate";
  const rest = filterPaths(part.own, (path) => !isPlace(path));
  return { ...part, own: { ...rest, ...filterPaths(other.own, isPlace) } };
}

/** The parts of a project that has been opened. Copies share one file. */
export function partsOf({ models, settings }: { models: HeldFile[]; settings: Settings }): Part[] {
  const files: ModelFile[] = [];
  return models.map((model, index) => {
    const own = settings.parts?.[index] ?? {};
    const known = files.find(({ blob, name }) => blob === model.blob && name === model.name);
    const part = newPart(known ?? model, flatten(own));
    files.push(part.file);
    return withPlacement(part, { ...settings.placement, ...own.placement });
  });
}

export const sourcesOf = (parts: readonly Part[]): HeldFile[] =>
  parts.map(({ file: { blob, name } }) => ({ blob, name }));

/**
 * As `settings.parts` takes them. Without a placement, one of several parts would be put wherever
 * there is room.
 */
export const settingsOf = (parts: readonly Part[]): PartSettings[] =>
  parts.map((part) => ({
    ...(parts.length > 1 && { placement: {} }),
    ...nest(site.rules.slice.free(part.own)),
  }));

/** The parts of a job, and which of them are being worked on. */
export class Parts {
  readonly all = signal<readonly Part[]>([]);
  /** Those on the plate that is shown. */
  readonly shown = computed(() => this.on(this.#shownPlate()));
  readonly #shownPlate: () => number;
  readonly #chosen = signal<ReadonlySet<string>>(new Set());
  /** A lone part is always selected. */
  readonly selected = computed(() =>
    this.shown.value.filter((part, _, all) => all.length === 1 || this.#chosen.value.has(part.id)),
  );

  constructor(shownPlate: () => number) {
    this.#shownPlate = shownPlate;
  }

  on(plate: number): Part[] {
    return this.all.value.filter((part) => plateOf(part) === plate);
  }

  printedOn(plate: number): Part[] {
    return this.on(plate).filter(isPrintable);
  }

  select(parts: readonly Part[]): void {
    this.#chosen.value = new Set(parts.map((part) => part.id));
  }

  toggle(part: Part): void {
    const others = this.selected.value.filter((other) => other.id !== part.id);
    this.select(others.length < this.selected.value.length ? others : [...others, part]);
  }

  /** Puts none, one or several parts in the place of each of `parts` that is still there. */
  change(parts: readonly Part[], change: (present: Part, index: number) => Part | Part[]): void {
    const indices = new Map(parts.map((part, index) => [part.id, index]));
    this.all.value = this.all.value.flatMap((part) => {
      const index = indices.get(part.id);
      return index === undefined ? part : change(part, index);
    });
  }

  moveSelected(right: number, back: number): void {
    const moved = (from: number, by: number): number =>
      Math.max(-2000, Math.min(Math.round(10 * (from + by)) / 10, 2000));
    this.change(this.selected.value, (part) => {
      const [x, y] = offsetOf(part);
      return withPlacement(part, { x: moved(x, right), y: moved(y, back) });
    });
  }

  removeSelected(): void {
    if (this.selected.value.length === 0) return;
    batch(() => {
      this.change(this.selected.value, () => []);
      this.select([]);
    });
  }
}
