// The two ways to run a job: through a command, and through a package. Each gives an outcome that
// can be compared and stored as JSON, the file that was made, and how long it took.

import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { stop } from "../../scripts/lib/shell.mjs";

/**
 * @typedef {import("./jobs.mjs").Job} Job
 * @typedef {{ status: number | string, messages: string, file?: string, report?: unknown }} Outcome
 *   `file` is a hash, and `report` is all else that the job gave
 * @typedef {{ outcome: Outcome, bytes?: Uint8Array, wall: number, cpu: number }} Run in seconds
 * @typedef {{ id: string, run: (job: Job) => Promise<Run> }} Runner `id` is a hash of the build
 */

/** @type {(data: string | NodeJS.ArrayBufferView) => string} */
export const hash = (data) => createHash("sha256").update(data).digest("hex").slice(0, 32);

/** @type {(path: string) => string} */
const hashOfBuild = (path) =>
  existsSync(path) ? hash(readFileSync(path)) : stop(`${path} is not built.`);

/**
 * For JSON: arrays of numbers become hashes, and the stopwatch's readings are left out.
 * @type {(key: string, value: any) => unknown}
 */
function comparable(key, value) {
  if (key === "steps") return undefined;
  return ArrayBuffer.isView(value) ? hash(/** @type {Uint8Array} */ (value)) : value;
}

/** User and system time of the programs that have ended so far. Only Linux tells, in hundredths. */
function childrenCpuSeconds() {
  if (process.platform !== "linux") return Number.NaN;
  const fields = readFileSync("/proc/self/stat", "utf8")
    .replace(/^.*\) /, "")
    .split(" ");
  return (Number(fields[13]) + Number(fields[14])) / 100;
}

/** @type {(job: Job) => string[]} for a folder that holds settings.json */
function commandLine(job) {
  const line = [job.command, ...(job.inputs ?? []), ...(job.flags ?? []), "--json"];
  if (job.output) line.push("-o", `out.${job.output}`);
  if (job.cell) line.push("--cell", job.cell);
  if (job.relief) line.push("--relief", job.relief);
  for (const path of job.profiles ?? []) line.push("--settings", path);
  for (const [kind, name] of Object.entries(job.presets ?? {}))
    line.push("--preset", `${kind}=${name}`);
  return [...line, "--settings", "settings.json"];
}

/** @type {(program: string) => Runner} */
export function commandRunner(program) {
  /** @type {Runner["run"]} */
  async function run(job) {
    const folder = mkdtempSync(join(tmpdir(), "beadwork-release-"));
    writeFileSync(join(folder, "settings.json"), JSON.stringify(job.settings ?? {}));
    const cpuBefore = childrenCpuSeconds();
    const start = performance.now();
    const ended = spawnSync(program, commandLine(job), {
      cwd: folder,
      encoding: "utf8",
      maxBuffer: 1e9,
    });
    const wall = (performance.now() - start) / 1000;
    const cpu = childrenCpuSeconds() - cpuBefore;
    const output = join(folder, `out.${job.output}`);
    const bytes = existsSync(output) ? readFileSync(output) : undefined;
    rmSync(folder, { recursive: true });
    const outcome = {
      status: ended.status ?? String(ended.signal ?? ended.error),
      messages: ended.stderr,
      file: bytes && hash(bytes),
      report: ended.stdout ? JSON.parse(ended.stdout, comparable) : undefined,
    };
    return { outcome, bytes, wall, cpu };
  }
  return { id: hashOfBuild(program), run };
}

/** @type {(path: string) => { bytes: Uint8Array, name: string }} */
const fileAt = (path) => ({ bytes: readFileSync(path), name: basename(path) });

/**
 * Reads a job's files, and returns the calls that do what the command does with them.
 * @type {(engine: any, job: Job) => () => { file?: Uint8Array }}
 */
function packageCall(engine, job) {
  const inputs = (job.inputs ?? []).map(fileAt);
  const profiles = job.profiles?.map(fileAt);
  const cell = job.cell && fileAt(job.cell);
  const relief = job.relief && fileAt(job.relief);
  const settings = job.settings ?? {};
  const calls = {
    slice() {
      const imported = profiles && engine.importProfile(profiles, job.presets);
      const all = { ...imported?.settings, ...settings };
      const deviation = job.flags?.includes("--check") && engine.checkPrint(inputs, all);
      return { ...engine.slice(inputs, all, { cell }), imported, deviation };
    },
    sleeve: () => engine.sleeveGcode(settings, { relief }),
    decode() {
      if (job.output === "png") return { file: engine.openLayerImages(inputs[0]).layer(0) };
      return engine.decodeGcode(inputs[0], { ...settings, output: job.output });
    },
    project: () => ({
      file: engine.saveProject(inputs, settings, { cell }),
      faults: engine.inspectBuild(inputs, settings),
      arranged: engine.arrangeModels(inputs, settings),
      oriented: job.flags?.includes("--orient") && engine.orientModels(inputs, settings),
      split: job.flags?.includes("--split") && engine.splitModel(inputs[0]),
    }),
  };
  return calls[job.command];
}

/** @type {(folder: string) => Promise<Runner>} on one thread */
export async function packageRunner(folder) {
  const id = hashOfBuild(join(folder, "engine_bg.wasm"));
  const engine = await import(pathToFileURL(join(folder, "beadwork.js")).href);
  /** @type {Runner["run"]} */
  async function run(job) {
    // This starts a new engine if the last job ran out of memory.
    await engine.default({ threads: 1 });
    engine.clearCache();
    const call = packageCall(engine, job);
    const cpuBefore = process.cpuUsage();
    const start = performance.now();
    let result;
    try {
      result = call();
    } catch (error) {
      const { code, message } = /** @type {{ code?: string, message: string }} */ (error);
      return { outcome: { status: code ?? "thrown", messages: message }, wall: 0, cpu: 0 };
    }
    const wall = (performance.now() - start) / 1000;
    const { user, system } = process.cpuUsage(cpuBefore);
    const { file: bytes, ...rest } = result;
    const report = JSON.parse(JSON.stringify(rest, comparable));
    const outcome = { status: 0, messages: "", file: bytes && hash(bytes), report };
    return { outcome, bytes, wall, cpu: (user + system) / 1e6 };
  }
  return { id, run };
}
