import type { JSX } from "preact";
import { isPlacement, type Printing } from "../state/printing";
import type { SettingsStore } from "../state/settings";
import { stem } from "../state/workspace";
import { Field, Fold, OtherSettings } from "./Field";
import { number } from "./format";
import { DownloadGcode, Outcome } from "./Outcome";
import { Select } from "./Select";

const FIRST = ["machine", "material", "infill.density", "support.style"];

const QUALITIES: [number, string][] = [
  [0.28, "Draft"],
  [0.2, "Standard"],
  [0.12, "Fine"],
  [0.08, "Extra fine"],
];

export function PrintPanel({ printing }: { printing: Printing }): JSX.Element {
  const { settings: store, model } = printing;
  return (
    <aside class="panel" aria-label="Print settings">
      <div class="scroller">
        <section>
          <h2>Print</h2>
          <Field store={store} path="machine" brief />
          <Field store={store} path="material" brief />
          <Quality store={store} />
          <Field store={store} path="infill.density" brief />
          <Field store={store} path="support.style" brief />
        </section>
        {model.value && <ModelSection printing={printing} />}
        <Fold title="More settings">
          <OtherSettings
            store={store}
            firstTitle="Layers and lines"
            shownElsewhere={(path) => FIRST.includes(path) || isPlacement(path)}
          />
          <button type="button" class="wide" onClick={() => store.reset((path) => !isPlacement(path))}>
            Reset all settings
          </button>
        </Fold>
      </div>
      <Outcome
        workspace={printing}
        store={store}
        retry={() => printing.retry()}
        idle="Open a model to see its time and filament."
      >
        <DownloadGcode workspace={printing} name={stem(model.value?.name ?? "")} />
      </Outcome>
    </aside>
  );
}

function Quality({ store }: { store: SettingsStore }): JSX.Element {
  const height = store.get<number>("layerHeight");
  const qualities = QUALITIES.some(([known]) => known === height) ? QUALITIES : [...QUALITIES, [height, "Custom"]];
  const choices = qualities.map(([value, label]): [string, string] => [String(value), `${label} (${value} mm)`]);
  return (
    <Select
      label="Quality"
      value={String(height)}
      choices={choices}
      onChange={(value) => store.set({ layerHeight: Number(value) })}
    />
  );
}

function ModelSection({ printing }: { printing: Printing }): JSX.Element {
  const { settings: store, mesh, model } = printing;
  const size = mesh.value?.max.map((high, axis) => number(high - (mesh.value?.min[axis] ?? 0))).join(" × ");
  const fields = (keys: string[]): JSX.Element[] =>
    keys.map((key) => <Field key={key} store={store} path={`placement.${key}`} brief />);
  return (
    <section>
      <h2>Model</h2>
      <p class="file-name">{model.value?.name}</p>
      <p class="help">{size} mm</p>
      <div class="field-grid">{fields(["x", "y", "scale", "rotateX", "rotateY", "rotateZ"])}</div>
      <p class="help">In the Model view you can also drag it over the bed.</p>
      <button
        type="button"
        class="wide"
        disabled={printing.status.value.state !== "done"}
        onClick={() => printing.check()}
      >
        Check for lost details
      </button>
    </section>
  );
}
