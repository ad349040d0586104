// Converts between layers and settings in one set of keys, as projects and settings files hold
// them.
//
// Such a set does not say which of its keys are the printer's. The printer and the material are
// recognised by their values, and each other key goes where it would have gone had it been typed.
// Either way, every setting keeps its value.

import { type Flat, filterPaths, isSame } from "../../common/flat";
import { knownPrinter } from "../../engine/catalogue";
import { withTyped } from "./edits";
import {
  builtIn,
  CHOSEN_LAYERS,
  type Choice,
  type ChosenLayer,
  type Layers,
  listedPrinter,
  NO_LAYERS,
  ofSite,
  PRESET_OF,
} from "./layers";
import { readOwnPresets } from "./own-presets";
import type { Resolver } from "./resolver";

/** In stored settings, this key names an entry of the site in place of its values. */
const siteKey = (layer: ChosenLayer): string => `site.${PRESET_OF[layer]}`;

export const isSiteKey = (path: string): boolean =>
  CHOSEN_LAYERS.some((layer) => path === siteKey(layer));

/** All that the user has decided. What the site decides is left out, so that it can change. */
export function toSingleLayer(resolver: Resolver, layers: Layers): Flat {
  const { given, origins } = resolver.resolve(layers);
  let keys = filterPaths(given, (path) => !(path in resolver.rules.pinned));
  for (const layer of CHOSEN_LAYERS) {
    const { site, edits } = layers[layer];
    if (resolver.sitePreset(layers, layer)) {
      keys = filterPaths(keys, (path) => origins[path] !== layer || path in edits);
    }
    if (site !== undefined) keys[siteKey(layer)] = site;
  }
  return keys;
}

export function fromSingleLayer(resolver: Resolver, keys: Flat): Layers {
  const filament = recognised(resolver, "filament", keys, () => false);
  // Where the filament has a value of its own, the keys tell nothing of the printer's.
  const { origins } = resolver.resolve({ ...NO_LAYERS, printer: named("printer", keys), filament });
  const printer = recognised(resolver, "printer", keys, (path) => origins[path] === "filament");
  const isValue = (path: string): boolean =>
    !isSiteKey(path) && !["version", "machine", "material"].includes(path);
  return withTyped(resolver, { ...NO_LAYERS, printer, filament }, filterPaths(keys, isValue));
}

/** The entry of the site or the built-in preset that the keys name. */
function named(layer: ChosenLayer, keys: Flat): Choice {
  if (siteKey(layer) in keys) return ofSite(String(keys[siteKey(layer)]));
  return PRESET_OF[layer] in keys ? builtIn(layer, keys[PRESET_OF[layer]]) : NO_LAYERS[layer];
}

/** Of the site's entries and the user's own whose values are all there, the one with most. */
function recognised(
  resolver: Resolver,
  layer: ChosenLayer,
  keys: Flat,
  isCovered: (path: string) => boolean,
): Choice {
  let best = named(layer, keys);
  if (best.site !== undefined) return best;
  const { rules } = resolver;
  const fits = (settings: Flat): boolean =>
    Object.entries(settings).every(
      ([path, value]) => path in rules.pinned || isCovered(path) || isSame(keys[path], value),
    );
  let mostKeys = 0;
  const consider = (settings: Flat, choice: Choice): void => {
    const count = Object.keys(settings).length;
    if (count <= mostKeys || !fits(settings)) return;
    best = choice;
    mostKeys = count;
  };
  for (const { name, settings } of rules.listed[PRESET_OF[layer]]) consider(settings, ofSite(name));
  if (resolver.kind === "slice" && !rules.isLocked(PRESET_OF[layer])) {
    // One that holds only its `machine` cannot be told from the built-in printer.
    const own = readOwnPresets(layer).presets.filter(
      ({ settings }) => Object.keys(settings).length > 1,
    );
    for (const { name, settings } of own) consider(settings, { name, settings, edits: {} });
  }
  if (layer === "printer" && "gcode.container" in keys && knownPrinter(keys.machine)) {
    const listed = listedPrinter(keys.machine);
    consider(listed.settings, listed);
  }
  return best;
}
