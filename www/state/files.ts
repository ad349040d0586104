// Takes in the files that the user opens: tells what each is, refuses one that is too large, and
// keeps a copy that outlives the file on the disk.

import { checkFileSize, isGcode, isLayerImages } from "beadwork";
import { EngineWorker } from "../engine/client";
import { type HeldFile, unreadable } from "../engine/read";

/** A "print" is a machine's file: G-code, layer images or scan vectors. */
export type FileKind = "profile" | "print" | "project" | "model";

/** Enough of a file to tell what it is, unless it is a zip. */
const START_BYTES = 1 << 18;

/** A file's name without its ending, for naming what is made from it. */
export const stem = (name: string): string => name.replace(/(\.gcode)?\.[^.]*$/i, "") || "print";

/** Reads a whole file. Throws if it has been changed or moved. */
export async function bytesOf({ name, blob }: HeldFile): Promise<Uint8Array<ArrayBuffer>> {
  try {
    return new Uint8Array(await blob.arrayBuffer());
  } catch {
    throw unreadable(name);
  }
}

export async function isZip(file: File | HeldFile): Promise<boolean> {
  const blob = file instanceof File ? file : file.blob;
  const start = await bytesOf({ name: file.name, blob: blob.slice(0, 2) });
  return String.fromCharCode(...start) === "PK";
}

/**
 * A profile is told by its name, and all else by its content. Throws if the file is too large for
 * its kind.
 */
export async function kindOf(file: File): Promise<FileKind> {
  const { name, size } = file;
  if (/\.(ini|json|cfg|orca_printer|orca_filament)$/i.test(name)) return "profile";
  if (!(await isZip(file))) {
    const start = await bytesOf({ name, blob: file.slice(0, START_BYTES) });
    const isPrint = isGcode(start) || isLayerImages(start);
    checkFileSize(name, size, isPrint ? "gcode" : "model");
    return isPrint ? "print" : "model";
  }
  checkFileSize(name, size, "model");
  // A zip lists its contents at its end, so a worker reads the whole of it.
  const worker = new EngineWorker();
  return worker
    .run((engine) => engine.kindOfZip({ name, blob: file }))
    .finally(() => worker.release());
}

/**
 * A copy of a file, if there is room for one. The file itself cannot be read once it is saved
 * again, or moved.
 */
export async function hold(file: File, kind: "model" | "gcode" = "model"): Promise<HeldFile> {
  checkFileSize(file.name, file.size, kind);
  const blob = await new Response(file.stream()).blob().catch(() => file);
  return { name: file.name, blob };
}
