// The panel's section for a job's parts: the list, the placement of those that are selected, the
// commands on them, and the settings in which they differ from the job.

import type { JSX } from "preact";
import { useId } from "preact/hooks";
import { isOwnSetting, isPrintable, type Part } from "../state/parts";
import type { PrintJob } from "../state/print-job";
import { Field, OtherSettings } from "./Field";
import { pickFiles } from "./FileInput";
import { Fold } from "./Fold";
import { number } from "./format";
import { IconButton } from "./Icon";
import { MarkTools } from "./MarkTools";
import { loadedOnDemand } from "./on-demand";
import { PartList } from "./PartList";
import { Select } from "./Select";
import { ViewButton } from "./ViewButton";

const ReshapeTools = loadedOnDemand(async () => (await import("./ReshapeTools")).ReshapeTools);
const VolumeTools = loadedOnDemand(async () => (await import("./VolumeTools")).VolumeTools);
const PlateTools = loadedOnDemand(async () => (await import("./PlateTools")).PlateTools);

export function PartsSection({ job }: { job: PrintJob }): JSX.Element {
  const { parts, plates, tools, history } = job;
  const all = parts.shown.value;
  const hasPlates = plates.count.value > 1;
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
      {all.length === 0 && hasPlates && (
        <p class="help">
          This plate is empty. Add a model, or move a part here from another plate.
        </p>
      )}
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
      {first && <Destination job={job} first={first} />}
      {(all.length > 1 || plates.form.get("sequence") !== "layers") && (
        <Field store={plates.form} path="sequence" brief />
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
            <ReshapeTools job={job} />
          </Fold>
          <Fold title="Volumes and modifiers" count={first && extraVolumes(job, first)} lazy>
            <VolumeTools job={job} />
          </Fold>
          <Fold
            title="Block or force support"
            count={first && job.brush.marksOf(first, "support").length}
            lazy
          >
            <MarkTools job={job} purpose="support" />
          </Fold>
          {job.settings.hasEffect("walls.seamMarks") && (
            <Fold
              title="Seam painting"
              count={first && job.brush.marksOf(first, "seam").length}
              lazy
            >
              <MarkTools job={job} purpose="seam" />
            </Fold>
          )}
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
        </>
      )}
      {(job.hasModel || hasPlates) && (
        <Fold title="Plates" count={hasPlates ? plates.count.value : 0} lazy>
          <PlateTools job={job} />
        </Fold>
      )}
      {all.length > 0 && job.settings.hasEffect("lineWidth") && (
        <ViewButton disabled={job.status.value.state !== "done"} onClick={() => job.check()}>
          Check for lost details
        </ViewButton>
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

/** How many volumes a part has, if it is more than one mesh. */
function extraVolumes(job: PrintJob, part: Part): number {
  const { length } = job.volumes.of(part);
  return length > 1 ? length : 0;
}

/** Whether the selected parts are printed, and on which plate. A lone part has no such choice. */
function Destination({ job, first }: { job: PrintJob; first: Part }): JSX.Element | null {
  const { plates, parts, tools } = job;
  const id = useId();
  if (parts.all.value.length < 2 && plates.count.value < 2 && isPrintable(first)) return null;
  return (
    <>
      {plates.count.value > 1 && (
        <Select
          label="On plate"
          value={String(plates.shown.value)}
          choices={plates.all.value.map((_, index) => [
            String(index + 1),
            plates.nameOf(index + 1),
          ])}
          onChange={(plate) => tools.send({ plate: Number(plate) })}
        />
      )}
      <div class="field">
        <label for={id}>
          Print {parts.selected.value.length > 1 ? "these parts" : "this part"}
        </label>
        <input
          id={id}
          type="checkbox"
          checked={isPrintable(first)}
          onChange={(event) => tools.send({ printable: event.currentTarget.checked })}
        />
      </div>
    </>
  );
}
