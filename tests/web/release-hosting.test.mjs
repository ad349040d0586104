// A site that was set up for release f94b90a goes on working: every key of its config.json, and
// every message to and from an embedded page.

import assert from "node:assert/strict";
import { test } from "node:test";
import { slice } from "beadwork";
import { button, download, field, openFile } from "./harness.mjs";
import { box } from "./models.mjs";
import { assertIncludes, assertPrints, releasedJson } from "./release.mjs";
import { serve, started, useVisitor } from "./static-server.mjs";

const visit = useVisitor();
const tile = box(10, 10, 2);

const MK4 = { machine: "prusa-mk4" };
const BIG_ENDER = { machine: "ender-5", printer: { nozzle: 0.6 }, lineWidth: 0.65 };
const HOUSE_PLA = { material: "PLA", temperature: { nozzle: 212 } };
const PETG = { material: "PETG" };
const PINNED = { walls: { count: 3 } };

/** Every key that the release reads, but for `allowedOrigins`, which needs a running host. */
const CONFIG = {
  $schema: "config.schema.json",
  version: 1,
  title: "Our workshop",
  price: { perGram: 5, perHour: 15, currency: "EUR" },
  printers: [
    { name: "MK4", settings: MK4 },
    { name: "Big Ender", settings: BIG_ENDER, price: { perHour: 40 } },
  ],
  materials: [
    { name: "House PLA", settings: HOUSE_PLA },
    { name: "Recycled PETG", settings: PETG, price: { perGram: 3 } },
  ],
  locked: ["machine", "temperature", "gcode.start", PINNED],
  sleeve: { locked: { diameter: 50 } },
};

const priceOf = (summary, perGram, perHour) =>
  perGram * summary.filamentGrams + (perHour * summary.seconds) / 3600;

test("every key of config.json does what it did", async (t) => {
  const page = await visit(t, (await serve(t, { "config.json": CONFIG })).url);
  await started(page);
  assert.equal(await page.title(), "Our workshop");
  assert.deepEqual(await page.locator(".banner li").allInnerTexts(), []);
  const choices = (name) => field(page, name).locator("option").allInnerTexts();
  assert.deepEqual(await choices("machine"), ["MK4", "Big Ender"]);
  assert.deepEqual((await choices("material")).slice(0, 3), ["House PLA", "Recycled PETG", "PLA"]);

  const assertJob = async (settings, perGram, perHour) => {
    assertPrints((await download(page)).bytes, tile, settings);
    const price = priceOf(slice(tile, settings).summary, perGram, perHour);
    assert.ok(
      (await page.getByRole("region", { name: "Result" }).innerText()).includes(
        `€${price.toFixed(2)}`,
      ),
    );
  };
  await openFile(page, "tile.obj", tile);
  await assertJob({ ...MK4, ...HOUSE_PLA, ...PINNED }, 5, 15);
  await field(page, "machine").selectOption({ label: "Big Ender" });
  await field(page, "material").selectOption({ label: "Recycled PETG" });
  await assertJob({ ...BIG_ENDER, ...PETG, ...PINNED }, 3, 40);

  await button(page, "Sleeve").click();
  const diameter = field(page, "diameter");
  assert.deepEqual([await diameter.inputValue(), await diameter.isDisabled()], ["50", true]);
});

/** A page that embeds Beadwork. `ask` sends a request, and gives its answers up to the last. */
const hostPage = (url) => `<script>
  var heard = [];
  addEventListener("message", ({ data }) => heard.push(data));
  const FORMS = {
    File: (bytes) => new File([bytes], "own name.obj"),
    Blob: (bytes) => new Blob([bytes]),
    ArrayBuffer: (bytes) => bytes.buffer,
    Uint8Array: (bytes) => bytes,
  };
  function plain({ bytes, ...rest }) {
    return { ...rest, form: bytes?.constructor.name, text: bytes && new TextDecoder().decode(bytes) };
  }
  async function ask({ text, form = "Uint8Array", ...request }) {
    const id = "request " + Math.random();
    const model = text && FORMS[form](new TextEncoder().encode(text));
    frames[0].postMessage({ beadwork: 1, id, model, ...request }, "*");
    const answers = () => heard.filter((answer) => answer.id === id);
    while (!answers().some(({ type }) => /ready|file|error/.test(type))) {
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
    return answers().map(plain);
  }
</script><iframe src="${url}" width="1100" height="700"></iframe>`;

/** Opens the host, on an origin of its own, and waits for the frame's greeting. */
async function embed(t) {
  const site = await serve(t);
  const host = await serve(t, { "host.html": hostPage(site.url) });
  site.files["config.json"] = { ...CONFIG, allowedOrigins: [host.origin] };
  const page = await visit(t, `${host.url}host.html`);
  await page.waitForFunction(() => heard.length > 0);
  const ask = (request) => page.evaluate((request) => ask(request), request);
  return { page, ask, lastAnswer: async (request) => (await ask(request)).at(-1) };
}

const LOAD = { type: "load", text: tile.toString(), name: "tile.obj" };
const FIRST = { ...MK4, ...HOUSE_PLA, ...PINNED };

test("hello is answered with ready, and load with progress, a summary and the file", async (t) => {
  const { page, ask, lastAnswer } = await embed(t);
  const ready = {
    beadwork: 1,
    type: "ready",
    printers: ["MK4", "Big Ender"],
    materials: ["House PLA", "Recycled PETG"],
  };
  assertIncludes(await page.evaluate(() => heard[0]), ready);
  assertIncludes(await lastAnswer({ type: "hello" }), ready);

  const answers = await ask(LOAD);
  assert.ok(answers.every(({ beadwork }) => beadwork === 1));
  const known = answers.filter(({ type }) => ["progress", "summary", "file"].includes(type));
  assert.match(known.map(({ type }) => type).join(), /^(progress,)+summary,file$/);
  const [progress, { summary, price, currency }, file] = known.slice(-3);
  assert.ok(progress.done >= 0 && progress.done <= 1 && typeof progress.stage === "string");
  for (const [key, name] of Object.entries(releasedJson("result.json").summary)) {
    assert.equal(summary[key]?.constructor.name, name, key);
  }
  assert.ok(Math.abs(price - priceOf(summary, 5, 15)) < 1e-9);
  assert.deepEqual([currency, file.name, file.form], ["EUR", "tile.gcode", "Uint8Array"]);
  assertPrints(file.text, tile, FIRST);

  for (const form of ["Blob", "ArrayBuffer"])
    assertPrints((await lastAnswer({ ...LOAD, form })).text, tile, FIRST);
  assert.equal(
    (await lastAnswer({ ...LOAD, form: "File", name: undefined })).name,
    "own name.gcode",
  );

  // The embedder also hears of a slice that the user caused.
  await page.evaluate(() => heard.splice(0));
  await page.frames()[1].getByLabel("Infill density").fill("60");
  await page.waitForFunction(() => heard.some(({ type }) => type === "file"));
  const { text } = await page.evaluate(() => plain(heard.find(({ type }) => type === "file")));
  assertPrints(text, tile, { ...FIRST, infill: { density: 60 } });
});

test("settings go over the present ones until reset, and a refusal changes nothing", async (t) => {
  const { lastAnswer } = await embed(t);
  const assertGives = async (request, settings) =>
    assertPrints((await lastAnswer(request)).text, tile, settings);
  const dense = { infill: { density: 50 } };
  const large = { placement: { scale: 150 } };
  await assertGives(
    { ...LOAD, settings: dense, printer: "Big Ender" },
    { ...BIG_ENDER, ...HOUSE_PLA, ...PINNED, ...dense },
  );
  const present = { ...BIG_ENDER, ...PETG, ...PINNED, ...dense, ...large };
  await assertGives({ type: "settings", settings: large, material: "Recycled PETG" }, present);

  for (const [code, request] of [
    ["version", { ...LOAD, beadwork: 999 }],
    ["request", { type: "no such type" }],
    ["request", { type: "settings", printer: "No such printer" }],
    ["model", { ...LOAD, text: "no mesh" }],
    ["settings", { type: "settings", settings: { layerHieght: 0.1 } }],
    ["locked", { type: "settings", settings: { temperature: { nozzle: 280 } } }],
    ["locked", { type: "settings", settings: { walls: { count: 9 } } }],
  ]) {
    const answer = await lastAnswer(request);
    assertIncludes(answer, { beadwork: 1, type: "error", code });
    assert.match(answer.message, /\w/);
  }
  await assertGives({ type: "settings", settings: {} }, present);

  const tooLarge = await lastAnswer({ type: "settings", settings: { placement: { scale: 5000 } } });
  assertIncludes(tooLarge, { type: "error", code: "slicing" });
  await assertGives(
    { type: "settings", reset: true, settings: { placement: { scale: 100 } } },
    FIRST,
  );
});

test("a slice that the user cancels is answered with an error", async (t) => {
  const { page, lastAnswer } = await embed(t);
  // Thousands of layers, so that it is still running at the click.
  const settings = {
    layerHeight: 0.05,
    infill: { pattern: "gyroid" },
    placement: { scale: 1000, scaleZ: 900 },
  };
  const answer = lastAnswer({ ...LOAD, settings });
  await page.waitForFunction(() => heard.some(({ type }) => type === "progress"));
  await button(page.frames()[1], "Cancel").click();
  assertIncludes(await answer, { type: "error", code: "cancelled" });
});
