// The user's own printers and filaments in local storage: for each, a list of names with a settings
// file. One that this version cannot read is left out, and does not cost the user the others.

import { resolveSettings, type Settings } from "beadwork";
import { introduced } from "../../common/errors";
import { type Flat, flatten, isSame, nest } from "../../common/flat";
import { readStored, writeStored } from "../../common/storage";
import { needsWholeEngine } from "../../engine/modules";
import type { Choice, ChosenLayer } from "./layers";

const VERSION = 1;

/** A printer may have been stored without the thin layers that its fine nozzle needs. */
const THINNEST = { layerHeight: 0.01, firstLayerHeight: 0.05 };

export interface OwnPreset {
  name: string;
  settings: Flat;
}

/** The key in storage, and that of the list within what is stored. */
export const listKey = (layer: ChosenLayer): string => `${layer}s`;

/** Whether a job's choice is this one as it is listed, and not an earlier version of it. */
export function isChoiceOf(preset: OwnPreset, choice: Choice): boolean {
  const entries = (settings: Flat): unknown[] =>
    Object.entries(settings).sort(([a], [b]) => a.localeCompare(b));
  return choice.name === preset.name && isSame(entries(choice.settings), entries(preset.settings));
}

function checkReadable(settings: Flat): void {
  try {
    resolveSettings("slice", { ...THINNEST, ...settings });
  } catch (error) {
    // A printer of the catalogue is loaded when it is chosen.
    if (!needsWholeEngine(error)) throw error;
  }
}

/** Those that can be read. If there are others, the whole list is copied aside. */
export function readOwnPresets(layer: ChosenLayer): { presets: OwnPreset[]; problem?: Error } {
  const key = listKey(layer);
  const json = readStored(key);
  const presets: OwnPreset[] = [];
  if (json === undefined) return { presets };
  let problem: Error | undefined;
  try {
    const stored = JSON.parse(json);
    resolveSettings("slice", { version: stored.version } as Settings);
    for (const { name, settings } of stored[key] as OwnPreset[]) {
      try {
        checkReadable(settings);
        presets.push({ name: String(name), settings: flatten({ ...settings }) });
      } catch (error) {
        problem ??= introduced(`Your ${layer} “${name}” was set aside.`, error as Error);
      }
    }
  } catch (error) {
    problem = introduced(`Your own ${key} were set aside.`, error as Error);
  }
  if (problem) writeStored(`${key}.unreadable`, json);
  return { presets, problem };
}

/** Returns whether they were stored. */
export function writeOwnPresets(layer: ChosenLayer, all: OwnPreset[]): boolean {
  const key = listKey(layer);
  const presets = all.map(({ name, settings }) => ({ name, settings: nest(settings) }));
  return writeStored(key, JSON.stringify({ version: VERSION, [key]: presets }));
}
