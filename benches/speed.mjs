// Times Beadwork beside other programs, in one run, and prints the tables of docs/figures.md.

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { buildPackage } from "../scripts/lib/build.mjs";
import { root, run, stop } from "../scripts/lib/shell.mjs";
import { closeHosts, inChromium, inNewChromium, inNode } from "./hosts.mjs";
import { curaEngine, curaWasm, gcodePreview, prusaSlicer, SETTINGS } from "./peers.mjs";
import { race, sideBySide, timed, timeProgram, timesAsFast } from "./programs.mjs";
import { subdivided } from "./subdivide.mjs";

/** @typedef {import("./programs.mjs").Standing | undefined} Result */

const USAGE = `npm run bench -- [MODEL.stl...] [--supports MODEL.stl] [--growth MODEL.stl] [--rounds 5]
  MODEL.stl   is sliced, sliced again, and its G-code decoded
  --supports  is sliced with tree supports
  --growth    is sliced with more triangles, layers and parts; it must be a binary STL`;

const text = /** @type {const} */ ({ type: "string" });
const { values, positionals } = parseArgs({
  options: { supports: text, growth: text, rounds: text },
  allowPositionals: true,
});
const rounds = Number(values.rounds ?? 5);
if (
  !(
    Number.isInteger(rounds) &&
    rounds > 0 &&
    (positionals.length || values.supports || values.growth)
  )
)
  stop(USAGE);
/** For short races, which noise and the compiler's first runs would otherwise decide. */
const manyRounds = 4 * rounds + 1;
const located = (/** @type {string} */ path) => resolve(process.env.INIT_CWD ?? ".", path);

buildPackage();
if (positionals.length > 0) run("cargo", ["build", "--release", "--quiet"]);
const folder = mkdtempSync(join(tmpdir(), "beadwork-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
const [settingsFile, ourFile] = [join(folder, "settings.json"), join(folder, "ours.gcode")];
const theirFile = join(folder, "theirs.gcode");
writeFileSync(settingsFile, JSON.stringify(SETTINGS));

/** @type {(...cells: string[]) => void} */
const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);

/** @type {(title: string, ...columns: string[]) => void} */
function table(title, ...columns) {
  console.log(`\n### ${title}\n`);
  row(...columns);
  console.log(`|${"---|".repeat(columns.length)}`);
}

/** @type {(result: NonNullable<Result>) => string} */
const cost = ({ seconds, megabytes }) =>
  `${seconds.toPrecision(3)} s${megabytes === undefined ? "" : `, ${Math.round(megabytes)} MB`}`;

const COLUMNS = ["Ours", "Takes", "Against", "Takes", "Times as fast"];

/** @type {(job: string, ours: Result, against: string, theirs: Result) => void} */
function compare(job, ours, against, theirs) {
  if (ours && theirs)
    row(job, cost(ours), against, cost(theirs), timesAsFast(ours, theirs).toFixed(2));
}

/** @type {(result: Result) => Result} */
const timeOnly = (result) => result && { ...result, megabytes: undefined };

/** @type {(where: string, result: Result) => void} */
function printShares(where, result) {
  if (!result?.steps) return;
  const rest = result.steps.reduce((left, step) => left - step.seconds, result.seconds);
  const shares = [{ stage: "reading and handing over", seconds: rest }, ...result.steps].map(
    ({ stage, seconds }) => `${stage} ${Math.round((100 * seconds) / result.seconds)}%`,
  );
  console.log(`\n${where}: ${shares.join(", ")}.`);
}

/** @param {string} model */
async function slicing(model) {
  const [node, one, two] = [inNode(model), await inChromium(model, 1), await inChromium(model, 2)];
  const fresh = { settings: SETTINGS };
  const again = (/** @type {object} */ change) =>
    node({ before: SETTINGS, settings: { ...SETTINGS, ...change } });
  const command = ["slice", model, "--settings", settingsFile, "-o", ourFile];
  // Two browsers share nothing, so they show how much the machine's second core can give.
  const apart = sideBySide(one(fresh), (await inChromium(model, 1))(fresh));
  const threads = await race({ one: one(fresh), two: two(fresh), apart }, manyRounds);
  const times = await race(
    {
      node: node(fresh),
      heat: again({ temperature: { nozzle: 222 } }),
      infill: again({ infill: { ...SETTINGS.infill, density: 25 } }),
      two: two(fresh),
      cold: inNewChromium(model, 2)(fresh),
      native: () => timeProgram(join(root, "target/release/beadwork"), command),
      cura: curaEngine(model, theirFile),
      prusa: prusaSlicer(model, theirFile),
      curaWasm: timed(curaWasm(readFileSync(model))),
    },
    rounds,
  );
  const gcode = readFileSync(ourFile);
  const reading = await race(
    { ours: inNode(ourFile)({}), theirs: timed(gcodePreview(gcode)) },
    manyRounds,
  );

  table(basename(model), ...COLUMNS);
  compare("wasm in Node, one thread", times.node, "cura-wasm", times.curaWasm);
  compare("wasm in Chromium, two threads", timeOnly(times.two), "CuraEngine", times.cura);
  compare(
    "the same, as a new browser's first slice",
    times.cold,
    "CuraEngine",
    timeOnly(times.cura),
  );
  compare("wasm in Chromium, two threads", timeOnly(times.two), "PrusaSlicer", times.prusa);
  compare("wasm in Chromium, two threads", threads.two, "our one thread", threads.one);
  compare(
    "two browsers at once, for each slice",
    threads.apart,
    "our one thread",
    timeOnly(threads.one),
  );
  compare("native command", times.native, "CuraEngine", timeOnly(times.cura));
  compare(
    "again, at another temperature",
    timeOnly(times.heat),
    "our first slice",
    timeOnly(times.node),
  );
  compare(
    "again, with another infill density",
    timeOnly(times.infill),
    "our first slice",
    timeOnly(times.node),
  );
  compare(
    `decoding its ${(gcode.length / 1e6).toFixed(1)} MB`,
    reading.ours,
    "gcode-preview",
    reading.theirs,
  );
  printShares("On one thread", threads.one);
  printShares("On two", threads.two);
}

/** @param {string} model */
async function supports(model) {
  const ours = inNode(model)({ settings: { ...SETTINGS, support: { style: "tree" } } });
  const times = await race(
    { ours, prusa: prusaSlicer(model, theirFile, { supports: true }) },
    rounds,
  );
  table(`${basename(model)} with supports`, ...COLUMNS);
  compare("trees, wasm in Node, one thread", times.ours, "PrusaSlicer, snug", times.prusa);
  printShares("On one thread", times.ours);
}

/** @param {string} model */
async function growth(model) {
  const finer = (/** @type {10 | 16} */ times) => {
    const path = join(folder, `${times}.stl`);
    writeFileSync(path, subdivided(readFileSync(model), times));
    return path;
  };
  const settings = { ...SETTINGS, printer: { width: 1000, depth: 1000 } };
  const { base, ...grown } = await race(
    {
      base: inNode(model)({ settings }),
      triangles: inNode(finer(10))({ settings }),
      layers: inNode(model)({ settings: { ...settings, layerHeight: SETTINGS.layerHeight / 10 } }),
      parts: inNode(model)({ settings, copies: 10 }),
    },
    rounds,
  );
  table(
    `${basename(model)}, grown`,
    "Ten times the",
    "Takes",
    "Times the time",
    "Times the memory",
  );
  for (const [what, result] of Object.entries(grown)) {
    const ratio = (/** @type {"seconds" | "megabytes"} */ key) =>
      (Number(result[key]) / Number(base?.[key])).toFixed(1);
    row(what, cost(result), ratio("seconds"), ratio("megabytes"));
  }
  await closeHosts();

  const huge = finer(16);
  const ours = (await inChromium(huge, 2))({ settings: SETTINGS });
  const times = await race({ ours, cura: curaEngine(huge, theirFile) }, rounds);
  table(`${basename(model)} in 16 times the triangles`, ...COLUMNS);
  compare("wasm in Chromium, two threads", times.ours, "CuraEngine", times.cura);
}

console.log(
  `Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}, median of ${rounds}`,
);
for (const model of positionals) await slicing(located(model)).finally(closeHosts);
if (values.supports) await supports(located(values.supports)).finally(closeHosts);
if (values.growth) await growth(located(values.growth)).finally(closeHosts);
