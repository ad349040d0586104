// The panel's section for a job's parts: the list, the placement of those that are selected, the
// commands on them, and the settings in which they differ from the job.

import type { Faults } from "beadwork";
import type { JSX } from "preact";
import { isPlacement, type Part } from "../state/parts";
import type { PrintJob } from "../state/print-job";
import { Field, OtherSettings } from "./Field";
import { pickFiles } from "./FileInput";
import { Fold } from "./Fold";
import { number } from "./format";
import { Icon, IconButton } from "./Icon";
import { MarkTools, ToolButton } from "./MarkTools";
import { ViewButton } from "./ViewButton";

/** Placement and marks are a part's too, but have controls of their own. */
const isOwnSetting = (path: string): boolean => !isPlacement(path) && path !== "support.marks";

export function PartsSection({ job }: { job: PrintJob }): JSX.Element {
  const { parts, tools, history } = job;
  const all = parts.all.value;
  const selected = parts.selected.value;
  const form = job.formOf(selected);
  const first = selected[0];
  const fields = (keys: string[]): JSX.Element[] =>
    keys.map((key) => <Field key={key} store={form} path={`placement.${key}`} brief />);
  const add = (): void => pickFiles((files) => tools.open(files, true));
  const isBusy = Boolean(tools.busy.value);
  return (
    <section class="parts">
      <div class="heading">
        <h2>{all.length > 1 ? `${all.length} parts` : "Model"}</h2>
        <IconButton icon="plus" label="Add models" disabled={isBusy} onClick={add} />
        <IconButton
          icon="copy"
          label="Duplicate"
          disabled={!first || isBusy}
          onClick={() => tools.duplicate()}
        />
        <IconButton
          icon="remove"
          label="Remove"
          disabled={!first}
          onClick={() => parts.removeSelected()}
        />
        <IconButton
          icon="undo"
          label="Undo"
          disabled={!history.canUndo.value}
          onClick={() => history.undo()}
        />
        <IconButton
          icon="redo"
          label="Redo"
          disabled={!history.canRedo.value}
          onClick={() => history.redo()}
        />
      </div>
      {all.length > 1 ? <PartList job={job} /> : <p class="file-name">{first?.file.name}</p>}
      {first && (
        <p class="help">
          {selected.length > 1 ? `${selected.length} parts change together.` : sizeOf(job, first)}
        </p>
      )}
      {first && (
        <div class="field-grid">
          {fields([
            ...(selected.length > 1 ? [] : ["x", "y"]),
            "scale",
            "rotateX",
            "rotateY",
            "rotateZ",
          ])}
        </div>
      )}
      {all.length > 0 && (
        <>
          <p class="help">
            {all.length > 1
              ? "Click a part to work on it, and with Shift to add more. " +
                "Drag them in the Model view."
              : "In the Model view you can also drag it over the bed."}
          </p>
          <Fold title="Orient, arrange and reshape" lazy>
            <div class="button-grid">
              <button type="button" disabled={isBusy} onClick={() => tools.orient()}>
                Best way up
              </button>
              <ToolButton job={job} tool="face" label="Lay on a face" />
              <button type="button" disabled={isBusy} onClick={() => tools.arrange()}>
                Arrange all
              </button>
              <button type="button" disabled={!first || isBusy} onClick={() => tools.split()}>
                Split into shells
              </button>
            </div>
            {first && (
              <div class="field-grid">
                {fields(["scaleX", "scaleY", "scaleZ", "mirrorX", "mirrorY", "mirrorZ"])}
              </div>
            )}
          </Fold>
          <Fold
            title="Block or force support"
            count={first && job.brush.marksOf(first).length}
            lazy
          >
            <MarkTools job={job} />
          </Fold>
          <Fold
            title={selected.length > 1 ? "Settings for these parts" : "Settings for this part"}
            count={Object.keys(first?.own ?? {}).filter(isOwnSetting).length}
            lazy
          >
            <p class="help">
              {first ? "What you leave alone follows the job's settings." : "Select a part first."}
            </p>
            {first && <OtherSettings store={form} shownElsewhere={(path) => !isOwnSetting(path)} />}
          </Fold>
          {job.settings.hasEffect("lineWidth") && (
            <ViewButton disabled={job.status.value.state !== "done"} onClick={() => job.check()}>
              Check for lost details
            </ViewButton>
          )}
        </>
      )}
    </section>
  );
}

function sizeOf(job: PrintJob, part: Part): string {
  const shape = job.meshes.of(part);
  if (!shape) return "";
  const sides = shape.max.map((high, axis) => number(high - (shape.min[axis] ?? 0)));
  return `${sides.join(" × ")} mm`;
}

/** What is wrong with a part's place, in a few words. It is empty if nothing is. */
function faultText({ beyondMm, inExcludedArea, collidesWith }: Faults): string {
  const hits =
    collidesWith.length > 0 && `hits ${collidesWith.map((index) => index + 1).join(", ")}`;
  const outside = inExcludedArea ? "in an excluded area" : "off the bed";
  return [beyondMm > 0 && outside, hits].filter(Boolean).join("; ");
}

function PartList({ job }: { job: PrintJob }): JSX.Element {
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
        const found = faults.value.get(part.id);
        const fault = found && faultText(found);
        return (
          <li key={part.id}>
            <button
              type="button"
              class="quiet"
              aria-pressed={parts.selected.value.includes(part)}
              onClick={(event) => choose(part, event)}
            >
              <small>{index + 1}</small>
              <span>{part.file.name}</span>
              {Object.keys(part.own).some(isOwnSetting) && <small>own settings</small>}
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
