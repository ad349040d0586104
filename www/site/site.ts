// What the host of this copy has decided in config.json: its title, prices, printers and locks.
// `loadConfig` fills it in before the app starts, and it does not change after that.

import type { SettingsOf } from "beadwork";
import { type Price, Rules } from "./rules";

export interface Site {
  /** Shown in place of the product's name. */
  title?: string;
  price: Price & { currency?: string };
  /** The printers, materials and locks for each kind of settings. */
  rules: Record<keyof SettingsOf, Rules>;
  /** The origins that may drive an embedded page, besides its own. */
  allowedOrigins: string[];
  /** What is wrong with config.json, for the banner above the page. */
  mistakes: string[];
}

/** A site without a config.json keeps these values. */
export const site: Site = {
  price: {},
  rules: { slice: new Rules(), sleeve: new Rules(), decode: new Rules() },
  allowedOrigins: [],
  mistakes: [],
};
