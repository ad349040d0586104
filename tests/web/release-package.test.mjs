// The package keeps the exports, the types and the results of release f94b90a, and opens its
// projects. Results may have further keys.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import init, * as beadwork from "beadwork";
import { root } from "../../scripts/lib/shell.mjs";
import { box, boxes } from "./models.mjs";
import { assertIncludes, released, releasedJson } from "./release.mjs";

await init();
const tile = box(10, 10, 2);

/** The name of each key's class, as result.json has them. */
const classesOf = (result) =>
  Object.fromEntries(
    Object.entries(result).map(([key, value]) => [key, value?.constructor.name ?? value]),
  );

/** Takes the keys of each class, with spaces between. */
function assertClasses(result, keysByClass) {
  const pairs = Object.entries(keysByClass).flatMap(([name, keys]) =>
    keys.split(" ").map((key) => [key, name]),
  );
  assertIncludes(classesOf(result), Object.fromEntries(pairs));
}

const MESH = { Float32Array: "positions", Uint32Array: "indices", Array: "min max" };

test("every export is still there", () => {
  const kindOf = (name) => (name === "wasmUrl" ? URL : Function);
  const lost = releasedJson("exports.json").filter(
    (name) => !(beadwork[name] instanceof kindOf(name)),
  );
  assert.deepEqual(lost, []);
});

test("a TypeScript program written against the release compiles", () => {
  const folder = join(root, "node_modules/typescript");
  const { bin } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const line = [join(folder, bin.tsc), "-p", join(root, "tests/release/types")];
  const { status, stdout, stderr } = spawnSync(process.execPath, line, { encoding: "utf8" });
  assert.equal(status, 0, stdout + stderr);
});

test("a slice has every key that it had, of the same class", () => {
  const stages = new Set();
  const print = beadwork.slice(tile, {}, { onProgress: (_done, stage) => stages.add(stage) });
  const expected = releasedJson("result.json");
  assertIncludes(classesOf(print.summary), expected.summary);
  assertIncludes(classesOf(print.toolpath), expected.toolpath);
  assertIncludes(classesOf(print), {
    file: "Uint8Array",
    extension: "String",
    supports: null,
    elevations: "Array",
  });
  assertClasses(print.summary.roles[0], { String: "role", Number: "seconds filamentMm" });
  assertClasses(print.summary.steps[0], { String: "stage", Number: "seconds" });
  assertClasses(print.summary.pores, { Number: "porosityPercent sizeMm" });
  assert.ok(stages.has("writing"));
});

test("warnings are sentences, and errors have a name, a code and a message", () => {
  const { warnings } = beadwork.slice(released("resin.3mf")).summary;
  assert.ok(warnings.length > 0 && warnings.every((warning) => typeof warning === "string"));
  const calls = {
    empty_file: () => beadwork.slice(new Uint8Array()),
    truncated_file: () => beadwork.openProject(released("filament.3mf").subarray(0, 900)),
    unknown_format: () => beadwork.slice(Buffer.from("hello")),
    malformed_file: () => beadwork.parseSettings(Buffer.from("[1]")),
    limit_exceeded: () => beadwork.checkFileSize("large.stl", 2 ** 40, "model"),
    unknown_setting: () => beadwork.slice(tile, { layerHieght: 0.1 }),
    invalid_setting: () => beadwork.resolveSettings("slice", { layerHeight: 90 }),
    invalid_argument: () => beadwork.slice(5),
    does_not_fit: () => beadwork.slice(box(900, 10, 2)),
    nothing_to_print: () => beadwork.slice(box(0.01, 0.01, 0.01)),
  };
  for (const [code, call] of Object.entries(calls))
    assert.throws(call, { name: "BeadworkError", code, message: /\w/ });
});

test("decoding, sleeves and checks have every key that they had", () => {
  const { file } = beadwork.slice(tile);
  const decoded = beadwork.decodeGcode(file, { output: "stl" });
  assertIncludes(classesOf(decoded.toolpath), releasedJson("result.json").toolpath);
  assertClasses(decoded, { Uint8Array: "file" });
  assertClasses(decoded.mesh, MESH);
  assertClasses(decoded.summary, {
    Number: "layers skippedCommands",
    String: "slicer",
    Array: "plates",
    Object: "skipped",
  });
  assert.deepEqual([beadwork.isGcode(file), beadwork.isGcode(tile)], [true, false]);

  const sleeve = beadwork.sleeveGcode({ diameter: 20, length: 15 }, { relief: tile });
  assertClasses(sleeve.summary, { Number: "layers stepsPerMm stepsPerDegree" });
  assertClasses(sleeve.toolpath.mandrel, { Number: "diameter firstLayerZ" });
  const deviation = { ...MESH, Float32Array: "positions distances", Number: "meanMm lostPercent" };
  assertClasses(beadwork.checkPrint(tile), deviation);
  assertClasses(beadwork.engineInfo(), { Number: "threads memoryBytes" });
});

test("the other machines' results have every key that they had", () => {
  const resin = beadwork.slice(tile, { machine: "photon-s", support: { style: "tree" } });
  assert.deepEqual(
    [resin.extension, resin.elevations, beadwork.isLayerImages(resin.file)],
    ["photons", [6], true],
  );
  assertClasses(resin.summary, { Number: "resinMl", Array: "islands" });
  assertClasses(resin.supports, MESH);
  const images = beadwork.openLayerImages(resin.file);
  const numbers =
    "layers columns rows pixelWidth pixelHeight layerHeight exposure bottomExposure bottomLayers";
  assertClasses(images, { String: "format", Number: `${numbers} seconds resinMl` });
  assert.equal(images.layer(0).length, images.columns * images.rows);
  assertClasses(beadwork.slice(tile, { machine: "generic-lpbf" }).summary, { Number: "scanMm" });
  assertClasses(beadwork.slice(box(40, 40, 6), { machine: "ceramic-delta" }).summary, {
    Number: "volumeMl",
  });
});

test("the functions for builds and profiles have every key that they had", () => {
  const { placement } = releasedJson("settings.json").slice.generic;
  const [placed] = beadwork.placeModels(box(0.02, 0.02, 0.02));
  assertClasses(placed, { ...MESH, Array: "min max matrix" });
  assertIncludes(placed, { placement, likelyUnit: { name: "metres", scale: 100000 } });
  const parts = beadwork.splitModel(boxes([4, 4, 4, 0, 0, 0], [4, 4, 4, 9, 0, 0]));
  assertClasses(parts[1], { Uint8Array: "bytes", String: "name" });
  assertIncludes(beadwork.inspectBuild(parts)[1], { beyondMm: 0, collidesWith: [] });
  const turned = [...beadwork.orientModels(parts), ...beadwork.arrangeModels(parts)];
  for (const each of [parts[1].placement, beadwork.layOnFace(undefined, [1, 0, 0]), ...turned]) {
    assertIncludes(classesOf(each), classesOf(placement));
  }
  const withCell = beadwork.saveProject(tile, { machine: "photon-s" }, { cell: tile });
  assertClasses(beadwork.openProject(withCell).cell, { Uint8Array: "bytes", String: "name" });

  const profile = beadwork.importProfile(
    Buffer.from("[print:Fine]\nlayer_height = 0.1\nno_such_key = 7\n"),
  );
  const presets = [{ kind: "print", names: ["Fine"], chosen: "Fine" }];
  assertIncludes(profile, { settings: { layerHeight: 0.1 }, presets, warnings: [] });
  assertClasses(profile.notCarried[0], { String: "key value reason" });
  assert.deepEqual(beadwork.parseSettings(Buffer.from('{"a": 1, // note\n}'), "a.json"), { a: 1 });
});

for (const [name, expected] of Object.entries(releasedJson("projects.json"))) {
  test(`the stored project ${name} opens whole, and prints as it did`, () => {
    assert.ok(beadwork.isProject(released(name)));
    const { models, settings, warnings } = beadwork.openProject(released(name));
    assert.deepEqual([models.map((model) => model.name), warnings], [expected.names, []]);
    assertIncludes(settings, expected.settings);
    for (const { summary } of [beadwork.slice(released(name)), beadwork.slice(models, settings)]) {
      assert.equal(summary.layers, expected.layers);
      // Paths may improve, but a lost setting or part changes the filament by far more.
      assert.ok(Math.abs(summary.filamentMm - expected.filamentMm) <= expected.filamentMm * 0.02);
    }
  });
}
