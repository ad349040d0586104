// What a visitor stored with release f94b90a opens whole on the page. The tests look only at what
// the visitor gets, and not at how today's page stores it.

import assert from "node:assert/strict";
import { test } from "node:test";
import { openProject, sleeveGcode, slice } from "beadwork";
import { button, download, field, openFile, savedProject } from "./harness.mjs";
import { box } from "./models.mjs";
import { assertIncludes, assertPrints, released, releasedJson } from "./release.mjs";
import { serve, started, useVisitor } from "./static-server.mjs";

const visit = useVisitor();
const tile = box(10, 10, 2);

const choices = (page, name) => field(page, name).locator("option").allInnerTexts();
const chosen = (page, name) => field(page, name).locator("option:checked").innerText();

/** Runs in the browser, and fills its storage. A `$blob` stands for a Blob, in base64. */
async function restore({ localStorage: items, indexedDB: { name, version, stores } }) {
  for (const [key, value] of Object.entries(items)) localStorage.setItem(key, value);
  const blobOf = (base64) =>
    new Blob([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))]);
  const revive = (_key, value) => (value?.$blob ? blobOf(value.$blob) : value);
  const request = indexedDB.open(name, version);
  request.onupgradeneeded = () => {
    for (const [storeName, { keyPath, values }] of Object.entries(stores)) {
      const store = request.result.createObjectStore(storeName, { keyPath });
      for (const value of JSON.parse(JSON.stringify(values), revive)) store.put(value);
    }
  };
  await new Promise((resolve, reject) =>
    Object.assign(request, { onsuccess: resolve, onerror: reject }),
  );
  request.result.close();
}

/** Checks the first visit after the update, and the second, which reads what the first wrote. */
async function returnWith(t, storage, check, config) {
  const { url } = await serve(t, { "blank.html": "<title>Blank</title>", "config.json": config });
  const page = await visit(t, `${url}blank.html`);
  await page.evaluate(restore, releasedJson(storage));
  for (const isFirst of [true, false]) {
    await page.goto(url);
    await started(page);
    await check(page, isFirst);
    assert.deepEqual(await page.getByText(/set aside/).allInnerTexts(), []);
  }
}

/** Asserts that the job in front is the one in filament.3mf, down to its parts' own settings. */
async function assertIsFilamentProject(page) {
  assert.deepEqual(
    [await chosen(page, "machine"), await chosen(page, "material")],
    ["Prusa MK4 and MK4S", "PETG"],
  );
  const { name, bytes, text } = await download(page);
  assert.match(name, /^filament_prusa-mk4_PETG_(\d+h)?\d+m\.gcode$/);
  assertPrints(bytes, released("filament.3mf"));
  assert.match(text, /^M600$[\s\S]*^M117 239 \{done\}$/m);

  const saved = (await savedProject(page)).bytes;
  const { names } = releasedJson("projects.json")["filament.3mf"];
  assertIncludes(openProject(saved), { models: names.map((name) => ({ name })) });
  assertPrints(bytes, saved);
}

test("a stored job has its parts, their places and settings, and its printer", async (t) => {
  await returnWith(t, "browser.json", assertIsFilamentProject);
});

test("stored printers, two jobs, a sleeve and the theme are all there", async (t) => {
  const bigEnder = {
    machine: "ender-3",
    printer: { width: 300, nozzle: 0.5 },
    retraction: { length: 1.5 },
    gcode: { start: "G28\nM117 big" },
  };
  const shortVoron = {
    machine: "voron-2.4-300",
    printer: { depth: 250 },
    gcode: { end: "PARK_IT" },
  };
  await returnWith(t, "browser-own-printers.json", async (page) => {
    const assertJob = async (name, printer, settings, density) => {
      const file = await download(page);
      const start = `${name}_${printer}_PETG`.replaceAll(" ", "-");
      assert.match(file.name, new RegExp(`^${start}_\\d+m\\.gcode$`));
      assert.equal(await chosen(page, "machine"), printer);
      assertPrints(file.bytes, tile, { ...settings, material: "PETG", infill: { density } });
    };
    assert.equal(await page.getByLabel("Use the light theme").count(), 1);
    await button(page, "Sleeve").click();
    assert.ok((await download(page)).bytes.equals(sleeveGcode({ diameter: 21, length: 12 }).file));
    await page.getByRole("navigation", { name: "Mode" }).getByRole("button").first().click();

    await assertJob("tile 2", "Big Ender", bigEnder, 45);
    assert.equal(
      (await choices(page, "machine")).filter((name) => /Big Ender|Short Voron/.test(name)).length,
      2,
    );
    await button(page, "tile").click();
    await assertJob("tile", "Short Voron", shortVoron, 35);

    // The printers are whole in the list too, and not only in the jobs that use them.
    await button(page, "tile 2").click();
    await field(page, "machine").selectOption({ label: "Short Voron" });
    await assertJob("tile 2", "Short Voron", shortVoron, 45);
    await field(page, "machine").selectOption({ label: "Big Ender" });
    await assertJob("tile 2", "Big Ender", bigEnder, 45);
  });
});

test("stored settings keep the site's printer and material, and what was typed", async (t) => {
  const right = { machine: "ender-5", printer: { width: 180 } };
  const hot = { material: "PETG", temperature: { nozzle: 247 } };
  const config = {
    printers: [
      { name: "Left", settings: {} },
      { name: "Right", settings: right },
    ],
    materials: [
      { name: "House PLA", settings: {} },
      { name: "Hot PETG", settings: hot },
    ],
  };
  const check = async (page, isFirst) => {
    assert.deepEqual(
      [await chosen(page, "machine"), await chosen(page, "material")],
      ["Right", "Hot PETG"],
    );
    if (isFirst) await openFile(page, "tile.obj", tile);
    assertPrints((await download(page)).bytes, tile, { ...right, ...hot, infill: { density: 35 } });
  };
  await returnWith(t, "browser-site-printer.json", check, config);
});

test("the stored projects open whole on the page", async (t) => {
  const page = await visit(t, (await serve(t)).url);
  await started(page);
  await openFile(page, "filament.3mf", released("filament.3mf"));
  await page.getByText("second.stl").first().waitFor();
  await assertIsFilamentProject(page);

  await openFile(page, "resin.3mf", released("resin.3mf"));
  await button(page, "resin").waitFor();
  const { name, bytes } = await download(page);
  assert.match(name, /^resin_photon-s_(\d+h)?\d+m\.photons$/);
  assert.equal(await chosen(page, "machine"), "Anycubic Photon S (resin)");
  assert.ok(bytes.equals(slice(released("resin.3mf")).file));
});
