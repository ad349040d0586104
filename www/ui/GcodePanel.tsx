// The G-code tab's panel: what the open file says of itself, the settings for rebuilding a solid
// from it, and the download.

import type { DecodeSummary } from "beadwork";
import type { JSX } from "preact";
import type { AppState } from "../state/app";
import type { GcodeViewer } from "../state/gcode-viewer";
import { Field, OtherSettings } from "./Field";
import { Fold } from "./Fold";
import { Icon } from "./Icon";
import { ImageFigures } from "./LayerImage";
import { Outcome } from "./Outcome";
import { Select } from "./Select";
import { save } from "./save";
import { TimeSection } from "./TimeSection";
import { ViewButton } from "./ViewButton";

/** The settings that have a place of their own, outside the fold. */
const FIRST = ["plate", "output", "solid.style", "motion.planner"];

export function GcodePanel({ app }: { app: AppState }): JSX.Element {
  const { viewer } = app;
  const { settings: store, file, result, status } = viewer;
  const summary = result.value?.summary;
  const isReady = status.value.state === "done";
  const output = viewer.output.value;
  const images = result.value?.images;
  const isScan = summary?.scanMm !== undefined;
  const isGcode = !images && !isScan;
  return (
    <aside class="panel" aria-label="G-code settings">
      <div class="scroller">
        {file.value && (
          <section>
            <h2>{images ? "Layer images" : isScan ? "Scan vectors" : "G-code"}</h2>
            <p class="file-name">{file.value.name}</p>
            {summary && "skipped" in summary && <About summary={summary} />}
            {images && <ImageFigures images={images} />}
            <Plates viewer={viewer} />
            {isGcode && (
              <button type="button" class="wide" onClick={() => app.useViewedPrinter()}>
                Use this file's printer
              </button>
            )}
          </section>
        )}
        {isGcode && (
          <>
            <section>
              <h2>Rebuild</h2>
              <Field store={store} path="solid.style" />
              <Format viewer={viewer} />
              <ViewButton disabled={!isReady} onClick={() => viewer.showSolid()}>
                Show the solid
              </ViewButton>
              <button
                type="button"
                class="wide"
                disabled={!isReady}
                onClick={() => app.sliceAgain()}
              >
                Slice the solid again
              </button>
            </section>
            <TimeSection app={app} />
            <Fold title="More settings">
              <OtherSettings
                store={store}
                firstTitle="Reading and points"
                shownElsewhere={(path) => FIRST.includes(path)}
              />
            </Fold>
          </>
        )}
      </div>
      <Outcome
        workspace={viewer}
        store={store}
        retry={() => viewer.retry()}
        idle="Open a G-code file to look through it."
      >
        {isGcode && (
          <button
            type="button"
            class="primary wide"
            disabled={!isReady}
            onClick={() => viewer.rebuild(output, (made) => save(made, made.name))}
          >
            <Icon name="download" />
            Download {output.toUpperCase()}
          </button>
        )}
      </Outcome>
    </aside>
  );
}

/** The slicer that wrote a file, and the commands that the reader passed over. */
function About({
  summary: { slicer, skipped, skippedCommands },
}: {
  summary: DecodeSummary;
}): JSX.Element {
  return (
    <>
      {slicer && <p class="help">From {slicer}</p>}
      {skippedCommands > 0 && (
        <details class="help">
          <summary>Commands skipped: {skippedCommands}</summary>
          {Object.entries(skipped)
            .map(([name, count]) => `${name} × ${count}`)
            .join(", ")}
        </details>
      )}
    </>
  );
}

/** The choice of plate, for a file that holds several. */
function Plates({ viewer: { plates, settings } }: { viewer: GcodeViewer }): JSX.Element | null {
  if (plates.value.length < 2) return null;
  const chosen = plates.value.find((plate) => plate === settings.get("plate")) ?? plates.value[0];
  return (
    <Select
      label="Plate"
      value={String(chosen)}
      choices={plates.value.map((plate) => [String(plate), `Plate ${plate}`])}
      onChange={(plate) => settings.set({ plate: Number(plate) })}
    />
  );
}

/** The choice of what the download button makes. */
function Format({ viewer: { output, settings } }: { viewer: GcodeViewer }): JSX.Element {
  const { title = "", enum: values = [], labels = [] } = settings.schemaOf("output") ?? {};
  const choices = values
    .map((value, index): [string, string] => [value, labels[index] ?? value])
    .filter(([value]) => value !== "none");
  return (
    <Select
      label={title}
      value={output.value}
      choices={choices}
      onChange={(value) => {
        output.value = value as typeof output.value;
      }}
    />
  );
}
