// The row over the view that switches between a job's plates, and the button that saves them all.
// A job with one plate has neither.

import type { JSX } from "preact";
import { onDemand } from "../common/on-demand";
import type { PrintJob } from "../state/print-job";
import { Icon, IconButton } from "./Icon";
import { explain } from "./messages";
import { save } from "./save";

export function PlateTabs({ job: { plates } }: { job: PrintJob }): JSX.Element | null {
  if (plates.count.value < 2) return null;
  return (
    <nav class="job-tabs plate-tabs" aria-label="Plates">
      <ul>
        {plates.all.value.map((_, index) => {
          const isShown = index + 1 === plates.shown.value;
          return (
            <li key={index} aria-current={isShown} ref={isShown ? scrollAlong : undefined}>
              <button
                type="button"
                class="quiet"
                aria-pressed={isShown}
                onClick={() => plates.show(index + 1)}
              >
                <span>{plates.nameOf(index + 1)}</span>
              </button>
            </li>
          );
        })}
      </ul>
      <IconButton icon="plus" label="Add a plate" onClick={() => plates.add()} />
    </nav>
  );
}

/** Brings a tab into its row. The page must not scroll, as it would on a phone. */
function scrollAlong(tab: HTMLElement | null): void {
  const row = tab?.parentElement;
  if (row)
    row.scrollLeft = tab.offsetLeft - row.offsetLeft - (row.clientWidth - tab.clientWidth) / 2;
}

export function SaveAllPlates({ job }: { job: PrintJob }): JSX.Element | null {
  const { plates, tools, settings } = job;
  if (plates.count.value < 2) return null;
  const saveAll = (): void => {
    onDemand(import("../state/all-plates")).then(
      ({ slicePlates }) =>
        slicePlates(
          job,
          (error) => explain(error, settings),
          (zip) => save(zip, `${job.name.value}.zip`),
        ),
      (error) => (tools.failure.value = error),
    );
  };
  const isEmpty = plates.all.value.every((_, index) => job.parts.printedOn(index + 1).length === 0);
  return (
    <button
      type="button"
      title="Slices every plate, and saves the files in one zip"
      disabled={isEmpty || Boolean(tools.busy.value || job.problem.value)}
      onClick={saveAll}
    >
      <Icon name="download" />
      All plates
    </button>
  );
}
