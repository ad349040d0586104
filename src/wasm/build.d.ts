/**
 * An STL, OBJ, PLY, 3MF, AMF or STEP file, or a project, which brings its parts and settings.
 * Parts without a `placement`, here or in `settings.parts`, are set side by side.
 */
export type ModelSource = FileSource | { bytes: Bytes; name?: string; placement?: Placement };
export type Models = ModelSource | ModelSource[];

export interface PlacedPart extends PlacedModel {
  placement: Resolved<Placement>;
  /** From the file's coordinates to the bed's: 4 × 4, column by column. */
  matrix: number[];
  /**
   * There if the unscaled model is tiny, and would have a usual size in this unit. `scale` is for
   * `placement.scale`.
   */
  likelyUnit?: { name: "metres" | "inches"; scale: number };
}

/**
 * A part in the coordinates of the file that it came from: a binary STL, or a 3MF if it has volumes
 * or paint.
 */
export interface PartFile {
  bytes: Uint8Array<ArrayBuffer>;
  name: string;
}

export interface OpenedProject {
  models: PartFile[];
  /** As they were given. `parts` holds each model's placement and settings. */
  settings: Settings;
  /** The unit cell of a resin job that has its own. */
  cell?: PartFile;
  warnings: string[];
  /** The same warnings, as data. */
  messages: Message[];
  /** The program that saved the project, such as "Beadwork" or "PrusaSlicer". A model has none. */
  source?: string;
  /** Another slicer's printer, filament and print settings, as a file for `importProfile`. */
  profile?: PartFile;
}

/** The meshes as `slice` would put them on the bed, whether they fit or not. */
export function placeModels(models: Models, settings?: Settings): PlacedPart[];

/**
 * Each part's placement with the best way up, by support, height and finish. Arrange several parts
 * afterwards.
 */
export function orientModels(
  models: Models,
  settings?: Settings,
  options?: Options,
): Resolved<Placement>[];

/** A new place for each part on its own plate. Those that do not fit are set beside the bed. */
export function arrangeModels(models: Models, settings?: Settings): Resolved<Placement>[];

/**
 * A new place for each part: on its own plate, or else on a new one after the last. Only a part
 * that is too large for the bed is set beside it. An unprintable part stays where it is.
 */
export function arrangePlates(
  models: Models,
  settings?: Settings,
): { plate: number; placement: Resolved<Placement> }[];

/**
 * The places of as many `copies` of one part as fit on its plate. The part itself is moved, to
 * `placement`, only if that makes room for more. The others stay where `placeModels` has them.
 */
export function fillBed(
  models: Models,
  settings?: Settings,
  index?: number,
): { placement: Resolved<Placement>; copies: Resolved<Placement>[] };

/** For each part, how far it is out of the machine, and which parts of its plate are in its way. */
export function inspectBuild(models: Models, settings?: Settings): Faults[];

/**
 * The placement that stands a part on a face. `normal` points out of that face, in the file's
 * coordinates.
 */
export function layOnFace(
  placement: Placement | undefined,
  normal: [number, number, number],
): Resolved<Placement>;

export interface SplitOptions {
  /**
   * "objects" makes a part of each solid, with the other volumes that reach into it. "volumes"
   * gives one part, in which each solid is a volume.
   */
  into?: "objects" | "volumes";
  /** The part's `volumes` setting. What comes back has these volumes in its files. */
  volumes?: VolumeKeys[];
}

/**
 * Each solid of a model as a part, placed where it was in the whole. Cavities stay in their solids.
 */
export function splitModel(
  model: ModelSource,
  options?: SplitOptions,
): (PartFile & { placement: Resolved<Placement> })[];

/**
 * One part of several files, in their common coordinates. It has the volumes of each in turn, or
 * those that `volumes` lists for it, and the name of the first.
 */
export function joinModels(
  files: (FileSource | { bytes: Bytes; name?: string; volumes?: VolumeKeys[] })[],
): PartFile;

export interface ListedVolume {
  /** As in a part's `volumes`. It always has `name`, `kind` and `shape`. */
  entry: VolumeKeys;
  /** In the coordinates of the part's file. */
  mesh: PlacedModel;
  /** What is painted on it, in those coordinates: nine numbers for each triangle. */
  paint: Record<
    "supportEnforcer" | "supportBlocker" | "seamEnforcer" | "seamBlocker",
    Float32Array
  >;
}

/** The volumes of a part: those that `entries` describe, or else those that its file holds. */
export function listVolumes(file: FileSource, entries?: VolumeKeys[]): ListedVolume[];

/** A zip of some files, such as those of a project's plates. */
export function packFiles(files: { bytes: Bytes; name: string }[]): Uint8Array<ArrayBuffer>;

/** A 3MF that other slicers open, with the settings inside. */
export function saveProject(
  models: Models,
  settings?: Settings,
  options?: { cell?: FileSource },
): Uint8Array<ArrayBuffer>;

/**
 * What was given to `saveProject`, or the objects and print settings of another slicer's project.
 * Any other model opens as a project of one part.
 */
export function openProject(file: FileSource): OpenedProject;

/** Whether a file was saved as a project, by its content. */
export function isProject(file: FileSource): boolean;
