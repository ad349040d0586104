// A labelled list of choices that looks like a settings field, for what the schema does not
// describe.

import type { JSX } from "preact";
import { useId } from "preact/hooks";
import { Lock } from "./Lock";

interface SelectProps {
  label: string;
  name?: string;
  value: string;
  /** Each value with its label. */
  choices: [string, string][];
  locked?: boolean;
  onChange: (value: string) => void;
}

/** A field for a choice that is not simply one setting. */
export function Select({
  label,
  name,
  value,
  choices,
  locked,
  onChange,
}: SelectProps): JSX.Element {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {locked && <Lock />}
      <select
        id={id}
        name={name}
        disabled={locked}
        value={value}
        onChange={(event) => onChange(event.currentTarget.value)}
      >
        {choices.map(([choice, text]) => (
          <option key={choice} value={choice}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}
