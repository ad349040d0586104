// The inputs for single values: a list of choices, a checkbox, numbers, or a block of G-code. A
// setting's schema decides which it gets. They check nothing, because the engine does.

import type { SettingSchema } from "beadwork";
import type { JSX } from "preact";
import { useState } from "preact/hooks";

interface ControlProps {
  schema: SettingSchema;
  value: unknown;
  onChange: (value: unknown) => void;
  attributes: { id: string; name: string; "aria-describedby"?: string; "aria-invalid"?: boolean };
}

const isOfType = (schema: SettingSchema, type: string): boolean =>
  [schema.type].flat().includes(type);

/** The input that suits a setting. */
export function controlFor(schema: SettingSchema): (props: ControlProps) => JSX.Element {
  if (schema.enum) return Choice;
  if (isOfType(schema, "boolean")) return Switch;
  return isOfType(schema, "string") ? Code : Numbers;
}

function Choice({ schema, value, onChange, attributes }: ControlProps): JSX.Element {
  return (
    <select
      {...attributes}
      value={String(value)}
      onChange={(event) => onChange(event.currentTarget.value)}
    >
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

/**
 * A number or a list of them. What is not a number goes to the engine as typed, which says what is
 * wrong with it.
 */
function Numbers({ schema, value, onChange, attributes }: ControlProps): JSX.Element {
  // While it has the focus, the field shows what was typed: "0." and "" must not be tidied up under
  // the caret.
  const [typed, setTyped] = useState<string | undefined>(undefined);
  const isList = isOfType(schema, "array");
  const number = (word: string): unknown => (Number.isFinite(Number(word)) ? Number(word) : word);
  const parse = (text: string): unknown => {
    if (text.trim() === "") return undefined;
    return isList ? text.match(/[^\s,;]+/g)?.map(number) : number(text);
  };
  const onInput = ({
    currentTarget: { value: text },
  }: {
    currentTarget: HTMLInputElement;
  }): void => {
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

/** Text of several lines. The box grows with it, up to a limit. */
function Code({ value, onChange, attributes }: ControlProps): JSX.Element {
  const text = String(value ?? "");
  return (
    <textarea
      {...attributes}
      value={text}
      rows={Math.min(Math.max(text.split("\n").length + 1, 2), 14)}
      wrap="off"
      spellcheck={false}
      autocapitalize="off"
      onInput={(event) => onChange(event.currentTarget.value)}
    />
  );
}
