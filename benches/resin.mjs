// Times resin slicing in wasm beside PrusaSlicer's native export, and compares their layers:
// node benches/resin.mjs MODEL.stl...

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { buildPackage } from "../scripts/lib/build.mjs";
import { ask, stop } from "../scripts/lib/shell.mjs";

const RUNS = 3;
const ONE_SLICE = "--one-slice";
/** The SL1's display has the same pixels as the Photon S's. */
const PRUSA_SETTINGS = `printer_technology = SLA
bed_shape = 0x0,120.96x0,120.96x68.04,0x68.04
display_width = 120.96
display_height = 68.04
layer_height = 0.05
initial_layer_height = 0.05
supports_enable = 0
pad_enable = 0
`;

async function engine() {
  const beadwork = await import("../pkg/beadwork.js");
  await beadwork.default();
  return beadwork;
}

/**
 * Runs a program from its start to its end, so that both sides pay for starting up, reading and writing.
 * @param {string} program
 * @param {string[]} args
 * @returns {{ seconds: number, printed: string }} the median time
 */
function time(program, args) {
  const runs = Array.from({ length: RUNS }, () => {
    const start = performance.now();
    const printed = execFileSync(program, args, { encoding: "utf8" });
    return { seconds: (performance.now() - start) / 1000, printed };
  });
  return runs.sort((a, b) => a.seconds - b.seconds)[RUNS >> 1] ?? stop("No runs.");
}

/**
 * @param {import("beadwork").LayerImages} ours
 * @param {import("beadwork").LayerImages} theirs
 * @returns {number} the pixels that both light, in percent of those that either does
 */
function agreement(ours, theirs) {
  let [both, either] = [0, 0];
  for (let index = 0; index < Math.max(ours.layers, theirs.layers); index++) {
    /** @param {import("beadwork").LayerImages} images */
    const layer = (images) =>
      index < images.layers ? images.layer(index) : new Uint8Array(ours.columns * ours.rows);
    const [a, b] = [layer(ours), layer(theirs)];
    for (let pixel = 0; pixel < a.length; pixel++) {
      both += ((a[pixel] ?? 0) & (b[pixel] ?? 0)) >> 7;
      either += ((a[pixel] ?? 0) | (b[pixel] ?? 0)) >> 7;
    }
  }
  return (100 * both) / either;
}

/** @param {string[]} models */
async function compare(models) {
  if (models.length === 0) stop("Name at least one STL file: node benches/resin.mjs MODEL.stl");
  if (ask("prusa-slicer", ["--help"]) === undefined)
    stop("This benchmark needs prusa-slicer on the PATH.");
  buildPackage();
  const { openLayerImages } = await engine();
  const folder = mkdtempSync(join(tmpdir(), "beadwork-"));
  const [profile, ours, theirs] = [
    join(folder, "sl1.ini"),
    join(folder, "ours"),
    join(folder, "theirs.sl1"),
  ];
  writeFileSync(profile, PRUSA_SETTINGS);

  console.log(`Node ${process.version}, ${cpus()[0]?.model}, median of ${RUNS}\n`);
  console.log(
    "| Model | Machine | Beadwork | Peak memory | PrusaSlicer | Times as fast | Lit pixels that agree |",
  );
  console.log("|---|---|---|---|---|---|---|");
  for (const model of models) {
    const prusa = time("prusa-slicer", [
      "--export-sla",
      "--load",
      profile,
      "--center",
      "60.48,34.02",
      "-o",
      theirs,
      model,
    ]);
    for (const machine of ["photon-s", "prusa-sl1"]) {
      const { seconds, printed } = time(process.execPath, [
        fileURLToPath(import.meta.url),
        ONE_SLICE,
        model,
        machine,
        ours,
      ]);
      const agreed = () =>
        agreement(openLayerImages(readFileSync(ours)), openLayerImages(readFileSync(theirs)));
      const cells = [
        basename(model),
        machine,
        `${seconds.toFixed(2)} s`,
        `${printed.trim()} MB`,
        `${prusa.seconds.toFixed(2)} s`,
        (prusa.seconds / seconds).toFixed(1),
        machine === "prusa-sl1" ? `${agreed().toFixed(2)}%` : "",
      ];
      console.log(`| ${cells.join(" | ")} |`);
    }
  }
  rmSync(folder, { recursive: true });
}

const [first, model = "", machine, output = ""] = process.argv.slice(2);
if (first === ONE_SLICE) {
  const settings = /** @type {import("beadwork").Settings} */ ({ machine });
  writeFileSync(output, (await engine()).slice(readFileSync(model), settings).file);
  console.log(Math.round(process.resourceUsage().maxRSS / 1024));
} else {
  await compare(process.argv.slice(2).map((path) => resolve(path)));
}
