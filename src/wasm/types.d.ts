// The types of the package's jobs and their results. The types of settings and summaries are
// derived from the Rust, and join these in one file.

/** A file's contents, alone or with the name that messages should call it by. */
export type FileSource = Bytes | { bytes: Bytes; name?: string };
export type Bytes = ArrayBufferView | ArrayBuffer;

export interface Options {
  /** Called now and then with the share of the job that is done, from 0 to 1. */
  onProgress?: (done: number, stage: Stage) => void;
}

/** What every function throws for bad input, and when it cannot finish. */
export interface BeadworkError extends Error {
  code: ErrorCode | "out_of_memory" | "engine_fault";
  /** The message as data. It is missing where the engine itself broke off. */
  detail?: Message;
}

/** An error or a warning. Go by its id, arguments and subject: the wording of `text` may change. */
export interface Message {
  /** Such as `mesh.empty_file`. Later releases add more. */
  id: string;
  arguments: Record<string, MessageArgument>;
  subject: Subject;
  /** Phrases that go before the sentence and say where it applies, such as a file's name. */
  context: Message[];
  /** All of it in English. */
  text: string;
  /** The same, cut before and after each setting's key, so that a label can take its place. */
  spans: { text: string; isSetting: boolean }[];
}

export type MessageArgument = number | string | Message | MessageArgument[];

/** Every move of the machine, in order, as one array for each property. */
export interface Toolpath {
  /** What the print is wrapped round, if it is a sleeve. */
  mandrel: Mandrel | null;
  /**
   * Layer `i` is the moves from `layerStarts[i]` up to `layerStarts[i + 1]`. Start and end code lie
   * outside.
   */
  layerStarts: Uint32Array;
  /** The top of each layer. */
  layerZ: Float32Array;
  layerHeights: Float32Array;
  /** What the numbers in `roles` mean. */
  roleNames: Role[];
  /** What the numbers in `kinds` mean. */
  kindNames: MoveKind[];
  /** X, Y and Z of the end of each move. A move starts where the one before it ends. */
  positions: Float32Array;
  kinds: Uint8Array;
  roles: Uint8Array;
  /** Zero except for beads. */
  widths: Float32Array;
  /** Zero except for beads. */
  heights: Float32Array;
  /** In mm/s. */
  speeds: Float32Array;
  /** The plastic of the bead as it is laid, in mm³/s. */
  flows: Float32Array;
  /** Millimetres of filament fed; negative when it is pulled back. */
  filament: Float32Array;
  seconds: Float32Array;
  /** In percent. */
  fans: Uint8Array;
  /** The nozzle's target in °C. */
  temperatures: Uint16Array;
  tools: Uint8Array;
  /** The index of the part in the list that was sliced. */
  parts: Uint16Array;
  /** The line in the G-code, counted from 1. */
  lines: Uint32Array;
}

export interface Print {
  file: Uint8Array<ArrayBuffer>;
  /** What the file's name should end in, without the dot. */
  extension: "gcode" | "bgcode" | "gcode.3mf" | "photons" | "sl1" | "goo" | "cli";
  /** The plain G-code that `toolpath.lines` count in, if `file` is a container round it. */
  text?: Uint8Array<ArrayBuffer>;
  summary: Summary;
  /** For resin, the layers have no moves: `openLayerImages` opens `file`. */
  toolpath: Toolpath;
  /** A resin print's supports and raft. */
  supports: PlacedModel | null;
  /** How far each part is raised above its place on the bed, in mm. It is empty for G-code. */
  elevations: number[];
}

export interface SliceOptions extends Options {
  /** A mesh to repeat through resin parts, in place of `resin.cells.shape`. */
  cell?: FileSource;
}

/**
 * An open `.photons`, `.sl1`, `.sl1s` or `.goo` file. It reads from the bytes that were given, so
 * keep them as they are.
 */
export interface LayerImages extends ImagesInfo {
  /**
   * Decodes a layer, counted from 0: a byte of brightness for each pixel, row by row, as the
   * display gets them.
   */
  layer(index: number): Uint8Array<ArrayBuffer>;
}

export interface SleevePrint extends Print {
  /**
   * With the steps of the rotary axis in a millimetre of the bare mandrel's surface, and in a
   * degree.
   */
  summary: Summary & { stepsPerMm: number; stepsPerDegree: number };
}

export interface SleeveOptions extends Options {
  /** A flat model, or a PNG or JPEG image, to wrap round the sleeve. */
  relief?: FileSource;
}

/** A mesh in the bed's coordinates. */
export interface PlacedModel {
  positions: Float32Array;
  indices: Uint32Array;
  min: [number, number, number];
  max: [number, number, number];
}

/** A model, finely divided, with how far each vertex is from the print. */
export interface Deviation extends PlacedModel {
  /**
   * In mm, up to 1. Positive where the print falls short of the model, and negative where it covers
   * it.
   */
  distances: Float32Array;
  meanMm: number;
  /** The share of the surface that is more than half a layer and 0.1 mm away. */
  lostPercent: number;
}

export interface Decoded {
  summary: DecodeSummary;
  toolpath: Toolpath;
  /**
   * The plain G-code that `toolpath.lines` counts in, if that is not the very bytes that were
   * given.
   */
  text?: Uint8Array<ArrayBuffer>;
  /** What `settings.output` asked for. */
  file?: Uint8Array<ArrayBuffer>;
  /** The solid in `file`, if it is one. */
  mesh?: PlacedModel;
}

/** The JSON Schema of a setting or a group of them. */
export interface SettingSchema {
  type?: string | string[];
  title?: string;
  description?: string;
  default?: unknown;
  minimum?: number;
  maximum?: number;
  unit?: string;
  enum?: string[];
  /** A name to show for each of `enum`. */
  labels?: string[];
  /** The setting counts only while the one at `key` has one of the `values`, and counts itself. */
  when?: { key: string; values: unknown[] };
  /** Keys that are left out keep the value that they have outside, and not their `default`. */
  inherits?: boolean;
  /** Of the entries of a list. */
  items?: SettingSchema;
  properties?: Record<string, SettingSchema>;
}

export interface SettingsOf {
  slice: Settings;
  decode: DecodeSettings;
  sleeve: SleeveSettings;
}

/** Settings with nothing left out. */
export type Resolved<T> = T extends unknown[]
  ? T
  : T extends object
    ? { [K in keyof T]-?: Resolved<T[K]> }
    : T;

/** Slices one model, or a list of them, into the file that the machine reads. */
export function slice(
  models: ModelSource | ModelSource[],
  settings?: Settings,
  options?: SliceOptions,
): Print;

/** Slices, and measures how far the models are from what will be printed. */
export function checkPrint(
  models: ModelSource | ModelSource[],
  settings?: Settings,
  options?: Options,
): Deviation;

/**
 * Reads any slicer's G-code: plain, binary, or in a 3MF. It also reads CLI files, and the totals of
 * layer images.
 */
export function decodeGcode(
  file: FileSource,
  settings?: DecodeSettings,
  options?: Options,
): Decoded;

/** Makes the G-code of a sleeve on a rotating mandrel. */
export function sleeveGcode(settings?: SleeveSettings, options?: SleeveOptions): SleevePrint;

/**
 * Frees the models and the steps that are kept so that the next `slice` redoes only what has
 * changed.
 */
export function clearCache(): void;

/** Opens the file of a resin machine. No layer is decoded until it is asked for. */
export function openLayerImages(file: FileSource): LayerImages;

/**
 * Checks settings, and fills in what is left out from the material, the machine and the defaults.
 */
export function resolveSettings<J extends keyof SettingsOf>(
  job: J,
  settings?: SettingsOf[J],
): Resolved<SettingsOf[J]>;

/** Every setting's label, help, default, range and unit. */
export function settingsSchema(job: keyof SettingsOf): SettingSchema;
