// The Sleeve tab's panel: the sleeve's settings, how to set up the machine for it, the relief, and
// the download.

import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import type { AppState } from "../state/app";
import { Field, OtherSettings } from "./Field";
import { FileInput } from "./FileInput";
import { Fold } from "./Fold";
import { IconButton } from "./Icon";
import { Download, Outcome } from "./Outcome";
import { SetAsideNote } from "./Printers";

/** The settings at the top of the panel. */
const FIRST = [
  "machine",
  "material",
  "diameter",
  "length",
  "thickness",
  "infill.density",
  "infill.angles",
];
/** The groups that have a fold outside "More settings". */
const OWN_FOLDS = ["zones", "ducts", "relief"];

export function SleevePanel({ app }: { app: AppState }): JSX.Element {
  const { sleeve } = app;
  const { settings: store, result } = sleeve;
  const summary = result.value?.summary;
  const group = (name: string): JSX.Element[] =>
    Object.keys(store.schemaOf(name)?.properties ?? {}).map((key) => (
      <Field key={key} store={store} path={`${name}.${key}`} />
    ));
  return (
    <aside class="panel" aria-label="Sleeve settings">
      <div class="scroller">
        <section>
          <h2>Sleeve</h2>
          {FIRST.map((path) => (
            <Field key={path} store={store} path={path} brief={path !== "infill.angles"} />
          ))}
          <SetAsideNote store={store} />
        </section>
        <section>
          <h2>Before printing</h2>
          {summary && "stepsPerMm" in summary && (
            <p>
              Set {store.get<string>("rotary.axis")} to{" "}
              <b>{summary.stepsPerMm.toFixed(3)} steps per mm</b>
              {store.get("rotary.unit") === "degrees" && (
                <>
                  {" "}
                  of the mandrel: <b>{summary.stepsPerDegree.toFixed(3)} per degree</b>
                </>
              )}
              . A microstep is {(1 / summary.stepsPerMm).toPrecision(3)} mm.
            </p>
          )}
          <p class="help">
            {store.get("rotary.homeZ")
              ? "Z will be homed: its endstop must stop the nozzle at the mandrel's surface."
              : "Lower the nozzle until it just touches the mandrel. " +
                "The print takes that as Z = 0."}
          </p>
        </section>
        <Fold title="Zones">
          <Field store={store} path="zones" bare />
        </Fold>
        <Fold title="Air ducts">{group("ducts")}</Fold>
        <Fold title="Relief">
          <ReliefFile app={app} />
          {sleeve.relief.value && group("relief")}
        </Fold>
        <Fold title="More settings">
          <OtherSettings
            store={store}
            firstTitle="Skins and lines"
            shownElsewhere={(path) =>
              FIRST.includes(path) || OWN_FOLDS.includes(path.split(".")[0] ?? "")
            }
          />
          <button type="button" class="wide" onClick={() => store.reset(() => true)}>
            Reset all settings
          </button>
        </Fold>
      </div>
      <Outcome workspace={sleeve} store={store} retry={() => sleeve.retry()} idle="">
        <Download
          workspace={sleeve}
          store={store}
          name={`sleeve-${store.get("diameter")}x${store.get("length")}`}
        />
      </Outcome>
    </aside>
  );
}

/** Chooses or removes the model or image that is wrapped round the sleeve. */
function ReliefFile({ app }: { app: AppState }): JSX.Element {
  const picker = useRef<HTMLInputElement>(null);
  const { relief } = app.sleeve;
  return (
    <>
      {relief.value ? (
        <p class="field">
          <span class="file-name spacer">{relief.value.name}</span>
          <IconButton
            icon="close"
            label="Remove the relief"
            onClick={() => {
              relief.value = undefined;
            }}
          />
        </p>
      ) : (
        <p class="help">
          Wrap a flat model or a PNG or JPEG image round the sleeve. You can also drop it on the
          page.
        </p>
      )}
      <button type="button" class="wide" onClick={() => picker.current?.click()}>
        Choose a model or image
      </button>
      <FileInput input={picker} label="Relief file" onFiles={(files) => app.open(...files)} />
    </>
  );
}
