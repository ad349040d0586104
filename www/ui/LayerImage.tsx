// The viewer of a resin print's layer images: the canvas with its buttons, its readout and the
// layer slider. Each image is decoded when its layer is chosen.

import type { Island, LayerImages } from "beadwork";
import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Preview } from "../state/preview";
import { PixelView } from "../view/pixel-view";
import { number } from "./format";
import { IconButton } from "./Icon";
import { LayerSlider } from "./Sliders";

const ZOOM_STEP = 2;
const GESTURES = "Drag to pan, scroll or pinch to zoom.";

interface LayerImageProps {
  images: LayerImages;
  preview: Preview;
  islands?: Island[];
  /** A newer slice is on its way. */
  isStale?: boolean;
}

export function LayerImage({ images, preview, islands, isStale }: LayerImageProps): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [view, setView] = useState<PixelView | undefined>(undefined);
  const [problem, setProblem] = useState<string | undefined>(undefined);
  const layer = preview.top.value;
  useEffect(() => {
    const made = new PixelView(canvas.current as HTMLCanvasElement);
    setView(made);
    return () => made.release();
  }, []);
  useEffect(() => {
    try {
      view?.show(
        images,
        images.layer(layer),
        islands?.filter((island) => island.layer === layer) ?? [],
      );
      setProblem(undefined);
    } catch (error) {
      view?.show(images, new Uint8Array(), []);
      setProblem((error as Error).message);
    }
  }, [view, images, layer, islands]);

  return (
    <div class="stage layer-image">
      <canvas
        ref={canvas}
        role="img"
        class={isStale ? "stale" : undefined}
        aria-label={`Layer ${layer + 1}, as the display gets it. ${GESTURES}`}
      />
      {view && (
        <>
          <div class="view-bar">
            {islands && islands.length > 0 && (
              <NextIsland islands={islands} preview={preview} view={view} />
            )}
            <div class="card segmented">
              <button type="button" class="quiet" onClick={() => view.fit()}>
                Fit
              </button>
              <button type="button" class="quiet" onClick={() => view.closeIn()}>
                Pixels
              </button>
              <IconButton
                icon="plus"
                label="Zoom in on the image"
                onClick={() => view.zoomBy(ZOOM_STEP)}
              />
              <IconButton
                icon="minus"
                label="Zoom out of the image"
                onClick={() => view.zoomBy(1 / ZOOM_STEP)}
              />
            </div>
          </div>
          {problem ? (
            <p class="message error readout" role="alert">
              {problem}
            </p>
          ) : (
            <Readout view={view} images={images} />
          )}
        </>
      )}
      <LayerSlider preview={preview} single />
    </div>
  );
}

/** The pixel under the pointer, or else the size of the display. */
function Readout({ view, images }: { view: PixelView; images: LayerImages }): JSX.Element {
  const pixel = view.pointed.value;
  return (
    <p class="card readout">
      {pixel
        ? `Pixel ${pixel.column}, ${pixel.row}: ${pixel.grey} of 255`
        : `${images.columns} × ${images.rows} pixels`}
      <small>{number(100 * view.zoom.value)}%</small>
    </p>
  );
}

/** Steps through the islands that nothing holds up, and zooms in on each. */
function NextIsland({
  islands,
  preview,
  view,
}: {
  islands: Island[];
  preview: Preview;
  view: PixelView;
}): JSX.Element {
  const visits = useRef(0);
  const visit = (): void => {
    const island = islands[visits.current++ % islands.length] as Island;
    preview.setTop(island.layer);
    view.closeIn(island);
  };
  return (
    <div class="card segmented">
      <button type="button" class="quiet" onClick={visit}>
        Next island
      </button>
    </div>
  );
}

/** What an opened file says of itself. */
export function ImageFigures({ images }: { images: LayerImages }): JSX.Element {
  const figures = [
    ["Display", `${images.columns} × ${images.rows} pixels`],
    ["Pixel", `${number(1000 * images.pixelWidth)} × ${number(1000 * images.pixelHeight)} µm`],
    ["Layer height", `${number(images.layerHeight)} mm`],
    ["Exposure", `${number(images.exposure)} s`],
    ["Bottom exposure", `${number(images.bottomExposure)} s`],
    ["Bottom layers", images.bottomLayers],
  ];
  return (
    <dl class="figures">
      {figures.map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
