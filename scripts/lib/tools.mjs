// Finds or installs what the build and the tests need.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ask, cache, onPath, root, run, runNpm, stop, unlessCurrent } from "./shell.mjs";

export const WASM_TARGET = "wasm32-unknown-unknown";

export function installNpmPackages() {
  unlessCurrent("node_modules/.installed", ["package-lock.json"], () => runNpm(["ci", "--include=dev"]));
}

/**
 * Only root installs system packages. Anyone else is told the command.
 * @param {string[]} packages
 * @param {string} otherwise what to do on a system that is not Debian
 */
function installDebianPackages(packages, otherwise) {
  const install = ["install", "-y", "--no-install-recommends", ...packages];
  if (!onPath("apt-get")) stop(otherwise);
  if (process.getuid?.() !== 0) stop(`${otherwise} Or, on Debian, run:\n\n  sudo apt-get ${install.join(" ")}`);
  run("apt-get", ["update"]);
  run("apt-get", install, { DEBIAN_FRONTEND: "noninteractive" });
}

/** @returns {{ cargo: string, flags: string[], env: Record<string, string> }} a Rust that can target wasm */
function wasmCompiler() {
  const hasTarget = () => existsSync(ask("rustc", ["--print", "target-libdir", "--target", WASM_TARGET]) ?? "");
  const linker = "wasm-ld-22";
  const hasDebianRust = () =>
    onPath(linker) &&
    existsSync(join(ask("/usr/bin/rustc", ["--print", "sysroot"]) ?? "", "lib/rustlib/src/rust/library"));

  if (!hasTarget() && !hasDebianRust()) ask("rustup", ["target", "add", WASM_TARGET]);
  if (hasTarget()) return { cargo: "cargo", flags: [], env: {} };

  // Where rustup cannot download, Debian's compiler builds the standard library from its source.
  if (!hasDebianRust()) {
    const otherwise = `Install Rust from https://rustup.rs, then run: rustup target add ${WASM_TARGET}.`;
    installDebianPackages(["rustc-web", "cargo-web", "rust-web-src", "lld-22"], otherwise);
  }
  return {
    cargo: "/usr/bin/cargo",
    flags: ["-Zbuild-std=std,panic_abort"],
    env: { RUSTC: "/usr/bin/rustc", RUSTC_BOOTSTRAP: "1", CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: linker },
  };
}

/**
 * A program of wasm-bindgen, in exactly the version of its crate.
 * @param {"wasm-bindgen" | "wasm-bindgen-test-runner"} program
 * @returns {string}
 */
export function wasmBindgen(program) {
  const lock = readFileSync(join(root, "Cargo.lock"), "utf8");
  const version =
    lock.match(/name = "wasm-bindgen"\s+version = "(.+)"/)?.[1] ?? stop("Cargo.lock has no wasm-bindgen.");
  const folder = join(cache, `wasm-bindgen-${version}`);
  const path = join(folder, "bin", process.platform === "win32" ? `${program}.exe` : program);
  if (!existsSync(path)) {
    console.log("Building wasm-bindgen. This takes a few minutes, once.");
    run("cargo", ["install", "wasm-bindgen-cli", "--version", version, "--debug", "--force", "--root", folder]);
  }
  return path;
}

/** A folder of its own, or the two compilers would keep rebuilding each other's work. */
export const WASM_BUILD_FOLDER = "target/wasm";

/**
 * Builds or tests the library as wasm with SIMD.
 * @param {"build" | "test"} command
 */
export function cargoWasm(command) {
  const { cargo, flags, env } = wasmCompiler();
  const where = ["--target", WASM_TARGET, "--target-dir", WASM_BUILD_FOLDER];
  run(cargo, [command, "--release", "--locked", "--lib", "--features", "js", ...where, ...flags], {
    ...env,
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS: "-Ctarget-feature=+simd128",
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUNNER: wasmBindgen("wasm-bindgen-test-runner"),
  });
}

/** @returns {string} the browser for tests: `CHROMIUM`, or one on the PATH */
export function chromium() {
  const find = () => process.env.CHROMIUM ?? onPath("chromium", "chromium-browser", "google-chrome");
  const otherwise = "Install Chromium or Chrome, and set CHROMIUM to its path if it is not on the PATH.";
  if (!find()) installDebianPackages(["chromium"], otherwise);
  return find() ?? stop(otherwise);
}
