/** What a schema says of layers and processes. TypeScript joins it with the rest. */
export interface SettingSchema {
  /** Set if the setting describes the printer or the filament, and is no choice for the job. */
  belongsTo?: SettingsLayer;
  /** By `printer.process`, the `values` that take the place of those in `when`. */
  whenByProcess?: Record<string, unknown[]>;
  /**
   * By `printer.process`, the choices that it has, with their labels. In place of any other it
   * takes its second.
   */
  choicesByProcess?: Record<string, { enum: string[]; labels: string[] }>;
}

/** The keys of each layer. Of a list, the later entry goes over the earlier. */
export type SettingsLayers<T = Settings> = {
  [Layer in Exclude<SettingsLayer, "object" | "volume" | "heightRange">]?: T | T[];
} & {
  object?: PartKeys | PartKeys[];
  volume?: PartKeys | PartKeys[];
  heightRange?: RangeKeys | RangeKeys[];
};

export interface ResolvedLayers<T = Settings> {
  values: Resolved<T>;
  /** The layer that gave each setting its value, by the setting's dotted path. */
  origins: Record<string, SettingsLayer>;
  /** The stated keys that count, as one object for `slice` or `saveProject`. */
  given: T;
}

/**
 * Lays layers of settings over one another. With `check: false`, a wrong value is returned as it
 * was given and does not throw, which suits a form that is being typed in.
 */
export function resolveLayers<J extends keyof SettingsOf>(
  job: J,
  layers?: SettingsLayers<SettingsOf[J]>,
  options?: { check?: boolean },
): ResolvedLayers<SettingsOf[J]>;
