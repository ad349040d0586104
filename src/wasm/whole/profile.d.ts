/** Orca calls a `print` preset a process. */
export type PresetKind = "printer" | "print" | "filament";

export interface ImportedProfile {
  /** Only what the profile gives. */
  settings: Settings;
  /** What the printer takes. Give it as `gcode.container` to get that, and not text. */
  container?: Container;
  /**
   * Keys that the settings lack, wholly or in part. Those with a reason of their own come first.
   */
  notCarried: { key: string; value: string; reason: string }[];
  /** The named presets in the files, and the one of each kind that was taken. */
  presets: { kind: PresetKind; names: string[]; chosen: string }[];
  /** What to check before printing. */
  warnings: string[];
  /** The same warnings, as data. */
  messages: Message[];
}

/**
 * Settings from PrusaSlicer's `.ini` or Orca's `.json` files, from the G-code, `.bgcode` or
 * `.gcode.3mf` that they or Bambu Studio have sliced, or from Klipper's `printer.cfg` with the
 * files that it includes. `options` picks among several presets by name.
 */
export function importProfile(
  files: FileSource | FileSource[],
  options?: { printer?: string; print?: string; filament?: string },
): ImportedProfile;
