// Hands a job's layers to the engine's resolver, with the site's presets and locks in their places.
// Out come the value of every setting, the layer that gave it, and the keys to slice with.

import {
  type BeadworkError,
  resolveLayers,
  resolveSettings,
  type SettingSchema,
  type SettingsLayer,
  type SettingsLayers,
  type SettingsOf,
  settingsSchema,
} from "beadwork";
import { type Flat, flatten, nest } from "../../common/flat";
import type { Rules, SitePreset } from "../../site/rules";
import { site } from "../../site/site";
import { CHOSEN_LAYERS, type ChosenLayer, type Layers, PRESET_OF } from "./layers";
import { makersCodeFor } from "./makers-code";

/** Which of the engine's functions some settings are for. */
export type SettingsKind = keyof SettingsOf;

export interface Resolution {
  /** A wrong value is here as it was typed. */
  values: Flat;
  origins: Record<string, SettingsLayer | undefined>;
  /** The keys that count, as one set: what is sliced with, and what a project holds. */
  given: Flat;
}

/** A sleeve's printer has no process to choose. */
export const takesFilament = (values: Flat): boolean =>
  (values["printer.process"] ?? "filament") === "filament";

export const isWidth = (path: string): boolean =>
  path === "lineWidth" || path === "firstLayerLineWidth" || path.startsWith("width.");

/** The schema of the setting or the group at a dotted path. A number steps into a list. */
export function schemaAt(schema: SettingSchema, path: string): SettingSchema | undefined {
  let found: SettingSchema | undefined = schema;
  for (const key of path.split("."))
    found = /^\d+$/.test(key) ? found?.items : found?.properties?.[key];
  return found;
}

export class Resolver {
  static readonly #made = new Map<SettingsKind, Resolver>();

  readonly schema: SettingSchema;

  /** There is one for each kind, since making a schema takes a while. */
  static of(kind: SettingsKind): Resolver {
    const resolver = Resolver.#made.get(kind) ?? new Resolver(kind);
    Resolver.#made.set(kind, resolver);
    return resolver;
  }

  private constructor(readonly kind: SettingsKind) {
    this.schema = settingsSchema(kind);
  }

  get rules(): Rules {
    return site.rules[this.kind];
  }

  /** Whether a setting describes the printer or the filament, or is a choice for the job. */
  ownerOf(path: string): SettingsLayer {
    return schemaAt(this.schema, path)?.belongsTo ?? "job";
  }

  /** The site's own printer or material that is in use. */
  sitePreset(layers: Layers, layer: ChosenLayer): SitePreset | undefined {
    return this.rules.chosen(PRESET_OF[layer], layers[layer].site);
  }

  /** The chosen printer's settings. Its line widths are scaled to a nozzle that was set over it. */
  fittedPrinter(layers: Layers): Flat {
    const { settings } = this.sitePreset(layers, "printer") ?? layers.printer;
    const nozzle = this.rules.free({ ...layers.printer.edits, ...layers.job })["printer.nozzle"];
    const widths = Object.keys(settings).filter(
      (path) => isWidth(path) && !this.rules.isLocked(path),
    );
    if (typeof nozzle !== "number" || widths.length === 0) return settings;
    const own = this.#unchecked({ printer: nest(settings) }).values["printer.nozzle"];
    const scale = nozzle / Number(own);
    if (scale === 1 || !(nozzle >= Number(schemaAt(this.schema, "printer.nozzle")?.minimum)))
      return settings;
    const fitted = { ...settings };
    for (const path of widths) {
      const width = settings[path];
      if (typeof width === "number") fitted[path] = Number((width * scale).toPrecision(3));
    }
    return fitted;
  }

  /** `part` is the own settings of a part, to lay over the job's. */
  resolve(layers: Layers, part: Flat = {}): Resolution {
    const free = (keys: Flat): Flat => nest(this.rules.free(keys));
    const keysOf = (layer: ChosenLayer): Flat[] => {
      const preset = this.sitePreset(layers, layer);
      const base =
        layer === "printer" ? this.fittedPrinter(layers) : (preset ?? layers[layer]).settings;
      return [preset ? nest(base) : free(base), free(layers[layer].edits)];
    };
    const stated = {
      printer: keysOf("printer"),
      quality: free(layers.quality),
      filament: keysOf("filament"),
      job: [free(layers.job), free(layers.project ?? {}), nest(this.rules.pinned)],
      object: free(part),
    };
    let resolution = this.#unchecked(stated);
    const { machine, "gcode.start": start } = resolution.values;
    const code = start === "" && makersCodeFor(String(machine), this.rules);
    if (code) {
      stated.printer.unshift(nest(code.settings));
      resolution = this.#unchecked(stated);
    }
    if (takesFilament(resolution.values) || !this.sitePreset(layers, "filament")) return resolution;
    // A site's materials are for its filament printers.
    return this.#unchecked({ ...stated, filament: free(layers.filament.edits) });
  }

  /** Why the layers cannot be used as they stand. */
  problemWith(layers: Layers, given = this.resolve(layers).given): Error | undefined {
    for (const layer of CHOSEN_LAYERS) {
      const dropped = this.rules.problemWith(PRESET_OF[layer], layers[layer].site);
      if (dropped) return dropped;
    }
    return this.refusalOf(given);
  }

  /** The setting that the engine blames, if it refuses the layers. */
  faultyPath(layers: Layers): string | undefined {
    return this.refusalOf(this.resolve(layers).given)?.detail?.subject.setting;
  }

  /** The engine's error for one set of keys, if it has one. */
  refusalOf(keys: Flat): BeadworkError | undefined {
    try {
      resolveSettings(this.kind, nest(keys));
      return undefined;
    } catch (error) {
      return error as BeadworkError;
    }
  }

  #unchecked(stated: Record<string, Flat | Flat[]>): Resolution {
    const layers = stated as SettingsLayers<SettingsOf[SettingsKind]>;
    const { values, origins, given } = resolveLayers(this.kind, layers, { check: false });
    return { values: flatten(values), origins, given: flatten(given) };
  }
}
