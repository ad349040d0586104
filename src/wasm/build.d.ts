/**
 * An STL, OBJ, 3MF or AMF file, or a project, which brings its parts and settings. Parts without a
 * `placement`, here or in `settings.parts`, are set side by side.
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

/** A part's mesh as binary STL, in the coordinates of the file that it came from. */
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

/** A new place for each part. Those that do not fit on the bed are set beside it. */
export function arrangeModels(models: Models, settings?: Settings): Resolved<Placement>[];

/** For each part, how far it is out of the machine and which parts it runs into. */
export function inspectBuild(models: Models, settings?: Settings): Faults[];

/**
 * The placement that stands a part on a face. `normal` points out of that face, in the file's
 * coordinates.
 */
export function layOnFace(
  placement: Placement | undefined,
  normal: [number, number, number],
): Resolved<Placement>;

/**
 * Each solid of a model as a part, placed where it was in the whole. Cavities stay in their solids.
 */
export function splitModel(model: ModelSource): (PartFile & { placement: Resolved<Placement> })[];

/** A 3MF that other slicers open, with the settings inside. */
export function saveProject(
  models: Models,
  settings?: Settings,
  options?: { cell?: FileSource },
): Uint8Array<ArrayBuffer>;

/** What was given to `saveProject`. Any other model opens as a project of one part. */
export function openProject(file: FileSource): OpenedProject;

/** Whether a file was saved as a project, by its content. */
export function isProject(file: FileSource): boolean;
