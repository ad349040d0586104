import assert from "node:assert/strict";
import { test } from "node:test";
import init, { resolveLayers, resolveSettings, settingsSchema } from "beadwork";

await init();

test("layers resolve to values, their origins, and the keys that give the same", () => {
  const { values, origins, given } = resolveLayers("slice", {
    job: { walls: { count: 3 } },
    printer: [
      { machine: "ender-3", lineWidth: 0.5 },
      { lineWidth: 0.6, retraction: { speed: 45 } },
    ],
    filament: { material: "tpu" },
  });
  assert.deepEqual(
    [values.lineWidth, values.retraction.speed, values.retraction.length],
    [0.6, 20, 5],
  );
  assert.deepEqual(
    ["lineWidth", "retraction.speed", "walls.count", "infill.density"].map((path) => origins[path]),
    ["printer", "filament", "job", "defaults"],
  );
  assert.deepEqual(given, {
    machine: "ender-3",
    lineWidth: 0.6,
    material: "TPU",
    walls: { count: 3 },
  });
  assert.deepEqual(resolveSettings("slice", given), values);
});

test("a wrong value is refused with its setting, or without the check is returned as given", () => {
  const layers = { printer: { machine: "ender-3" }, job: { infill: { density: "lots" } } };
  assert.throws(
    () => resolveLayers("slice", layers),
    ({ code, detail }) => code === "invalid_setting" && detail.subject.setting === "infill.density",
  );
  const { values } = resolveLayers("slice", layers, { check: false });
  assert.deepEqual([values.infill.density, values.speed.print], ["lots", 50]);
});

test("a conflict comes with its id, its setting and its part", () => {
  assert.throws(
    () => resolveSettings("slice", { parts: [{}, { layerHeight: 0.42 }] }),
    ({ detail }) =>
      detail.subject.setting === "layerHeight" &&
      detail.subject.object === 1 &&
      /^settings\./.test(detail.id),
  );
});

test("what is no layer is named", () => {
  for (const [layers, message] of [
    [{ printr: {} }, /"printr".*printer/],
    [{ job: 5 }, /job must be an object/],
    [[], /layers must be an object/],
  ]) {
    assert.throws(() => resolveLayers("slice", layers), { code: "invalid_argument", message });
  }
});

test("the schema says which settings describe the printer or the filament", () => {
  const { gcode, temperature } = settingsSchema("slice").properties;
  assert.deepEqual(
    [gcode.properties.start, gcode.properties.pauses, temperature.properties.bed].map(
      ({ belongsTo }) => belongsTo,
    ),
    ["printer", undefined, "filament"],
  );
});
