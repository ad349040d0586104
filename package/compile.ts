// From a URL, bytes or a response to a compiled module.
//
// One wasm file serves with threads and without. It is patched here for the first.

import { SHARING } from "./bindings.js";
import { beadworkError } from "./errors.js";
import { nodeModule } from "./node.js";

export type InitInput = RequestInfo | URL | Response | BufferSource | WebAssembly.Module;

async function bytesOf(source: InitInput): Promise<Uint8Array<ArrayBuffer>> {
  if (ArrayBuffer.isView(source)) {
    return new Uint8Array(source.buffer as ArrayBuffer, source.byteOffset, source.byteLength);
  }
  if ("byteLength" in Object(source)) return new Uint8Array(source as ArrayBuffer);
  // Node cannot fetch a file.
  const files =
    source instanceof URL && source.protocol === "file:" && nodeModule("node:fs/promises");
  if (files) return files.readFile(source);
  const response = source instanceof Response ? source : await fetch(source as RequestInfo | URL);
  if (!response.ok) throw new Error(`${response.url}: ${response.status} ${response.statusText}`);
  // Compiling from the stream would depend on the server's MIME type.
  return new Uint8Array(await response.arrayBuffer());
}

/**
 * The file asks for an ordinary memory, which every page can have. One bit makes it ask for a
 * shared one.
 */
function withSharedMemory(bytes: Uint8Array<ArrayBuffer>): Uint8Array<ArrayBuffer> {
  const { after, off, on } = SHARING;
  const start = bytes.findIndex((_, at) =>
    after.every((byte, index) => bytes[at + index] === byte),
  );
  const flags = start < 0 ? undefined : bytes[start + after.length];
  if (flags !== off && flags !== on) {
    const text =
      "This is not Beadwork's wasm file: it does not import a memory as that does. " +
      "Use the engine_bg.wasm that came with this package.";
    throw beadworkError("invalid_argument", "not_the_engine", text);
  }
  const copy = new Uint8Array(bytes);
  copy[start + after.length] = on;
  return copy;
}

/**
 * Compiles the engine once, for `init` in any number of workers. Only a `shared` module can use
 * threads.
 */
export async function compile(
  wasm: InitInput | Promise<InitInput>,
  { shared = false }: { shared?: boolean } = {},
): Promise<WebAssembly.Module> {
  const source = await wasm;
  if (source instanceof WebAssembly.Module) return source;
  const bytes = await bytesOf(source);
  return WebAssembly.compile(shared ? withSharedMemory(bytes) : bytes);
}
