// The types of the file that scripts/lib/bindings.mjs makes of wasm-bindgen's output.

/** The size that the memory starts with, in pages of 64 KiB. */
export const INITIAL_PAGES: number;

/** In the wasm file, the byte `after` these says whether the memory is shared. */
export const SHARING: { after: number[]; on: number };

export interface Functions {
  [name: string]: (...args: never[]) => unknown;
  __startPool(helpers: number): void;
  __joinPool(): void;
  __stop(): void;
  __ranOutOfMemory(): boolean;
}

/** A new copy of the bindings, for one instance. */
export default function bind(): {
  imports(memory: WebAssembly.Memory): WebAssembly.Imports;
  attach(instance: WebAssembly.Instance, module: WebAssembly.Module): void;
  functions: Functions;
};
