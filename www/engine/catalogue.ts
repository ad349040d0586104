// The printers that the engine knows, for the page's own thread. The core has only the built-in
// ones, so settings that name one of the catalogue must wait for the whole engine.

import { describePrinter, type Machine, type PrinterInfo } from "beadwork";
import { needsWholeEngine, wholeModule } from "./modules";

const described = new Map<string, PrinterInfo>();

/** Throws if there is no such printer, or if it has not been loaded. */
export function printerInfo(machine: unknown): PrinterInfo {
  const info = described.get(String(machine)) ?? describePrinter(machine as Machine);
  described.set(String(machine), info);
  return info;
}

/** As `printerInfo`, for a value that may be wrong. */
export function knownPrinter(machine: unknown): PrinterInfo | undefined {
  try {
    return printerInfo(machine);
  } catch {
    return undefined;
  }
}

/** Loads the catalogue if any `machine` in this JSON needs it. Wrong names are passed over. */
export async function loadPrintersIn(json: string | undefined): Promise<void> {
  for (const [, machine] of json?.matchAll(/"machine":"([^"]+)"/g) ?? []) {
    try {
      printerInfo(machine);
    } catch (error) {
      if (needsWholeEngine(error)) await wholeModule();
    }
  }
}
