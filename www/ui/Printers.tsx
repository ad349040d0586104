// The lists from which a printer and a material are chosen, and what the page says under them: what
// the user has changed of the one in use, and what the last choice set aside.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { onPage } from "../engine/client";
import {
  builtIn,
  type Choice,
  type ChosenLayer,
  listedPrinter,
  ofSite,
  PRESET_OF,
} from "../state/layers/layers";
import type { OwnPresets } from "../state/own-presets";
import type { SettingsStore } from "../state/settings";
import { IconButton } from "./Icon";
import { Select } from "./Select";

/** So many settings are named in a note. The rest are counted. */
const MOST_NAMED = 4;

/** One line of a list. No built-in preset's `value` has a colon. */
interface Entry {
  value: string;
  label: string;
  choice: Choice;
}

interface PresetChoiceProps {
  store: SettingsStore;
  layer: ChosenLayer;
  /** The user's own printers or filaments. */
  own?: OwnPresets;
}

const byLabel = (a: Entry, b: Entry): number =>
  a.label.localeCompare(b.label, "en", { numeric: true });

/**
 * The site's own entries and, unless it has locked the choice, the user's and the built-in ones.
 */
function offered({ store, layer, own }: PresetChoiceProps): Entry[] {
  const preset = PRESET_OF[layer];
  const ofTheSite = store.resolver.rules.listed[preset].map(
    ({ name }): Entry => ({ value: `site:${name}`, label: name, choice: ofSite(name) }),
  );
  const ofTheUser = (own?.all.value ?? []).map(
    ({ name, settings }): Entry => ({
      value: `own:${name}`,
      label: name,
      choice: { name, settings, edits: {} },
    }),
  );
  const builtIns = (store.schemaOf(preset)?.enum ?? []).map(
    (key): Entry => ({
      value: key,
      label: store.labelOf(preset, key),
      choice: builtIn(layer, key),
    }),
  );
  // The first is the generic one.
  if (layer === "printer") builtIns.push(...builtIns.splice(1).sort(byLabel));
  if (!store.isLocked(preset)) return [...ofTheSite, ...ofTheUser, ...builtIns];
  return ofTheSite.length > 0
    ? ofTheSite
    : builtIns.filter(({ value }) => value === store.get(preset));
}

/** The entry that is in use, as it reads if the list lacks it. */
function inUse({ store, layer, own }: PresetChoiceProps): Entry {
  const preset = PRESET_OF[layer];
  const choice = store.layers.value[layer];
  const siteName = choice.site ?? store.listed(preset)?.name;
  if (siteName !== undefined)
    return { value: `site:${siteName}`, label: `${siteName} (no longer offered)`, choice };
  const { name, isImported } = choice;
  if (name === undefined || store.isLocked(preset)) {
    return { value: store.get(preset), label: store.labelOf(preset, store.get(preset)), choice };
  }
  if (own?.inUse(store)) return { value: `own:${name}`, label: name, choice };
  const hasNamesake = own?.all.value.some((listed) => listed.name === name);
  const unlisted = hasNamesake ? "earlier version" : "not in the list";
  return {
    value: "unlisted:",
    label: `${store.nameOf(layer)} (${isImported ? "imported" : unlisted})`,
    choice,
  };
}

export function PresetChoice(props: PresetChoiceProps): JSX.Element {
  const { store, layer } = props;
  const preset = PRESET_OF[layer];
  const entries = offered(props);
  const present = inUse(props);
  if (!entries.some(({ value }) => value === present.value)) entries.unshift(present);
  /** Says that the catalogue is on its way, or why it is not. */
  const note = useSignal("");
  const lastPicked = useRef<Entry>(undefined);
  const choose = (value: string): void => {
    const entry = entries.find((entry) => entry.value === value);
    if (!entry) return;
    lastPicked.current = entry;
    note.value = `Loading ${entry.label}…`;
    const isListed = layer === "printer" && !value.includes(":");
    onPage(() => {
      if (lastPicked.current !== entry) return;
      store.choose(layer, isListed ? listedPrinter(value) : entry.choice);
      note.value = "";
    }).catch(({ message }: Error) => {
      note.value = message;
    });
  };
  return (
    <>
      <Select
        label={store.titleOf(preset)}
        name={preset}
        value={present.value}
        choices={entries.map(({ value, label }) => [value, label])}
        locked={entries.length === 1}
        onChange={choose}
      />
      {note.value && (
        <p class="help" role="status">
          {note.value}
        </p>
      )}
      <Edits store={store} layer={layer} />
    </>
  );
}

/**
 * A machine that takes no filament has no list, unless a material that is gone must be replaced.
 */
export function MaterialChoice({
  store,
  own,
}: Omit<PresetChoiceProps, "layer">): JSX.Element | null {
  const isGone = store.resolver.rules.problemWith("material", store.layers.value.filament.site);
  return store.hasEffect("material") || isGone ? (
    <PresetChoice store={store} layer="filament" own={own} />
  ) : null;
}

/** Such as "Speed › Print, Line width and 3 more". No line breaks at an arrow. */
function titlesOf(store: SettingsStore, paths: string[]): string {
  const titles = paths.map((path) => store.titleOf(path, "\u00a0›\u00a0"));
  const rest = titles.length - MOST_NAMED;
  return rest > 1
    ? `${titles.slice(0, MOST_NAMED).join(", ")} and ${rest} more`
    : titles.join(", ");
}

/** Where the printer or the filament in use is not as its list has it. */
function Edits({ store, layer }: PresetChoiceProps): JSX.Element | null {
  const choice = store.layers.value[layer];
  const paths = Object.keys(choice.edits).filter((path) => !store.isLocked(path));
  if (paths.length === 0) return null;
  const discard = (): void => store.choose(layer, { ...choice, edits: {} });
  return (
    <div class="edits help">
      <p>Changed: {titlesOf(store, paths)}</p>
      <IconButton icon="undo" label="Discard these changes" onClick={discard} />
    </div>
  );
}

/** Says what the last change of printer, material or profile took away, and offers it back. */
export function SetAsideNote({ store }: { store: SettingsStore }): JSX.Element | null {
  const setAside = store.setAside.value;
  if (!setAside) return null;
  const names = setAside.names.map((name) => `“${name}”`);
  const { paths } = setAside;
  const lost = paths.length > 0 ? [...names, `the changes to ${titlesOf(store, paths)}`] : names;
  const dismiss = (): void => {
    store.setAside.value = undefined;
  };
  return (
    <div class="message set-aside" role="status">
      <p>Set aside: {lost.join(" and ")}.</p>
      <button type="button" onClick={() => store.goBack()}>
        Go back
      </button>
      <IconButton icon="close" label="Close this note" onClick={dismiss} />
    </div>
  );
}
