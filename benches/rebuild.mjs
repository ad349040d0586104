// Times rebuilding a solid, and making a sleeve, in wasm on one thread: node benches/rebuild.mjs MODEL.stl

import { readFileSync } from "node:fs";
import { buildPackage } from "../scripts/lib/build.mjs";
import { stop } from "../scripts/lib/shell.mjs";
import { poissonSeconds, SETTINGS } from "./peers.mjs";
import { race, timed } from "./programs.mjs";

const model = readFileSync(
  process.argv[2] ?? stop("Name a model: node benches/rebuild.mjs MODEL.stl"),
);
buildPackage();
const {
  default: init,
  clearCache,
  decodeGcode,
  sleeveGcode,
  slice,
} = await import("../pkg/beadwork.js");
await init();

const gcode = slice(model, SETTINGS).file;
const times = await race(
  {
    "Slicing the model": timed(() => {
      clearCache();
      slice(model, SETTINGS);
    }),
    "A 300 mm sleeve with a 10 mm wall": timed(() => sleeveGcode({ length: 300, thickness: 10 })),
    "Rebuilding the solid": timed(() => decodeGcode(gcode, { output: "stl" })),
  },
  5,
);
for (const [job, { seconds }] of Object.entries(times))
  console.log(`${job}: ${seconds.toPrecision(2)} s`);
const cloud = decodeGcode(gcode, { output: "asc" }).file ?? stop("No points.");
console.log(`MeshLab's screened Poisson, timed once: ${poissonSeconds(cloud).toPrecision(2)} s`);
