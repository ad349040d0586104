// The form in which the user describes a printer, and keeps it in the list under a name. Its
// fields are the job's own settings, so what is typed here counts at once, kept or not.

import type { JSX } from "preact";
import type { OwnPresets } from "../state/own-presets";
import type { PrintJob } from "../state/print-job";
import { Field } from "./Field";
import { pickFiles } from "./FileInput";
import { Naming } from "./Naming";

/** Beside the Machine settings, those in which printers most often differ. */
const BESIDES_SIZE = [
  "filament.diameter",
  "retraction.length",
  "gcode.flavour",
  "gcode.container",
  "gcode.printerModel",
  "gcode.prime",
  "gcode.start",
  "gcode.end",
];

/** For the titles that are unclear outside their groups. */
const LABELS: Record<string, string> = {
  "filament.diameter": "Filament diameter",
  "retraction.length": "Retraction",
};

export function OwnPrinter({
  job,
  printers,
}: {
  job: PrintJob;
  printers: OwnPresets;
}): JSX.Element {
  const { settings: store, profile } = job;
  const paths = Object.keys(store.schemaOf("printer")?.properties ?? {}).map(
    (key) => `printer.${key}`,
  );
  const importFiles = (): void => pickFiles((files) => profile.open(files));
  return (
    <>
      <button type="button" class="wide" onClick={importFiles}>
        Import a PrusaSlicer or Orca profile
      </button>
      <button type="button" class="wide" onClick={importFiles}>
        Import Klipper's printer.cfg
      </button>
      <p class="help spaced">
        Any G-code that PrusaSlicer, Orca or Bambu Studio has sliced for your printer will do too.
        Or choose the nearest printer above, and say how yours differs.
      </p>
      {[...paths, ...BESIDES_SIZE].map((path) => (
        <Field
          key={path}
          store={store}
          path={path}
          label={LABELS[path]}
          brief={!path.startsWith("gcode.")}
        />
      ))}
      {/* The key starts the name afresh for another printer or job. */}
      <Naming
        key={`${job.id} ${store.nameOf("printer")}`}
        store={store}
        own={printers}
        help="Its speeds, accelerations and line width are kept with it."
      />
    </>
  );
}
