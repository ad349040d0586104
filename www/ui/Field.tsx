// Form fields, made from the settings' schema.

import type { SettingSchema } from "beadwork";
import type { ComponentChildren, JSX } from "preact";
import { useId, useState } from "preact/hooks";
import type { SettingsStore } from "../state/settings";
import { IconButton } from "./Icon";

interface FieldProps {
  store: SettingsStore;
  path: string;
  /** Keeps the help for the tooltip and for screen readers. */
  brief?: boolean;
}

interface ControlProps {
  schema: SettingSchema;
  value: unknown;
  onChange: (value: unknown) => void;
  attributes: { id: string; name: string; "aria-describedby"?: string; "aria-invalid"?: boolean };
}

const isOfType = (schema: SettingSchema, type: string): boolean => [schema.type].flat().includes(type);

export function Field({ store, path, brief }: FieldProps): JSX.Element {
  const id = useId();
  const schema = store.schemaOf(path) ?? {};
  const problem = store.problem.value?.split(/[\s,]+/).includes(path) ? store.problem.value : undefined;
  const Control = schema.enum ? Choice : isOfType(schema, "boolean") ? Switch : Numbers;
  const attributes = { id, name: path, "aria-describedby": `${id}-help`, "aria-invalid": Boolean(problem) };
  const isPreset = path === "machine" || path === "material";
  return (
    <div class="field" title={brief ? schema.description : undefined}>
      <label for={id}>{schema.title}</label>
      {store.isChanged(path) && !isPreset && (
        <IconButton icon="undo" label="Back to the default" onClick={() => store.set({ [path]: undefined })} />
      )}
      <Control
        schema={schema}
        value={store.get(path)}
        onChange={(value) => store.set({ [path]: value })}
        attributes={attributes}
      />
      <p id={`${id}-help`} class={problem ? "help error" : "help"} hidden={brief && !problem}>
        {problem ? withLabels(problem, store) : schema.description}
      </p>
    </div>
  );
}

/** A number in an entry of a list. */
export function EntryField({ name, ...control }: { name: string } & Omit<ControlProps, "attributes">): JSX.Element {
  const id = useId();
  return (
    <div class="field" title={control.schema.description}>
      <label for={id}>{control.schema.title}</label>
      <Numbers {...control} attributes={{ id, name }} />
    </div>
  );
}

/** Puts the labels that the user sees in place of the keys in one of the engine's messages. */
export function withLabels(message: string, store: SettingsStore): string {
  return message.replace(/\b[a-z]+([A-Z.][a-zA-Z]+)+/g, (path) => {
    const title = store.schemaOf(path)?.title;
    return title ? `“${title}”` : path;
  });
}

function Choice({ schema, value, onChange, attributes }: ControlProps): JSX.Element {
  return (
    <select {...attributes} value={String(value)} onChange={(event) => onChange(event.currentTarget.value)}>
      {schema.enum?.map((choice, index) => (
        <option key={choice} value={choice}>
          {schema.labels?.[index] ?? choice}
        </option>
      ))}
    </select>
  );
}

function Switch({ value, onChange, attributes }: ControlProps): JSX.Element {
  return (
    <input
      {...attributes}
      type="checkbox"
      checked={value === true}
      onChange={(event) => onChange(event.currentTarget.checked)}
    />
  );
}

/** A number or a list of them. What is not a number goes to the engine as typed, which says what is wrong with it. */
function Numbers({ schema, value, onChange, attributes }: ControlProps): JSX.Element {
  // While it has the focus, the field shows what was typed: "0." and "" must not be tidied up under the caret.
  const [typed, setTyped] = useState<string | undefined>(undefined);
  const isList = isOfType(schema, "array");
  const number = (word: string): unknown => (Number.isFinite(Number(word)) ? Number(word) : word);
  const parse = (text: string): unknown => {
    if (text.trim() === "") return undefined;
    return isList ? text.match(/[^\s,;]+/g)?.map(number) : number(text);
  };
  const onInput = ({ currentTarget: { value: text } }: { currentTarget: HTMLInputElement }): void => {
    setTyped(text);
    onChange(parse(text));
  };
  const showsTyped = typed !== undefined && String(parse(typed) ?? value) === String(value);
  const text = showsTyped ? typed : [value ?? []].flat().join(", ");
  const shared = { ...attributes, value: text, onInput, onBlur: () => setTyped(undefined) };
  return (
    <span class="with-unit">
      {isList ? (
        <input {...shared} type="text" placeholder="none" />
      ) : (
        <input
          {...shared}
          type="number"
          min={schema.minimum}
          max={schema.maximum}
          step={isOfType(schema, "integer") ? 1 : "any"}
          placeholder={isOfType(schema, "null") ? "auto" : undefined}
        />
      )}
      <span class="unit">{schema.unit}</span>
    </span>
  );
}

export function Fold({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  return (
    <details class="fold">
      <summary>{title}</summary>
      {children}
    </details>
  );
}

/** Every setting that is not `shownElsewhere`, folded by group. Those in no group come first, under `firstTitle`. */
export function OtherSettings({
  store,
  firstTitle,
  shownElsewhere,
}: {
  store: SettingsStore;
  firstTitle: string;
  shownElsewhere: (path: string) => boolean;
}): JSX.Element {
  const entries = Object.entries(store.schema.properties ?? {});
  const groups = [
    { title: firstTitle, paths: entries.filter(([, schema]) => !schema.properties).map(([key]) => key) },
    ...entries.map(([key, { title = key, properties = {} }]) => ({
      title,
      paths: Object.keys(properties).map((inner) => `${key}.${inner}`),
    })),
  ];
  return (
    <>
      {groups.map(({ title, paths }) => {
        const fields = paths
          .filter((path) => !shownElsewhere(path))
          .map((path) => <Field key={path} store={store} path={path} />);
        return (
          fields.length > 0 && (
            <Fold key={title} title={title}>
              {fields}
            </Fold>
          )
        );
      })}
    </>
  );
}
