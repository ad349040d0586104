// A labelled line of text that looks like a settings field, for names.

import type { JSX } from "preact";
import { useId } from "preact/hooks";

interface TextFieldProps {
  label: string;
  value: string | undefined;
  /** What stands for it while it is empty. */
  placeholder: string;
  disabled?: boolean;
  onChange: (value: string) => void;
}

export function TextField({
  label,
  value = "",
  onChange,
  ...attributes
}: TextFieldProps): JSX.Element {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input
        {...attributes}
        id={id}
        type="text"
        class="text"
        value={value}
        onInput={(event) => onChange(event.currentTarget.value)}
      />
    </div>
  );
}
