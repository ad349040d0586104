// Timing whole programs, and taking turns so that all meet the same load. Peak memory is read on Linux only.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { stop } from "../scripts/lib/shell.mjs";

/**
 * @typedef {{ seconds: number, megabytes?: number, steps?: import("beadwork").StepTime[] }} Result
 * @typedef {Result & { rounds: number[] }} Standing the median run, and the seconds of each
 * @typedef {() => Promise<Result>} Contender
 */

/** @type {(pid: number | undefined) => number | undefined} */
export function peakMegabytes(pid) {
  try {
    const kibibytes = readFileSync(`/proc/${pid}/status`, "utf8").match(/VmHWM:\s+(\d+)/)?.[1];
    return kibibytes === undefined ? undefined : (Number(kibibytes) * 1024) / 1e6;
  } catch {
    return undefined;
  }
}

/** @type {(program: string, args: string[]) => Promise<Result>} */
export async function timeProgram(program, args) {
  const start = performance.now();
  const child = spawn(program, args, { stdio: "ignore" });
  /** @type {number | undefined} */
  let megabytes;
  const watch = setInterval(() => {
    megabytes = peakMegabytes(child.pid) ?? megabytes;
  }, 10);
  const [status] = await once(child, "exit").finally(() => clearInterval(watch));
  if (status !== 0) stop(`${program} failed.`);
  return { seconds: (performance.now() - start) / 1000, megabytes };
}

/** @type {(work: () => unknown) => Contender} */
export const timed = (work) => async () => {
  const start = performance.now();
  await work();
  return { seconds: (performance.now() - start) / 1000 };
};

/**
 * Runs two contenders at once. The result is the time for one job at their joint rate.
 * @type {(first: Contender, second: Contender) => Contender}
 */
export const sideBySide = (first, second) => async () => {
  const [a, b] = await Promise.all([first(), second()]);
  return { seconds: 1 / (1 / a.seconds + 1 / b.seconds) };
};

/**
 * Runs the contenders in turn, several times over.
 * @template {string} Name
 * @param {Record<Name, Contender | undefined>} contenders
 * @param {number} rounds
 * @returns {Promise<Partial<Record<Name, Standing>>>} with the memory of each one's first run
 */
export async function race(contenders, rounds) {
  const present = /** @type {[Name, Contender][]} */ (
    Object.entries(contenders).filter(([, run]) => run)
  );
  const lanes = present.map(([name, run]) => ({
    name,
    run,
    results: /** @type {Result[]} */ ([]),
  }));
  for (let round = 0; round < rounds; round++)
    for (const { run, results } of lanes) results.push(await run());
  const medians = lanes.map(({ name, results }) => {
    const median = [...results].sort((a, b) => a.seconds - b.seconds)[rounds >> 1];
    return [
      name,
      {
        ...median,
        megabytes: results[0]?.megabytes,
        rounds: results.map(({ seconds }) => seconds),
      },
    ];
  });
  return Object.fromEntries(medians);
}

/**
 * The median of the rounds' ratios. A machine's speed drifts, but little within a round.
 * @type {(ours: Standing, theirs: Standing) => number}
 */
export function timesAsFast(ours, theirs) {
  const ratios = ours.rounds.map((seconds, round) => Number(theirs.rounds[round]) / seconds);
  return Number(ratios.sort((a, b) => a - b)[ratios.length >> 1]);
}
