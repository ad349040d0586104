// The editor for a setting that is a list of objects, such as height ranges or pauses: a box of
// fields for each entry, and buttons to add and remove one.

import type { JSX } from "preact";
import type { Flat } from "../common/flat";
import { EntryForm, type Form } from "../state/form";
import { IconButton } from "./Icon";

/** What an entry is called, by the key of its list. */
const NOUNS: Record<string, string> = {
  zones: "zone",
  ranges: "height range",
  pauses: "pause",
  thumbnails: "thumbnail",
  marks: "box",
  seamMarks: "box",
  gapCurve: "point",
  layerProfile: "point",
};

export interface ListProps {
  store: Form;
  path: string;
  /** Entries that fail this are not listed. */
  shows?: (entry: Flat) => boolean;
  /** What the button adds. */
  fresh?: Flat;
  /** Makes the fields of one entry, which may hold lists in turn. */
  entryFields: (entry: Form) => JSX.Element;
}

/** Entries are numbered as they are listed, which skips any that `shows` leaves out. */
export function List({
  store,
  path,
  shows = () => true,
  fresh = {},
  entryFields,
}: ListProps): JSX.Element {
  const entries = store.get<Flat[]>(path);
  const noun = NOUNS[path.split(".").at(-1) ?? ""] ?? "line";
  const listed = [...entries.keys()].filter((index) => shows(entries[index] as Flat));
  return (
    <>
      {listed.map((index, place) => (
        <fieldset key={index} class="entry">
          <legend>
            <span>
              {noun} {place + 1}
            </span>
            <IconButton
              icon="close"
              label={`Remove ${noun} ${place + 1}`}
              onClick={() => store.set({ [path]: entries.toSpliced(index, 1) })}
            />
          </legend>
          {entryFields(EntryForm.of(store, path, index))}
        </fieldset>
      ))}
      <button type="button" class="wide" onClick={() => store.set({ [path]: [...entries, fresh] })}>
        Add a {noun}
      </button>
    </>
  );
}
