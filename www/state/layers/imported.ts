// Sorts the settings of another slicer's profile into layers.
//
// A profile may describe a printer, a print, a filament, or all three. Each layer that it has
// settings for is replaced whole, and the others stay.

import { type Flat, filterPaths, isSame } from "../../common/flat";
import { withChoice } from "./edits";
import { builtIn, type Choice, type ChosenLayer, filterChanges, type Layers } from "./layers";
import type { Resolver } from "./resolver";

/** Only a printer's profile gives one of these. A print's may give speeds and accelerations. */
const HARDWARE = [
  "machine",
  "printer.nozzle",
  "printer.height",
  "gcode.flavour",
  "gcode.start",
  "gcode.end",
];

export const describesPrinter = (settings: Flat): boolean =>
  HARDWARE.some((path) => path in settings);

const isEmpty = (keys: Flat): boolean => Object.keys(keys).length === 0;

/** `names` are what the lists will call the profile's printer and filament. */
export function withProfile(
  resolver: Resolver,
  layers: Layers,
  settings: Flat,
  names: Record<ChosenLayer, string>,
): Layers {
  const { printer, quality, filament } = sorted(resolver, settings);
  // What was typed for a setting would go over the profile's value.
  let next = filterChanges(layers, (path) => !(path in settings));
  if (!isEmpty(printer)) {
    next = withChoice(resolver, next, "printer", printerOf(resolver, next, printer, names.printer));
  }
  if (!isEmpty(quality)) next = { ...next, quality };
  if (isEmpty(filament)) return next;

  const withFilament = (keys: Flat): Layers => ({
    ...next,
    filament: filamentOf(resolver, next, keys, names.filament),
  });
  // A profile for TPU has a retraction speed that suits it, which Beadwork's TPU must not cover.
  const { values, origins } = resolver.resolve(withFilament(filament));
  const isCovered = (path: string): boolean =>
    origins[path] === "filament" && !isSame(values[path], settings[path]);
  return withFilament({ ...filterPaths({ ...printer, ...quality }, isCovered), ...filament });
}

function sorted(resolver: Resolver, settings: Flat): Record<ChosenLayer | "quality", Flat> {
  const ownedBy = (layer: string): Flat =>
    filterPaths(settings, (path) => resolver.ownerOf(path) === layer);
  const printer = ownedBy("printer");
  const quality = ownedBy("job");
  const filament = ownedBy("filament");
  if (describesPrinter(settings)) return { printer, quality, filament };
  // Without a printer, speeds are the print's, and a diameter or a retraction is the filament's.
  if (isEmpty(quality) && !isEmpty(filament)) {
    return { printer: {}, quality, filament: { ...printer, ...filament } };
  }
  return { printer: {}, quality: { ...printer, ...quality }, filament };
}

/** Where the site has locked the choice, the profile can only change the printer that is in use. */
function printerOf(resolver: Resolver, layers: Layers, keys: Flat, name: string): Choice {
  const { machine = "generic", ...others } = keys;
  if (resolver.rules.isLocked("machine")) return { ...layers.printer, edits: others };
  return { name, isImported: true, settings: { machine, ...others }, edits: {} };
}

/** A profile that names no material changes the one that is in use, as it does under a lock. */
function filamentOf(resolver: Resolver, layers: Layers, keys: Flat, name: string): Choice {
  const { material, ...others } = keys;
  if (material === undefined || resolver.rules.isLocked("material")) {
    const { isImported, settings } = layers.filament;
    const present = isImported ? builtIn("filament", settings.material) : layers.filament;
    return { ...present, edits: others };
  }
  if (isEmpty(others)) return builtIn("filament", material);
  return { name, isImported: true, settings: keys, edits: {} };
}
