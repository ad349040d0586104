// What the site charges for a print. The rates come from its config.json, by the gram and by the
// hour, and the amounts from the print's summary.

import type { Summary } from "beadwork";
import type { Price } from "../site/rules";
import { site } from "../site/site";
import type { SettingsStore } from "./settings";

/** A material's rates win over a printer's, and those over the site's. */
export function ratesOf(store: SettingsStore): Price {
  const material = store.hasEffect("material") ? store.listed("material") : undefined;
  return { ...site.price, ...store.listed("machine")?.price, ...material?.price };
}

/**
 * What the site charges for a print, if it names a price. Resin is not weighed, so a millilitre
 * counts as a gram.
 */
export function costOf(summary: Summary, store: SettingsStore): number | undefined {
  const { perGram, perHour } = ratesOf(store);
  if (perGram === undefined && perHour === undefined) return undefined;
  const grams = summary.resinMl ?? summary.filamentGrams;
  return (perGram ?? 0) * grams + ((perHour ?? 0) * summary.seconds) / 3600;
}
