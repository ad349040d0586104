// Finds or installs what the build and the tests need, and compiles the crate to wasm.
// Nothing here needs an npm package, since this is what installs them.

import { existsSync, readFileSync, renameSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import {
  ask,
  cache,
  onPath,
  root,
  run,
  runNpm,
  stop,
  targetFolder,
  unlessCurrent,
} from "./shell.mjs";

const WASM_TARGET = "wasm32-unknown-unknown";

export function installNpmPackages() {
  // A script inherits the flags of the npm that runs it, such as those of `npm pack --dry-run`.
  const flags = ["--include=dev", "--dry-run=false", "--global=false"];
  unlessCurrent("node_modules/.installed", ["package-lock.json"], () => runNpm(["ci", ...flags]));
}

/**
 * Only root installs system packages. Anyone else is told the command.
 * @param {string[]} packages
 * @param {string} otherwise what to do on a system that is not Debian
 */
function installDebianPackages(packages, otherwise) {
  const install = ["install", "-y", "--no-install-recommends", ...packages];
  if (!onPath("apt-get")) stop(otherwise);
  if (process.getuid?.() !== 0)
    stop(`${otherwise} Or, on Debian, run:\n\n  sudo apt-get ${install.join(" ")}`);
  run("apt-get", ["update"]);
  run("apt-get", install, { DEBIAN_FRONTEND: "noninteractive" });
}

/**
 * Threads need a standard library with atomics, which has to be built from its source.
 * @returns {{ cargo: string, env: Record<string, string> }} a Rust that has that source
 */
function wasmCompiler() {
  /** @param {string} rustc */
  const hasSource = (rustc) =>
    existsSync(join(ask(rustc, ["--print", "sysroot"]) ?? "", "lib/rustlib/src/rust/library"));
  const linker = "wasm-ld-22";
  const hasDebianRust = () => onPath(linker) && hasSource("/usr/bin/rustc");

  if (!hasSource("rustc") && !hasDebianRust()) ask("rustup", ["component", "add", "rust-src"]);
  const isDebians = ask("rustc", ["--print", "sysroot"]) === "/usr";
  if (hasSource("rustc") && !isDebians) return { cargo: "cargo", env: {} };

  // Where rustup cannot download, Debian's compiler does the job.
  if (!hasDebianRust()) {
    const addSource = "rustup component add rust-src";
    const otherwise = `Install Rust from https://rustup.rs, then run: ${addSource}.`;
    installDebianPackages(["rustc-web", "cargo-web", "rust-web-src", "lld-22"], otherwise);
  }
  return {
    cargo: "/usr/bin/cargo",
    env: { RUSTC: "/usr/bin/rustc", CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: linker },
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
    lock.match(/name = "wasm-bindgen"\s+version = "(.+)"/)?.[1] ??
    stop("Cargo.lock has no wasm-bindgen.");
  const folder = join(cache, `wasm-bindgen-${version}`);
  const path = join(folder, "bin", process.platform === "win32" ? `${program}.exe` : program);
  if (!existsSync(path)) {
    console.log("Building wasm-bindgen. This takes a few minutes, once.");
    run("cargo", [
      "install",
      "wasm-bindgen-cli",
      "--version",
      version,
      "--debug",
      "--force",
      "--root",
      folder,
    ]);
  }
  return path;
}

/** A folder of its own, or two compilers would keep rebuilding each other's work. */
const WASM_BUILD_FOLDER = join(targetFolder, "wasm");

/** Threads share one memory, which the package makes, and each sets up its own storage in it. */
const LINKER_FLAGS = [
  "--shared-memory",
  "--import-memory",
  `--max-memory=${2 ** 32}`,
  ...["__wasm_init_tls", "__tls_size", "__tls_align", "__tls_base"].map(
    (name) => `--export=${name}`,
  ),
];

const WASM_FLAGS = [
  "-Ctarget-feature=+simd128,+atomics,+bulk-memory,+mutable-globals",
  // With type arguments in their names, a profiler tells generic functions apart.
  "-Csymbol-mangling-version=v0",
  // Panic messages name source files. They should not tell where those lay.
  `--remap-path-prefix=${homedir()}=~`,
  ...LINKER_FLAGS.map((flag) => `-Clink-arg=${flag}`),
];

/**
 * @param {string[]} command
 * @param {{ env?: Record<string, string>, last?: string[] }} more of the environment, and of the arguments
 */
function cargoWasm(command, more) {
  const { cargo, env } = wasmCompiler();
  const what = [
    "--lib",
    "--locked",
    "--features",
    "js",
    "--profile",
    "wasm",
    "-Zbuild-std=std,panic_abort",
  ];
  run(
    cargo,
    [
      ...command,
      ...what,
      "--target",
      WASM_TARGET,
      "--target-dir",
      WASM_BUILD_FOLDER,
      ...(more.last ?? []),
    ],
    {
      ...env,
      ...more.env,
      // It lets a stable Rust build its standard library.
      RUSTC_BOOTSTRAP: "1",
      CARGO_ENCODED_RUSTFLAGS: WASM_FLAGS.join("\x1f"),
    },
  );
}

/**
 * The compiler's flags for the core. Whatever only the code behind a gate calls is unused there.
 */
export const CORE_ONLY = ["--cfg", "core_only", "--allow", "unused"];

const WASM_OUTPUT = join(WASM_BUILD_FOLDER, WASM_TARGET, "wasm");

/**
 * The flags of each kind of build. They are for this crate alone, so all share its dependencies.
 */
const CRATE_FLAGS = {
  whole: [],
  core: CORE_ONLY,
  quick: ["-Clto=thin", "-Ccodegen-units=128", `-Cincremental=${join(WASM_OUTPUT, "quick")}`],
};

/**
 * @param {keyof typeof CRATE_FLAGS} kind
 * @returns {string} the path of the library, built as wasm with SIMD and atomics
 */
export function buildWasm(kind) {
  const result = join(WASM_OUTPUT, `${kind}.wasm`);
  const build = () => {
    cargoWasm(["rustc", "--crate-type", "cdylib"], { last: ["--", ...CRATE_FLAGS[kind]] });
    // Cargo gives every kind the same name. Without that file, it cannot take one kind for another.
    renameSync(join(WASM_OUTPUT, "beadwork.wasm"), result);
    rmSync(join(WASM_OUTPUT, "deps/beadwork.wasm"), { force: true });
  };
  // Cargo goes by dates, and would spend minutes on a new copy of the same sources.
  const inputs = ["src", "build.rs", "Cargo.toml", "Cargo.lock"];
  unlessCurrent(`${result}.built`, inputs, build, [...WASM_FLAGS, ...CRATE_FLAGS[kind]]);
  return result;
}

/**
 * Runs the boundary's tests as wasm. They are small, so the crate is not optimised a second time.
 */
export function testWasm() {
  const quick = ["opt-level=0", "codegen-units=16"].flatMap((key) => [
    "--config",
    `profile.wasm.package.beadwork.${key}`,
  ]);
  // Tests would otherwise want a second standard library, one that unwinds.
  cargoWasm(["test", "-Zpanic-abort-tests", ...quick], {
    env: { CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUNNER: wasmBindgen("wasm-bindgen-test-runner") },
  });
}

/** @returns {string} the browser for tests: `CHROMIUM`, or one on the PATH */
export function chromium() {
  const find = () =>
    process.env.CHROMIUM ?? onPath("chromium", "chromium-browser", "google-chrome");
  const otherwise =
    "Install Chromium or Chrome, and set CHROMIUM to its path if it is not on the PATH.";
  if (!find()) installDebianPackages(["chromium"], otherwise);
  return find() ?? stop(otherwise);
}
