// The npm package in pkg/, and the site in dist/.

import { copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root, run, runPackage, unlessCurrent } from "./shell.mjs";
import { cargoWasm, installNpmPackages, WASM_BUILD_FOLDER, WASM_TARGET, wasmBindgen } from "./tools.mjs";

export function buildPackage() {
  installNpmPackages();
  cargoWasm("build");
  const wasm = `${WASM_BUILD_FOLDER}/${WASM_TARGET}/release/beadwork.wasm`;
  unlessCurrent("pkg/.built", [wasm, "package", "package.json", "scripts/lib"], () => {
    console.log("Building pkg/");
    rmSync(join(root, "pkg"), { recursive: true, force: true });
    const names = ["--out-dir", "pkg", "--out-name", "engine", "--omit-default-module-path"];
    run(wasmBindgen("wasm-bindgen"), ["--target", "web", ...names, wasm]);
    runPackage("binaryen", "wasm-opt", ["-O2", "pkg/engine_bg.wasm", "-o", "pkg/engine_bg.wasm"]);
    runPackage("typescript", "tsc", ["-p", "package"]);
    writeManifest();
  });
}

function writeManifest() {
  const { name, version, description, license, type, engines } = JSON.parse(
    readFileSync(join(root, "package.json"), "utf8"),
  );
  const entry = { main: "./beadwork.js", types: "./beadwork.d.ts", files: ["*.js", "*.d.ts", "*.wasm", "LICENSE-*"] };
  writeFileSync(
    join(root, "pkg/package.json"),
    JSON.stringify({ name, version, description, license, type, engines, ...entry }, null, 2),
  );
  for (const file of ["LICENSE-MIT", "LICENSE-APACHE"]) copyFileSync(join(root, file), join(root, "pkg", file));
}

export function buildSite() {
  buildPackage();
  const inputs = ["pkg", "www", "index.html", "vite.config.ts", "package-lock.json"];
  unlessCurrent("dist/.built", inputs, () => runPackage("vite", "vite", ["build"]));
}
