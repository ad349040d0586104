// The G-code tab's choice of the printer that the time is estimated for.

import type { JSX } from "preact";
import type { AppState } from "../state/app";
import { hasLimits } from "../state/timed-printer";
import { Field } from "./Field";
import { pickFiles } from "./FileInput";

export function TimeSection({ app: { viewer, job } }: { app: AppState }): JSX.Element {
  const { printer, settings } = viewer;
  return (
    <section aria-label="Time estimate">
      <h2>Time estimate</h2>
      <Field store={settings} path="motion.planner" brief />
      {hasLimits(job.settings) && (
        <button type="button" class="wide" onClick={() => printer.takeFrom(job.settings)}>
          Use the Print tab's printer
        </button>
      )}
      <button type="button" class="wide" onClick={() => pickFiles((files) => printer.open(files))}>
        Use a printer.cfg or a profile
      </button>
      {printer.warnings.value.map((warning) => (
        <p class="message warning spaced" key={warning}>
          {warning}
        </p>
      ))}
    </section>
  );
}
