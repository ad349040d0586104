// The panel's controls for the blockers and enforcers of support and of the seam: the kind and size
// of new marks, the pointer's tools, and the boxes of the selected part as numbers.

import type { ListedVolume, MarkKind } from "beadwork";
import type { JSX } from "preact";
import { useId } from "preact/hooks";
import { MARK_PATHS, type MarkPurpose, middleInFile, type PointerTool } from "../state/brush";
import type { PrintJob } from "../state/print-job";
import { OtherSettings } from "./Field";
import { List } from "./List";
import { Select } from "./Select";

/** The words of the two sets of controls, which may be open side by side. */
const WORDS = {
  support: {
    locked: "This site has locked where support goes.",
    kind: "New marks",
    blocker: "Block (red)",
    enforcer: "Force (blue)",
    size: "Size",
    paint: "Paint",
    box: "Place a box",
    erase: "Erase",
    clear: "Clear this part",
  },
  seam: {
    locked: "This site has locked where the seam goes.",
    kind: "Seam paint",
    blocker: "Block (purple)",
    enforcer: "Force (green)",
    size: "Brush",
    paint: "Paint the seam",
    box: "Place a seam box",
    erase: "Erase seam paint",
    clear: "Clear seam paint",
  },
};

/** Takes up one of the pointer's tools, or puts it down again. */
export function ToolButton({
  job,
  tool,
  purpose = "support",
  label,
}: {
  job: PrintJob;
  tool: PointerTool;
  purpose?: MarkPurpose;
  label: string;
}): JSX.Element {
  const { brush } = job;
  const isInHand =
    brush.tool.value === tool && brush.purpose.value === purpose && job.isEditingParts;
  return (
    <button
      type="button"
      aria-pressed={isInHand}
      onClick={() => brush.choose(isInHand ? "move" : tool, purpose)}
    >
      {label}
    </button>
  );
}

const isPainted = ({ paint }: ListedVolume, purpose: MarkPurpose): boolean =>
  paint[`${purpose}Blocker`].length + paint[`${purpose}Enforcer`].length > 0;

/** Painted and boxed blockers and enforcers. */
export function MarkTools({ job, purpose }: { job: PrintJob; purpose: MarkPurpose }): JSX.Element {
  const id = useId();
  const { brush, parts, settings, meshes } = job;
  const part = parts.selected.value.length === 1 ? parts.selected.value[0] : undefined;
  const form = part && job.formOf([part]);
  const path = MARK_PATHS[purpose];
  const words = WORDS[purpose];
  const { kind, size } = brush.styles[purpose];
  if (settings.isLocked(path)) return <p class="help">{words.locked}</p>;
  if (purpose === "support" && !(form ?? settings).hasEffect(path)) {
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
        label={words.kind}
        value={kind.value}
        choices={[
          ["blocker", words.blocker],
          ["enforcer", words.enforcer],
        ]}
        onChange={(chosen) => {
          kind.value = chosen as MarkKind;
        }}
      />
      <div class="field">
        <label for={id}>
          {words.size}: {size.value} mm
        </label>
        <input
          id={id}
          type="range"
          min={1}
          max={40}
          value={size.value}
          onInput={(event) => {
            size.value = event.currentTarget.valueAsNumber;
          }}
        />
      </div>
      <div class="button-grid">
        <ToolButton job={job} tool="paint" purpose={purpose} label={words.paint} />
        <ToolButton job={job} tool="box" purpose={purpose} label={words.box} />
        <ToolButton job={job} tool="erase" purpose={purpose} label={words.erase} />
        <button
          type="button"
          disabled={!form?.isChanged(path)}
          onClick={() => form?.set({ [path]: undefined })}
        >
          {words.clear}
        </button>
      </div>
      {part && meshes.volumesOf(part)?.some((volume) => isPainted(volume, purpose)) && (
        <p class="help">
          This part came with paint. That cannot be erased, but yours goes over it.
        </p>
      )}
      {form && shape && (
        <List
          store={form}
          path={path}
          entryFields={(mark) => (
            <OtherSettings store={mark} shownElsewhere={(key) => key === "shape"} />
          )}
          shows={(mark) => mark.shape !== "ball"}
          fresh={{ kind: kind.value, ...middleInFile(shape) }}
        />
      )}
    </>
  );
}
