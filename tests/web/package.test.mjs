import assert from "node:assert/strict";
import { test } from "node:test";
import init, { resolveSettings, settingsSchema, slice } from "beadwork";
import { box, outerWallBounds } from "./models.mjs";

await init();
const text = (bytes) => new TextDecoder().decode(bytes);

test("the package finds its own wasm in Node and slices", () => {
  const { file, summary, toolpath } = slice(box(20, 10, 5));
  assert.equal(summary.layers, 25);
  assert.deepEqual(summary.warnings, []);
  assert.deepEqual(outerWallBounds(text(file)), [100.225, 105.225, 119.775, 114.775]);
  assert.equal(toolpath.layerZ.at(-1), 5);
});

test("every move names its line of the G-code", () => {
  const { file, toolpath } = slice(box(5, 5, 1));
  const moveLines = text(file)
    .split("\n")
    .flatMap((line, index) => (line.startsWith("G1") ? [index + 1] : []));
  assert.deepEqual([...toolpath.lines], moveLines);
});

test("a list takes bytes, buffers and placed parts", () => {
  const bytes = box(10, 10, 1);
  const { file, toolpath } = slice([new Uint8Array(bytes).buffer, { bytes, placement: { x: 50 } }]);
  assert.deepEqual(new Set(toolpath.parts), new Set([0, 1]));
  assert.deepEqual(outerWallBounds(text(file)), [105.225, 105.225, 164.775, 114.775]);
});

test("an error has a code and names the file, and the engine goes on working", () => {
  assert.throws(() => slice({ bytes: Buffer.from("hello"), name: "note.txt" }), {
    code: "unknown_format",
    message: /^note\.txt /,
  });
  assert.equal(slice(box(5, 5, 1), { layerHeight: undefined }).summary.layers, 5);
});

test("presets fill in what is not given, and the schema describes it", () => {
  const settings = resolveSettings("slice", { machine: "ender-5", material: "PETG", temperature: { bed: 80 } });
  assert.deepEqual([settings.printer.height, settings.temperature.nozzle, settings.temperature.bed], [300, 240, 80]);
  assert.equal(settingsSchema("slice").properties.speed.properties.print.unit, "mm/s");
});
