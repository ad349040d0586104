// The card in an empty view, which asks for a file or offers the sample.

import type { JSX } from "preact";
import type { AppState } from "../state/app";
import { samplePot } from "../state/sample";
import { Icon } from "./Icon";

export function Welcome({ app, pick }: { app: AppState; pick: () => void }): JSX.Element {
  const forGcode = app.tab.value === "viewing";
  return (
    <div class="card welcome">
      <h2>{forGcode ? "Drop G-code here" : "Drop a model here"}</h2>
      <p>
        {forGcode
          ? "Any slicer's .gcode, .bgcode or .gcode.3mf, or a .photons, .sl1, .goo or .cli file. " +
            "It is read"
          : "STL, 3MF, STEP, OBJ, PLY or AMF, or G-code to look through. It is sliced"}{" "}
        in this browser and never leaves your device.
      </p>
      <div class="buttons">
        <button type="button" class="primary" onClick={pick}>
          <Icon name="open" /> Choose a file
        </button>
        {!forGcode && (
          <button type="button" onClick={() => app.open(samplePot())}>
            Try a sample
          </button>
        )}
      </div>
    </div>
  );
}
