// The settings of one job as signals: its layers, and all that the engine resolves from them.
// The forms read and write single values here; the files in layers/ decide where each one lies.

import { batch, computed, type ReadonlySignal, signal } from "@preact/signals";
import type { SettingSchema, SettingsOf } from "beadwork";
import { type Flat, filterPaths, isSame, nest } from "../common/flat";
import type { Preset, SitePreset } from "../site/rules";
import { Form } from "./form";
import { suitedToNozzle, withChoice, withSiteDefaults, withTyped } from "./layers/edits";
import {
  builtIn,
  CHOSEN_LAYERS,
  type Choice,
  type ChosenLayer,
  filterChanges,
  type Layers,
  NO_LAYERS,
  PRESET_OF,
  withoutProject,
} from "./layers/layers";
import { Resolver, type SettingsKind } from "./layers/resolver";
import { type SetAside, setAsideBetween, withRestored } from "./layers/set-aside";
import { fromSingleLayer, toSingleLayer } from "./layers/single-layer";
import { readLastSettings, writeLastSettings } from "./layers/storage";

export class SettingsStore<Kind extends SettingsKind = SettingsKind> extends Form {
  readonly schema: SettingSchema;
  readonly resolver: Resolver;
  readonly #isStored: (path: string) => boolean;
  readonly #layers = signal<Layers>(NO_LAYERS);
  readonly #resolution = computed(() => this.resolver.resolve(this.#layers.value));

  readonly layers: ReadonlySignal<Layers> = this.#layers;
  /** All that the user has decided, as one set of keys. */
  readonly changes = computed(() => toSingleLayer(this.resolver, this.#layers.value));
  /** All that differs from the built-in presets, the site's part too, as the engine takes it. */
  readonly given = computed(() => nest(this.#resolution.value.given) as SettingsOf[Kind]);
  readonly problem = computed(() =>
    this.resolver.problemWith(this.#layers.value, this.#resolution.value.given),
  );
  /** What the last change of printer, filament or profile took away, until that is dismissed. */
  readonly setAside = signal<SetAside | undefined>(undefined);
  /** What went wrong with storing or reading them. */
  readonly storageProblem = signal<Error | undefined>(undefined);

  /**
   * Starts from the last visit's settings. Only those that pass `isStored` are kept for the next.
   */
  constructor(kind: Kind, isStored: (path: string) => boolean = () => true) {
    super();
    this.resolver = Resolver.of(kind);
    this.schema = this.resolver.schema;
    this.#isStored = isStored;
    const { layers, problem } = readLastSettings(this.resolver);
    this.#layers.value = withSiteDefaults(this.resolver, layers);
    this.storageProblem.value = problem;
  }

  get<T = unknown>(path: string): T {
    const { values } = this.#resolution.value;
    // A damaged job may hold one value in the place of a whole group.
    return (path in values ? values[path] : this.schemaOf(path)?.default) as T;
  }

  isChanged(path: string): boolean {
    if (this.isLocked(path)) return false;
    const { printer, quality, filament, job, project } = this.#layers.value;
    const changes: Record<string, Flat | undefined> = {
      printer: printer.edits,
      quality,
      filament: filament.edits,
      job: { ...job, ...project },
    };
    return path in (changes[this.#resolution.value.origins[path] ?? "job"] ?? {});
  }

  isLocked(path: string): boolean {
    return this.resolver.rules.isLocked(path);
  }

  /** The site's own printer or material that is in use. */
  listed(preset: Preset): SitePreset | undefined {
    return this.resolver.sitePreset(
      this.#layers.value,
      preset === "machine" ? "printer" : "filament",
    );
  }

  /** What the list calls the printer or the filament that is in use. */
  nameOf(layer: ChosenLayer): string {
    const { site, name, isImported } = this.#layers.value[layer];
    const preset = PRESET_OF[layer];
    const siteName = site ?? this.listed(preset)?.name;
    if (siteName !== undefined) return siteName;
    const typeName = layer === "filament" ? this.get<string>("filament.typeName") : "";
    const label = typeName || this.labelOf(preset, this.get(preset));
    if (name === undefined || this.isLocked(preset)) return label;
    // A filament from a whole config has only the name of its file, which may be a printer's.
    return layer === "filament" && isImported ? `${label}: ${name}` : name;
  }

  /** Leaves what is locked as it is. `machine` and `material` choose a built-in preset. */
  set(wanted: Flat): void {
    const values = filterPaths(wanted, (path) => !this.isLocked(path));
    batch(() => {
      for (const layer of CHOSEN_LAYERS) {
        const key = values[PRESET_OF[layer]];
        if (key !== undefined) this.choose(layer, builtIn(layer, key));
        delete values[PRESET_OF[layer]];
      }
      const before = this.#layers.value;
      this.update(withTyped(this.resolver, before, values));
      if (Object.keys(values).join() === "printer.nozzle" && this.hasEffect("material")) {
        this.swap(suitedToNozzle(this.resolver, before, this.#layers.value));
      }
    });
  }

  /** Replaces the printer or the filament whole. */
  choose(layer: ChosenLayer, choice: Choice): void {
    this.swap(withChoice(this.resolver, this.#layers.value, layer, choice));
  }

  /** As `update`, and notes what the user loses by it. See `setAsideBetween` for `onlyTyped`. */
  swap(layers: Layers, onlyTyped = false): void {
    const lost = setAsideBetween(this.resolver, this.#layers.value, layers, onlyTyped);
    batch(() => {
      this.update(layers);
      // Arrow keys step through a list one entry at a time, and the note must outlast the steps.
      if (lost) this.setAside.value = lost;
    });
  }

  /** Takes back the change that set something aside. */
  goBack(): void {
    const setAside = this.setAside.value;
    if (!setAside) return;
    const layers = this.#layers.value;
    batch(() => {
      this.setAside.value = undefined;
      this.swap(withRestored(layers, setAside), true);
    });
  }

  /** Takes other layers, and keeps them for the next visit if they are sound. */
  update(layers: Layers): void {
    this.#layers.value = layers;
    if (this.problem.value) return;
    if (!writeLastSettings(this.resolver, filterChanges(withoutProject(layers), this.#isStored))) {
      this.storageProblem.value = new Error(
        "This browser's storage is full or blocked, so your settings will not survive a reload.",
      );
    }
  }

  /** Takes the layers of a stored job or of a step in the history. `keep` is as in `update`. */
  restore(layers: Layers, keep = false): void {
    if (layers === this.#layers.value) return;
    batch(() => {
      this.setAside.value = undefined;
      if (keep) this.update(layers);
      else this.#layers.value = layers;
    });
  }

  /** As `restore`, from one set of keys. */
  replace(changes: Flat): void {
    this.restore(fromSingleLayer(this.resolver, changes));
  }

  /** Takes away the changes that pass a test. The printer and the filament stay chosen. */
  reset(which: (path: string) => boolean): void {
    const layers = filterChanges(this.#layers.value, (path) => !which(path));
    if (!isSame(layers, this.#layers.value)) this.update(layers);
  }
}
