// Times the wasm build on one thread beside other programs, in one run: npm run bench -- MODEL.stl...

import { readFileSync } from "node:fs";
import { cpus } from "node:os";
import { basename, resolve } from "node:path";
import { buildPackage } from "../scripts/lib/build.mjs";
import { stop } from "../scripts/lib/shell.mjs";
import { curaWasm, gcodePreview, poissonSeconds, SETTINGS } from "./peers.mjs";

const RUNS = 5;

const models = process.argv.slice(2).map((path) => resolve(process.env.INIT_CWD ?? ".", path));
if (models.length === 0) stop("Name at least one binary STL file: npm run bench -- MODEL.stl");

buildPackage();
const { default: init, slice, decodeGcode, sleeveGcode } = await import("../pkg/beadwork.js");
await init();

/**
 * @param {() => unknown} work
 * @returns {Promise<number>} the median time in seconds
 */
async function time(work) {
  const seconds = [];
  for (let run = 0; run < RUNS; run++) {
    const start = performance.now();
    await work();
    seconds.push((performance.now() - start) / 1000);
  }
  return seconds.sort((a, b) => a - b)[RUNS >> 1] ?? Number.NaN;
}

/** @type {(job: string, ours: number, against: string, theirs: number) => void} */
const report = (job, ours, against, theirs) =>
  console.log(
    `| ${job} | ${ours.toFixed(3)} s | ${against} | ${theirs.toFixed(2)} s | ${(theirs / ours).toFixed(1)} |`,
  );

console.log(`Node ${process.version}, ${cpus()[0]?.model}, median of ${RUNS}\n`);
console.log("| Job | Beadwork | Against | Its time | Times as fast |\n|---|---|---|---|---|");
for (const path of models) {
  const [name, bytes] = [basename(path), readFileSync(path)];
  const slicing = await time(() => slice(bytes, SETTINGS));
  report(
    "A 300 mm sleeve with a 10 mm wall",
    await time(() => sleeveGcode({ length: 300, thickness: 10 })),
    `our slice of ${name}`,
    slicing,
  );
  report(`Slice ${name}`, slicing, "cura-wasm", await time(curaWasm(bytes)));
  const gcode = slice(bytes, SETTINGS).file;
  report(
    `Decode its ${(gcode.length / 1e6).toFixed(1)} MB`,
    await time(() => decodeGcode(gcode)),
    "gcode-preview",
    await time(gcodePreview(gcode)),
  );
  const cloud = decodeGcode(gcode, { output: "asc" }).file ?? stop("No points.");
  report(
    "Rebuild its solid",
    await time(() => decodeGcode(gcode, { output: "stl" })),
    "Poisson, once",
    poissonSeconds(cloud),
  );
}
