import type { JSX } from "preact";
import { samplePot } from "../sample";
import type { Studio } from "../state/studio";
import { Icon } from "./Icon";

export function Welcome({ studio, pick }: { studio: Studio; pick: () => void }): JSX.Element {
  return (
    <div class="card welcome">
      <h2>Drop a model here</h2>
      <p>STL, OBJ or 3MF. It is sliced in this browser and never leaves your device.</p>
      <div class="buttons">
        <button type="button" class="primary" onClick={pick}>
          <Icon name="open" /> Choose a file
        </button>
        <button type="button" onClick={() => studio.open(samplePot())}>
          Try a sample
        </button>
      </div>
    </div>
  );
}
