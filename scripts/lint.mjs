// Checks formatting, lints and types, in Rust and in TypeScript, and that the docs are current.

import { buildPackage } from "./lib/build.mjs";
import { run, runPackage } from "./lib/shell.mjs";
import { CORE_ONLY } from "./lib/tools.mjs";

const FUZZER = ["--manifest-path", "fuzz/Cargo.toml"];

// The page's types come from the built package.
buildPackage();
run("cargo", ["fmt", "--all", "--check"]);
run("cargo", ["fmt", ...FUZZER, "--check"]);
run("cargo", ["clippy", "--locked", "--all-targets", "--all-features", "--", "-D", "warnings"]);
run("cargo", [
  "clippy",
  "--locked",
  "--lib",
  "--features",
  "js",
  "--",
  ...CORE_ONLY,
  "-D",
  "warnings",
]);
run("cargo", [
  "clippy",
  ...FUZZER,
  "--all-targets",
  "--target-dir",
  "target",
  "--",
  "-D",
  "warnings",
]);
runPackage("@biomejs/biome", "biome", ["ci", "--error-on-warnings"]);
runPackage("typescript", "tsc", []);
run(process.execPath, ["scripts/settings-reference.mjs", "--check"]);
