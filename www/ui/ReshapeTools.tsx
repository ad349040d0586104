// The panel's commands that turn, arrange, split, join and copy parts, and the rarer fields of a
// placement.

import type { JSX } from "preact";
import { useId, useState } from "preact/hooks";
import { isPrintable, type Part } from "../state/parts";
import type { PrintJob } from "../state/print-job";
import { copiesOf, fillBed, join, MOST_COPIES, setCopies, split } from "../state/reshape";
import { Field } from "./Field";
import { ToolButton } from "./MarkTools";

const FIELDS = ["scaleX", "scaleY", "scaleZ", "mirrorX", "mirrorY", "mirrorZ"];

export function ReshapeTools({ job }: { job: PrintJob }): JSX.Element {
  const { parts, tools } = job;
  const selected = parts.selected.value;
  const form = job.formOf(selected);
  const lone = selected.length === 1 && selected.every(isPrintable) ? selected[0] : undefined;
  const command = (label: string, isPossible: boolean, run: () => void): JSX.Element => (
    <button type="button" disabled={!isPossible || Boolean(tools.busy.value)} onClick={run}>
      {label}
    </button>
  );
  return (
    <>
      <div class="button-grid">
        {command("Best way up", true, () => tools.orient())}
        <ToolButton job={job} tool="face" label="Lay on a face" />
        {command("Arrange all", true, () => tools.arrange())}
        {command("Fill the bed", Boolean(lone), () => lone && fillBed(job, lone))}
        {command("Split to objects", selected.length > 0, () => split(job, "objects"))}
        {command("Split to volumes", selected.length > 0, () => split(job, "volumes"))}
        {selected.length > 1 && command("Join as one object", true, () => join(job, selected))}
      </div>
      {lone && <Copies key={lone.id} job={job} part={lone} />}
      {selected.length > 0 && (
        <>
          <Field store={form} path="placement.sink" brief />
          <div class="field-grid">
            {FIELDS.map((key) => (
              <Field key={key} store={form} path={`placement.${key}`} brief />
            ))}
          </div>
        </>
      )}
    </>
  );
}

/** The number counts once it is confirmed, or typing 12 would first leave only one copy. */
function Copies({ job, part }: { job: PrintJob; part: Part }): JSX.Element {
  const id = useId();
  const count = copiesOf(job, part).length;
  const [typed, setTyped] = useState<string | undefined>(undefined);
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    setCopies(job, part, Number(typed ?? count));
    setTyped(undefined);
  };
  return (
    <form class="field copies" onSubmit={onSubmit}>
      <label for={id}>Copies</label>
      <span class="with-unit">
        <input
          id={id}
          type="number"
          required
          min={1}
          max={MOST_COPIES}
          value={typed ?? count}
          onInput={(event) => setTyped(event.currentTarget.value)}
        />
      </span>
      <button type="submit" disabled={Boolean(job.tools.busy.value)}>
        Set
      </button>
    </form>
  );
}
