// The npm package in pkg/, and the site in dist/.
// Each step is skipped if its inputs are those that it was last done with.

import { copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { rewriteEntry } from "./bindings.mjs";
import { buildCore } from "./core.mjs";
import { bindEngine, trimmed } from "./engine.mjs";
import { root, runPackage, unlessCurrent } from "./shell.mjs";
import { buildWasm, installNpmPackages } from "./tools.mjs";

const PACKAGE = join(root, "pkg");

/** For a short wait after each edit, and not for the best engine. The site then has no core. */
const IS_QUICK = process.argv.includes("--quick");

export function buildPackage() {
  installNpmPackages();
  const compiled = buildWasm(IS_QUICK ? "quick" : "whole");
  unlessCurrent("pkg/.built", [compiled, "package", "package.json", "scripts/lib"], () => {
    console.log("Building pkg/");
    rmSync(PACKAGE, { recursive: true, force: true });
    const wasm = bindEngine(compiled, PACKAGE);
    rewriteEntry(PACKAGE);
    // With its functions' names, for a profiler: `init` takes it in place of engine_bg.wasm.
    writeFileSync(join(PACKAGE, "engine_named.wasm"), wasm);
    writeFileSync(join(PACKAGE, "engine_bg.wasm"), trimmed(wasm, PACKAGE));
    runPackage("typescript", "tsc", ["-p", "package"]);
    copyFileSync(join(root, "package/bindings.d.ts"), join(PACKAGE, "bindings.d.ts"));
    writeManifest();
  });
}

/** Makes pkg/ a package by itself. */
function writeManifest() {
  const { name, version, description, license, type, engines } = JSON.parse(
    readFileSync(join(root, "package.json"), "utf8"),
  );
  const files = ["*.js", "*.d.ts", "engine_bg.wasm", "LICENSE-*", "!core"];
  const entry = { main: "./beadwork.js", types: "./beadwork.d.ts", files };
  writeFileSync(
    join(PACKAGE, "package.json"),
    JSON.stringify({ name, version, description, license, type, engines, ...entry }, null, 2),
  );
  for (const file of ["LICENSE-MIT", "LICENSE-APACHE"])
    copyFileSync(join(root, file), join(PACKAGE, file));
}

export function buildSite() {
  buildPackage();
  if (!IS_QUICK) buildCore();
  const inputs = [
    "pkg",
    "www",
    "index.html",
    "vite.config.ts",
    "scripts/site",
    "package-lock.json",
  ];
  unlessCurrent("dist/.built", inputs, () => runPackage("vite", "vite", ["build"]));
}
