// The engine's core, which the page loads on a first visit, in pkg/core/.
//
// It is the same crate compiled with `--cfg core_only`, so wasm-bindgen gives it bindings of its
// own. The site is bundled with both sets, and each instance takes the one that fits its module.
// None of this is in the npm package.

import { existsSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { bindEngine, trimmed } from "./engine.mjs";
import { root, unlessCurrent } from "./shell.mjs";
import { buildWasm } from "./tools.mjs";
import { withMark } from "./wasm-file.mjs";

/** It lies in pkg/, so that building the package anew leaves no core of older sources. */
const FOLDER = join(root, "pkg/core");

/** The custom section by which a compiled module is known as the core. */
const MARK = "beadwork-core";

/** LZMA's level. Higher ones take longer and save next to nothing. */
const PACKING = 7;

/** As package/bindings.d.ts describes it, for either build. */
const BOTH_BINDINGS = `import bindWhole, { INITIAL_PAGES as WHOLE_PAGES } from "../bindings.js";
import bindCore, { INITIAL_PAGES as CORE_PAGES } from "./core-bindings.js";
export { SHARING } from "../bindings.js";
export const INITIAL_PAGES = Math.max(WHOLE_PAGES, CORE_PAGES);
export default (module) =>
  WebAssembly.Module.customSections(module, "${MARK}").length > 0 ? bindCore() : bindWhole();
`;

/** In place of www/engine/core-url.ts. */
const CORE_URL = 'export const coreUrl = new URL("engine_core.lzma", import.meta.url);\n';

/** The package must be built first. */
export function buildCore() {
  const compiled = buildWasm("core");
  unlessCurrent(join(FOLDER, ".built"), [compiled], () => {
    console.log("Building pkg/core/");
    rmSync(FOLDER, { recursive: true, force: true });
    const wasm = withMark(trimmed(bindEngine(compiled, FOLDER), FOLDER), MARK);
    writeFileSync(join(FOLDER, "engine_core.lzma"), packed(wasm));
    renameSync(join(FOLDER, "bindings.js"), join(FOLDER, "core-bindings.js"));
    writeFileSync(join(FOLDER, "both-bindings.js"), BOTH_BINDINGS);
    writeFileSync(join(FOLDER, "core-url.js"), CORE_URL);
  });
}

/** @param {Buffer} wasm */
function packed(wasm) {
  // On a first run it is not yet installed when this script is loaded.
  const { compress } = createRequire(import.meta.url)("lzma1");
  return compress(wasm, PACKING);
}

/** The imports that Vite redirects to give a site the core, if that has been built. */
export function coreAliases() {
  if (!existsSync(join(FOLDER, ".built"))) return [];
  return [
    { find: /^\.\/bindings\.js$/, replacement: join(FOLDER, "both-bindings.js") },
    { find: /^\.\/core-url$/, replacement: join(FOLDER, "core-url.js") },
  ];
}
