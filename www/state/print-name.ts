// The name under which a print is downloaded, such as `bracket_prusa-mk4_PETG_1h05m.gcode`.
//
// It ends up on a printer's FAT card and in its G-code commands, so whatever the user has typed is
// reduced to letters, digits and hyphens, and the whole stays under 100 bytes.

import type { SettingsStore } from "./settings";

// In bytes of UTF-8.
const MODEL_BYTES = 44;
const PLATE_BYTES = 22;
const PRINTER_BYTES = 24;
const MATERIAL_BYTES = 10;

/** Gives the name, without its ending, once the time is known. `model` is the job's name. */
export function printName(
  model: string,
  store: SettingsStore,
  plate = "",
): (seconds: number) => string {
  const ofPlate = plain(plate, PLATE_BYTES);
  // The plate's name takes its room from the model's.
  const modelBytes = ofPlate
    ? MODEL_BYTES - 1 - new TextEncoder().encode(ofPlate).length
    : MODEL_BYTES;
  const typeName = store.get<string>("filament.typeName") || store.get<string>("material");
  const material = store.hasEffect("material") ? typeName : "";
  const parts = [
    plain(model, modelBytes) || "print",
    ofPlate,
    plain(printerOf(store), PRINTER_BYTES),
    plain(material, MATERIAL_BYTES),
  ];
  return (seconds) => [...parts.filter((part) => part !== ""), time(seconds)].join("_");
}

/** The shortest name that the printer has. */
function printerOf(store: SettingsStore): string {
  const { name, isImported } = store.layers.value.printer;
  if (isImported) return store.get<string>("gcode.printerModel") || store.nameOf("printer");
  const isBuiltIn = name === undefined && !store.listed("machine");
  return isBuiltIn ? store.get<string>("machine") : store.nameOf("printer");
}

/** No dot stays either: some displays cut a name at its first, and Windows refuses `nul.v2`. */
function plain(text: string, mostBytes: number): string {
  const words = text.normalize("NFC").match(/[\p{L}\p{M}\p{N}_]+/gu) ?? [];
  const joined = words.join("-");
  // This stops before a letter that does not fit whole.
  const { read } = new TextEncoder().encodeInto(joined, new Uint8Array(mostBytes));
  return joined.slice(0, read).replace(/-$/, "");
}

/** Such as `12m` or `3h05m`. */
function time(seconds: number): string {
  const minutes = Math.max(Math.round(seconds / 60), 1);
  if (minutes < 60) return `${minutes}m`;
  return `${Math.floor(minutes / 60)}h${String(minutes % 60).padStart(2, "0")}m`;
}
