// A site's printers, materials and locks, laid under and over the settings of a user.

import { resolveSettings, type Settings } from "beadwork";
import { type Flat, filterPaths, flatten, isObject, isSame } from "../common/flat";

export interface Price {
  perGram?: number;
  perHour?: number;
}

/** A printer or a material of the site. */
export interface SitePreset {
  name: string;
  /** It always holds the built-in preset that the entry builds on. */
  settings: Flat;
  price: Price;
}

export const PRESETS = ["machine", "material"] as const;
export type Preset = (typeof PRESETS)[number];

/** Among a user's changes, this key holds the name of a listed entry. So an edit of that entry reaches its users. */
export const listedKey = (preset: Preset): string => `site.${preset}`;

export const isListedKey = (path: string): boolean => path.startsWith("site.");

/** Settings that would take the place of a locked one. */
const SUBSTITUTES: Record<string, string[] | undefined> = {
  layerHeight: ["slicing.adaptive"],
  lineWidth: ["firstLayerLineWidth"],
  "walls.count": ["walls.vase"],
  "infill.density": ["infill.gap"],
  "support.style": ["support.marks"],
};

/** Lists whose entries override settings of the job. */
const OVERRIDES = ["ranges", "parts"];

export class Rules {
  readonly #locked: string[];

  constructor(
    readonly listed: Record<Preset, SitePreset[]> = { machine: [], material: [] },
    /** Settings or groups that keep the value which the printer and the material give them. */
    locked: string[] = [],
    /** Settings that are locked at a value of their own. */
    readonly pinned: Flat = {},
  ) {
    this.#locked = [...locked, ...Object.keys(pinned)].flatMap((path) => [path, ...(SUBSTITUTES[path] ?? [])]);
  }

  isLocked(path: string): boolean {
    return this.#locked.some((locked) => path === locked || path.startsWith(`${locked}.`));
  }

  /** Those of a job's or a part's changes that count. */
  free(changes: Flat): Flat {
    // A value in the place of a group, such as null, would wipe out the locked settings in it.
    const covers = (path: string): boolean => this.#locked.some((locked) => locked.startsWith(`${path}.`));
    const free = filterPaths(changes, (path) => !this.isLocked(path) && !covers(path) && !isListedKey(path));
    for (const list of OVERRIDES) if (list in free) free[list] = this.#pruned(free[list], "");
    return free;
  }

  /** The listed entry that is in use. Where the preset is locked, one always is. */
  chosen(preset: Preset, changes: Flat): SitePreset | undefined {
    const [name, all] = [changes[listedKey(preset)], this.listed[preset]];
    return all.find((entry) => entry.name === name) ?? (this.isLocked(preset) ? all[0] : undefined);
  }

  /** The settings of the listed printer and material in use. */
  base(changes: Flat): Flat {
    const [printer, material] = PRESETS.map((preset) => this.chosen(preset, changes)?.settings ?? {}) as [Flat, Flat];
    if (Object.keys({ ...printer, ...material }).length === 0) return {};
    const given = { ...printer, ...material, ...this.free(changes), ...this.pinned };
    const resolved = (...presets: Preset[]): Flat =>
      flatten(resolveSettings("slice", Object.fromEntries(presets.map((key) => [key, given[key]])) as Settings));
    if ((given["printer.process"] ?? resolved("machine")["printer.process"]) !== "filament") return printer;
    // As among the built-in presets, a material's temperature wins over a printer's.
    const [usual, ofMaterial] = [resolved(), resolved("material")];
    return { ...filterPaths(printer, (path) => isSame(usual[path], ofMaterial[path])), ...material };
  }

  /** All that differs from the built-in presets. */
  applied(changes: Flat): Flat {
    return { ...this.base(changes), ...this.free(changes), ...this.pinned };
  }

  /** Chooses the first listed printer and material for someone who has chosen none. */
  withFirst(changes: Flat): Flat {
    const open = PRESETS.filter((preset) => !(preset in changes || listedKey(preset) in changes));
    const names = open.flatMap((preset) =>
      this.listed[preset].slice(0, 1).map(({ name }) => [listedKey(preset), name]),
    );
    return { ...changes, ...Object.fromEntries(names) };
  }

  /** A project spells out the settings of a listed entry. This puts the entry's name back in their place. */
  recognised(changes: Flat): Flat {
    return PRESETS.reduce((known, preset) => {
      const fits = ({ settings }: SitePreset): boolean =>
        Object.entries(settings).every(([path, value]) => path in this.pinned || isSame(changes[path], value));
      const size = ({ settings }: SitePreset): number => Object.keys(settings).length;
      const [entry] = this.listed[preset].filter(fits).sort((a, b) => size(b) - size(a));
      if (!entry || listedKey(preset) in changes) return known;
      return { ...filterPaths(known, (path) => !(path in entry.settings)), [listedKey(preset)]: entry.name };
    }, changes);
  }

  /** Why the changes cannot be used: the site has dropped or renamed an entry that they name. */
  problemWith(changes: Flat): Error | undefined {
    for (const preset of PRESETS) {
      const name = changes[listedKey(preset)];
      if (name === undefined || this.chosen(preset, changes)?.name === name) continue;
      return new Error(
        `This site no longer offers “${name}”. Choose another ${preset === "machine" ? "printer" : "material"}.`,
      );
    }
    return undefined;
  }

  /** The entries of a list of overrides, without what is locked. */
  #pruned(value: unknown, prefix: string): unknown {
    if (Array.isArray(value)) return value.map((entry) => this.#pruned(entry, ""));
    if (!isObject(value)) return value;
    const free = Object.entries(value).filter(([key]) => !this.isLocked(prefix + key));
    const inner = (key: string, child: unknown): unknown =>
      Array.isArray(child) && !OVERRIDES.includes(key) ? child : this.#pruned(child, `${prefix}${key}.`);
    return Object.fromEntries(free.map(([key, child]) => [key, inner(key, child)]));
  }
}
