// The view beside the panel: the 3D canvas, and what lies over or next to it for the result at
// hand, such as the legend, the sliders, a layer image or the G-code text.

import type { ComponentChildren, JSX } from "preact";
import type { AppState } from "../state/app";
import { type Preview, toggle } from "../state/preview";
import type { Scene } from "../view/scene";
import { GcodeText } from "./GcodeText";
import { IconButton } from "./Icon";
import { LayerImage } from "./LayerImage";
import { DeviationLegend, Legend } from "./Legend";
import { NoView } from "./NoView";
import { feedsFilament } from "./Outcome";
import { LayerSlider, MoveSlider, PauseButton, useArrowKeys } from "./Sliders";
import { useClearOfCards, useScene } from "./use-scene";

const ZOOM_STEP = 1.4;
const GESTURES = "Drag to turn, right-drag or use two fingers to pan, scroll or pinch to zoom.";

export function Viewport({
  app,
  children,
}: {
  app: AppState;
  children: ComponentChildren;
}): JSX.Element {
  const { preview, result, mesh, status, hasModel } = app.workspace.value;
  // Starting the view waits for the GPU, so it is done while a model is read, and before slicing
  // takes every core.
  const isOpening = Boolean(app.job.tools.busy.value);
  const view = useScene(app.workspace, hasModel || isOpening || status.value.state !== "idle");
  const { canvas, scene } = view;
  const job = app.tab.value === "printing" ? app.job : undefined;
  const layers = preview.show.value === "layers" ? result.value : undefined;
  const isStale = status.value.state === "working" && Boolean(layers);
  const hasText = layers?.summary.scanMm === undefined && !layers?.images;
  const gcode = hasText ? (layers?.text ?? layers?.file) : undefined;
  // A job's layer image stands beside its model. That of an opened file fills the view.
  const image = layers?.images && (
    <LayerImage
      images={layers.images}
      preview={preview}
      islands={layers.summary.islands}
      isStale={isStale}
    />
  );
  useArrowKeys(preview);
  useClearOfCards(scene, Boolean(layers && !image));

  return (
    <section class="viewport" aria-label="3D view">
      <div class="stage">
        <canvas
          key={canvas.key}
          ref={canvas.ref}
          role="img"
          class={isStale ? "stale" : undefined}
          data-pointing={layers ? undefined : job?.brush.tool.value}
          aria-label={`The print. ${GESTURES}`}
        />
        <NoView view={view} />
        <div class="view-bar">
          {hasModel && <ViewSwitch preview={preview} />}
          {layers?.toolpath.mandrel && <SleeveSwitches preview={preview} />}
          {scene && (hasModel || (result.value && !image)) && <CameraButtons scene={scene} />}
        </div>
        {!job && image}
        {layers && !image && (
          <>
            <Legend
              preview={preview}
              summary={layers.summary}
              isFilament={feedsFilament(app.workspace.value.settings) && !layers.summary.volumeMl}
            />
            <LayerSlider preview={preview}>{job && <PauseButton job={job} />}</LayerSlider>
            <MoveSlider preview={preview} hasText={Boolean(gcode)} />
          </>
        )}
        {!layers && mesh.value && "distances" in mesh.value && (
          <DeviationLegend deviation={mesh.value} />
        )}
        {children}
      </div>
      {job && image}
      {gcode && preview.gcodeText.value && <GcodeText preview={preview} gcode={gcode} />}
    </section>
  );
}

function ViewSwitch({ preview }: { preview: Preview }): JSX.Element {
  const option = (show: typeof preview.show.value, label: string): JSX.Element => (
    <button
      type="button"
      class="quiet"
      aria-pressed={preview.show.value === show}
      onClick={() => {
        preview.show.value = show;
      }}
    >
      {label}
    </button>
  );
  return (
    <div class="card segmented">
      {option("model", "Model")}
      {option("layers", "Layers")}
    </div>
  );
}

function SleeveSwitches({ preview: { unrolled, cutAway } }: { preview: Preview }): JSX.Element {
  return (
    <div class="card segmented">
      <button
        type="button"
        class="quiet"
        aria-pressed={unrolled.value}
        onClick={() => toggle(unrolled)}
      >
        Unrolled
      </button>
      <button
        type="button"
        class="quiet"
        aria-pressed={cutAway.value}
        onClick={() => toggle(cutAway)}
      >
        Cut-away
      </button>
    </div>
  );
}

function CameraButtons({ scene }: { scene: Scene }): JSX.Element {
  return (
    <div class="card segmented camera">
      <IconButton
        icon="corner"
        label="View from the corner"
        onClick={() => scene.frame("corner")}
      />
      <IconButton icon="top" label="View from above" onClick={() => scene.frame("top")} />
      <IconButton icon="front" label="View from the front" onClick={() => scene.frame("front")} />
      <IconButton icon="plus" label="Zoom in" onClick={() => scene.stage.zoom(ZOOM_STEP)} />
      <IconButton icon="minus" label="Zoom out" onClick={() => scene.stage.zoom(1 / ZOOM_STEP)} />
    </div>
  );
}
