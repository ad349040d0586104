// Checks settings that come from outside the form: from config.json or from an embedding page. The
// engine resolves them, so they are held to the same limits as the user's own.

import { resolveSettings, type SettingsOf } from "beadwork";
import { type Flat, filterPaths, flatten, nest } from "../common/flat";

/**
 * Settings from outside, spelled as the form spells them ("petg" becomes "PETG"). They must be
 * sound on top of one of the `bases`; otherwise this throws the engine's error for the first.
 */
export function checkedSettings(job: keyof SettingsOf, values: Flat, bases: Flat[]): Flat {
  let failure: unknown;
  for (const base of bases) {
    try {
      const resolved = flatten(resolveSettings(job, nest({ ...base, ...values })));
      const paths = Object.keys(filterPaths(values, (path) => path !== "version"));
      return Object.fromEntries(paths.map((path) => [path, resolved[path]]));
    } catch (error) {
      failure ??= error;
    }
  }
  throw failure;
}
