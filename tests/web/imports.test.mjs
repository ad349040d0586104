// Imports point one way. In Rust, the top folders follow one order, no module reaches another
// through lib.rs, and the files and sub-folders of a folder form no circle. A module may use the
// items of its own mod.rs, and test code may use anything. In TypeScript there is no circle either.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "../../scripts/lib/shell.mjs";
import { checkRust } from "./imports/rust.mjs";
import { checkTypeScript, typeScriptImports } from "./imports/typescript.mjs";

/** A folder of src/ may import those on earlier lines. Those on one line are strangers. */
const ORDER = [
  ["geometry"],
  ["message"],
  ["io"],
  ["work"],
  ["settings"],
  ["scene"],
  ["toolpath"],
  ["formats", "section"],
  ["filament", "resin", "powder", "sleeve", "gcode", "rebuild"],
  ["api"],
  ["build"],
  ["wasm", "command"],
];

/** The text of each file, by its path below the folder. */
function filesIn(folder, pattern) {
  const names = readdirSync(join(root, folder), { recursive: true }).filter((name) =>
    pattern.test(name),
  );
  const read = (name) => readFileSync(join(root, folder, name), "utf8").replaceAll("\r", "");
  return Object.fromEntries(names.map((name) => [name.replaceAll("\\", "/"), read(name)]));
}

const assertNone = (faults) => assert.ok(faults.length === 0, `\n${faults.join("\n")}`);

test("the imports of the crate point one way", () => {
  const files = filesIn("src", /\.rs$/);
  assertNone(checkRust(files, ORDER));
  assert.ok(checkRust(files, ORDER.toReversed()).length > 100, "The imports were not found.");
});

for (const folder of ["www", "package"]) {
  test(`the imports of ${folder} point one way`, () => {
    const files = filesIn(folder, /\.tsx?$/);
    assertNone(checkTypeScript(files));
    assert.ok(typeScriptImports(files).length > 3, "The imports were not found.");
  });
}

/** A made-up crate that keeps the rule. */
const CRATE = {
  "lib.rs": "mod low; mod left; mod right; pub use low::Point;",
  "low.rs": "pub struct Point;",
  "right.rs": "use crate::low::Point;",
  "left/mod.rs":
    "mod a; mod b; mod deep; #[cfg(test)] mod tests; pub use a::A; pub use b::*; pub struct Shared;",
  "left/a.rs": "use super::{Shared, b::B}; pub struct A;",
  "left/b.rs": "use crate::low::{self, Point}; use super::deep::c::C; pub struct B;",
  "left/deep/mod.rs": "pub mod c;",
  "left/deep/c.rs": "use super::super::Shared; pub struct C;",
  "left/tests.rs": "use super::*; use crate::Point;",
};

/** The first line of each fault, after code is added to one file of the made-up crate. */
function faultsWith(file, code) {
  const faults = checkRust({ ...CRATE, [file]: `${CRATE[file]}\n${code}` }, [
    ["low"],
    ["left", "right"],
  ]);
  return faults.map((fault) => fault.split("\n")[0]);
}

test("in Rust, comments, strings, test code and a module's own parent break no rule", () => {
  for (const code of [
    "",
    "// use crate::right::R;\n/* crate::Point */",
    'const A: char = \'"\'; const B: &str = "crate::Point"; const C: &str = r#"" crate::Point"#;',
    "#[cfg(test)]\nmod tests { use super::*; fn f() { crate::right::r(); } }",
    "#[cfg(all(test, unix))]\nuse crate::{Point, right::R};",
    "pub(in crate::left) fn f<'a>(_: &'a super::Shared) {}",
    "mod inline { use super::B; }",
  ]) {
    assert.deepEqual(faultsWith("left/b.rs", code), [], code);
  }
});

test("in Rust, each way to break the rule is found", () => {
  const circle = "circle: left/a > left/b > left/a";
  for (const [file, code, fault] of [
    ["low.rs", "use crate::left::A;", "order: low.rs uses crate::left::A"],
    ["right.rs", "fn f() { crate::left::A::new(); }", "order: right.rs uses crate::left::A::new"],
    [
      "right.rs",
      "#[cfg(test)]\nfn t() {}\nuse crate::{low, left::{A as B}};",
      "order: right.rs uses crate::left::A",
    ],
    [
      "low.rs",
      "macro_rules! m { () => { $crate::right::r() } }",
      "order: low.rs uses crate::right::r",
    ],
    ["left/a.rs", "use crate::Point;", "through lib.rs: left/a.rs uses crate::Point"],
    ["left/mod.rs", "use super::Point;", "through lib.rs: left/mod.rs uses super::Point"],
    ["left/a.rs", "use super::super::low;", "through lib.rs: left/a.rs uses super::super::low"],
    ["left/a.rs", "use super::*;", "hides what it uses: left/a.rs uses super::*"],
    ["left/b.rs", "use super::a::A;", circle],
    ["left/b.rs", "use super::A;", circle],
    ["left/b.rs", "use crate::left; fn f(_: left::A) {}", circle],
    ["left/deep/c.rs", "use crate::left::B;", "circle: left/b > left/deep > left/b"],
    ["left/deep/mod.rs", "use super::a;", "circle: left/a > left/b > left/deep > left/a"],
  ]) {
    assert.deepEqual(faultsWith(file, code), [fault], code);
  }
  assert.deepEqual(checkRust({ "lib.rs": "mod stray;", "stray.rs": "" }, []), [
    "order: stray has no place in it",
  ]);
});

test("in TypeScript, circles among files and among folders are found, in any form of import", () => {
  const files = {
    "main.ts": 'import { a } from "./ui/a";\nimport "./style.css";',
    "ui/a.tsx": 'import {\n  b,\n} from "./b.js";\nimport { s } from "../state/s";',
    "ui/b.ts": '// import { a } from "./a";',
    "state/s.ts": "",
  };
  const faultsOf = (change) =>
    checkTypeScript({ ...files, ...change }).map((fault) => fault.split("\n")[0]);
  assert.deepEqual(faultsOf({}), []);
  for (const code of [
    'import type { A } from "./a";',
    'export * from "./a";',
    'await import("./a");',
    'import "./a";',
  ]) {
    assert.deepEqual(
      faultsOf({ "ui/b.ts": code }),
      ["circle: ui/a.tsx > ui/b.ts > ui/a.tsx"],
      code,
    );
  }
  assert.deepEqual(faultsOf({ "state/other.ts": 'import { b } from "../ui/b";' }), [
    "circle: state > ui > state",
  ]);
});
