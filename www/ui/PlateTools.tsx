// The panel's controls for plates: adding and removing them, and the name and the pauses of the one
// that is shown.

import type { JSX } from "preact";
import { arrangeAllPlates } from "../state/all-plates";
import type { PrintJob } from "../state/print-job";
import { Field } from "./Field";
import { TextField } from "./TextField";

export function PlateTools({ job }: { job: PrintJob }): JSX.Element {
  const { plates, parts, tools } = job;
  const { form } = plates;
  const plate = plates.shown.value;
  const hasSeveral = plates.count.value > 1;
  const isBusy = Boolean(tools.busy.value);
  const selected = parts.selected.value.length;
  return (
    <>
      {hasSeveral ? (
        <TextField
          label="Plate name"
          value={plates.all.value[plate - 1]?.name}
          placeholder={`Plate ${plate}`}
          disabled={form.isLocked("name")}
          onChange={(name) => form.set({ name: name || undefined })}
        />
      ) : (
        <p class="help spaced">Each plate is one print. All of them share the job's settings.</p>
      )}
      <div class="button-grid">
        <button type="button" onClick={() => plates.add()}>
          New plate
        </button>
        <button
          type="button"
          disabled={selected === 0 || isBusy}
          onClick={() => tools.send({ plate: plates.count.value + 1 })}
        >
          Move to a new one
        </button>
        {hasSeveral && (
          <>
            <button type="button" disabled={isBusy} onClick={() => plates.remove(plate)}>
              Remove this plate
            </button>
            <button type="button" disabled={isBusy} onClick={() => arrangeAllPlates(job)}>
              Arrange all plates
            </button>
          </>
        )}
      </div>
      {form !== job.settings && <Field store={form} path="gcode.pauses" />}
    </>
  );
}
