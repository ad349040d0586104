// The user's own printers in local storage: a list of names, each with a settings file.
// One that this version cannot read is left out, and does not cost the user the others.

import { resolveSettings, type Settings } from "beadwork";
import { introduced } from "../../common/errors";
import { type Flat, flatten, isSame, nest } from "../../common/flat";
import { readStored, writeStored } from "../../common/storage";
import type { Choice } from "./layers";

export const PRINTERS_KEY = "printers";
const VERSION = 1;

/** A printer may have been stored without the thin layers that its fine nozzle needs. */
const THINNEST = { layerHeight: 0.01, firstLayerHeight: 0.05 };

export interface OwnPrinter {
  name: string;
  settings: Flat;
}

/** Whether a job's printer is this one as it is listed, and not an earlier version of it. */
export function isChoiceOf(printer: OwnPrinter, choice: Choice): boolean {
  const entries = (settings: Flat): unknown[] =>
    Object.entries(settings).sort(([a], [b]) => a.localeCompare(b));
  return (
    choice.name === printer.name && isSame(entries(choice.settings), entries(printer.settings))
  );
}

/** The printers that can be read. If there are others, the whole list is copied aside. */
export function readOwnPrinters(): { printers: OwnPrinter[]; problem?: Error } {
  const json = readStored(PRINTERS_KEY);
  const printers: OwnPrinter[] = [];
  if (json === undefined) return { printers };
  let problem: Error | undefined;
  try {
    const stored = JSON.parse(json) as { version: number; printers: OwnPrinter[] };
    resolveSettings("slice", { version: stored.version } as Settings);
    for (const { name, settings } of stored.printers) {
      try {
        resolveSettings("slice", { ...THINNEST, ...settings });
        printers.push({ name: String(name), settings: flatten({ ...settings }) });
      } catch (error) {
        problem ??= introduced(`Your printer “${name}” was set aside.`, error as Error);
      }
    }
  } catch (error) {
    problem = introduced("Your own printers were set aside.", error as Error);
  }
  if (problem) writeStored(`${PRINTERS_KEY}.unreadable`, json);
  return { printers, problem };
}

/** Returns whether they were stored. */
export function writeOwnPrinters(all: OwnPrinter[]): boolean {
  const printers = all.map(({ name, settings }) => ({ name, settings: nest(settings) }));
  return writeStored(PRINTERS_KEY, JSON.stringify({ version: VERSION, printers }));
}
