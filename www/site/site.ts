// What the host of this copy has decided in config.json. It is filled in before anything reads it.

import type { SettingsOf } from "beadwork";
import { type Price, Rules } from "./rules";

export interface Site {
  title?: string;
  price: Price & { currency?: string };
  rules: Record<keyof SettingsOf, Rules>;
  /** Those that may drive an embedded page, besides its own. */
  allowedOrigins: string[];
  mistakes: string[];
}

export const site: Site = {
  price: {},
  rules: { slice: new Rules(), sleeve: new Rules(), decode: new Rules() },
  allowedOrigins: [],
  mistakes: [],
};
