// The cards that float over the foot of the view: a command under way, the hint for a tool, an
// offer, and whatever went wrong outside slicing.

import type { Signal } from "@preact/signals";
import type { JSX } from "preact";
import { onDemand } from "../common/on-demand";
import type { AppState } from "../state/app";
import type { PointerTool } from "../state/brush";
import type { PrintJob } from "../state/print-job";
import type { UnitConversion } from "../state/unit-conversion";
import { IconButton } from "./Icon";
import { explain } from "./messages";

/** How each of the pointer's tools is used. */
const HINTS: Record<PointerTool, string> = {
  move: "",
  face: "Click the face that should lie on the bed.",
  paint: "Drag over a part to paint. Drag beside it to turn the view, also to look from below.",
  box: "Click a part to put a box there.",
  erase: "Drag over the marks to remove.",
};

export function Notices({ app }: { app: AppState }): JSX.Element {
  const { job, jobs, printers } = app;
  const { tools, brush, profile } = job;
  const busy = tools.busy.value;
  const workspace = app.workspace.value;
  const hint = workspace === job && job.isEditingParts && HINTS[brush.tool.value];
  const failures = [
    app.notice,
    workspace.notice,
    workspace.settings.storageProblem,
    ...[tools, profile, jobs, printers, app.filaments, app.viewer.printer].map(
      (source) => source.failure,
    ),
  ];
  const dismiss = (notice: Signal<unknown>): JSX.Element => (
    <IconButton
      icon="close"
      label="Dismiss"
      onClick={() => {
        notice.value = undefined;
      }}
    />
  );
  return (
    <div class="notices">
      {busy && (
        <div class="card message" role="status">
          <p>
            {busy.label}… {busy.done !== undefined && `${Math.round(100 * busy.done)}%`}
          </p>
          <button type="button" onClick={() => tools.cancel()}>
            Stop
          </button>
        </div>
      )}
      {hint && (
        <div class="card message" role="status">
          <p>{hint}</p>
          <button type="button" onClick={() => brush.choose("move")}>
            Done
          </button>
        </div>
      )}
      {workspace === job && <UnitOffer units={job.units} />}
      {workspace === job && <JoinOffer job={job} />}
      {jobs.closed.value && (
        <div class="card message" role="status">
          <p>{jobs.closed.value.name.value} was closed.</p>
          <button type="button" onClick={() => jobs.reopen()}>
            Bring it back
          </button>
          {dismiss(jobs.closed)}
        </div>
      )}
      {failures.map(
        (notice) =>
          notice.value && (
            <div class="card message error" role="alert" key={notice.value.message}>
              <p>{explain(notice.value, workspace.settings)}</p>
              {dismiss(notice)}
            </div>
          ),
      )}
    </div>
  );
}

function JoinOffer({ job }: { job: PrintJob }): JSX.Element | null {
  const { openedTogether, failure } = job.tools;
  const ids = openedTogether.value ?? [];
  const parts = job.parts.shown.value.filter(({ id }) => ids.includes(id));
  if (parts.length < 2 || parts.length < ids.length) return null;
  const join = (): void => {
    onDemand(import("../state/reshape")).then(
      (reshape) => reshape.join(job, parts),
      (error) => (failure.value = error),
    );
  };
  return (
    <div class="card message offer" role="status">
      <p>Are these {parts.length} files pieces of one object?</p>
      <button type="button" onClick={join}>
        Join them
      </button>
      <IconButton
        icon="close"
        label="Keep them apart"
        onClick={() => (openedTogether.value = undefined)}
      />
    </div>
  );
}

function UnitOffer({ units }: { units: UnitConversion }): JSX.Element | null {
  if (!units.offer.value) return null;
  const { unit, parts } = units.offer.value;
  return (
    <div class="card message offer" role="status">
      <p>
        {parts.length > 1 ? `${parts.length} parts are` : `${parts[0]?.file.name} is`} tiny, as if
        saved in {unit.name}.
      </p>
      <button type="button" class="primary" onClick={() => units.accept()}>
        Convert from {unit.name}
      </button>
      <IconButton icon="close" label="Keep this size" onClick={() => units.decline()} />
    </div>
  );
}
