// The price of a print with the rates behind it, on a site whose config.json names any.

import type { Summary } from "beadwork";
import type { JSX } from "preact";
import { site } from "../site/site";
import { costOf, ratesOf } from "../state/price";
import type { SettingsStore } from "../state/settings";

/** An amount to the currency's smallest coin, or a rate as finely as it was given. */
function money(amount: number, isRate = false): string {
  const { currency = "" } = site.price;
  const digits = isRate ? { maximumFractionDigits: 6 } : {};
  // A code such as "EUR" is formatted by the browser. A symbol goes before, and a word after.
  if (/^[A-Z]{3}$/.test(currency))
    return amount.toLocaleString("en", { style: "currency", currency, ...digits });
  const figure = amount.toLocaleString("en", {
    minimumFractionDigits: 2,
    maximumFractionDigits: 2,
    ...digits,
  });
  return /^\p{Sc}$/u.test(currency) ? currency + figure : `${figure} ${currency}`.trim();
}

export function Cost({
  summary,
  store,
}: {
  summary: Summary;
  store: SettingsStore;
}): JSX.Element | null {
  const cost = costOf(summary, store);
  const { perGram, perHour } = ratesOf(store);
  if (cost === undefined) return null;
  const rates = [
    perGram && `${money(perGram, true)}/${summary.resinMl === undefined ? "g" : "ml"}`,
    perHour && `${money(perHour, true)}/h`,
  ];
  return (
    <dl class="totals cost">
      <dt>Price</dt>
      <dd>
        {money(cost)} <small>{rates.filter(Boolean).join(" + ")}</small>
      </dd>
    </dl>
  );
}
