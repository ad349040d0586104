// Reads the JSON of config.json into `site`; docs/hosting.md describes the format. An entry with a
// mistake is reported by its key and left out, and the rest of the file still counts.

import { resolveSettings, type SettingSchema, settingsSchema } from "beadwork";
import { type Flat, flatten, isObject, nest } from "../common/flat";
import { checkedSettings } from "./checked";
import type { SiteProfiles } from "./profiles";
import { type Preset, type Price, Rules, type SitePreset } from "./rules";
import type { Site } from "./site";

const VERSION = 1;
const KEYS = [
  "$schema",
  "version",
  "title",
  "price",
  "printers",
  "materials",
  "locked",
  "sleeve",
  "allowedOrigins",
];
/** The keys of a price. */
const RATES = ["perGram", "perHour"] as const;
/** The key of the site's own list for each kind of preset. */
const LISTS = { machine: "printers", material: "materials" } as const;

type SettingsKind = "slice" | "sleeve";

/** Throws the mistake that `key` has `value` and not what is `wanted`. */
function refuse(key: string, value: unknown, wanted: string): never {
  throw new Error(
    `${key} is ${JSON.stringify(value)?.slice(0, 60) ?? "missing"}, but must be ${wanted}.`,
  );
}

function text(key: string, value: unknown): string {
  return typeof value === "string" && value.trim()
    ? value.trim()
    : refuse(key, value, "text in quotes");
}

/** An origin as the browser spells it, so that it can be compared with a message's. */
function origin(key: string, value: unknown): string {
  const given = text(key, value);
  if (/^https?:\/\/[^/*?#@\s]+\/?$/i.test(given) && URL.canParse(given))
    return new URL(given).origin;
  return refuse(
    key,
    value,
    'an origin without a path or a wildcard, such as "https://wiki.example.org"',
  );
}

/** Puts `key` before one of the engine's messages. */
function within<T>(key: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw new Error(`${key}: ${(error as Error).message}`);
  }
}

/** Throws unless `path` is a setting or a group that a site may lock. */
function checkLockable(job: SettingsKind, path: string): void {
  if (/^(placement|parts)\b/.test(path))
    throw new Error(`${path} belongs to a model, and cannot be locked.`);
  const inner = (group: SettingSchema | undefined, key: string) => group?.properties?.[key];
  if (path.split(".").reduce(inner, settingsSchema(job))) return;
  // The engine names the nearest setting.
  resolveSettings(job, nest({ [path]: null }));
  throw new Error(`There is no setting "${path}".`);
}

/** Reads the parts of a config, and collects their mistakes in place of stopping at the first. */
class ConfigReader {
  constructor(
    readonly mistakes: string[],
    readonly profiles: SiteProfiles,
  ) {}

  /** Notes the mistake that `read` throws. A value that is not given is not read. */
  optional<T>(value: unknown, read: () => T): T | undefined {
    try {
      return value === undefined || value === null ? undefined : read();
    } catch (error) {
      this.mistakes.push((error as Error).message);
      return undefined;
    }
  }

  /** An object with `known` keys. Any other key is noted as a mistake. */
  group(key: string, value: unknown, known: readonly string[]): Flat {
    if (!isObject(value)) refuse(key, value, `an object with keys such as "${known.at(-1)}"`);
    for (const unknown of Object.keys(value).filter((name) => !known.includes(name))) {
      const keys = known.filter((name) => name !== "$schema").join(", ");
      this.mistakes.push(
        `There is no key "${key && `${key}.`}${unknown}". The keys there are ${keys}.`,
      );
    }
    return value;
  }

  /** The entries of a list that can be read. */
  list<T>(key: string, value: unknown, read: (key: string, entry: unknown) => T): T[] {
    const entries = this.optional(value, () =>
      Array.isArray(value) ? value : refuse(key, value, "a list in [ ]"),
    );
    return (entries ?? []).flatMap(
      (entry, index) => this.optional(true, () => read(`${key}[${index}]`, entry)) ?? [],
    );
  }

  price(key: string, value: unknown, known: readonly string[] = RATES): Price {
    const given = this.optional(value, () => this.group(key, value, known)) ?? {};
    const price: Price = {};
    for (const name of RATES) {
      const rate = given[name];
      this.optional(rate, () => {
        const isRate = typeof rate === "number" && rate >= 0 && Number.isFinite(rate);
        price[name] = isRate
          ? rate
          : refuse(`${key}.${name}`, rate, "a number without quotes, from 0 up");
      });
    }
    return price;
  }

  /**
   * The site's printers or materials. Each must be sound alone, with the `pinned` settings, or on
   * one of the `bases`.
   */
  listed(preset: Preset, value: unknown, pinned: Flat, bases: Flat[]): SitePreset[] {
    const names = new Set<string>();
    const other = preset === "machine" ? "material" : "machine";
    return this.list(LISTS[preset], value, (key, entry) => {
      const count = this.mistakes.length;
      const given = this.group(key, entry, ["price", "settings", "profile", "presets", "name"]);
      // A misplaced key may be the size of the bed, so the entry cannot be offered without it.
      if (this.mistakes.length > count) throw new Error(this.mistakes.pop());
      const profile = this.profiles.get(key);
      if (profile instanceof Error) throw new Error(`${key}.profile: ${profile.message}`);
      if (!profile && given.presets !== undefined)
        refuse(`${key}.profile`, given.profile, "given for presets to pick from");
      const name = text(`${key}.name`, given.name ?? profile?.name);
      if (names.has(name)) refuse(`${key}.name`, name, "a name that no other entry has");
      names.add(name);
      const stated = given.settings ?? (profile && {});
      if (!isObject(stated)) refuse(`${key}.settings`, stated, "an object of settings");
      const own = { ...profile?.settings, ...flatten(stated) };
      const meant = profile?.settings.machine;
      if (meant !== undefined && meant !== "generic" && own.machine !== meant)
        refuse(`${key}.settings.machine`, own.machine, `"${meant}", which its profile is for`);
      const settings = within(`${key}.settings`, () => {
        const misplaced = Object.keys(own).find(
          (path) => path === other || /^(placement|parts)\b/.test(path),
        );
        if (misplaced) throw new Error(`${misplaced} cannot be set here.`);
        const usual = pinned[preset] ?? resolveSettings("slice")[preset];
        return checkedSettings("slice", { [preset]: usual, ...own }, [{}, pinned, ...bases]);
      });
      if (preset in pinned && settings[preset] !== pinned[preset]) {
        refuse(
          `${key}.settings.${preset}`,
          own[preset],
          `"${pinned[preset]}", as in locked.${preset}`,
        );
      }
      return { name, settings, price: this.price(`${key}.price`, given.price) };
    });
  }

  /**
   * `locked` is an object of values, or a list of such objects and of keys. `bases` are the
   * printers that it is for.
   */
  locks(
    job: SettingsKind,
    key: string,
    value: unknown,
    bases: Flat[],
  ): { locked: string[]; pinned: Flat } {
    const locked: string[] = [];
    const wanted: Flat = {};
    const add = (key: string, entry: unknown): void => {
      if (isObject(entry)) Object.assign(wanted, flatten(entry));
      else if (typeof entry !== "string")
        refuse(key, entry, "the key of a setting, or an object of settings");
      else {
        within(key, () => checkLockable(job, entry));
        locked.push(entry);
      }
    };
    if (isObject(value)) add(key, value);
    else this.list(key, value, add);

    // A lock with a value is checked as a setting is.
    const pinned: Flat = {};
    const pin = (values: Flat): void => {
      for (const path of Object.keys(values)) checkLockable(job, path);
      const around = [{}, ...bases].map((base) => ({ ...base, ...pinned }));
      Object.assign(pinned, checkedSettings(job, values, around));
    };
    // Values may be right only together, as a thick layer and a wide nozzle are.
    try {
      pin(wanted);
    } catch {
      for (const [path, value] of Object.entries(wanted)) {
        this.optional(true, () => within(key, () => pin({ [path]: value })));
      }
    }
    return { locked, pinned };
  }
}

/** Fills in `site`, its list of mistakes included. */
export function readConfig(json: unknown, profiles: SiteProfiles, site: Site): void {
  const reader = new ConfigReader(site.mistakes, profiles);
  const config = reader.group("", json, KEYS);
  const { version, title, price, printers, sleeve } = config;
  reader.optional(
    version,
    () => version === VERSION || refuse("version", version, `${VERSION} for this Beadwork`),
  );
  site.title = reader.optional(title, () => text("title", title));
  const currency = isObject(price) ? price.currency : undefined;
  site.price = {
    ...reader.price("price", price, ["currency", ...RATES]),
    currency: reader.optional(currency, () => text("price.currency", currency)),
  };
  site.allowedOrigins = reader.list("allowedOrigins", config.allowedOrigins, origin);

  // Locks are checked on the printers and printers under the locks, so the printers are read twice.
  // Only the second reading reports mistakes.
  const bases = new ConfigReader([], profiles)
    .listed("machine", printers, {}, [])
    .map(({ settings }) => settings);
  const { locked, pinned } = reader.locks("slice", "locked", config.locked, bases);
  const machine = reader.listed("machine", printers, pinned, []);
  const material = reader.listed("material", config.materials, pinned, bases);
  site.rules.slice = new Rules({ machine, material }, locked, pinned);

  const ofSleeves = reader.optional(sleeve, () => reader.group("sleeve", sleeve, ["locked"]));
  const locks = reader.locks("sleeve", "sleeve.locked", ofSleeves?.locked, []);
  site.rules.sleeve = new Rules(undefined, locks.locked, locks.pinned);
}
