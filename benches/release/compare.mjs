// What the release gives for a job, kept in the cache, and where our outcome differs from it.
// The cache is keyed by the build, the job and its files, so no entry goes stale.

import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { cache, targetFolder } from "../../scripts/lib/shell.mjs";
import { hash } from "./runners.mjs";

/**
 * @typedef {import("./jobs.mjs").Job} Job
 * @typedef {import("./runners.mjs").Runner} Runner
 * @typedef {import("./runners.mjs").Outcome} Outcome
 */

/**
 * The path of a file in the cache, which `make` fills unless it is there.
 * @param {Runner} runner
 * @param {Job} job
 * @param {string} name
 * @param {() => Promise<string | Uint8Array>} make
 */
export async function cachedFile(runner, job, name, make) {
  const paths = [job.inputs, job.profiles, job.cell, job.relief].flat();
  const contents = paths.map((path) => path && hash(readFileSync(path)));
  const key = hash(JSON.stringify([job, contents]));
  const path = join(cache, "release-outcomes", runner.id, key, name);
  if (!existsSync(path)) {
    mkdirSync(dirname(path), { recursive: true });
    // Another checkout may be reading the cache, and must not find half a file.
    writeFileSync(`${path}.${process.pid}`, await make());
    renameSync(`${path}.${process.pid}`, path);
  }
  return path;
}

/** @type {(release: Runner, job: Job) => Promise<Outcome>} */
export async function remembered(release, job) {
  const make = async () => JSON.stringify((await release.run(job)).outcome);
  return JSON.parse(readFileSync(await cachedFile(release, job, "outcome.json", make), "utf8"));
}

/**
 * A line for each value of the release's that ours lacks or changes. Ours may have further keys.
 * @type {(expected: any, actual: any, path?: string) => string[]}
 */
export function differences(expected, actual, path = "") {
  const areObjects = [expected, actual].every(
    (value) => typeof value === "object" && value !== null,
  );
  if (areObjects && expected.length === actual.length) {
    const inner = (/** @type {string} */ key) => (path ? `${path}.${key}` : key);
    return Object.keys(expected).flatMap((key) =>
      differences(expected[key], actual[key], inner(key)),
    );
  }
  if (expected === actual) return [];
  return [
    `${path}: the release has ${JSON.stringify(expected)}, and we have ${JSON.stringify(actual)}`,
  ];
}

/**
 * Writes both builds' files for a job where a diff can reach them, if they differ.
 * @type {(release: Runner, ours: Runner, job: Job) => Promise<string[]>} their paths
 */
export async function keepFiles(release, ours, job) {
  const runs = { release: await release.run(job), ours: await ours.run(job) };
  if (runs.release.outcome.file === runs.ours.outcome.file) return [];
  const folder = join(targetFolder, "release-differences");
  mkdirSync(folder, { recursive: true });
  return Object.entries(runs).map(([side, { bytes }]) => {
    const path = join(
      folder,
      `${`${job.kind} ${job.name}`.replace(/\W+/g, "-")}.${side}.${job.output}`,
    );
    writeFileSync(path, bytes ?? "");
    return path;
  });
}
