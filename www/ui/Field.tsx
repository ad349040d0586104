// The settings form, made from the engine's schema. `Field` shows one setting and `OtherSettings`
// every one that has no place of its own. They call each other, because a list's entries are forms.

import type { SettingSchema } from "beadwork";
import type { JSX } from "preact";
import { useId } from "preact/hooks";
import type { Form } from "../state/form";
import { controlFor } from "./controls";
import { Fold } from "./Fold";
import { GapCurve } from "./GapCurve";
import { IconButton } from "./Icon";
import { List } from "./List";
import { Lock } from "./Lock";
import { faultAt, holdsFault } from "./messages";

interface FieldProps {
  store: Form;
  path: string;
  /** In place of the title, where that is unclear outside its group. */
  label?: string;
  /** Keeps the help for the tooltip and for screen readers. */
  brief?: boolean;
  /** Leaves out the title of a list that is alone in its fold. */
  bare?: boolean;
}

/**
 * A setting is hidden while it has no effect. One that the engine refuses stays, so that it can be
 * put right.
 */
export const isShown = (store: Form, path: string): boolean =>
  store.hasEffect(path) || (store.isChanged(path) && holdsFault(store, path));

/** One setting: its label, its input, and its help or what is wrong with it. */
export function Field({ store, path, label, brief, bare }: FieldProps): JSX.Element | null {
  const id = useId();
  if (!isShown(store, path)) return null;
  const schema = store.offeredSchemaOf(path) ?? {};
  const name = store.prefix + path;
  const isPreset = path === "machine" || path === "material";
  // An entry of a plain list has no default to go back to.
  const isEntry = store.outer && !(store.schema.inherits && store.outer.schemaOf(path));
  const reset = store.isChanged(path) && !isPreset && !isEntry && (
    <IconButton
      icon="undo"
      label="Back to the default"
      onClick={() => store.set({ [path]: undefined })}
    />
  );
  const isLocked = store.isLocked(path);
  const lock = isLocked && <Lock />;
  const fault = faultAt(store, path);
  if (schema.items?.properties) {
    const Editor = path.endsWith("gapCurve") ? GapCurve : List;
    return (
      <fieldset class="list" disabled={isLocked}>
        <div class="field">
          {!bare && <span class="spacer">{schema.title}</span>}
          {!bare && reset}
          {lock}
          <p class={fault ? "help error" : "help"}>{fault ?? schema.description}</p>
        </div>
        <Editor store={store} path={path} entryFields={entryFields} />
      </fieldset>
    );
  }

  const Control = controlFor(schema);
  const attributes = {
    id,
    name,
    "aria-describedby": `${id}-help`,
    "aria-invalid": Boolean(fault),
    disabled: isLocked,
  };
  return (
    <div class="field" title={brief ? schema.description : undefined}>
      <label for={id}>{label ?? schema.title}</label>
      {reset}
      {lock}
      <Control
        schema={schema}
        value={store.get(path)}
        onChange={(value) => store.set({ [path]: value })}
        attributes={attributes}
      />
      <p id={`${id}-help`} class={fault ? "help error" : "help"} hidden={brief && !fault}>
        {fault ?? schema.description}
      </p>
    </div>
  );
}

interface OtherSettingsProps {
  store: Form;
  /** Of the fold for the settings that are in no group. Without it, they are not folded. */
  firstTitle?: string;
  shownElsewhere: (path: string) => boolean;
}

/** A group's own settings, and then each group within it. */
function groupsIn(
  path: string,
  { title, properties = {} }: SettingSchema,
): { title?: string; paths: string[] }[] {
  const entries = Object.entries(properties).map(([key, schema]) => ({
    path: `${path}.${key}`,
    schema,
  }));
  return [
    { title, paths: entries.filter(({ schema }) => !schema.properties).map(({ path }) => path) },
    ...entries
      .filter(({ schema }) => schema.properties)
      .flatMap(({ path, schema }) => groupsIn(path, schema)),
  ];
}

/** Every setting that is not `shownElsewhere`, folded by group. */
export function OtherSettings({
  store,
  firstTitle,
  shownElsewhere,
}: OtherSettingsProps): JSX.Element {
  const entries = Object.entries(store.schema.properties ?? {});
  // Settings in no group come first. A list of objects gets a fold to itself.
  const loose = entries
    .filter(([, schema]) => !schema.properties && !schema.items?.properties)
    .map(([key]) => key);
  const groups = [
    { title: firstTitle, paths: loose },
    ...entries.flatMap(([key, schema]) =>
      schema.items?.properties ? { title: schema.title, paths: [key] } : groupsIn(key, schema),
    ),
  ];
  return (
    <>
      {groups.map(({ title, paths }) => {
        const shown = paths.filter((path) => !shownElsewhere(path) && isShown(store, path));
        const fields = shown.map((path) => (
          <Field key={path} store={store} path={path} brief={!title} bare={!path.includes(".")} />
        ));
        if (!title || fields.length === 0) return fields;
        return (
          <Fold
            key={title}
            title={title}
            count={shown.filter((path) => store.isChanged(path)).length}
            lazy={Boolean(store.outer)}
          >
            {fields}
          </Fold>
        );
      })}
    </>
  );
}

/** The fields of one entry in a list. */
const entryFields = (entry: Form): JSX.Element => (
  <OtherSettings store={entry} shownElsewhere={() => false} />
);
