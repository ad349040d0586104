import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { test } from "node:test";
import { slice } from "beadwork";
import {
  button,
  chooseFiles,
  download,
  field,
  openFile,
  ready,
  savedProject,
  unfold,
} from "./harness.mjs";
import { box } from "./models.mjs";
import { keptOffline, runsThreads, serve, started, useVisitor } from "./static-server.mjs";

const visit = useVisitor();
const model = { bytes: box(10, 10, 2), name: "box.obj" };

/** Turns the served files into another version: every asset gets a new name, and the old ones are gone. */
function publishUpdate(files) {
  const assets = Object.keys(files)
    .filter((name) => name.startsWith("assets/"))
    .map((name) => name.slice(7));
  const renamed = (text) =>
    assets.reduce((text, asset) => text.replaceAll(asset, `new-${asset}`), text);
  for (const [name, contents] of Object.entries(files)) {
    delete files[name];
    files[renamed(name)] = /\.(js|html)$/.test(name) ? renamed(contents.toString()) : contents;
  }
  files["sw.js"] = files["sw.js"].replace(/\b[0-9a-f]{16}\b/, "next");
}

const isNewVersion = (page) =>
  page.evaluate(() => document.querySelector("script").src.includes("/new-"));

const checkForUpdate = (page) =>
  page.evaluate(async () => void (await navigator.serviceWorker.ready).update());

async function update(page) {
  await Promise.all([page.waitForEvent("load"), button(page, "Update").click()]);
  await started(page);
}

test("after one visit, with the server stopped, the page is isolated and every kind of work is done", async (t) => {
  const { url, files, stop } = await serve(t, { "config.json": { title: "Shed" } });
  const first = await visit(t, url);
  await keptOffline(first);
  // It was not reloaded to gain threads.
  assert.equal(await first.evaluate(() => crossOriginIsolated), false);
  stop();
  // This tab began on the engine's core, which has no sleeves.
  await button(first, "Sleeve").click();
  await field(first, "length").fill("10");
  assert.equal((await download(first)).name, "sleeve-79x10.gcode");
  const page = await first.context().newPage();
  await (await page.context().newCDPSession(page)).send("Network.clearBrowserCache");
  await page.goto(`${url}?from=bookmark`);
  // Whatever a feature loads only once it is used is among these.
  const built = Object.keys(files).filter(
    (name) => !/^(\.|sw\.js|config\.json)|\.lzma$/.test(name),
  );
  const sizes = await page.evaluate(
    (names) => Promise.all(names.map(async (name) => (await (await fetch(name)).blob()).size)),
    built,
  );
  assert.deepEqual(
    sizes,
    built.map((name) => files[name].length),
  );
  await openFile(page, model.name, model.bytes);
  const gcode = await download(page);
  assert.ok(gcode.bytes.equals(slice(model).file));
  assert.deepEqual(await page.evaluate(() => [crossOriginIsolated, document.title]), [
    true,
    "Shed",
  ]);
  assert.equal(runsThreads(page), availableParallelism() > 1);
  assert.equal((await savedProject(page)).name, "box.3mf");
  await field(page, "machine").selectOption("prusa-sl1");
  assert.match((await download(page)).name, /^box_.+m\.sl1$/);
  await openFile(page, gcode.name, gcode.bytes);
  assert.equal(
    (await download(page, page.getByRole("button", { name: /^Download .*(STL|stl)/ }))).name,
    gcode.name.replace(/gcode$/, "stl"),
  );
});

test("an update waits for the user, keeps all open work, and leaves another tab running", async (t) => {
  const { url, files } = await serve(t);
  const page = await visit(t, url);
  await keptOffline(page);
  const other = await page.context().newPage();
  await other.goto(url);
  await started(other);
  publishUpdate(files);
  await checkForUpdate(page);
  await button(page, "Later").click();
  await page.reload();
  await button(page, "Update").waitFor();
  assert.equal(await isNewVersion(page), false);

  await openFile(page, model.name, model.bytes);
  await page.getByLabel("Infill density").fill("35");
  const before = await download(page);
  await button(page, "Sleeve").click();
  await field(page, "length").fill("10");
  await unfold(page, "Relief");
  await chooseFiles(page, button(page, "Choose a model or image"), { "badge.obj": box(5, 5, 1) });
  await page.getByText("badge.obj").waitFor();
  await openFile(page, "looked-at.gcode", before.bytes);
  await page.getByText("looked-at.gcode").waitFor();

  await update(page);
  assert.equal(await isNewVersion(page), true);
  await page.getByText("looked-at.gcode").waitFor();
  await page.getByRole("region", { name: "Result" }).getByText("10", { exact: true }).waitFor();
  await button(page, "Print").click();
  assert.ok((await download(page)).bytes.equals(before.bytes));
  await button(page, "Sleeve").click();
  await unfold(page, "Relief");
  await page.getByText("badge.obj").waitFor();

  await (await other.context().newCDPSession(other)).send("Network.clearBrowserCache");
  await openFile(other, "other.obj", model.bytes);
  assert.match((await download(other)).name, /^other_.+m\.gcode$/);
  assert.equal(await isNewVersion(other), false);
  await update(other);
  assert.equal(await isNewVersion(other), true);
});

test("an update is refused while the open work cannot be stored", async (t) => {
  const { url, files } = await serve(t);
  const page = await visit(t, url, (context) =>
    context.addInitScript(() => {
      IDBObjectStore.prototype.put = () => {
        throw new DOMException("Full", "QuotaExceededError");
      };
    }),
  );
  await keptOffline(page);
  await openFile(page, model.name, model.bytes);
  await ready(page);
  publishUpdate(files);
  await checkForUpdate(page);
  await button(page, "Update").click();
  await page.getByText("nothing was updated").waitFor();
  assert.match((await download(page)).name, /^box_.+m\.gcode$/);
});

test("a half-uploaded version is not installed", async (t) => {
  const { url, files } = await serve(t, {}, { fallback: true });
  const page = await visit(t, url);
  await keptOffline(page);
  publishUpdate(files);
  delete files[Object.keys(files).find((name) => name.endsWith(".wasm"))];
  const outcome = await page.evaluate(async () => {
    const { installing } = await (await navigator.serviceWorker.ready).update();
    return new Promise((settled) =>
      installing.addEventListener("statechange", () => settled(installing.state)),
    );
  });
  assert.equal(outcome, "redundant");
});

test("the kept copy makes way when the address serves something else", async (t) => {
  const { url, files } = await serve(t);
  const page = await visit(t, url);
  await keptOffline(page);
  Object.assign(files, { "sw.js": 404, "index.html": "<h1>Another project</h1>" });
  await page.reload();
  await button(page, "Update").click();
  await page.getByText("Another project").waitFor();
});

test("STEP and PLY files open offline, in a tab that began on the core", async (t) => {
  const { url, stop } = await serve(t);
  const page = await visit(t, url);
  await keptOffline(page);
  stop();
  for (const path of ["step/assembly.step", "mesh/box.ply"]) {
    const bytes = readFileSync(new URL(`../../fuzz/seeds/${path}`, import.meta.url));
    const name = path.split("/")[1];
    await openFile(page, name, bytes);
    // Until the file has been read, the download is that of the model before it.
    await page.getByText(name, { exact: true }).first().waitFor();
    assert.ok((await download(page)).bytes.equals(slice({ name, bytes }).file), name);
  }
});
