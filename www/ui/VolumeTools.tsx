// The panel's controls for the volumes of the selected part: their list, the fields of the chosen
// one, and the buttons that add another.

import { batch } from "@preact/signals";
import type { VolumeKeys, VolumeKind, VolumeShape } from "beadwork";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { type Flat, flatten, nest, withChanges } from "../common/flat";
import { site } from "../site/site";
import { EntryForm, type Form } from "../state/form";
import { newVolume } from "../state/new-volume";
import type { Part } from "../state/parts";
import type { PrintJob } from "../state/print-job";
import { addMeshes } from "../state/reshape";
import { isOfShape, VOLUME_COLOURS } from "../state/volumes";
import { Field, OtherSettings } from "./Field";
import { pickFiles } from "./FileInput";
import { IconButton } from "./Icon";
import { Select } from "./Select";
import { TextField } from "./TextField";

const KIND = "volumes.0.kind";
const SHAPE = "volumes.0.shape";
const PLACE = ["x", "y", "z", "sizeX", "sizeY", "sizeZ", "rotateX", "rotateY", "rotateZ", "scale"];

const EFFECTS: Record<VolumeKind, string> = {
  solid: "It is printed as one with the rest of the part.",
  negative: "It is cut out of the part.",
  modifier: "Inside it, the settings below hold for the part.",
  supportBlocker: "Overhangs inside it get no support.",
  supportEnforcer: "Overhangs inside it get support.",
};

/** Each kind that the site allows, with its label. `form` is a part's. */
function kindsOf(form: Form, present?: VolumeKind): [string, string][] {
  const kinds = form.schemaOf(KIND)?.enum ?? [];
  const allowed = kinds.filter((kind) => kind === present || site.rules.slice.allowsVolume(kind));
  return allowed.map((kind) => [kind, form.labelOf(KIND, kind)]);
}

const nameOf = (form: Form, { name, shape = "mesh" }: VolumeKeys): string =>
  name || form.labelOf(SHAPE, shape);

export function VolumeTools({ job }: { job: PrintJob }): JSX.Element {
  const { parts, volumes } = job;
  // With the fold shut, the pointer and the Delete key are the part's again.
  useEffect(() => () => volumes.chooseNone(), [volumes]);
  const [part, other] = parts.selected.value;
  if (!part || other) return <p class="help spaced">Select one part first.</p>;
  const form = job.formOf([part]);
  const chosen = volumes.chosen.value;
  const choose = (index: number): void =>
    batch(() => {
      if (index === chosen?.index) volumes.chooseNone();
      else volumes.choose(part, index);
      job.brush.choose("move");
    });
  return (
    <fieldset class="list" disabled={form.isLocked("volumes")}>
      <ol class="part-list spaced" aria-label="Volumes">
        {volumes.of(part).map((entry, index) => {
          const { kind = "solid" } = entry;
          return (
            <li key={index}>
              <button
                type="button"
                class="quiet"
                aria-pressed={index === chosen?.index}
                onClick={() => choose(index)}
              >
                <i class="swatch" style={{ background: VOLUME_COLOURS[kind] }} />
                <span>{nameOf(form, entry)}</span>
                <small>{form.labelOf(KIND, kind)}</small>
              </button>
            </li>
          );
        })}
      </ol>
      <Adding job={job} part={part} />
      {chosen && <Chosen key={chosen.index} job={job} {...chosen} />}
    </fieldset>
  );
}

function Adding({ job, part }: { job: PrintJob; part: Part }): JSX.Element {
  const { volumes, meshes, tools } = job;
  const [kind, setKind] = useState<VolumeKind>("negative");
  const form = job.formOf([part]);
  const placed = meshes.of(part);
  const add = (shape: VolumeShape): void => {
    if (!placed) return;
    const entries = volumes.of(part);
    batch(() => {
      volumes.set(part, [...entries, newVolume(placed, kind, shape)]);
      volumes.choose(part, entries.length);
      job.brush.choose("move");
    });
  };
  return (
    <>
      <Select
        label="New volume"
        value={kind}
        choices={kindsOf(form)}
        onChange={(value) => setKind(value as VolumeKind)}
      />
      <div class="button-grid">
        {(["box", "cylinder", "ball"] as const).map((shape) => (
          <button key={shape} type="button" disabled={!placed} onClick={() => add(shape)}>
            Add a {shape}
          </button>
        ))}
        <button
          type="button"
          disabled={Boolean(tools.busy.value)}
          onClick={() => pickFiles((files) => addMeshes(job, part, files, kind))}
        >
          Add a mesh file
        </button>
      </div>
    </>
  );
}

interface ChosenProps {
  job: PrintJob;
  part: Part;
  index: number;
  entry: VolumeKeys;
}

function Chosen({ job, part, index, entry }: ChosenProps): JSX.Element {
  const { volumes } = job;
  const outer = job.formOf([part]);
  const own = flatten(entry);
  const set = (values: Flat): void =>
    volumes.set(part, volumes.of(part).with(index, nest(withChanges(own, values))));
  const form = new EntryForm(outer, "volumes", index, own, set);
  const { kind = "solid" } = entry;
  const isNeeded = volumes.isLastSolid(part, index);
  const steersSupport = kind === "supportBlocker" || kind === "supportEnforcer";
  return (
    <fieldset class="entry volume">
      <legend>
        <span>volume {index + 1}</span>
        <IconButton
          icon="remove"
          label={`Remove volume ${index + 1}`}
          disabled={isNeeded}
          onClick={() => volumes.remove(part, index)}
        />
      </legend>
      <TextField
        label="Name"
        value={entry.name}
        placeholder={nameOf(outer, entry)}
        onChange={(name) => set({ name: name || undefined })}
      />
      {isNeeded ? (
        <p class="help">This is the part's only solid.</p>
      ) : (
        <>
          <Select
            label="Kind"
            value={kind}
            choices={kindsOf(outer, kind)}
            onChange={(value) => set({ kind: value })}
          />
          <p class="help">
            {EFFECTS[kind]}
            {steersSupport && !outer.hasEffect("support.marks") && " Support is off for this part."}
          </p>
        </>
      )}
      <div class="field-grid">
        {PLACE.map((key) => (
          <Field key={key} store={form} path={key} brief />
        ))}
      </div>
      <OtherSettings
        store={form}
        shownElsewhere={(path) => isOfShape(path) || path === "name" || path === "filament"}
      />
    </fieldset>
  );
}
