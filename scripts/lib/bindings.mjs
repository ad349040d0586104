// wasm-bindgen's JavaScript serves one instance for good. The package needs a new one after a trap,
// so that code is made the body of a function, and the engine's exports call whichever instance is
// running.

import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SHARING } from "./wasm-file.mjs";

/** @type {(text: string, pattern: RegExp) => RegExpMatchArray} */
function found(text, pattern) {
  const match = text.match(pattern);
  if (!match) throw new Error(`wasm-bindgen's output has changed: it has no ${pattern}.`);
  return match;
}

/** @type {(text: string, pattern: RegExp) => string} */
const before = (text, pattern) => text.slice(0, found(text, pattern).index);

/** @type {(folder: string, name: string) => string} */
const read = (folder, name) => readFileSync(join(folder, name), "utf8");

/** @type {(folder: string, name: string, lines: string[]) => void} */
const write = (folder, name, lines) => writeFileSync(join(folder, name), `${lines.join("\n")}\n`);

/** @type {(code: string) => string[]} */
const functionsIn = (code) =>
  [...code.matchAll(/^export function (\w+)/gm)].map(([, name]) => name ?? "");

/**
 * Makes bindings.js, as package/bindings.d.ts describes it, of engine.js without its loader.
 * @param {string} folder with wasm-bindgen's output
 */
export function writeBindings(folder) {
  const code = before(read(folder, "engine.js"), /^async function __wbg_load/m);
  const [, initialPages] = found(code, /new WebAssembly\.Memory\(\{initial:(\d+)/);
  write(folder, "bindings.js", [
    `export const INITIAL_PAGES = ${initialPages};`,
    `export const SHARING = ${JSON.stringify(SHARING)};`,
    "export default function bind() {",
    code.replace(/^export |^\/\* @ts-self-types.*/gm, ""),
    `const functions = { ${functionsIn(code).join(", ")} };`,
    "return { imports: __wbg_get_imports, attach: __wbg_finalize_init, functions };",
    "}",
  ]);
}

/**
 * Replaces engine.js with functions that call the running instance, and drops its loader's types.
 * @param {string} folder with wasm-bindgen's output
 */
export function rewriteEntry(folder) {
  const offered = functionsIn(read(folder, "engine.js")).filter((name) => !name.startsWith("__"));
  write(folder, "engine.js", [
    'import { call } from "./instance.js";',
    ...offered.map((name) => `export function ${name}(...args) { return call("${name}", args); }`),
  ]);
  write(folder, "engine.d.ts", [
    before(read(folder, "engine.d.ts"), /^export type InitInput/m).trim(),
  ]);
  rmSync(join(folder, "engine_bg.wasm.d.ts"));
}
