// The two ways to ask for files: a hidden input that stays in the page, and one that is made for a
// single question. Both hand the chosen files to a callback.

import type { JSX, Ref } from "preact";

/**
 * A file picker that a button elsewhere opens. It takes any name, because files are told apart by
 * content.
 */
export function FileInput({
  input,
  label,
  onFiles,
  multiple,
}: {
  input: Ref<HTMLInputElement>;
  label: string;
  onFiles: (files: File[]) => void;
  multiple?: boolean;
}): JSX.Element {
  return (
    <input
      ref={input}
      type="file"
      hidden
      multiple={multiple}
      aria-label={label}
      onChange={({ currentTarget }) => {
        onFiles([...(currentTarget.files ?? [])]);
        // So that the same file can be opened again after an edit.
        currentTarget.value = "";
      }}
    />
  );
}

/** Asks for files, for a button that has no input in the page. */
export function pickFiles(use: (files: File[]) => void): void {
  const input = Object.assign(document.createElement("input"), { type: "file", multiple: true });
  input.addEventListener("change", () => input.files?.length && use([...input.files]));
  input.click();
}
