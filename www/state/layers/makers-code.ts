// The makers' code of the printers that ask for a file. An import goes in, and what it says of the
// printer's code and firmware is kept in local storage, once for each printer.
//
// The resolver lays it under any job that has such a printer without start code, however that job
// was made. The file's speeds and widths were chosen for one print, and are not kept.

import { signal } from "@preact/signals";
import type { ImportedProfile } from "beadwork";
import { type Flat, filterPaths, flatten, isObject } from "../../common/flat";
import { readStored, writeStored } from "../../common/storage";
import type { Rules } from "../../site/rules";

const KEY = "makers-code";
const VERSION = 1;

/** It is stored as it is, so fields may be added but not changed. */
export interface MakersCode {
  /** Of the file, or of the site's printer, that it came from. */
  name: string;
  settings: Flat;
}

function readAll(): Record<string, MakersCode> {
  try {
    const { version, printers } = JSON.parse(readStored(KEY) ?? "{}");
    const isSound = ([, code]: [string, unknown]): boolean =>
      isObject(code) && isObject(code.settings);
    if (version !== VERSION) return {};
    return Object.fromEntries(Object.entries<MakersCode>(printers).filter(isSound));
  } catch {
    // The printers ask again.
    return {};
  }
}

/** By `machine`. */
const kept = signal(readAll());

window.addEventListener("storage", ({ key }) => {
  if (key?.endsWith(KEY)) kept.value = readAll();
});

const codeIn = (settings: Flat): Flat =>
  filterPaths(settings, (path) => /^(gcode\.(?!pauses|filament)|motion\.)/.test(path));

/** What the user has given for a printer, or else what one of the site's printers has. */
export function makersCodeFor(machine: string, rules: Rules): MakersCode | undefined {
  const own = kept.value[machine];
  if (own && !rules.isLocked("gcode.start")) return { ...own, settings: rules.free(own.settings) };
  const listed = rules.listed.machine.find(
    ({ settings }) => settings.machine === machine && settings["gcode.start"],
  );
  return listed && { name: listed.name, settings: codeIn(listed.settings) };
}

/** Returns whether it was stored. If not, it holds until the page is closed. */
export function keepMakersCode(machine: string, name: string, report: ImportedProfile): boolean {
  const imported = flatten(report.settings);
  if (report.container) imported["gcode.container"] = report.container;
  const printers = { ...kept.value, [machine]: { name, settings: codeIn(imported) } };
  kept.value = printers;
  return writeStored(KEY, JSON.stringify({ version: VERSION, printers }));
}
