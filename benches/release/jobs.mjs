// The jobs that both builds run: every model of the corpus on every kind of machine, the options
// on small models, and every file that can be decoded, imported or saved as a project.

import { readdirSync, statSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { stop } from "../../scripts/lib/shell.mjs";
import { cachedFile } from "./compare.mjs";
import { OPTIONS, SLEEVES } from "./options.mjs";

/**
 * @typedef {object} Job
 * @property {string} kind what its time is summed under
 * @property {string} name
 * @property {"slice" | "sleeve" | "decode" | "project"} command
 * @property {string[]} [inputs] paths, as are `profiles`, `cell` and `relief`
 * @property {string} [output] the extension of the file to write
 * @property {object} [settings]
 * @property {string[]} [flags]
 * @property {string[]} [profiles]
 * @property {Record<string, string>} [presets]
 * @property {string} [cell]
 * @property {string} [relief]
 * @property {boolean} [isLarge] `--quick` leaves it out
 * @property {boolean} [mayBeRefused] as is a model that is broken, or too large for the machine
 */

/** Each kind of machine, with its settings and the extension of its file. */
const MACHINES = [
  { kind: "marlin", output: "gcode", settings: { machine: "ender-3" } },
  { kind: "prusa", output: "gcode", settings: { machine: "prusa-mk4" } },
  { kind: "klipper", output: "gcode", settings: { machine: "voron-2.4-300" } },
  { kind: "reprap", output: "gcode", settings: { gcode: { flavour: "reprap" } } },
  { kind: "makerbot", output: "gcode", settings: { gcode: { flavour: "makerbot" } } },
  { kind: "resin photons", output: "photons", settings: { machine: "photon-s" } },
  { kind: "resin sl1", output: "sl1", settings: { machine: "prusa-sl1" } },
  { kind: "resin goo", output: "goo", settings: { machine: "elegoo-mars-4" } },
  { kind: "powder", output: "cli", settings: { machine: "generic-lpbf" } },
  { kind: "deposition", output: "gcode", settings: { machine: "generic-ded" } },
  { kind: "paste", output: "gcode", settings: { machine: "ceramic-delta" } },
];

/** @type {(folder: string, pattern: RegExp) => string[]} at any depth */
function filesIn(folder, pattern) {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return names
    .filter((name) => pattern.test(name))
    .sort()
    .map((name) => join(folder, name));
}

/** @type {(path: string, kilobytes: number) => boolean} */
const isOver = (path, kilobytes) => statSync(path).size > kilobytes * 1000;

/** @type {(corpus: string) => Job[]} */
function everyModelOnEveryMachine(corpus) {
  const folder = join(corpus, "models");
  return filesIn(folder, /\.(stl|obj|3mf|amf)$/).flatMap((path) =>
    MACHINES.map((machine) => ({
      ...machine,
      name: relative(folder, path),
      command: "slice",
      inputs: [path],
      isLarge: true,
      mayBeRefused: true,
    })),
  );
}

/** @type {(corpus: string) => Job[]} */
function optionJobs(corpus) {
  const model = (/** @type {string} */ name) => join(corpus, "models", `${name}.stl`);
  /** @type {Job[]} */
  const slices = OPTIONS.map(({ models, cell, output = "gcode", ...rest }) => ({
    ...rest,
    command: "slice",
    inputs: models.map(model),
    cell: cell && model(cell),
    output,
  }));
  /** @type {Job[]} */
  const sleeves = SLEEVES.map(({ relief, ...rest }) => ({
    ...rest,
    kind: "sleeve",
    command: "sleeve",
    relief: relief && model(relief),
    output: "gcode",
  }));
  return [...slices, ...sleeves];
}

/** @type {(corpus: string) => Job[]} other programs' files */
function decodeJobs(corpus) {
  const files = ["gcode", "formats", "faults"].flatMap((folder) =>
    filesIn(join(corpus, folder), /\.(b?gcode|gcode\.3mf|gx|gz|cli|sl1s)$/),
  );
  return files.flatMap((path) =>
    [undefined, "stl", "asc"].map((output) => ({
      kind: "decode",
      name: `${basename(path)} to ${output ?? "totals"}`,
      command: "decode",
      inputs: [path],
      output,
      isLarge: output !== undefined || isOver(path, 850) || path.endsWith(".sl1s"),
      mayBeRefused: true,
    })),
  );
}

/**
 * Jobs that read what the release wrote for another job.
 * @type {(jobs: Job[], release: import("./runners.mjs").Runner) => Promise<Job[]>}
 */
async function secondHandJobs(jobs, release) {
  /** @type {(job: Job | undefined) => Promise<string>} */
  async function fileOf(job = stop("A job reads the file of a job that does not exist.")) {
    const make = async () =>
      (await release.run(job)).bytes ?? stop(`The release refuses ${job.name}.`);
    return cachedFile(release, job, `made.${job.output}`, make);
  }
  /** @type {(name: string) => Job | undefined} */
  const named = (name) => jobs.find((job) => job.name === name);
  /** @type {(source: string, output?: string, settings?: object) => Promise<Job>} */
  const decode = async (source, output, settings) => ({
    kind: "decode",
    name: `${source} to ${output ?? "totals"}`,
    command: "decode",
    inputs: [await fileOf(named(source))],
    output,
    settings,
  });
  const coarse = { resolution: 0.3 };
  const everything = { travels: true, purge: true, skirt: true, support: true };
  const image = await decode("small photons", "png");
  return [
    await decode("support block", "stl", { solid: coarse }),
    await decode("support block", "3mf", {
      solid: { ...coarse, style: "printed" },
      include: { support: true },
    }),
    await decode("support block", "vtk", { include: everything }),
    await decode("arcs", "asc", { firmware: "klipper" }),
    await decode("vase", "obj", { solid: coarse }),
    await decode("plain sleeve", "stl", { solid: coarse }),
    await decode("sleeve in degrees", "asc"),
    await decode("small powder"),
    await decode("powder raster, binary"),
    await decode("small deposition"),
    await decode("small paste"),
    await decode("small sl1"),
    await decode("small goo"),
    image,
    {
      kind: "sleeve",
      name: "relief from an image",
      command: "sleeve",
      relief: await fileOf(image),
      output: "gcode",
      settings: { diameter: 20, length: 12, thickness: 1.2 },
    },
    {
      kind: "project",
      name: "slice a saved project",
      command: "slice",
      inputs: [await fileOf(named("split, orient and copy"))],
      output: "gcode",
    },
  ];
}

/** @type {(corpus: string) => Job[]} */
function profileJobs(corpus) {
  const inputs = [join(corpus, "models/cube.stl")];
  /** @type {(name: string, profiles: string[], presets?: Record<string, string>) => Job} */
  const job = (name, profiles, presets) => ({
    kind: "profile",
    name,
    command: "slice",
    inputs,
    output: "gcode",
    profiles,
    presets,
    settings: { placement: { scale: 20 } },
  });
  const orca = join(corpus, "profiles/orca");
  const bundle = [join(corpus, "profiles/PrusaResearch.ini")];
  return [
    ...readdirSync(orca).map((name) => job(name, filesIn(join(orca, name), /\.json$/))),
    job("Prusa's MK3S", bundle, { printer: "Original Prusa i3 MK3S & MK3S+" }),
    job("Prusa's MK4", bundle, { printer: "Original Prusa MK4 0.4 nozzle" }),
    ...["prusa-objects", "orca-modifier-group"].map((name) =>
      job(name, [join(corpus, `projects/${name}.3mf`)]),
    ),
  ];
}

/** @type {(corpus: string) => Job[]} every reader of meshes, and every step on parts */
function projectJobs(corpus) {
  /** @type {(name: string, inputs: string[], more: Partial<Job>) => Job} */
  const job = (name, inputs, more) => ({
    kind: "project",
    name,
    command: "project",
    inputs,
    output: "3mf",
    ...more,
  });
  const model = (/** @type {string} */ name) => join(corpus, "models", name);
  const files = ["models/as-found", "models/colour", "projects", "faults", "releases"].flatMap(
    (folder) => filesIn(join(corpus, folder), /\.(stl|obj|3mf|amf|ply|step)$/),
  );
  const small = { placement: { scale: 25 } };
  const pair = [model("bridge.stl"), model("gear.stl")];
  return [
    ...files.map((path) =>
      job(relative(corpus, path), [path], { isLarge: isOver(path, 750), mayBeRefused: true }),
    ),
    job("split, orient and copy", [model("as-found/multiple_cylinders.3mf"), model("bridge.stl")], {
      flags: ["--split", "--orient", "--copies", "2"],
      settings: { ...small, parts: [{ infill: { density: 60 } }] },
    }),
    job("lay on a face", pair, { flags: ["--lay-on", "0,-1,0"] }),
    job("arrange on a round bed", pair, {
      flags: ["--copies", "5"],
      settings: { machine: "flsun-qqs-pro" },
    }),
    job("overlap", pair, {
      settings: { parts: [{ placement: { x: 100 } }, { placement: { x: 101 } }] },
    }),
    job("with a cell", pair, { cell: model("cube.stl"), settings: { machine: "photon-s" } }),
  ];
}

/** @type {(corpus: string, release: import("./runners.mjs").Runner) => Promise<Job[]>} */
export async function allJobs(corpus, release) {
  const jobs = [
    ...optionJobs(corpus),
    ...profileJobs(corpus),
    ...projectJobs(corpus),
    ...decodeJobs(corpus),
  ];
  return [...jobs, ...(await secondHandJobs(jobs, release)), ...everyModelOnEveryMachine(corpus)];
}
