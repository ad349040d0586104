import assert from "node:assert/strict";
import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { slice } from "beadwork";
import { chromium } from "playwright-core";
import { browserOptions, launch } from "../../scripts/lib/browser.mjs";
import { button, download, field, openFile, savedProject } from "./harness.mjs";
import { box } from "./models.mjs";
import { DIST, keptOffline, runsThreads, serve, useVisitor } from "./static-server.mjs";

const visit = useVisitor();
const model = { bytes: box(10, 10, 2), name: "box.obj" };

const remove = (folder) => rmSync(folder, { recursive: true, force: true, maxRetries: 5 });

async function slicesLikeThePackage(page) {
  await openFile(page, model.name, model.bytes);
  assert.ok((await download(page)).bytes.equals(slice(model).file));
}

test("a sub-folder of a plain-HTTP host with a wrong wasm type slices, saves and keeps its job", async (t) => {
  const { url } = await serve(t, {}, { host: "intranet.test" });
  const page = await visit(t, url);
  assert.deepEqual(await page.evaluate(() => [isSecureContext, "serviceWorker" in navigator]), [
    false,
    false,
  ]);
  await slicesLikeThePackage(page);
  assert.equal(runsThreads(page), false);
  assert.equal((await savedProject(page)).name, "box.3mf");
  await page.reload();
  assert.match((await download(page)).name, /^box_.+m\.gcode$/);
});

test("the page's policy stops a request to another origin", async (t) => {
  const other = await serve(t, {}, { headers: { "Access-Control-Allow-Origin": "*" } });
  const page = await visit(t, (await serve(t)).url);
  const outcomes = await page.evaluate(
    (url) =>
      Promise.allSettled([
        fetch("manifest.json"),
        fetch(`${url}manifest.json`),
        import(`${url}examples/embed.js`),
      ]),
    other.url,
  );
  assert.deepEqual(
    outcomes.map(({ status }) => status),
    ["fulfilled", "rejected", "rejected"],
  );
  assert.deepEqual(other.asked, []);
});

test("the server of `npm start` gives the page threads from its first load", async (t) => {
  const site = await launch();
  t.after(site.close);
  const page = await visit(t, site.url);
  await slicesLikeThePackage(page);
  assert.equal(runsThreads(page), availableParallelism() > 1);
});

test("beadwork.html alone slices, also for resin, and reads G-code from file://", async (t) => {
  const folder = mkdtempSync(join(tmpdir(), "beadwork-"));
  t.after(() => remove(folder));
  const file = join(folder, "copy on a stick.html");
  copyFileSync(join(DIST, "beadwork.html"), file);
  const requests = [];
  const page = await visit(t, pathToFileURL(file).href, (context) =>
    context.on(
      "request",
      (request) => /^(blob|data):/.test(request.url()) || requests.push(request.url()),
    ),
  );
  await slicesLikeThePackage(page);
  await field(page, "machine").selectOption("prusa-sl1");
  assert.match((await download(page)).name, /^box_.+m\.sl1$/);
  await openFile(page, "box.gcode", slice(model).file);
  await button(page, "G-code").and(page.locator("[aria-pressed=true]")).waitFor();
  await page.getByRole("region", { name: "Result" }).getByText("10", { exact: true }).waitFor();
  assert.deepEqual(requests, [page.url()]);
});

test("Chromium installs the site, and the app opens a model from the file manager", async (t) => {
  // A private window can install nothing, and an installation writes shortcuts into the home folder.
  const home = mkdtempSync(join(tmpdir(), "beadwork-"));
  const env = { ...process.env, HOME: home, XDG_DATA_HOME: home, XDG_CONFIG_HOME: home };
  const options = { ...browserOptions(["--disable-3d-apis"]), env };
  const context = await chromium.launchPersistentContext(join(home, "profile"), options);
  t.after(() => context.close().then(() => remove(home)));
  const [page, { url: manifestId }] = [await context.newPage(), await serve(t)];
  await page.goto(manifestId);
  await keptOffline(page);
  const devtools = await context.newCDPSession(page);
  assert.deepEqual((await devtools.send("Page.getInstallabilityErrors")).installabilityErrors, []);
  await devtools.send("PWA.install", { manifestId, installUrlOrBundleUrl: manifestId });
  await devtools.send("PWA.changeAppUserSettings", { manifestId, displayMode: "standalone" });

  const files = [join(home, "launched.obj")];
  writeFileSync(files[0], model.bytes);
  const [app] = await Promise.all([
    context.waitForEvent("page"),
    devtools.send("PWA.launchFilesInApp", { manifestId, files }),
  ]);
  assert.match((await download(app)).name, /^launched_.+m\.gcode$/);
  await devtools.send("PWA.uninstall", { manifestId });
});
