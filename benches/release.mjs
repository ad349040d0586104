// Compares this checkout with a build of release f94b90a: the same jobs go through both, and the
// files, the summaries, the exit statuses and the messages must be the same. It exits with 1 if
// any differ. What the release gave is cached, so a second run costs only this checkout's half.
//
//   node benches/release.mjs [flags]
//
//   --quick         only the small jobs, which between them take every path through the engine
//   --only WORD     only the jobs with the word in their name, such as "resin" or "support"
//   --time          also our time over the release's, for each kind of job
//   --wasm          through the two packages in Node, and not through the two commands
//   --release DIR   a checkout of the release, already built; without it, one is made from git
//   --command PATH  our command, already built; without it, target/release is built
//   --package DIR   for --wasm, our package, already built; without it, pkg/ is built
//
// The models come from the folder in BEADWORK_CORPUS, or from ../shared.

import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { buildPackage } from "../scripts/lib/build.mjs";
import { root, run, stop, targetFolder } from "../scripts/lib/shell.mjs";
import { buildRelease, commandIn } from "./release/checkout.mjs";
import { differences, keepFiles, remembered } from "./release/compare.mjs";
import { allJobs } from "./release/jobs.mjs";
import { commandRunner, packageRunner } from "./release/runners.mjs";
import { Timings } from "./release/timings.mjs";

const { values: flags } = parseArgs({
  options: {
    quick: { type: "boolean" },
    only: { type: "string" },
    time: { type: "boolean" },
    wasm: { type: "boolean" },
    release: { type: "string" },
    command: { type: "string" },
    package: { type: "string" },
  },
});

const corpus = resolve(process.env.BEADWORK_CORPUS || join(root, "../shared"));
if (!existsSync(join(corpus, "models"))) stop(`${corpus} has no models. Set BEADWORK_CORPUS.`);

function ourRunner() {
  if (flags.wasm) {
    if (!flags.package) buildPackage();
    return packageRunner(resolve(flags.package ?? join(root, "pkg")));
  }
  if (flags.command) return commandRunner(resolve(flags.command));
  run("cargo", ["build", "--release", "--locked"]);
  return commandRunner(commandIn(targetFolder));
}

const checkout = flags.release ? resolve(flags.release) : buildRelease(flags.wasm);
const releaseCommand = commandRunner(commandIn(join(checkout, "target")));
const release = flags.wasm ? await packageRunner(join(checkout, "pkg")) : releaseCommand;
const ours = await ourRunner();

const jobs = (await allJobs(corpus, releaseCommand))
  .filter((job) => !flags.quick || !job.isLarge)
  .filter((job) => `${job.kind}: ${job.name}`.includes(flags.only ?? ""));
if (jobs.length === 0) stop(`No job has "${flags.only}" in its name.`);

const timings = new Timings();
let different = 0;
let refused = 0;
for (const job of jobs) {
  const title = `${job.kind}: ${job.name}`;
  const expected = await remembered(release, job);
  const actual = await ours.run(job);
  const found = differences(expected, actual.outcome);
  if (expected.status !== 0) {
    refused++;
    // Two builds that both refuse a mistyped job would agree, and prove nothing.
    if (!job.mayBeRefused) found.push(`the release refuses this job: ${expected.messages}`);
  }
  if (found.length > 0) {
    different++;
    console.log(`DIFFERS ${title}`);
    for (const line of [...found, ...(await keepFiles(release, ours, job))])
      console.log(`  ${line}`);
  } else if (flags.time && expected.status === 0) {
    await timings.measure(job, release, ours);
  }
}

if (flags.time) timings.print();
console.log(
  `${jobs.length - different} of ${jobs.length} jobs are the same. The release refuses ${refused}.`,
);
process.exit(different > 0 ? 1 : 0);
