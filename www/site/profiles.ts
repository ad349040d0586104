// Fetches and imports the makers' profiles that config.json names. Its JSON goes in, and for each
// entry with a `profile` come out its settings, or why there are none. What was imported is kept in
// local storage, and stands in while the server is away.

import { checkFileSize, importProfile, type SettingSchema, settingsSchema } from "beadwork";
import { type Flat, filterPaths, flatten, isObject } from "../common/flat";
import { readStored, writeStored } from "../common/storage";
import { loadPrintersIn } from "../engine/catalogue";
import { onPage } from "../engine/client";

/** What a profile gives an entry of the site. */
export interface SiteProfile {
  /** That of its preset, for an entry that has none. */
  name?: string;
  settings: Flat;
}

/** By the entry's key, such as `printers[0]`. */
export type SiteProfiles = Map<string, SiteProfile | Error>;

type List = "printers" | "materials";

const TIMEOUT_MS = 30_000;
const PRESET_KINDS = ["printer", "print", "filament"];
/** After these warnings, the entry would not be the printer that the host had in mind. */
const DOUBTS = ["profile.missing_parent", "profile.no_start_code"];

class OutOfReach extends Error {}

async function fetchFile(name: string): Promise<{ name: string; bytes: Uint8Array }> {
  // A name may hold # or ?, as makers' names do.
  const url = new URL(name.split("/").map(encodeURIComponent).join("/"), location.href);
  if (name.includes(":") || url.origin !== location.origin)
    throw new Error(`"${name}" must be the name of a file beside config.json.`);
  const away = (): never => {
    throw new OutOfReach(`"${name}" could not be fetched: the server is out of reach.`);
  };
  const options = { cache: "no-cache", signal: AbortSignal.timeout(TIMEOUT_MS) } as const;
  const response = await fetch(url, options).catch(away);
  if (response.status >= 500) away();
  const bytes = new Uint8Array(await response.arrayBuffer().catch(away));
  // Some hosts send their start page for a missing file.
  const isStartPage = /^\s*<[!a-z]/i.test(new TextDecoder().decode(bytes.subarray(0, 99)));
  if (!response.ok || isStartPage)
    throw new Error(`There is no file "${name}" beside config.json.`);
  checkFileSize(name, bytes.length, "gcode");
  return { name, bytes };
}

/** Throws unless `profile` and `presets` have the right types. */
function requestOf({ profile, presets = {} }: Flat): { names: string[]; presets: Flat } {
  const names = [profile].flat();
  if (names.length === 0 || !names.every((name) => typeof name === "string" && name.trim()))
    throw new Error("It must be the name of a file in quotes, or a list of those.");
  if (!isObject(presets) || !Object.keys(presets).every((kind) => PRESET_KINDS.includes(kind)))
    throw new Error(`presets must be an object with the keys ${PRESET_KINDS.join(", ")}.`);
  return { names: names as string[], presets };
}

async function imported(list: List, entry: Flat): Promise<SiteProfile> {
  const { names, presets } = requestOf(entry);
  const files = await Promise.all(names.map(fetchFile));
  const report = await onPage(() => importProfile(files, presets));
  const kind = list === "printers" ? "printer" : "filament";
  const offered = report.presets.find((presets) => presets.kind === kind);
  if (offered && offered.names.length > 1 && !(kind in presets)) {
    throw new Error(
      `It has ${offered.names.length} ${kind} presets. ` +
        `Name one, as in "presets": { "${kind}": "${offered.chosen}" }.`,
    );
  }
  const doubt = report.messages.find(({ id }) => DOUBTS.includes(id));
  if (doubt && list === "printers") throw new Error(doubt.text);
  const all = flatten(report.settings);
  if (report.container) all["gcode.container"] = report.container;
  const schema = settingsSchema("slice");
  const inner = (group: SettingSchema | undefined, key: string) => group?.properties?.[key];
  const isOfFilament = (path: string): boolean =>
    path.split(".").reduce(inner, schema)?.belongsTo === "filament";
  const settings = filterPaths(all, (path) => isOfFilament(path) === (kind === "filament"));
  if (!((kind === "printer" ? "machine" : "material") in settings))
    throw new Error(`"${names[0]}" describes no ${kind}.`);
  return { name: offered?.chosen || (settings["gcode.printerModel"] as string), settings };
}

function readKept(key: string): Record<string, SiteProfile | undefined> {
  try {
    return { ...JSON.parse(readStored(key) ?? "{}") };
  } catch {
    return {};
  }
}

/** `key` is where they are kept. With `isAway`, the server has just failed to answer. */
export async function loadProfiles(
  config: unknown,
  key: string,
  isAway: boolean,
): Promise<SiteProfiles> {
  const profiles: SiteProfiles = new Map();
  const kept = readKept(key);
  const toKeep: typeof kept = {};
  const load = async (list: List, entry: Flat): Promise<SiteProfile> => {
    const id = JSON.stringify([list, entry.profile, entry.presets]);
    const last = kept[id];
    const orLast = (error: Error): SiteProfile => {
      if (last && error instanceof OutOfReach) return last;
      throw error;
    };
    const profile = isAway && last ? last : await imported(list, entry).catch(orLast);
    toKeep[id] = profile;
    await loadPrintersIn(JSON.stringify(profile));
    return profile;
  };
  const loading: Promise<unknown>[] = [];
  for (const list of ["printers", "materials"] as const) {
    const entries = isObject(config) ? config[list] : undefined;
    for (const [index, entry] of Array.isArray(entries) ? entries.entries() : []) {
      if (!isObject(entry) || entry.profile === undefined) continue;
      const note = (outcome: SiteProfile | Error) => profiles.set(`${list}[${index}]`, outcome);
      loading.push(load(list, entry).then(note, note));
    }
  }
  await Promise.all(loading);
  if (loading.length > 0) writeStored(key, JSON.stringify(toKeep));
  return profiles;
}
