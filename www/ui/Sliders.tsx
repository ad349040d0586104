// The controls that step through a print: the layer slider with its pause button, the move slider,
// and the arrow keys that work both.

import type { Pause } from "beadwork";
import type { ComponentChildren, JSX } from "preact";
import { useEffect } from "preact/hooks";
import { type Preview, toggle } from "../state/preview";
import type { PrintJob } from "../state/print-job";
import { IconButton } from "./Icon";

interface LayerSliderProps {
  preview: Preview;
  /** Picks one layer, and not a range. */
  single?: boolean;
  children?: ComponentChildren;
}

/** Layers are shown counted from 1, and the preview counts them from 0. */
export function LayerSlider({ preview, single, children }: LayerSliderProps): JSX.Element {
  const count = preview.layerCount.value;
  const top = preview.top.value;
  const bottom = single ? 0 : preview.bottom.value;
  const height = (layer: number): string =>
    `${preview.toolpath.value?.layerZ[layer]?.toFixed(2)} mm`;
  const thumb = (label: string, layer: number, set: (layer: number) => void): JSX.Element => (
    <input
      type="range"
      min={1}
      max={count}
      value={layer + 1}
      aria-label={label}
      aria-valuetext={`${layer + 1} of ${count}, ${height(layer)}`}
      onInput={(event) => set(event.currentTarget.valueAsNumber - 1)}
    />
  );
  const share = (layer: number): number => layer / Math.max(count - 1, 1);
  const readout = (layer: number): JSX.Element => (
    <p>
      <b>{layer + 1}</b>
      {height(layer)}
    </p>
  );
  return (
    <div
      class="card layer-slider"
      title={
        single
          ? "↑ and ↓ step through the layers"
          : "↑ and ↓ move the top layer; with Shift, the bottom one"
      }
    >
      {readout(top)}
      {children}
      <div class="track" style={{ "--from": share(bottom), "--to": share(top) }}>
        {thumb(single ? "Layer" : "Top layer shown", top, (layer) => preview.setTop(layer))}
        {!single && thumb("Bottom layer shown", bottom, (layer) => preview.setBottom(layer))}
      </div>
      {!single && readout(bottom)}
    </div>
  );
}

/** Stops the printer before the layer on top. */
export function PauseButton({ job: { plates, preview } }: { job: PrintJob }): JSX.Element | null {
  const settings = plates.form;
  const layer = preview.top.value + 1;
  const pauses = settings.get<Pause[]>("gcode.pauses");
  if (!settings.hasEffect("gcode.pauses") || settings.isLocked("gcode.pauses")) return null;
  const others = pauses.filter(
    (pause) =>
      typeof pause.height === "number" ||
      (pause.layer ?? settings.schemaOf("gcode.pauses.0.layer")?.default) !== layer,
  );
  const isPaused = others.length < pauses.length;
  return (
    <IconButton
      icon="pause"
      label={`Pause before layer ${layer}`}
      pressed={isPaused}
      onClick={() => settings.set({ "gcode.pauses": isPaused ? others : [...pauses, { layer }] })}
    />
  );
}

/** Steps through the moves of the top layer. */
export function MoveSlider({
  preview,
  hasText,
}: {
  preview: Preview;
  hasText: boolean;
}): JSX.Element {
  return (
    <div class="card move-slider" title="← and → step through the moves">
      <input
        type="range"
        min={1}
        max={preview.moveCount.value}
        value={preview.move.value}
        aria-label="Move"
        onInput={(event) => preview.setMove(event.currentTarget.valueAsNumber)}
      />
      <span>
        {preview.move.value} / {preview.moveCount.value}
      </span>
      {hasText && (
        <button
          type="button"
          class="quiet"
          aria-pressed={preview.gcodeText.value}
          onClick={() => toggle(preview.gcodeText)}
        >
          Show text
        </button>
      )}
    </div>
  );
}

/** The arrow keys work the sliders from anywhere that has no use for them of its own. */
export function useArrowKeys(preview: Preview): void {
  useEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      const isTaken =
        event.target instanceof Element &&
        event.target.matches("select, textarea, input:not([type=checkbox])");
      if (isTaken || event.altKey || event.ctrlKey || event.metaKey || !preview.toolpath.value)
        return;
      const layers = { ArrowUp: 1, ArrowDown: -1, PageUp: 10, PageDown: -10 }[event.key];
      const moves = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
      if (moves) preview.setMove(preview.move.value + moves);
      else if (!layers) return;
      else if (event.shiftKey) preview.setBottom(preview.bottom.value + layers);
      else preview.setTop(preview.top.value + layers);
      preview.show.value = "layers";
      event.preventDefault();
    };
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, [preview]);
}
