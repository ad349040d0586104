// The engine's core, called directly. Whatever it is asked, it gives what the whole engine gives or
// says that it lacks something. It never traps, and never does something else instead.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import init, * as whole from "beadwork";
import { decompress } from "lzma1";
import bind, { INITIAL_PAGES } from "../../pkg/core/both-bindings.js";
import { box, TABLE } from "./models.mjs";

await init();

const module = new WebAssembly.Module(
  decompress(readFileSync(new URL("../../pkg/core/engine_core.lzma", import.meta.url))),
);
const { imports, attach, functions: core } = bind(module);
const memory = new WebAssembly.Memory({ initial: INITIAL_PAGES, maximum: 1 << 16 });
attach(new WebAssembly.Instance(module, imports(memory)), module);

const BOX = box(9, 9, 3);
const GCODE = whole.slice(BOX).file;
const PROJECT = whole.saveProject(BOX);
const AMF = Buffer.from('<?xml version="1.0"?><amf></amf>');
const fileOf = (machine) => whole.slice(BOX, { machine }).file;

const isMissing = (error) => error.detail?.id === "engine.not_in_core";

test("the core slices for filament and reads G-code as the whole engine does", () => {
  const stl = whole.splitModel(BOX)[0].bytes;
  const supported = { support: { style: "tree" }, infill: { pattern: "gyroid" } };
  for (const job of [[stl], [TABLE, supported], [[TABLE, BOX], { material: "PETG" }]]) {
    assert.equal(Buffer.compare(core.slice(...job).file, whole.slice(...job).file), 0);
  }
  assert.deepEqual(core.decodeGcode(GCODE).summary, whole.decodeGcode(GCODE).summary);
  assert.deepEqual(core.placeModels(TABLE), whole.placeModels(TABLE));
});

test("the core says what it lacks, and goes on", () => {
  const calls = {
    resin: () => core.slice(BOX, { machine: "photon-s" }),
    powder: () => core.slice(BOX, { machine: "generic-lpbf" }),
    paste: () => core.slice(box(30, 30, 9), { machine: "ceramic-delta" }),
    deposition: () => core.slice(box(30, 30, 9), { machine: "generic-ded" }),
    "a printer of the catalogue": () => core.resolveSettings("slice", { machine: "creality-k1" }),
    "the same in layers": () =>
      core.resolveLayers("slice", { printer: { machine: "creality-k1" } }, { check: false }),
    "the list of printers": () => core.listPrinters(),
    "a container": () => core.slice(BOX, { gcode: { container: "bgcode" } }),
    "a JPG": () => core.slice(BOX, { gcode: { thumbnails: [{ format: "jpg" }] } }),
    "a 3MF": () => core.placeModels(PROJECT),
    "a PLY": () => core.slice(Buffer.from("ply\n")),
    "a STEP file": () => core.slice(Buffer.from("ISO-10303-21;\n")),
    "an AMF": () => core.slice(AMF),
    "a zip as G-code": () => core.decodeGcode(PROJECT),
    "telling a zip from G-code": () => core.isGcode(PROJECT),
    "telling a zip from layer images": () => core.isLayerImages(PROJECT),
    "binary G-code": () => core.decodeGcode(Buffer.from("GCDE\x01\0\0\0\0\0")),
    "layer images": () => core.decodeGcode(fileOf("photon-s")),
    "layer images in a zip": () => core.decodeGcode(fileOf("prusa-sl1")),
    "a CLI file": () => core.decodeGcode(fileOf("generic-lpbf")),
    "a firmware's planner": () => core.decodeGcode(GCODE, { motion: { planner: "klipper" } }),
    "a solid": () => core.decodeGcode(GCODE, { output: "stl" }),
    "a function that it does not export": () => core.__notInCore(),
  };
  for (const [name, call] of Object.entries(calls)) assert.throws(call, isMissing, name);
  assert.equal(Buffer.compare(core.slice(BOX).file, GCODE), 0);
});

/** Each choice of each setting, as settings that make only that choice. */
function choicesIn(schema) {
  if (!schema.properties)
    return schema.enum ?? (schema.type === "boolean" ? [!schema.default] : []);
  const under = ([key, inner]) => choicesIn(inner).map((choice) => ({ [key]: choice }));
  return Object.entries(schema.properties).flatMap(under);
}

test("no choice of a setting makes the core give another file than the whole engine", () => {
  const outcomeOf = (engine, settings) => {
    try {
      return Buffer.from(engine.slice(BOX, settings).file);
    } catch (error) {
      return isMissing(error) ? undefined : error.message;
    }
  };
  let compared = 0;
  for (const settings of choicesIn(whole.settingsSchema("slice"))) {
    const outcome = outcomeOf(core, settings);
    if (outcome === undefined) continue;
    assert.deepEqual(outcome, outcomeOf(whole, settings), JSON.stringify(settings));
    compared++;
  }
  assert.ok(compared > 100, `only ${compared} were compared`);
});
