// The question that some printers ask once: a file from the maker's slicer goes in, and its code is
// kept for that printer, if it is that printer's.

import { type ImportedProfile, importProfile, type PrinterInfo } from "beadwork";
import { knownPrinter } from "../engine/catalogue";
import { onPage } from "../engine/client";
import { keepMakersCode, makersCodeFor } from "./layers/makers-code";
import type { SettingsStore } from "./settings";

/** The job's printer, if it is one that needs such a file and has none yet. */
export function askingPrinter(store: SettingsStore): PrinterInfo | undefined {
  const printer = knownPrinter(store.get("machine"));
  return printer?.needsFileFrom && store.get("gcode.start") === "" ? printer : undefined;
}

/** Throws, and keeps nothing, unless the files have start code for this very printer. */
export async function takeMakersFile(
  printer: PrinterInfo,
  files: { name: string; bytes: Uint8Array }[],
): Promise<void> {
  const name = files[0]?.name ?? "";
  const report = await onPage(() => importFor(printer, files));
  const { machine, gcode } = report.settings;
  if (machine !== printer.machine) {
    const other = gcode?.printerModel ? `the ${gcode.printerModel}` : "another printer";
    throw new Error(
      `${name} is for ${other}, and its start code could damage the ${printer.label}. ` +
        "Choose a file that was sliced for this printer.",
    );
  }
  if (!gcode?.start) {
    throw new Error(`${name} has no start code. Choose a file that was sliced for this printer.`);
  }
  if (!keepMakersCode(printer.machine, name, report)) {
    throw new Error("This browser's storage is full or blocked, so it will ask again next time.");
  }
}

/** Of a bundle's printers, the first that is this one. */
function importFor(
  { machine, label }: PrinterInfo,
  files: { name: string; bytes: Uint8Array }[],
): ImportedProfile {
  const usual = importProfile(files);
  if (usual.settings.machine === machine) return usual;
  const names = usual.presets.find(({ kind }) => kind === "printer")?.names ?? [];
  for (const printer of names.filter((name) => name.includes(label))) {
    const report = importProfile(files, { printer });
    if (report.settings.machine === machine) return report;
  }
  return usual;
}

/** An ordinary import answers the question too, unless it has been answered. */
export function noteImport(store: SettingsStore, name: string, report: ImportedProfile): void {
  const { settings } = report;
  const printer = knownPrinter(settings.machine);
  if (!printer?.needsFileFrom || !settings.gcode?.start) return;
  if (makersCodeFor(printer.machine, store.resolver.rules)) return;
  keepMakersCode(printer.machine, name, report);
}
