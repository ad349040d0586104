// The panel's controls for support blockers and enforcers: the kind and size of new marks, the
// pointer's tools, and the boxes of the selected part as numbers.

import type { MarkKind } from "beadwork";
import type { JSX } from "preact";
import { useId } from "preact/hooks";
import { middleInFile, type PointerTool } from "../state/brush";
import type { PrintJob } from "../state/print-job";
import { OtherSettings } from "./Field";
import { List } from "./List";
import { Select } from "./Select";

const MARKS = "support.marks";

/** Takes up one of the pointer's tools, or puts it down again. */
export function ToolButton({
  job,
  tool,
  label,
}: {
  job: PrintJob;
  tool: PointerTool;
  label: string;
}): JSX.Element {
  const isInHand = job.brush.tool.value === tool && job.isEditingParts;
  return (
    <button
      type="button"
      aria-pressed={isInHand}
      onClick={() => job.brush.choose(isInHand ? "move" : tool)}
    >
      {label}
    </button>
  );
}

/** Painted and boxed blockers and enforcers. */
export function MarkTools({ job }: { job: PrintJob }): JSX.Element {
  const id = useId();
  const { brush, parts, settings, meshes } = job;
  const part = parts.selected.value.length === 1 ? parts.selected.value[0] : undefined;
  const form = part && job.formOf([part]);
  if (settings.isLocked(MARKS)) return <p class="help">This site has locked where support goes.</p>;
  if (!(form ?? settings).hasEffect(MARKS)) {
    return (
      <button
        type="button"
        class="wide"
        onClick={() =>
          (form?.isChanged("support.style") ? form : settings).set({ "support.style": "block" })
        }
      >
        Turn support on first
      </button>
    );
  }
  const shape = part && meshes.of(part);
  return (
    <>
      <Select
        label="New marks"
        value={brush.kind.value}
        choices={[
          ["blocker", "Block (red)"],
          ["enforcer", "Force (blue)"],
        ]}
        onChange={(kind) => {
          brush.kind.value = kind as MarkKind;
        }}
      />
      <div class="field">
        <label for={id}>Size: {brush.size.value} mm</label>
        <input
          id={id}
          type="range"
          min={1}
          max={40}
          value={brush.size.value}
          onInput={(event) => {
            brush.size.value = event.currentTarget.valueAsNumber;
          }}
        />
      </div>
      <div class="button-grid">
        <ToolButton job={job} tool="paint" label="Paint" />
        <ToolButton job={job} tool="box" label="Place a box" />
        <ToolButton job={job} tool="erase" label="Erase" />
        <button
          type="button"
          disabled={!form?.isChanged(MARKS)}
          onClick={() => form?.set({ [MARKS]: undefined })}
        >
          Clear this part
        </button>
      </div>
      {form && shape && (
        <List
          store={form}
          path={MARKS}
          entryFields={(mark) => (
            <OtherSettings store={mark} shownElsewhere={(key) => key === "shape"} />
          )}
          shows={(mark) => mark.shape !== "ball"}
          fresh={{ kind: brush.kind.value, ...middleInFile(shape) }}
        />
      )}
    </>
  );
}
