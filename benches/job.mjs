// One timed call of the engine. It runs in a process of Node or in a worker of Chromium, which `hosts.mjs` starts.

import init, {
  arrangeModels,
  clearCache,
  decodeGcode,
  engineInfo,
  slice,
} from "../pkg/beadwork.js";

/**
 * @typedef {object} Job
 * @property {string} file
 * @property {number} threads
 * @property {import("beadwork").Settings} [settings] to slice with. Without them, the file is decoded.
 * @property {import("beadwork").Settings} [before] those of an untimed slice, whose steps are kept
 * @property {number} [copies] each turned differently, so that they share no step
 */

/** @type {(job: Job, bytes: Uint8Array) => Promise<import("./programs.mjs").Result>} */
async function run({ threads, settings, before, copies = 1 }, bytes) {
  await init({ threads });
  if (engineInfo().threads !== threads) throw new Error(`${threads} threads did not start.`);
  const part = (/** @type {import("beadwork").Placement} */ placement) => ({
    bytes,
    name: "model",
    placement,
  });
  const turned = Array.from({ length: copies }, (_, copy) => part({ rotateZ: 7 * copy }));
  const models = copies > 1 ? arrangeModels(turned, settings).map(part) : bytes;
  clearCache();
  if (before) slice(models, before);
  const start = performance.now();
  const { summary } = settings ? slice(models, settings) : decodeGcode(bytes);
  return { seconds: (performance.now() - start) / 1000, steps: summary.steps };
}

/** @type {Promise<Uint8Array> | undefined} */
let file;

/** @type {(job: Job, read: (path: string) => Promise<Uint8Array>) => Promise<object>} */
function answer(job, read) {
  file ??= read(job.file);
  return file.then((bytes) => run(job, bytes)).catch((error) => ({ error: String(error) }));
}

if (globalThis.process?.send) {
  const { readFile } = await import("node:fs/promises");
  process.on("message", async (job) =>
    process.send?.(await answer(/** @type {Job} */ (job), readFile)),
  );
} else {
  const read = async () => new Uint8Array(await (await fetch("/file")).arrayBuffer());
  self.onmessage = async ({ data }) => postMessage(await answer(data, read));
}
