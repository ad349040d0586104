// What typing a value, choosing a printer or a filament, and saving a printer do to the layers.
//
// A typed value goes into the layer that it describes: a bed size into the printer's, a temperature
// into the filament's, infill into the job's. It then comes and goes with that layer.

import { type Flat, filterPaths, isSame } from "../../common/flat";
import {
  ADVANCE,
  CHOSEN_LAYERS,
  type Choice,
  type ChosenLayer,
  filterChanges,
  type Layers,
  NO_LAYERS,
  ofSite,
  PRESET_OF,
  THICKEST_LAYER,
  withoutProject,
} from "./layers";
import { isWidth, type Resolver, takesFilament } from "./resolver";

const HEIGHTS = ["layerHeight", "firstLayerHeight"];

/**
 * Sets values so that they count. `undefined`, or the value that a setting has anyway, takes a
 * change away. With `into`, all go to the job's layer, whatever they describe.
 */
export function withTyped(resolver: Resolver, layers: Layers, values: Flat, into?: "job"): Layers {
  const isOther = (path: string): boolean => !(path in values);
  const cleared = filterChanges(layers, isOther);
  const beneath = resolver.resolve(cleared);
  // TPU has a retraction speed of its own. The printer's is kept under it, for other filaments.
  const isOfFilament = (path: string): boolean => beneath.origins[path] === "filament";
  const changes = {
    printer: filterPaths(layers.printer.edits, (path) => isOther(path) || isOfFilament(path)),
    filament: cleared.filament.edits,
    job: cleared.job,
  };
  const setWhatDiffers = (present: Flat): void => {
    for (const [path, value] of Object.entries(values)) {
      if (value === undefined || isSame(value, present[path])) continue;
      const owner = into ?? resolver.ownerOf(path);
      if (owner === "job") changes.job[path] = value;
      else if (owner === "filament" || isOfFilament(path)) changes.filament[path] = value;
      else changes.printer[path] = value;
    }
  };
  const typed = {
    ...cleared,
    printer: { ...layers.printer, edits: changes.printer },
    filament: { ...layers.filament, edits: changes.filament },
    job: changes.job,
  };
  setWhatDiffers(beneath.values);
  // One of the values may have moved another, as a nozzle moves the line width.
  if (Object.keys(values).length > 1) setWhatDiffers(resolver.resolve(typed).values);
  return typed;
}

/** Takes out of `layers` the print choices that were made for the nozzle of `before`. */
export function suitedToNozzle(resolver: Resolver, before: Layers, layers: Layers): Layers {
  const nozzle = resolver.resolve(layers).values["printer.nozzle"];
  const isAsBefore = nozzle === resolver.resolve(before).values["printer.nozzle"];
  if (isAsBefore || resolver.faultyPath(layers) === "printer.nozzle") return layers;
  const isTooThick = (keys: Flat, path: string): boolean =>
    HEIGHTS.includes(path) && Number(keys[path]) > THICKEST_LAYER * Number(nozzle) + 1e-9;
  const ofProfile = (keys: Flat): Flat =>
    filterPaths(keys, (path) => !isWidth(path) && !isTooThick(keys, path));
  return {
    ...layers,
    quality: ofProfile(layers.quality),
    job: filterPaths(layers.job, (path) => !isTooThick(layers.job, path)),
    ...(layers.project && { project: ofProfile(layers.project) }),
  };
}

/**
 * Replaces the printer or the filament whole. The choices for the print stay, if they still suit.
 */
export function withChoice(
  resolver: Resolver,
  layers: Layers,
  layer: ChosenLayer,
  choice: Choice,
): Layers {
  const chosen = { ...layers, [layer]: choice };
  if (layer === "printer" && isAnother(layers.printer, choice)) {
    chosen.filament = untuned(layers.filament);
  }
  const noChoices = { quality: {}, job: {}, project: {} };
  const before = resolver.resolve({ ...layers, ...noChoices }).values;
  const after = resolver.resolve({ ...chosen, ...noChoices }).values;
  // A layer height means the same on any filament printer, but not on a resin one.
  const isAmongFilamentPrinters = takesFilament(before) && takesFilament(after);
  const suits = (path: string): boolean =>
    isSame(before[path], after[path]) ||
    (isAmongFilamentPrinters && resolver.ownerOf(path) === "job");
  // A print profile's speeds and line width were made for the printer that it was imported for.
  const kept = (keys: Flat): Flat =>
    filterPaths(keys, (path) => suits(path) && resolver.ownerOf(path) !== layer);
  const suited = { ...chosen, quality: kept(layers.quality), job: filterPaths(layers.job, suits) };
  if (layers.project) suited.project = kept(layers.project);
  return resolver.faultyPath(layers) === undefined ? withoutConflicts(resolver, suited) : suited;
}

/** Whether a printer was chosen before, and is not this one. */
function isAnother(before: Choice, after: Choice): boolean {
  const identity = ({ site, name, settings }: Choice): unknown => site ?? name ?? settings.machine;
  return identity(before) !== undefined && identity(before) !== identity(after);
}

/** The filament without what was tuned for the extruder of the last printer. */
function untuned(filament: Choice): Choice {
  const edits = filterPaths(
    filament.edits,
    (path) => path !== ADVANCE && path !== "retraction.length",
  );
  if (typeof filament.settings[ADVANCE] === "number") edits[ADVANCE] = null;
  return { ...filament, edits };
}

/** Drops the print choices that the printer cannot do, such as layers thicker than its nozzle. */
function withoutConflicts(resolver: Resolver, layers: Layers): Layers {
  const faulty = resolver.faultyPath(layers);
  const choices = { ...layers.quality, ...layers.job, ...layers.project };
  if (faulty === undefined || !(faulty in choices)) return layers;
  return withoutConflicts(
    resolver,
    filterChanges(layers, (path) => path !== faulty),
  );
}

/** Chooses the site's first printer and material for someone who has chosen none. */
export function withSiteDefaults(resolver: Resolver, layers: Layers = NO_LAYERS): Layers {
  const filled = { ...layers };
  for (const layer of CHOSEN_LAYERS) {
    const { site, settings, edits } = layers[layer];
    const first = resolver.rules.listed[PRESET_OF[layer]][0];
    const isOpen = site === undefined && !(PRESET_OF[layer] in settings);
    if (first && isOpen) filled[layer] = { ...ofSite(first.name), edits };
  }
  return filled;
}

/** Gathers all that describes the printer into one with a name. No value of the job changes. */
export function withNamedPrinter(resolver: Resolver, layers: Layers, name: string): Layers {
  const { values } = resolver.resolve(withoutProject(layers));
  const isOfPrinter = (path: string): boolean => resolver.ownerOf(path) === "printer";
  const settings: Flat = {
    machine: values.machine,
    ...resolver.fittedPrinter(layers),
    ...layers.printer.edits,
    ...filterPaths(layers.quality, isOfPrinter),
    ...filterPaths(layers.job, isOfPrinter),
  };
  const printer = { name, settings, edits: {} };
  // A nozzle that is finer than the usual layers takes its layer heights along.
  let faulty = resolver.faultyPath({ ...NO_LAYERS, printer });
  while (faulty !== undefined && faulty in values && !(faulty in settings)) {
    settings[faulty] = values[faulty];
    faulty = resolver.faultyPath({ ...NO_LAYERS, printer });
  }
  return { ...layers, printer, quality: filterPaths(layers.quality, (path) => !isOfPrinter(path)) };
}

/**
 * As `withNamedPrinter`, for the filament. It states every value, so that as a file it leaves
 * nothing of an earlier filament in force.
 */
export function withNamedFilament(resolver: Resolver, layers: Layers, name: string): Layers {
  const { values } = resolver.resolve(withoutProject(layers));
  const isOfFilament = (path: string): boolean => resolver.ownerOf(path) === "filament";
  const { "retraction.length": length, ...settings }: Flat = {
    material: values.material,
    ...(resolver.sitePreset(layers, "filament") ?? layers.filament).settings,
    ...layers.filament.edits,
    ...filterPaths(values, (path) => isOfFilament(path) && !resolver.rules.isLocked(path)),
    "filament.name": name,
  };
  // In this form the length is not used on a printer with another kind of extruder.
  if (length !== undefined) settings["filament.retraction"] = length;
  const job = filterPaths(layers.job, (path) => !isOfFilament(path));
  return { ...layers, filament: { name, settings, edits: {} }, job };
}
