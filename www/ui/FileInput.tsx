import type { JSX, Ref } from "preact";

/** A file picker that a button elsewhere opens. It takes any name, because files are told apart by content. */
export function FileInput({
  input,
  label,
  onFile,
}: {
  input: Ref<HTMLInputElement>;
  label: string;
  onFile: (file: File) => void;
}): JSX.Element {
  return (
    <input
      ref={input}
      type="file"
      hidden
      aria-label={label}
      onChange={({ currentTarget }) => {
        const file = currentTarget.files?.[0];
        if (file) onFile(file);
        // So that the same file can be opened again after an edit.
        currentTarget.value = "";
      }}
    />
  );
}
