// A site's printers, materials and locks. They answer which entry a job uses, and which of the
// user's keys count; the engine's resolver then lays them under and over one another.

import { type Flat, filterPaths, isObject } from "../common/flat";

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

/** The settings that name a built-in preset. */
export const PRESETS = ["machine", "material"] as const;
export type Preset = (typeof PRESETS)[number];

const OTHER_CODE = [
  "language",
  "beforeLayer",
  "afterLayer",
  "header",
  "timeLapse",
  "betweenObjects",
  "pauseCode",
  "colourChange",
  "toolChange",
  "filamentStart",
  "filamentEnd",
  "variables",
  "filamentVariables",
].map((key) => `gcode.${key}`);

const OWN_RETRACTION = ["filament.retraction", "filament.extraRetraction"];

/** Settings that would take the place of a locked one. */
const SUBSTITUTES: Record<string, string[] | undefined> = {
  layerHeight: ["slicing.adaptive", "slicing.layerProfile"],
  lineWidth: ["firstLayerLineWidth", "width"],
  filament: ["flow"],
  "filament.flow": ["flow"],
  "speed.print": ["innerWall", "infill", "solidInfill", "topSkin", "gapFill", "support"].map(
    (role) => `speed.${role}`,
  ),
  // Any block of code could do what the locked one must not, and variables steer the code.
  "gcode.start": OTHER_CODE,
  "gcode.end": OTHER_CODE,
  printer: ["motion", "head"],
  retraction: OWN_RETRACTION,
  "retraction.length": OWN_RETRACTION,
  "cooling.fan": ["maxFan", "alwaysOn", "fullFanLayer"].map((key) => `cooling.${key}`),
  "bridges.fan": ["bridges.overhangFan"],
  "printer.pressureAdvance": ["filament.pressureAdvance", "filament.advanceShare"],
  "filament.pressureAdvance": ["printer.pressureAdvance", "filament.advanceShare"],
  "walls.count": ["walls.vase"],
  "walls.seam": ["walls.seamMarks"],
  "infill.density": ["infill.gap"],
  "support.style": ["support.marks"],
};

/** Lists whose entries override settings of the job. */
const OVERRIDES = ["ranges", "parts", "plates", "volumes"];

export class Rules {
  readonly #locked: string[];

  constructor(
    readonly listed: Record<Preset, SitePreset[]> = { machine: [], material: [] },
    /** Settings or groups that keep the value which the printer and the material give them. */
    locked: string[] = [],
    /** Settings that are locked at a value of their own. */
    readonly pinned: Flat = {},
  ) {
    this.#locked = [...locked, ...Object.keys(pinned)].flatMap((path) => [
      path,
      ...(SUBSTITUTES[path] ?? []),
    ]);
  }

  isLocked(path: string): boolean {
    return this.#locked.some((locked) => path === locked || path.startsWith(`${locked}.`));
  }

  /** Blockers and enforcers do what support marks do. */
  allowsVolume(kind: unknown): boolean {
    const steersSupport = kind === "supportBlocker" || kind === "supportEnforcer";
    return !steersSupport || !this.isLocked("support.marks");
  }

  /** Those of a job's or a part's changes that count. */
  free(changes: Flat): Flat {
    // A value in the place of a group, such as null, would wipe out the locked settings in it.
    const covers = (path: string): boolean =>
      this.#locked.some((locked) => locked.startsWith(`${path}.`));
    const free = filterPaths(changes, (path) => !this.isLocked(path) && !covers(path));
    for (const list of OVERRIDES) if (list in free) free[list] = this.#pruned(free[list], "");
    return free;
  }

  /** The listed entry that is in use. Where the preset is locked, one always is. */
  chosen(preset: Preset, name: string | undefined): SitePreset | undefined {
    const all = this.listed[preset];
    return all.find((entry) => entry.name === name) ?? (this.isLocked(preset) ? all[0] : undefined);
  }

  /** Why a job cannot use the entry that it names: the site has dropped or renamed it. */
  problemWith(preset: Preset, name: string | undefined): Error | undefined {
    if (name === undefined || this.chosen(preset, name)?.name === name) return undefined;
    const kind = preset === "machine" ? "printer" : "material";
    return new Error(`This site no longer offers “${name}”. Choose another ${kind}.`);
  }

  /** The entries of a list of overrides, without what is locked. */
  #pruned(value: unknown, prefix: string): unknown {
    if (Array.isArray(value)) {
      const entries = value.filter((entry) => this.allowsVolume(entry?.kind));
      return entries.map((entry) => this.#pruned(entry, ""));
    }
    if (!isObject(value)) return value;
    const free = Object.entries(value).filter(([key]) => !this.isLocked(prefix + key));
    const inner = (key: string, child: unknown): unknown =>
      Array.isArray(child) && !OVERRIDES.includes(key)
        ? child
        : this.#pruned(child, `${prefix}${key}.`);
    return Object.fromEntries(free.map(([key, child]) => [key, inner(key, child)]));
  }
}
