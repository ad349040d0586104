// The Print tab's panel: the few settings that most prints need, and all the others in folds.
// It shows the job that is in front, with the result and the download at its foot.

import type { Summary } from "beadwork";
import type { JSX } from "preact";
import type { AppState } from "../state/app";
import { isPlacement } from "../state/parts";
import { printName } from "../state/print-name";
import { qualitiesFor } from "../state/qualities";
import type { SettingsStore } from "../state/settings";
import { Catalogue } from "./Catalogue";
import { Field, OtherSettings } from "./Field";
import { Fold } from "./Fold";
import { number } from "./format";
import { JobActions } from "./Jobs";
import { Download, feedsFilament, Outcome, STAGES } from "./Outcome";
import { OwnFilament } from "./OwnFilament";
import { OwnPrinter } from "./OwnPrinter";
import { loadedOnDemand } from "./on-demand";
import { PartsSection } from "./PartsSection";
import { SaveAllPlates } from "./PlateTabs";
import { MaterialChoice, PresetChoice, SetAsideNote } from "./Printers";
import { firstOfProcess, ProcessFields } from "./ProcessFields";
import { ProfileReport } from "./ProfileReport";
import { Select } from "./Select";
import { useShortcuts } from "./use-shortcuts";

const ProjectReport = loadedOnDemand(async () => (await import("./ProjectReport")).ProjectReport);

/** The settings that stand above the folds, or have a place of their own in one. */
const FIRST = [
  "machine",
  "material",
  "gcode.buildPlate",
  "infill.density",
  "support.style",
  "filament.name",
];

export function PrintPanel({ app }: { app: AppState }): JSX.Element {
  const { job, printers, filaments, jobs } = app;
  const { settings: store, result } = job;
  useShortcuts(job);
  const nameFor = printName(job.name.value, store, job.plates.inFileName(job.plates.shown.value));
  // Marks are set on the parts. A project made elsewhere may also give the job some.
  const isOfParts = (path: string): boolean =>
    isPlacement(path) ||
    ["parts", "plate", "plates", "sequence", "projectColours"].includes(path) ||
    (!store.isChanged(path) &&
      (["support.marks", "walls.seamMarks"].includes(path) ||
        (path === "gcode.pauses" && job.plates.form !== store)));
  return (
    <aside class="panel" aria-label="Print settings">
      <div class="scroller">
        {job.origins.value?.map((origin) => (
          <ProjectReport key={origin.partIds[0]} job={job} origin={origin} />
        ))}
        <section>
          <h2>Print</h2>
          <PresetChoice store={store} layer="printer" own={printers} />
          <Catalogue job={job} />
          <MaterialChoice store={store} own={filaments} />
          <Field store={store} path="gcode.buildPlate" brief />
          <SetAsideNote store={store} />
          {feedsFilament(store) ? (
            <Quality store={store} />
          ) : (
            <Field store={store} path="layerHeight" brief />
          )}
          <Field store={store} path="infill.density" brief />
          <Field store={store} path="support.style" brief />
          <ProcessFields job={job} />
        </section>
        <ProfileReport profile={job.profile} />
        {(job.hasModel || job.history.canUndo.value || job.history.canRedo.value) && (
          <PartsSection job={job} />
        )}
        <Fold title="More settings">
          <OtherSettings
            store={store}
            firstTitle="Layers and lines"
            shownElsewhere={(path) =>
              [...FIRST, ...firstOfProcess(store)].includes(path) ||
              isOfParts(path) ||
              (path === "layerHeight" && !feedsFilament(store))
            }
          />
          <button
            type="button"
            class="wide"
            onClick={() => store.reset((path) => !["plates", "projectColours"].includes(path))}
          >
            Reset all settings
          </button>
        </Fold>
        <Fold title="Your own printer and profiles" lazy>
          <OwnPrinter job={job} printers={printers} />
        </Fold>
        {store.hasEffect("material") && (
          <Fold title="Your own filament" lazy>
            <OwnFilament app={app} />
          </Fold>
        )}
        <Fold title="Projects and jobs" lazy>
          <JobActions jobs={jobs} />
        </Fold>
        {job.hasModel && (
          <Fold title="Statistics" lazy>
            {result.value ? (
              <Statistics summary={result.value.summary} />
            ) : (
              <p class="help">Nothing is sliced yet.</p>
            )}
          </Fold>
        )}
      </div>
      <Outcome
        workspace={job}
        store={store}
        retry={() => job.retry()}
        idle={
          job.hasModel
            ? "Nothing on this plate is to be printed."
            : "Open a model to see its time and material."
        }
      >
        <div class="downloads">
          <Download
            workspace={job}
            store={store}
            name={nameFor(result.value?.summary.seconds ?? 0)}
          />
          <SaveAllPlates job={job} />
        </div>
      </Outcome>
    </aside>
  );
}

function Quality({ store }: { store: SettingsStore }): JSX.Element {
  const height = store.get<number>("layerHeight");
  const named = qualitiesFor(store.get<number>("printer.nozzle"));
  const isNamed = named.some((quality) => quality.height === height);
  const qualities = isNamed ? named : [...named, { height, label: "Custom" }];
  const choices = qualities.map(({ height, label }): [string, string] => [
    String(height),
    `${label} (${height} mm)`,
  ]);
  return (
    <Select
      label="Quality"
      value={String(height)}
      choices={choices}
      locked={store.isLocked("layerHeight")}
      onChange={(value) => store.set({ layerHeight: Number(value) })}
    />
  );
}

function Statistics({ summary: { steps, pores } }: { summary: Summary }): JSX.Element {
  const row = (label: string, value: string): JSX.Element => (
    <div key={label}>
      <dt>{label}</dt>
      <dd>{value}</dd>
    </div>
  );
  return (
    <>
      {pores && (
        <>
          <h3>Infill</h3>
          <dl class="figures">
            {row("Porosity", `${number(pores.porosityPercent)}%`)}
            {row("Pore size", `${number(pores.sizeMm)} mm`)}
          </dl>
        </>
      )}
      <h3>Time spent slicing</h3>
      <dl class="figures">
        {steps.map(({ stage, seconds }) => row(STAGES[stage], `${Math.round(1000 * seconds)} ms`))}
      </dl>
    </>
  );
}
