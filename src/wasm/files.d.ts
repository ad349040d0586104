/** Throws `limit_exceeded` for a file that is too large, so that it need not be read first. */
export function checkFileSize(
  name: string,
  bytes: number,
  kind: "model" | "gcode" | "settings",
): void;

/**
 * Reads a JSON object as editors save it: in any encoding, with comments and trailing commas. No
 * key is checked.
 */
export function parseSettings(file: FileSource, name?: string): Record<string, unknown>;

/** Whether a file is for `decodeGcode` and not for `slice`, by its content. */
export function isGcode(file: FileSource): boolean;

/** Whether a file is for `openLayerImages`, by its content. */
export function isLayerImages(file: FileSource): boolean;
