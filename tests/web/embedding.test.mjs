import assert from "node:assert/strict";
import { test } from "node:test";
import { saveProject, slice } from "beadwork";
import { download, openFile, ready } from "./harness.mjs";
import { box } from "./models.mjs";
import { orcaProject } from "./orca-project.mjs";
import { ISOLATED, keptOffline, serve, started, useVisitor } from "./static-server.mjs";

const visit = useVisitor();
const model = { bytes: box(10, 10, 2), name: "box.obj" };

/** A page that notes all that its frame says. `ask` gives the answers to a request, up to the last one. */
const hostPage = (url) => `<script>
  var heard = [];
  addEventListener("message", ({ data }) => heard.push(data));
  function post(request) {
    frames[0].postMessage({ beadwork: 1, ...request, model: request.bytes && new Uint8Array(request.bytes) }, "*");
  }
  async function ask(request) {
    const id = Math.random();
    post({ ...request, id });
    const answers = () => heard.filter((answer) => answer.id === id);
    while (!answers().some(({ type }) => /ready|file|error/.test(type))) await new Promise((go) => setTimeout(go, 20));
    return answers().map(({ bytes, ...rest }) => ({ ...rest, text: bytes && new TextDecoder().decode(bytes) }));
  }
</script><iframe src="${url}" allow="cross-origin-isolated" width="1100" height="700"></iframe>`;

const ask = (page, request) => page.evaluate((request) => ask(request), request);
const load = { type: "load", bytes: [...Buffer.from(model.bytes)], name: model.name };
const gcodeWith = (settings) => Buffer.from(slice(model, settings).file).toString();

async function embedded(t, config, hostOptions) {
  const app = await serve(t);
  const host = await serve(t, { "host.html": hostPage(app.url) }, hostOptions);
  app.files["config.json"] = { allowedOrigins: [host.origin], ...config };
  return { app, hostUrl: `${host.url}host.html` };
}

test("a listed origin loads a model, sets settings, and gets progress, the summary and the file", async (t) => {
  const printers = [
    { name: "Left", settings: {} },
    { name: "Right", settings: { machine: "ender-5" } },
  ];
  const config = { printers, price: { perHour: 3600 }, locked: ["temperature.nozzle"] };
  const page = await visit(t, (await embedded(t, config, { host: "wiki.test" })).hostUrl);
  await page.waitForFunction(() => heard.length > 0);
  assert.deepEqual(await page.evaluate(() => [heard[0].type, heard[0].printers]), [
    "ready",
    ["Left", "Right"],
  ]);

  const answers = await ask(page, load);
  assert.match(answers.map(({ type }) => type).join(), /^(progress,)+summary,file$/);
  const [{ summary, price }, file] = answers.slice(-2);
  assert.deepEqual([summary.layers, file.name], [10, "box.gcode"]);
  assert.ok(Math.abs(price - summary.seconds) < 1e-6);
  assert.ok(file.text === gcodeWith({}));

  const settings = { material: "petg", infill: { density: 50 }, placement: { scale: 200 } };
  const changed = await ask(page, { type: "settings", settings, printer: "Right" });
  assert.ok(changed.at(-1).text === gcodeWith({ ...settings, machine: "ender-5" }));

  for (const [request, code, message] of [
    [{ ...load, beadwork: 2 }, "version", /version 1/],
    [{ type: "print" }, "request", /hello, load, settings/],
    [{ type: "load" }, "request", /model must be/],
    [{ type: "settings", printer: "Middle" }, "request", /Left, Right/],
    [{ ...load, bytes: [...Buffer.from("no mesh")] }, "model", /box\.obj/],
    [{ type: "settings", settings: { layerHieght: 0.1 } }, "settings", /layerHeight/],
    [
      { type: "settings", settings: { walls: { count: 9 }, temperature: { nozzle: 300 } } },
      "locked",
      /temperature\.nozzle/,
    ],
    [
      { type: "settings", settings: { ranges: [{ temperature: { nozzle: 300 } }] } },
      "locked",
      /ranges/,
    ],
  ]) {
    const [error] = await ask(page, request);
    assert.equal(error.code, code);
    assert.match(error.message, message);
  }
  assert.ok(
    (await ask(page, { type: "settings", settings: {} })).at(-1).text === changed.at(-1).text,
  );
  const tooBig = await ask(page, { type: "settings", settings: { placement: { scale: 5000 } } });
  assert.equal(tooBig.at(-1).code, "slicing");
  assert.ok((await ask(page, { ...load, reset: true })).at(-1).text === file.text);

  const hot = { ranges: [{ temperature: { nozzle: 300 } }] };
  const project = saveProject(model, { temperature: { nozzle: 290 }, parts: [hot] });
  const { text } = (
    await ask(page, { type: "load", bytes: [...project], name: "disguised.stl" })
  ).at(-1);
  assert.deepEqual(text.match(/^M10[49] .*/gm), file.text.match(/^M10[49] .*/gm));
});

test("what the embedder has set outlasts its choice of another printer, and the visitor's bed does not", async (t) => {
  const { app, hostUrl } = await embedded(t, {
    printers: [{ name: "Right", settings: { machine: "ender-5" } }],
  });
  const page = await visit(t, app.url);
  const stored = { version: 1, machine: "generic", printer: { width: 400 } };
  await page.evaluate(
    (json) => localStorage.setItem("beadwork.settings.slice", json),
    JSON.stringify(stored),
  );
  await page.goto(hostUrl);
  const settings = { speed: { print: 44 }, gcode: { end: "M117 Ours" } };
  assert.ok(
    (await ask(page, { ...load, settings })).at(-1).text === gcodeWith({ ...stored, ...settings }),
  );
  const changed = await ask(page, { type: "settings", printer: "Right" });
  assert.ok(changed.at(-1).text === gcodeWith({ machine: "ender-5", ...settings }));
});

test("an origin that is not listed is neither obeyed nor told anything", async (t) => {
  const { hostUrl } = await embedded(
    t,
    { allowedOrigins: ["http://wiki.test"] },
    { host: "wiki.test" },
  );
  const page = await visit(t, hostUrl);
  const frame = page.frames()[1];
  await started(frame);
  await page.evaluate(() => post({ type: "settings", settings: { infill: { density: 90 } } }));
  await openFile(frame, model.name, model.bytes);
  await ready(frame);
  assert.equal(await frame.getByLabel("Infill density").inputValue(), "20");
  assert.deepEqual(await page.evaluate(() => heard), []);
});

test("under the service worker's headers it embeds in an isolated page, apart from the visitor's own job", async (t) => {
  const { app, hostUrl } = await embedded(t, {}, { headers: ISOLATED });
  const page = await visit(t, app.url);
  await openFile(page, "private.obj", box(5, 5, 1));
  await ready(page);
  await keptOffline(page);
  await page.goto(hostUrl);
  assert.ok((await ask(page, { ...load, settings: { infill: { density: 90 } } })).at(-1).text);
  assert.equal(await page.frames()[1].evaluate(() => crossOriginIsolated), true);
  assert.deepEqual(await page.evaluate(() => heard.flatMap(({ name }) => name ?? [])), [
    "box.gcode",
  ]);
  await page.goto(app.url);
  assert.match((await download(page)).name, /^private_.+m\.gcode$/);
  assert.equal(await page.getByLabel("Infill density").inputValue(), "20");
});

test("the example page gets a file from its frame", async (t) => {
  const page = await visit(t, `${(await serve(t)).url}examples/embed.html`);
  await page.getByRole("button", { name: "Send a pyramid" }).click();
  const { name, text } = await download(page, page.getByRole("link", { name: "Save the file" }));
  assert.equal(name, "pyramid.gcode");
  assert.equal(
    await page.locator("output").innerText().then(parseInt),
    text.match(/;LAYER_CHANGE/g).length,
  );
});

test("a project is loaded with its plates, under the embedder's settings, or as one placed model", async (t) => {
  const page = await visit(t, (await embedded(t, {})).hostUrl);
  await page.waitForFunction(() => heard.length > 0);
  const kit = { type: "load", bytes: [...orcaProject()], name: "kit.3mf" };
  const outcome = async (request) => {
    const answers = await ask(page, request);
    const { summary, plate, plates } = answers.find(({ type }) => type === "summary") ?? {};
    return summary ? [summary.layers, plate, plates] : answers.at(-1).message;
  };
  assert.deepEqual(await outcome({ ...kit, reset: true }), [8, 1, 2]);
  assert.deepEqual(await outcome({ type: "settings", settings: { plate: 2 } }), [12, 2, 2]);
  assert.match(await outcome({ ...kit, settings: { plate: 3 } }), /no plate 3/);
  const heights = { layerHeight: 0.2, firstLayerHeight: 0.2 };
  assert.deepEqual(await outcome({ type: "settings", settings: heights }), [15, 2, 2]);
  assert.deepEqual(await outcome(kit), [10, 1, 2]);
  const doubled = { type: "settings", settings: { placement: { scaleZ: 200 } } };
  assert.deepEqual(await outcome(doubled), [20, 1, 1]);
});
