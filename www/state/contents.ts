// All that makes up a job: what is undone, copied and stored as one. The types are here, apart
// from the job itself, so that commands and storage can work on them without it.

import type { Flat } from "../common/flat";
import type { HeldFile } from "../engine/read";
import type { Layers } from "./layers/layers";
import type { ModelFile, Part } from "./parts";

/** Another slicer's project that parts of a job came from. It is stored as it is. */
export interface Origin {
  fileName: string;
  /** The program that saved it. A plain 3MF of several objects has none. */
  source?: string;
  partIds: string[];
  /** The author's print settings, whether they are in use or not. */
  settings: Flat;
  /**
   * There if the project was added to other parts. Its own parts then carry the author's settings,
   * and this lists the keys that they have from there, by the id of the part.
   */
  lent?: Record<string, string[]>;
  /** The titles of the author's settings that this printer or this site does not take. */
  setAside: string[];
  /** What else is not as the author meant it, in sentences. */
  notes: string[];
  /** The author's config, and the names of the printer and the filament in it. */
  profile?: { file: HeldFile; printer?: string; filament?: string };
}

export interface JobContents {
  parts: readonly Part[];
  layers: Layers;
  cell?: ModelFile;
  origins?: readonly Origin[];
}

const OF_ONE_MODEL = [
  "ranges",
  "gcode.pauses",
  "support.marks",
  "walls.seamMarks",
  "slicing.layerProfile",
  "plates",
  "plate",
  "sequence",
  "projectColours",
];

/** The settings that are about one model, and so are not kept for the next. */
export const isOfOneModel = (path: string): boolean =>
  path.startsWith("placement.") || OF_ONE_MODEL.includes(path);
