// Stores layers, and reads them back.
//
// They are always stored beside the same settings as one set of keys, which is format version 1.
// Data that has only those keys, or whose keys were changed apart from the layers, opens from the
// keys.

import { introduced } from "../../common/errors";
import { type Flat, filterPaths, flatten, isObject, nest } from "../../common/flat";
import { readStored, writeStored } from "../../common/storage";
import { type Layers, NO_LAYERS } from "./layers";
import type { Resolver } from "./resolver";
import { fromSingleLayer, isSiteKey, toSingleLayer } from "./single-layer";

const VERSION = 1;

function isLayers(value: unknown): value is Layers {
  const isChoice = (choice: unknown): boolean =>
    isObject(choice) && isObject(choice.settings) && isObject(choice.edits);
  if (!isObject(value)) return false;
  return (
    isChoice(value.printer) &&
    isChoice(value.filament) &&
    isObject(value.quality) &&
    isObject(value.job)
  );
}

/** The layers that were stored with some settings, or else those that the settings fall into. */
export function storedLayers(resolver: Resolver, settings: unknown, layers: unknown): Layers {
  return isLayers(layers) ? layers : fromSingleLayer(resolver, flatten(settings));
}

/** Keeps the settings that the next visit starts with. Returns whether they were stored. */
export function writeLastSettings(resolver: Resolver, layers: Layers): boolean {
  const settings = JSON.stringify({ version: VERSION, ...nest(toSingleLayer(resolver, layers)) });
  if (!writeStored(`settings.${resolver.kind}`, settings)) return false;
  return writeStored(
    `layers.${resolver.kind}`,
    JSON.stringify({ version: VERSION, settings, layers }),
  );
}

/** What cannot be read is copied aside, and `problem` says why. */
export function readLastSettings(resolver: Resolver): { layers: Layers; problem?: Error } {
  const key = `settings.${resolver.kind}`;
  const json = readStored(key);
  if (json === undefined) return { layers: NO_LAYERS };
  try {
    const settings: unknown = JSON.parse(json);
    const layers = storedLayers(resolver, settings, layersStoredWith(resolver, json));
    checkReadable(resolver, flatten(settings), layers);
    return { layers };
  } catch (error) {
    writeStored(`${key}.unreadable`, json);
    const problem = introduced(
      "Your stored settings were set aside, and the defaults are in use.",
      error as Error,
    );
    return { layers: NO_LAYERS, problem };
  }
}

function layersStoredWith(resolver: Resolver, settings: string): unknown {
  try {
    const stored = JSON.parse(readStored(`layers.${resolver.kind}`) ?? "{}");
    return stored.version === VERSION && stored.settings === settings ? stored.layers : undefined;
  } catch {
    // The settings hold every value, so only the printer's name and the filament's are lost.
    return undefined;
  }
}

/**
 * Settings that are sound alone stay, even if they conflict with the site's: the form shows where.
 */
function checkReadable(resolver: Resolver, keys: Flat, layers: Layers): void {
  const refusal =
    resolver.refusalOf({ version: keys.version }) ??
    (resolver.refusalOf(resolver.resolve(layers).given) &&
      resolver.refusalOf(filterPaths(keys, (path) => !isSiteKey(path))));
  if (refusal) throw refusal;
}
