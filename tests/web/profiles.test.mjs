import assert from "node:assert/strict";
import { test } from "node:test";
import init, { importProfile, slice } from "beadwork";
import { box } from "./models.mjs";

await init();
const bundle = `[print:Fine]
layer_height = 0.1
first_layer_height = 0.1
fuzzy_skin = all
[print:Draft]
layer_height = 0.3
`;
const files = [{ name: "bundle.ini", bytes: new TextEncoder().encode(bundle) }];

test("an imported preset slices, and says what it has lost", () => {
  const { settings, notCarried, presets, warnings } = importProfile(files, { print: "Fine" });
  assert.equal(slice(box(5, 5, 1), settings).summary.layers, 10);
  assert.deepEqual(notCarried, [
    { key: "fuzzy_skin", value: "all", reason: "Beadwork has no such setting." },
  ]);
  assert.deepEqual(presets, [{ kind: "print", names: ["Fine", "Draft"], chosen: "Fine" }]);
  assert.match(warnings.join(), /^The profile asks for fuzzy skin, [^.]+\.$/);
});

test("a wrong argument to importProfile is named", () => {
  assert.equal(importProfile(files).warnings.length, 2);
  assert.throws(() => importProfile(files, { print: 3 }), {
    code: "invalid_argument",
    message: /options\.print/,
  });
  assert.throws(() => importProfile([]), { code: "invalid_argument" });
});
