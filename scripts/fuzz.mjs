// Runs libFuzzer on one reader: npm run fuzz -- READER [libFuzzer's flags]

import { mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { ask, root, run, stop, targetFolder } from "./lib/shell.mjs";

const FLAGS = [
  "-Cpasses=sancov-module",
  "-Cllvm-args=-sanitizer-coverage-level=4",
  ...["inline-8bit-counters", "pc-table", "trace-compares"].map(
    (kind) => `-Cllvm-args=-sanitizer-coverage-${kind}`,
  ),
  "-Cdebug-assertions",
];

const [reader = "", ...options] = process.argv.slice(2);
const readers = readdirSync(join(root, "fuzz/seeds"));
if (!readers.includes(reader))
  stop(`Name one of ${readers.join(", ")}: npm run fuzz -- mesh -max_total_time=300`);

const corpus = `fuzz/corpus/${reader}`;
for (const folder of [corpus, "fuzz/artifacts"]) mkdirSync(join(root, folder), { recursive: true });
// Naming the target keeps the flags away from build scripts, which are not linked with libFuzzer.
const target =
  ask("rustc", ["--print", "host-tuple"]) ?? stop("Install Rust from https://rustup.rs.");
const what = [
  "--manifest-path",
  "fuzz/Cargo.toml",
  "--example",
  "reader",
  "--release",
  "--target",
  target,
];
const fuzzer = ["-artifact_prefix=fuzz/artifacts/", ...options, corpus, `fuzz/seeds/${reader}`];
run("cargo", ["run", ...what, "--target-dir", join(targetFolder, "fuzz"), "--", ...fuzzer], {
  READER: reader,
  CARGO_ENCODED_RUSTFLAGS: FLAGS.join("\x1f"),
});
