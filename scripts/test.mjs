// `npm test`: the tests in Rust, then those in wasm, then those of the package and the page.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { buildSite } from "./lib/build.mjs";
import { root, run } from "./lib/shell.mjs";
import { chromium, testWasm } from "./lib/tools.mjs";

buildSite();
run("cargo", ["test", "--locked"]);
// Real models and G-code are not in the project, so the tests that read them are marked as ignored.
if (process.env.BEADWORK_CORPUS)
  run("cargo", ["test", "--locked", "--lib", "--test", "engine", "--", "--ignored"]);
else console.log("The ignored tests are skipped, because BEADWORK_CORPUS is not set.");
testWasm();
const tests = readdirSync(join(root, "tests/web")).filter((name) => name.endsWith(".test.mjs"));
// One browser at a time: without a GPU, each takes every core.
const flags = ["--test", "--test-concurrency=1", "--test-reporter=spec"];
run(process.execPath, [...flags, ...tests.map((name) => `tests/web/${name}`)], {
  CHROMIUM: chromium(),
});
