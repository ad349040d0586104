// The settings that come first for a resin or a powder-bed machine, where a filament printer has
// its infill, and the choice of a resin job's own unit cell.

import type { JSX } from "preact";
import { hold } from "../state/files";
import { newId } from "../state/parts";
import type { PrintJob } from "../state/print-job";
import type { SettingsStore } from "../state/settings";
import { Field } from "./Field";
import { pickFiles } from "./FileInput";

/** By `printer.process`. */
const FIRST: Record<string, string[] | undefined> = {
  resin: ["resin.exposure", "resin.hollow.enabled", "resin.cells.shape"],
  powder: ["powder.pattern", "powder.hatchDistance"],
};

export const firstOfProcess = (store: SettingsStore): string[] =>
  FIRST[store.get<string>("printer.process")] ?? [];

export function ProcessFields({ job }: { job: PrintJob }): JSX.Element {
  const cell = job.cell.value;
  const choose = async ([file]: File[]): Promise<void> => {
    try {
      if (file) job.cell.value = { ...(await hold(file)), id: newId() };
    } catch (error) {
      job.notice.value = error as Error;
    }
  };
  return (
    <>
      {firstOfProcess(job.settings).map((path) => (
        <Field key={path} store={job.settings} path={path} brief />
      ))}
      {job.takesCell && (
        <div class="field">
          <span class="file-name spacer">{cell?.name ?? "No cell yet"}</span>
          <button type="button" onClick={() => pickFiles(choose)}>
            Choose a cell
          </button>
        </div>
      )}
    </>
  );
}
