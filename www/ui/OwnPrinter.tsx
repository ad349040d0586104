// The form in which the user describes a printer, and keeps it in the list under a name. Its
// fields are the job's own settings, so what is typed here counts at once, kept or not.

import type { JSX } from "preact";
import { useId, useState } from "preact/hooks";
import type { PrintJob } from "../state/print-job";
import type { Printers } from "../state/printers";
import type { SettingsStore } from "../state/settings";
import { Field } from "./Field";
import { pickFiles } from "./FileInput";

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

export function OwnPrinter({ job, printers }: { job: PrintJob; printers: Printers }): JSX.Element {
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
      <Naming key={`${job.id} ${store.nameOf("printer")}`} store={store} printers={printers} />
    </>
  );
}

function Naming({ store, printers }: { store: SettingsStore; printers: Printers }): JSX.Element {
  const id = useId();
  const [typed, setTyped] = useState<string | undefined>(undefined);
  /** Whether the name has been found taken, and the user must say what to do. */
  const [isAsking, setAsking] = useState(false);
  const own = printers.inUse(store);
  const shown = typed ?? store.layers.value.printer.name ?? printers.freeName("My printer");
  const name = shown.trim();
  const canSave = name !== "" && !store.problem.value && !store.isLocked("machine");
  const save = (as: string, replaces = false): void =>
    setAsking(!printers.save(as, store, replaces));
  const rename = (text: string): void => {
    setTyped(text);
    setAsking(false);
  };
  return (
    <>
      <div class="field">
        <label for={id}>Name</label>
        <input
          id={id}
          type="text"
          class="text"
          value={shown}
          onInput={(event) => rename(event.currentTarget.value)}
        />
      </div>
      <p class="help">Its speeds, accelerations and line width are kept with it.</p>
      <div class="button-grid">
        <button type="button" disabled={!canSave} onClick={() => save(name)}>
          Keep in the list
        </button>
        <button type="button" disabled={!own} onClick={() => own && printers.remove(own.name)}>
          Take off the list
        </button>
      </div>
      {isAsking && canSave && (
        <div class="message warning question" role="alert" ref={showWhole}>
          <p>“{name}” is in the list already, with other settings.</p>
          <div class="button-grid">
            <button type="button" onClick={() => save(name, true)}>
              Replace it
            </button>
            <button type="button" onClick={() => save(printers.freeName(name))}>
              Keep both
            </button>
          </div>
        </div>
      )}
    </>
  );
}

/** The question comes under the buttons, which may be at the foot of the panel. */
function showWhole(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: "nearest" });
}
