// The list of the parts on the plate that is shown, each with what is wrong with its place. They
// are numbered through all plates, as the engine's messages number them.

import type { Faults } from "beadwork";
import type { JSX } from "preact";
import { isOwnSetting, isPrintable, type Part, plateOf } from "../state/parts";
import type { PrintJob } from "../state/print-job";
import { Icon } from "./Icon";

/** What is wrong with a part's place, in a few words. It is empty if nothing is. */
function faultText({ beyondMm, inExcludedArea, collidesWith, tooNear }: Faults): string {
  const naming = (words: string, indices: number[]) =>
    indices.length > 0 && `${words} ${indices.map((index) => index + 1).join(", ")}`;
  const hits = naming("hits", collidesWith) || naming("too near", tooNear);
  const outside = inExcludedArea ? "in an excluded area" : "off the bed";
  return [beyondMm > 0 && outside, hits].filter(Boolean).join("; ");
}

export function PartList({ job }: { job: PrintJob }): JSX.Element {
  const { parts, faults, preview } = job;
  const choose = (part: Part, event: MouseEvent): void => {
    if (event.shiftKey || event.ctrlKey || event.metaKey) parts.toggle(part);
    else parts.select([part]);
    job.mesh.value = undefined;
    preview.show.value = "model";
  };
  return (
    <ol class="part-list" aria-label="Parts">
      {parts.all.value.map((part, index) => {
        if (plateOf(part) !== job.plates.shown.value) return null;
        const found = faults.value.get(part.id);
        const fault = found && faultText(found);
        return (
          <li key={part.id}>
            <button
              type="button"
              class={isPrintable(part) ? "quiet" : "quiet unprinted"}
              aria-pressed={parts.selected.value.includes(part)}
              onClick={(event) => choose(part, event)}
            >
              <small>{index + 1}</small>
              <span>{part.file.name}</span>
              {Object.keys(part.own).some(isOwnSetting) && <small>own settings</small>}
              {!isPrintable(part) && <small>not printed</small>}
              {fault && (
                <small class="error">
                  <Icon name="warning" /> {fault}
                </small>
              )}
            </button>
          </li>
        );
      })}
    </ol>
  );
}
