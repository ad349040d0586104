// A filament as a file: a settings file that holds nothing but the filament's keys, so that the
// command's --settings takes it too. Opening one lists the filament and chooses it.

import { checkFileSize } from "beadwork";
import { introduced } from "../common/errors";
import { type Flat, flatten, isObject, nest } from "../common/flat";
import { bytesOf, stem } from "./files";
import { withNamedFilament } from "./layers/edits";
import type { OwnPresets } from "./own-presets";
import type { SettingsStore } from "./settings";

const VERSION = 1;

/** The printer's settings that a filament may go over. */
const OVER_THE_PRINTER = /^(retraction\..*|travel\.wipe|filament\.diameter)$/;

/** The text of the file for the job's filament, with its changes. */
export function filamentFile(store: SettingsStore, name: string): string {
  const { settings } = withNamedFilament(store.resolver, store.layers.value, name).filament;
  return `${JSON.stringify({ version: VERSION, ...nest(settings) }, null, 2)}\n`;
}

/** Returns false for a file of another kind. Throws if it is faulty, and then changes nothing. */
export async function openFilament(
  file: File,
  filaments: OwnPresets,
  store: SettingsStore,
): Promise<boolean> {
  const keys = await ownKeysIn(file);
  if (!keys) return false;
  const refusal = refusalOf(keys, store);
  if (refusal) throw introduced(`${file.name} was not opened as a filament.`, refusal);
  const { version: _, ...settings } = keys;
  const name = String(settings["filament.name"] ?? "").trim() || stem(file.name);
  store.choose("filament", { name, settings, edits: {} });
  if (!filaments.save(name, store)) filaments.save(filaments.freeName(name), store);
  return true;
}

/** No other slicer's preset has a `material`, or `filament` as a group. */
async function ownKeysIn(file: File): Promise<Flat | undefined> {
  if (!/\.json$/i.test(file.name)) return undefined;
  checkFileSize(file.name, file.size, "settings");
  const text = new TextDecoder().decode(await bytesOf({ name: file.name, blob: file }));
  try {
    const json: unknown = JSON.parse(text);
    const isOwn = isObject(json) && ("material" in json || isObject(json.filament));
    return isOwn ? flatten(json) : undefined;
  } catch {
    // The import of profiles says where the JSON is broken.
    return undefined;
  }
}

function refusalOf(keys: Flat, store: SettingsStore): Error | undefined {
  const { resolver } = store;
  if (store.isLocked("material")) return new Error("This site has locked the choice of filament.");
  const isOfFilament = (path: string): boolean =>
    path === "version" || resolver.ownerOf(path) === "filament" || OVER_THE_PRINTER.test(path);
  const stray = Object.keys(keys).find((path) => !isOfFilament(path) && store.schemaOf(path));
  if (stray !== undefined) return new Error(`It sets ${stray}, which is no setting of a filament.`);
  if (!store.hasEffect("material")) return new Error("Choose a filament printer first.");
  return resolver.refusalOf(keys);
}
