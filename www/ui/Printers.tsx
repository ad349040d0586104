// The choice of printer and material, the form for one's own, and other slicers' profiles.

import type { JSX } from "preact";
import { useId, useState } from "preact/hooks";
import { type Flat, flatten } from "../common/flat";
import { listedKey, type Preset } from "../site/rules";
import { site } from "../site/site";
import type { PrintJob } from "../state/print-job";
import type { Printers } from "../state/printers";
import type { Profile } from "../state/profile";
import type { SettingsStore } from "../state/settings";
import { Field } from "./Field";
import { pickFiles } from "./FileInput";
import { Fold } from "./Fold";
import { IconButton } from "./Icon";
import { Select } from "./Select";

/** What no built-in printer's key starts with. */
const OWN = "own:";
const LISTED = "site:";
const LABELS: Record<string, string> = { "filament.diameter": "Filament diameter", "retraction.length": "Retraction" };
const BESIDES_SIZE = [
  "filament.diameter",
  "retraction.length",
  "gcode.flavour",
  "gcode.prime",
  "gcode.start",
  "gcode.end",
];

type Choice = [value: string, label: string];

interface PresetChoiceProps {
  store: SettingsStore;
  preset: Preset;
  /** The user's own entries, and the one of them that is in use. */
  own?: Choice[];
  ownValue?: string;
  onChange: (values: Flat, key: string) => void;
}

/** The site's own entries and, unless it has locked the choice, `own` and the built-in ones. */
function PresetChoice({ store, preset, own = [], ownValue, onChange }: PresetChoiceProps): JSX.Element {
  const [schema, listed] = [store.schemaOf(preset), site.rules.slice.listed[preset]];
  const builtIn = (schema?.enum ?? []).map((key, index): Choice => [key, schema?.labels?.[index] ?? key]);
  const name = store.changes.value[listedKey(preset)] ?? store.listed(preset)?.name;
  const value = name === undefined ? (ownValue ?? store.get<string>(preset)) : LISTED + name;
  const choices = listed.map(({ name }): Choice => [LISTED + name, name]);
  if (!store.isLocked(preset)) choices.push(...own, ...builtIn);
  else if (listed.length === 0) choices.push(...builtIn.filter(([key]) => key === store.get(preset)));
  if (!choices.some(([key]) => key === value)) choices.unshift([value, `${name} (no longer offered)`]);
  const choose = (chosen: string): void =>
    onChange(
      chosen.startsWith(LISTED)
        ? { [listedKey(preset)]: chosen.slice(LISTED.length) }
        : { [listedKey(preset)]: undefined, [preset]: chosen },
      chosen,
    );
  return (
    <Select
      label={schema?.title ?? preset}
      name={preset}
      value={value}
      choices={choices}
      locked={choices.length === 1}
      onChange={choose}
    />
  );
}

export function PrinterChoice({ store, printers }: { store: SettingsStore; printers: Printers }): JSX.Element {
  const own = printers.in(store);
  const choose = (values: Flat, key: string): void => {
    const chosen = printers.all.value.find(({ name }) => OWN + name === key);
    if (chosen || own || key.startsWith(LISTED)) printers.use(store, chosen?.changes ?? values);
    else store.set(values);
  };
  return (
    <PresetChoice
      store={store}
      preset="machine"
      own={printers.all.value.map(({ name }) => [OWN + name, name])}
      ownValue={own && OWN + own.name}
      onChange={choose}
    />
  );
}

export function MaterialChoice({ store }: { store: SettingsStore }): JSX.Element | null {
  if (!store.hasEffect("material") && !(listedKey("material") in store.changes.value && store.problem.value))
    return null;
  return <PresetChoice store={store} preset="material" onChange={(values) => store.set(values)} />;
}

export function OwnPrinter({ job, printers }: { job: PrintJob; printers: Printers }): JSX.Element {
  const [id, { settings: store, profile }] = [useId(), job];
  const own = printers.in(store);
  const [name, setName] = useState(own?.name ?? "My printer");
  const paths = Object.keys(store.schemaOf("printer")?.properties ?? {}).map((key) => `printer.${key}`);
  const importFiles = (): void => pickFiles((files) => profile.open(files));
  return (
    <>
      <button type="button" class="wide" onClick={importFiles}>
        Import a PrusaSlicer or Orca profile
      </button>
      <p class="help spaced">Or choose the nearest printer above, and say how yours differs.</p>
      {[...paths, ...BESIDES_SIZE].map((path) => (
        <Field key={path} store={store} path={path} label={LABELS[path]} brief={!path.startsWith("gcode.")} />
      ))}
      <div class="field">
        <label for={id}>Name</label>
        <input id={id} type="text" class="text" value={name} onInput={(event) => setName(event.currentTarget.value)} />
      </div>
      <div class="button-grid">
        <button
          type="button"
          disabled={!name.trim() || Boolean(store.problem.value) || store.isLocked("machine")}
          onClick={() => printers.save(name.trim(), store)}
        >
          Keep in the list
        </button>
        <button type="button" disabled={!own} onClick={() => own && printers.remove(own.name)}>
          Take off the list
        </button>
      </div>
    </>
  );
}

export function ProfileReport({ profile }: { profile: Profile }): JSX.Element | null {
  const report = profile.report.value;
  if (!report) return null;
  const locked = Object.entries(flatten(report.settings)).filter(([key]) => site.rules.slice.isLocked(key));
  const notCarried = [
    ...locked.map(([key, value]) => ({ key, value: JSON.stringify(value), reason: "This site has locked it." })),
    ...report.notCarried,
  ];
  return (
    <section aria-label="Imported profile">
      <div class="heading">
        <h2>Imported profile</h2>
        <IconButton
          icon="close"
          label="Close the report"
          onClick={() => {
            profile.report.value = undefined;
          }}
        />
      </div>
      {report.presets.map(({ kind, names, chosen }) => (
        <Select
          key={kind}
          label={`Its ${kind} preset`}
          value={chosen ?? ""}
          choices={names.map((name) => [name, name])}
          onChange={(name) => profile.choose(kind, name)}
        />
      ))}
      {report.warnings.map((warning) => (
        <p class="message warning spaced" key={warning}>
          {warning}
        </p>
      ))}
      {notCarried.length === 0 ? (
        <p class="help">Everything in it was carried over.</p>
      ) : (
        <Fold title="Not carried over" count={notCarried.length} lazy>
          <dl class="not-carried">
            {notCarried.map(({ key, value, reason }) => (
              <div key={key}>
                <dt title={value}>
                  {key} = {value}
                </dt>
                <dd class="help">{reason}</dd>
              </div>
            ))}
          </dl>
        </Fold>
      )}
    </section>
  );
}
