// Two small edits to a wasm file: the kind of memory that it asks for, and a mark on the core.
// The format is at https://webassembly.github.io/spec/core/binary/modules.html.

/** The memory's import, up to the flags of its limits. */
const MEMORY_IMPORT = Buffer.from("\x06memory\x02");
const FLAGS = { plain: 0b01, shared: 0b11 };

/** What the package needs to know in order to undo `withPlainMemory`. */
export const SHARING = { after: [...MEMORY_IMPORT], off: FLAGS.plain, on: FLAGS.shared };

/**
 * Atomic instructions also work on a memory that is not shared, so one build serves with threads
 * and without.
 * @param {Buffer} wasm
 */
export function withPlainMemory(wasm) {
  const start = wasm.indexOf(MEMORY_IMPORT);
  const at = start + MEMORY_IMPORT.length;
  if (start < 0 || wasm[at] !== FLAGS.shared)
    throw new Error("The wasm file imports no shared memory.");
  return Buffer.from(wasm).fill(FLAGS.plain, at, at + 1);
}

const CUSTOM_SECTION = 0;

/**
 * Adds an empty section, which `WebAssembly.Module.customSections` finds in the compiled module.
 * @param {Buffer} wasm
 * @param {string} name in ASCII, and short enough that its length takes one byte
 */
export function withMark(wasm, name) {
  return Buffer.concat([
    wasm,
    Buffer.of(CUSTOM_SECTION, name.length + 1, name.length),
    Buffer.from(name),
  ]);
}
