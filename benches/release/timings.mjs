// Our time over the release's, for each kind of job. The two builds take turns at each job, so that
// both meet the same load. On the wall clock the fastest run counts, because load only adds time.

/**
 * @typedef {import("./runners.mjs").Runner} Runner
 * @typedef {{ wall: number, cpu: number }} Seconds
 * @typedef {{ name: string, release: Seconds, ours: Seconds }} Timing
 */

/** An even number, so that each build goes first as often as the other. */
const ROUNDS = 4;

/** A job that takes less than this, in seconds, is too noisy to be named as the slowest. */
const MEASURABLE = 0.25;

/** @type {(runs: Seconds[]) => Seconds} */
const fastest = (runs) => ({
  wall: Math.min(...runs.map((run) => run.wall)),
  // Time that is counted in ticks is right only on average.
  cpu: runs.reduce((sum, run) => sum + run.cpu, 0) / runs.length,
});

/** @type {(timings: Timing[]) => object} */
function row(timings) {
  /** @type {(side: "release" | "ours", clock: keyof Seconds) => number} */
  const total = (side, clock) => timings.reduce((sum, timing) => sum + timing[side][clock], 0);
  const ratio = (/** @type {Timing} */ timing) => timing.ours.wall / timing.release.wall;
  const measurable = timings.filter((timing) => timing.release.wall >= MEASURABLE);
  const [slowest] = measurable.sort((a, b) => ratio(b) - ratio(a));
  return {
    jobs: timings.length,
    "release, s": Number(total("release", "wall").toFixed(2)),
    "wall ratio": Number((total("ours", "wall") / total("release", "wall")).toFixed(3)),
    "CPU ratio": Number((total("ours", "cpu") / total("release", "cpu")).toFixed(3)),
    "worst job": slowest ? `${ratio(slowest).toFixed(2)} ${slowest.name}` : "",
  };
}

export class Timings {
  /** @type {Map<string, Timing[]>} */
  #byKind = new Map();

  /** @type {(job: import("./jobs.mjs").Job, release: Runner, ours: Runner) => Promise<void>} */
  async measure(job, release, ours) {
    /** @type {{ release: Seconds[], ours: Seconds[] }} */
    const runs = { release: [], ours: [] };
    /** @type {("release" | "ours")[]} */
    const order = ["release", "ours"];
    for (let round = 0; round < ROUNDS; round++) {
      for (const side of order) {
        const { wall, cpu } = await { release, ours }[side].run(job);
        runs[side].push({ wall, cpu });
      }
      order.reverse();
    }
    const timing = { name: job.name, release: fastest(runs.release), ours: fastest(runs.ours) };
    this.#byKind.set(job.kind, [...(this.#byKind.get(job.kind) ?? []), timing]);
  }

  print() {
    const rows = [...this.#byKind].map(([kind, timings]) => [kind, row(timings)]);
    console.log("Ratios are our time over the release's: below 1, we are faster.");
    console.table({ ...Object.fromEntries(rows), all: row([...this.#byKind.values()].flat()) });
  }
}
