// The form in which the user describes a filament, keeps it in the list under a name, and saves it
// as a file. Its fields are the job's own settings, so what is typed here counts at once.

import type { JSX } from "preact";
import type { AppState } from "../state/app";
import { filamentFile } from "../state/filament-file";
import { Field } from "./Field";
import { pickFiles } from "./FileInput";
import { Naming } from "./Naming";
import { save } from "./save";

/** The settings in which filaments most often differ, with labels that need no group. */
const LABELS: Record<string, string> = {
  "filament.typeName": "Type",
  "temperature.nozzle": "Nozzle",
  "temperature.firstLayerNozzle": "Nozzle, first layer",
  "temperature.bed": "Bed",
  "temperature.firstLayerBed": "Bed, first layer",
  "cooling.fan": "Least fan",
  "cooling.maxFan": "Greatest fan",
  "bridges.fan": "Bridge fan",
  "filament.flow": "Flow",
  "filament.maxFlow": "Maximum flow",
  "filament.pressureAdvance": "Pressure advance",
  "filament.retraction": "Retraction",
};

export function OwnFilament({ app }: { app: AppState }): JSX.Element {
  const { job, filaments } = app;
  const store = job.settings;
  const saveAs = (name: string): void =>
    save(new Blob([filamentFile(store, name)]), `${name}.filament.json`);
  return (
    <>
      <button type="button" class="wide" onClick={() => pickFiles((files) => app.open(...files))}>
        Open a filament's file
      </button>
      <p class="help spaced">Or choose the nearest material above, and say how yours differs.</p>
      {Object.entries(LABELS).map(([path, label]) => (
        <Field key={path} store={store} path={path} label={label} brief />
      ))}
      {/* The key starts the name afresh for another filament or job. */}
      <Naming
        key={`${job.id} ${store.nameOf("filament")}`}
        store={store}
        own={filaments}
        help="All its temperatures and cooling are kept with it."
        onExport={saveAs}
      />
    </>
  );
}
