// The engine under the page: what a first visit loads, threads, cancelling and running out of
// memory.

import assert from "node:assert/strict";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { slice } from "beadwork";
import { button, download, field, openFile, ready } from "./harness.mjs";
import { LARGE_JOB, TABLE } from "./models.mjs";
import { ISOLATED, serve, useVisitor } from "./static-server.mjs";

const visit = useVisitor();
/** The workers of an isolated page: one for each core, and one that waits to end them. */
const WORKERS = 4;
const MODEL = { name: "table.obj", bytes: TABLE };

/** A visit with three cores and no service worker, which would fetch the whole site. */
async function open(t, { headers = ISOLATED, edit = () => {}, settings = {} } = {}) {
  const site = await serve(t, {}, { headers });
  edit(site.files);
  const cores = 'Object.defineProperty(navigator, "hardwareConcurrency", { value: 3 });';
  prepend(site.files, "worker", cores);
  const script = `${cores}
    delete Navigator.prototype.serviceWorker;
    if (location.host) localStorage.setItem("beadwork.settings.slice", '${JSON.stringify(settings)}');`;
  const page = await visit(t, site.url, (context) => context.addInitScript(script));
  const workers = [];
  page.on("worker", (worker) => workers.push(worker));
  return { ...site, page, workers };
}

const assetNamed = (files, start) =>
  Object.keys(files).find((name) => name.startsWith(`assets/${start}`));

function prepend(files, script, code) {
  const name = assetNamed(files, script);
  files[name] = code + files[name];
}

const countOf = (workers, script) =>
  workers.filter((worker) => worker.url().includes(`/assets/${script}`)).length;

async function allEnded(page) {
  await Promise.all(page.workers().map((worker) => worker.waitForEvent("close")));
}

const assertPrints = async (page, settings) =>
  assert.ok((await download(page)).bytes.equals(slice(MODEL, settings).file));

test("a first visit loads at most 1 MB gzipped, to slice a model and to view G-code", async (t) => {
  const { page, files, asked } = await open(t);
  await button(page, "Try a sample").click();
  await download(page);
  await openFile(page, MODEL.name, MODEL.bytes);
  await assertPrints(page);
  await openFile(page, "table.gcode", slice(MODEL).file);
  await button(page, "G-code").and(page.locator("[aria-pressed=true]")).waitFor();
  await page.getByRole("region", { name: "Result" }).getByText("25", { exact: true }).waitFor();
  // This browser has no WebGL, and so may not have asked for the view.
  const loaded = [...new Set([...asked, assetNamed(files, "scene")])].filter((name) => files[name]);
  const bytes = loaded.reduce((sum, name) => sum + gzipSync(files[name]).length, 0);
  t.diagnostic(`${bytes} bytes`);
  assert.ok(bytes <= 1_000_000, `${loaded.join(", ")} have ${bytes} bytes. See docs/wasm.md.`);
});

test("what the core lacks is loaded when it is needed, and can be tried again", async (t) => {
  const { page, files } = await open(t);
  const name = assetNamed(files, "engine_bg");
  const whole = files[name];
  files[name] = 503;
  await openFile(page, MODEL.name, MODEL.bytes);
  await ready(page);
  await field(page, "machine").selectOption("prusa-sl1");
  await page.getByText("did not load").waitFor();
  files[name] = whole;
  await field(page, "machine").selectOption("photon-s");
  await assertPrints(page, { machine: "photon-s" });
});

test("a fault in the core is reported, and not taken for something that it lacks", async (t) => {
  // The engine makes such an array for every mesh and toolpath that it returns.
  const fault = "Float32Array = function () { throw new WebAssembly.RuntimeError(); };";
  const { page, asked } = await open(t, { edit: (files) => prepend(files, "worker", fault) });
  await openFile(page, MODEL.name, MODEL.bytes);
  await page.getByText("This is a fault in Beadwork").waitFor();
  assert.ok(!asked.some((name) => name.includes("engine_bg")));
});

test("a host that does not serve the core gets by with the whole engine", async (t) => {
  for (const answer of [404, "damaged"]) {
    const { page } = await open(t, {
      edit: (files) => (files[assetNamed(files, "engine_core")] = answer),
    });
    await openFile(page, MODEL.name, MODEL.bytes);
    await assertPrints(page);
  }
});

for (const [name, options, helpers] of [
  ["an isolated page slices on a thread for each core", {}, WORKERS - 1],
  ["any other page slices on one thread", { headers: {} }, 0],
]) {
  test(`${name}, and keeps its workers for the next slice`, async (t) => {
    const { page, workers } = await open(t, options);
    await openFile(page, MODEL.name, MODEL.bytes);
    await assertPrints(page);
    await field(page, "material").selectOption("PETG");
    await assertPrints(page, { material: "PETG" });
    assert.deepEqual([countOf(workers, "worker"), countOf(workers, "thread")], [1, helpers]);
  });
}

test("where no thread starts, one does all the work", async (t) => {
  const { page } = await open(t, { edit: (files) => delete files[assetNamed(files, "thread")] });
  await openFile(page, MODEL.name, MODEL.bytes);
  await assertPrints(page);
});

/** Opens a job that takes many seconds, and waits until it is being sliced. */
async function startLongSlice(t, options) {
  const visit = await open(t, { ...options, settings: LARGE_JOB.settings });
  await openFile(visit.page, "block.obj", LARGE_JOB.bytes);
  await visit.page.waitForFunction(() => document.querySelector("progress")?.position > 0.1);
  return visit;
}

async function shrinkAndDownload(page) {
  await page.getByLabel("Scale").fill("2");
  const expected = slice(
    { name: "block.obj", bytes: LARGE_JOB.bytes },
    { ...LARGE_JOB.settings, placement: { scale: 2 } },
  );
  assert.ok((await download(page)).bytes.equals(expected.file));
}

test("an isolated page keeps its workers when a slice is cancelled or replaced", async (t) => {
  const { page, workers } = await startLongSlice(t);
  await button(page, "Cancel").click();
  await page.getByText("Cancelled.").waitFor();
  await page.getByLabel("Scale").fill("99");
  await page.waitForFunction(() => document.querySelector("progress")?.position > 0.1);
  await shrinkAndDownload(page);
  assert.deepEqual(
    [countOf(workers, "worker") + countOf(workers, "thread"), page.workers().length],
    [WORKERS, WORKERS],
  );
});

test("a call that does not heed the signal costs every worker, and the page goes on", async (t) => {
  // Once the signal is given, the worker that reads it hangs.
  const hang = "Atomics.load = (cell) => { while (cell[0] === 1); return cell[0]; };";
  const { page } = await startLongSlice(t, { edit: (files) => prepend(files, "worker", hang) });
  assert.equal(page.workers().length, WORKERS);
  const ended = allEnded(page);
  await button(page, "Cancel").click();
  await ended;
  await shrinkAndDownload(page);
});

test("without shared memory, cancelling ends the worker", async (t) => {
  const { page } = await startLongSlice(t, { headers: {} });
  const ended = allEnded(page);
  await button(page, "Cancel").click();
  await ended;
  await shrinkAndDownload(page);
});

test("running out of memory is explained, and the job can be made smaller", async (t) => {
  const limit = `WebAssembly.Memory = new Proxy(WebAssembly.Memory, {
    construct: (Memory, [limits]) => new Memory({ ...limits, maximum: 640 }),
  });`;
  const { page } = await open(t, {
    edit: (files) => prepend(files, "worker", limit),
    settings: LARGE_JOB.settings,
  });
  await openFile(page, "block.obj", LARGE_JOB.bytes);
  await page.getByText("ran out of memory").waitFor();
  await allEnded(page);
  await page.getByLabel("Scale").fill("2");
  assert.match((await download(page)).text, /;Z:3\n/);
});
