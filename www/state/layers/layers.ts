// What the user has decided about one job's settings, kept layer by layer.
//
// The page never merges these: resolver.ts hands them to the engine. So choosing a printer is
// replacing one field here, and nothing of the last printer can stay behind.

import { type Flat, filterPaths } from "../../common/flat";
import { printerInfo } from "../../engine/catalogue";
import type { Preset } from "../../site/rules";

/** The layers that are chosen from a list. */
export const CHOSEN_LAYERS = ["printer", "filament"] as const;
export type ChosenLayer = (typeof CHOSEN_LAYERS)[number];

/** The setting that names the built-in preset under each of those layers. */
export const PRESET_OF: Record<ChosenLayer, Preset> = { printer: "machine", filament: "material" };

/** In nozzles. A thicker layer is not pressed onto the one below. */
export const THICKEST_LAYER = 0.75;

/** The filament's setting that is tuned for one printer. */
export const ADVANCE = "filament.pressureAdvance";

/** A printer or a filament, and what the user has changed of it since choosing it. */
export interface Choice {
  /**
   * Names an entry of the site. Its settings are looked up, so that an edit there reaches the job.
   */
  site?: string;
  /** Names one of the user's own printers, or what was imported. */
  name?: string;
  isImported?: boolean;
  /**
   * For a built-in preset, only its key. Otherwise a copy, which no later save or import changes.
   */
  settings: Flat;
  edits: Flat;
}

/** It is stored as it is, so fields may be added but not changed. It is only ever replaced. */
export interface Layers {
  printer: Choice;
  /** The print settings of an imported profile. */
  quality: Flat;
  filament: Choice;
  /** The user's choices for the print, which stay when the printer or the filament changes. */
  job: Flat;
  /**
   * The print settings of the author of another slicer's project. They go over the user's, which
   * thus stay as they are for the next model.
   */
  project?: Flat;
}

const NO_CHOICE: Choice = { settings: {}, edits: {} };

export const NO_LAYERS: Layers = { printer: NO_CHOICE, quality: {}, filament: NO_CHOICE, job: {} };

export const builtIn = (layer: ChosenLayer, key: unknown): Choice => ({
  settings: { [PRESET_OF[layer]]: key },
  edits: {},
});

/** A printer as the list gives it: with the kind of file that it takes. It must be loaded. */
export function listedPrinter(key: unknown): Choice {
  const { machine, container } = printerInfo(key);
  const settings = container === "gcode" ? { machine } : { machine, "gcode.container": container };
  return { settings, edits: {} };
}

export const ofSite = (name: string): Choice => ({ ...NO_CHOICE, site: name });

/** Only what the user has decided. */
export const withoutProject = ({ project: _, ...own }: Layers): Layers => own;

/** Keeps the printer and the filament as they were chosen, and of all else what passes a test. */
export function filterChanges(layers: Layers, keep: (path: string) => boolean): Layers {
  const filtered = (choice: Choice): Choice => ({
    ...choice,
    edits: filterPaths(choice.edits, keep),
  });
  return {
    printer: filtered(layers.printer),
    quality: filterPaths(layers.quality, keep),
    filament: filtered(layers.filament),
    job: filterPaths(layers.job, keep),
    ...(layers.project && { project: filterPaths(layers.project, keep) }),
  };
}
