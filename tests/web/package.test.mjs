import assert from "node:assert/strict";
import { test } from "node:test";
import init, {
  arrangeModels,
  inspectBuild,
  isProject,
  layOnFace,
  openProject,
  orientModels,
  placeModels,
  resolveSettings,
  saveProject,
  settingsSchema,
  slice,
  splitModel,
} from "beadwork";
import { box, boxes, outerWallBounds } from "./models.mjs";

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
  const settings = resolveSettings("slice", {
    machine: "ender-5",
    material: "PETG",
    temperature: { bed: 80 },
  });
  assert.deepEqual(
    [settings.printer.height, settings.temperature.nozzle, settings.temperature.bed],
    [300, 240, 80],
  );
  assert.equal(settingsSchema("slice").properties.speed.properties.print.unit, "mm/s");
});

test("a build is split, oriented, arranged and inspected", () => {
  const posts = splitModel({
    bytes: boxes([4, 4, 30, 0, 0, 0], [6, 6, 20, 7, 0, 0]),
    name: "posts.obj",
  });
  assert.deepEqual(
    posts.map((post) => [post.name, post.placement.x]),
    [
      ["posts (1)", -4.5],
      ["posts (2)", 3.5],
    ],
  );
  const placed = (parts, placements) =>
    parts.map((part, index) => ({ ...part, placement: placements[index] }));
  const lying = placed(
    posts,
    orientModels(posts).map((placement) => ({ ...placement, x: 0, y: 0 })),
  );
  assert.deepEqual(
    placeModels(lying).map(({ max }) => Math.round(max[2])),
    [4, 6],
  );
  assert.deepEqual(
    inspectBuild(lying).map((faults) => faults.collidesWith),
    [[1], [0]],
  );
  assert.equal(slice(placed(lying, arrangeModels(lying))).summary.layers, 30);

  assert.equal(
    slice({ bytes: box(3, 4, 5), placement: layOnFace({}, [1, 0, 0]) }).summary.layers,
    15,
  );
  assert.throws(() => layOnFace({}, "down"), { code: "invalid_argument" });
});

test("a project opens as it was saved, and slices with its own settings", () => {
  const models = [
    { bytes: box(8, 8, 2), name: "a" },
    { bytes: box(5, 9, 3), name: "b" },
  ];
  const settings = {
    layerHeight: 0.1,
    parts: [{ placement: { x: -20 } }, { placement: { rotateZ: 30 }, walls: { count: 4 } }],
  };
  const file = saveProject(models, settings);
  assert.deepEqual([isProject(file), isProject(models[0])], [true, false]);
  const opened = openProject(file);
  assert.deepEqual(opened.settings, settings);
  for (const print of [slice(file), slice(opened.models, opened.settings)])
    assert.equal(text(print.file), text(slice(models, settings).file));
  assert.equal(slice(file, { layerHeight: 0.2 }).summary.layers, 15);
});
