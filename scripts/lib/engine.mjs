// From the compiler's wasm file to one that is ready to ship, with its JavaScript.
// The whole engine and its core both come this way.

import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeBindings } from "./bindings.mjs";
import { run, runPackage } from "./shell.mjs";
import { wasmBindgen } from "./tools.mjs";
import { withPlainMemory } from "./wasm-file.mjs";

/**
 * Runs wasm-bindgen, and leaves its output and bindings.js in `folder`.
 * @param {string} compiled the compiler's wasm file
 * @param {string} folder
 * @returns {Buffer} the wasm that goes with those bindings, with its functions' names
 */
export function bindEngine(compiled, folder) {
  const names = ["--out-dir", folder, "--out-name", "engine", "--omit-default-module-path"];
  run(wasmBindgen("wasm-bindgen"), ["--target", "web", ...names, compiled]);
  writeBindings(folder);
  return withPlainMemory(readFileSync(join(folder, "engine_bg.wasm")));
}

/**
 * Drops names, and functions that nothing calls. Sorting puts similar code side by side, where gzip
 * finds it. wasm-opt's optimising passes take a minute, and make the engine neither faster nor,
 * once gzipped, smaller.
 * @param {Buffer} wasm
 * @param {string} folder for a scratch file
 */
export function trimmed(wasm, folder) {
  const file = join(folder, "trimmed.wasm");
  writeFileSync(file, wasm);
  const passes = [
    "--remove-unused-module-elements",
    "--reorder-functions-by-name",
    "--strip-debug",
  ];
  runPackage("binaryen", "wasm-opt", [...passes, file, "-o", file]);
  const result = readFileSync(file);
  rmSync(file);
  return result;
}
