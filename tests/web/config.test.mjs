import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { openProject, saveProject, slice } from "beadwork";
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
import { orcaProject } from "./orca-project.mjs";
import { DIST, keptOffline, serve, started, useVisitor } from "./static-server.mjs";

const visit = useVisitor();
const model = { bytes: box(10, 10, 2), name: "box.obj" };
const example = JSON.parse(readFileSync(join(DIST, "examples/config.json"), "utf8"));

const choices = (page, name) => field(page, name).locator("option").allInnerTexts();
const chosen = (page, name) => field(page, name).locator("option:checked").innerText();
const mistakes = (page) => page.locator(".banner li").allInnerTexts();
const moves = (file) =>
  Buffer.from(file)
    .toString()
    .replace(/ *;.*/g, "")
    .replace(/^(M486|EXCLUDE).*/gm, "")
    .split(/\n+/);

async function open(t, config, options, prepare) {
  const server = await serve(t, { "config.json": config }, options);
  const page = await visit(t, server.url, prepare);
  await started(page);
  const reloadWith = async (config) => {
    server.files["config.json"] = config;
    await page.reload();
    await started(page);
  };
  return { ...server, page, reloadWith };
}

async function slicesWith(page, settings) {
  const [found, expected] = [(await download(page)).bytes, slice(model, settings).file].map(moves);
  const line = expected.findIndex((text, index) => text !== found[index]);
  assert.equal(
    found[line],
    expected[line],
    `Command ${line} is "${found[line]}", not "${expected[line]}".`,
  );
}

test("the example config gives its title, printers, materials and price", async (t) => {
  const { page } = await open(t, example);
  assert.deepEqual(await mistakes(page), []);
  assert.equal(await page.title(), "Our workshop");
  assert.match(await page.getByRole("heading", { level: 1 }).innerText(), /Our workshop/);
  assert.deepEqual(await choices(page, "machine"), ["MK4 by the window", "Big Ender"]);
  await openFile(page, model.name, model.bytes);
  await slicesWith(page, {
    machine: "prusa-mk4",
    temperature: { nozzle: 212 },
    walls: { count: 3 },
  });

  await field(page, "machine").selectOption({ label: "Big Ender" });
  await field(page, "material").selectOption({ label: "Recycled PETG" });
  const settings = {
    machine: "ender-5",
    material: "PETG",
    printer: { nozzle: 0.6 },
    lineWidth: 0.65,
    walls: { count: 3 },
  };
  await slicesWith(page, settings);
  const { filamentGrams, seconds } = slice(model, settings).summary;
  const price = (0.03 * filamentGrams + (1.5 * seconds) / 3600).toFixed(2);
  assert.equal(await page.locator(".cost dd").innerText(), `€${price} €0.03/g + €1.50/h`);

  const project = await savedProject(page);
  await field(page, "machine").selectOption({ label: "MK4 by the window" });
  await openFile(page, "saved.3mf", project.bytes);
  await button(page, "saved").waitFor();
  assert.deepEqual(
    [await chosen(page, "machine"), await chosen(page, "material")],
    ["Big Ender", "Recycled PETG"],
  );
});

test("a lock holds against the form, stored settings, profiles, projects, parts and height ranges", async (t) => {
  const pinned = { layerHeight: 0.25, walls: { count: 3 } };
  const stored = {
    version: 1,
    layerHeight: 0.1,
    slicing: { adaptive: true },
    temperature: { nozzle: 250 },
  };
  const { page } = await open(
    t,
    { locked: ["temperature", "speed.print", pinned] },
    {},
    (context) =>
      context.addInitScript(
        (json) => origin !== "null" && localStorage.setItem("beadwork.settings.slice", json),
        JSON.stringify(stored),
      ),
  );
  await openFile(page, model.name, model.bytes);
  await slicesWith(page, pinned);
  assert.ok(await page.getByLabel("Quality").isDisabled());
  await unfold(page, "More settings", "Walls");
  assert.ok(await field(page, "walls.count").isDisabled());
  await field(page, "walls.count").evaluate((input) => {
    input.value = "7";
    input.dispatchEvent(new Event("input", { bubbles: true }));
  });
  await slicesWith(page, pinned);

  const profile = "perimeters = 5\nfilament_type = PLA\ntemperature = 260\nfill_density = 40%\n";
  await openFile(page, "fast.ini", profile);
  await unfold(page, "Not carried over");
  await page.getByText("walls.count = 5").waitFor();
  await slicesWith(page, { ...pinned, infill: { density: 40 } });

  const ranges = [
    { from: 1.2, layerHeight: 0.1, temperature: { nozzle: 240 }, walls: { count: 1 } },
  ];
  const own = { walls: { count: 6 }, speed: { print: 200, innerWall: 200 }, ranges };
  const project = saveProject(model, {
    temperature: { bed: 100 },
    speed: { print: 150 },
    ranges,
    parts: [own],
  });
  await openFile(page, "project.3mf", project);
  await button(page, "project").waitFor();
  await slicesWith(page, pinned);

  await button(page, "Remove").click();
  await chooseFiles(page, button(page, "Add models"), { "added.3mf": project });
  await slicesWith(page, pinned);
});

test("an edited config reaches a visitor who has the site offline, and a dropped printer is not swapped silently", async (t) => {
  const printer = (name, width) => ({
    name,
    settings: { printer: { width }, temperature: { nozzle: 200 } },
  });
  const { page, reloadWith, stop } = await open(t, {
    printers: [printer("Left", 200), printer("Right", 180)],
  });
  await keptOffline(page);
  await openFile(page, model.name, model.bytes);
  await field(page, "machine").selectOption({ label: "Right" });
  await field(page, "material").selectOption("PETG");
  await ready(page);
  await reloadWith({ printers: [printer("Left", 200), printer("Right", 120)] });
  await slicesWith(page, { material: "PETG", printer: { width: 120 } });

  await reloadWith({ printers: [printer("Left", 200)] });
  await page.getByText("This site no longer offers “Right”").waitFor();
  await reloadWith('{"printers": [');
  assert.match((await mistakes(page)).join(), /line 1.*last readable version/);
  stop();
  await reloadWith(undefined);
  assert.deepEqual(await mistakes(page), []);
  await field(page, "machine").selectOption({ label: "Left" });
  await slicesWith(page, { material: "PETG", printer: { width: 200 } });
});

test("each mistake is reported with its key, and the rest of the config counts", async (t) => {
  const { page } = await open(t, {
    titel: "Shed",
    price: { perGram: "0,05", perHour: 2 },
    allowedOrigins: ["*"],
    locked: ["temprature.bed", { infill: { density: 300 }, walls: { count: 4 } }],
    printers: [
      { name: "<b>Good</b>", settings: {} },
      { name: "Wide", settings: { printer: { width: "wide" } } },
      { settings: {} },
      { name: "Flat", machine: "ender-5" },
    ],
    materials: { name: "PLA" },
    sleeve: { locked: { diameter: 50 } },
  });
  const expected = [
    /"titel"/,
    /^price\.perGram is "0,05"/,
    /^allowedOrigins\[0\]/,
    /^locked\[0\]: .*Did you mean "temperature/,
    /^locked: infill\.density is 300/,
    /^printers\[1\]\.settings: printer\.width is "wide"/,
    /^printers\[2\]\.name is missing/,
    /"printers\[3\]\.machine"/,
    /^materials is .* a list/,
  ];
  const found = await mistakes(page);
  assert.equal(found.length, expected.length, found.join("\n"));
  for (const [index, pattern] of expected.entries()) assert.match(found[index], pattern);
  assert.equal(await chosen(page, "machine"), "<b>Good</b>");
  assert.equal(await field(page, "walls.count").inputValue(), "4");
  await button(page, "Sleeve").click();
  assert.deepEqual(
    [await field(page, "diameter").inputValue(), await field(page, "diameter").isDisabled()],
    ["50", true],
  );
});

test("a missing config is silent, also where the server sends its start page", async (t) => {
  const { page, reloadWith } = await open(
    t,
    { title: "Shed" },
    { fallback: true, host: "intranet.test" },
  );
  for (const missing of [undefined, 404, 403]) {
    await reloadWith(missing);
    assert.deepEqual([await page.title(), await mistakes(page)], ["Beadwork", []]);
  }
});

test("a config as editors save it reads the same, or its fault is named", async (t) => {
  const text = '{\r\n  // Ours\r\n  "title": "Werkstatt Süd",\r\n}\r\n';
  const { page, reloadWith } = await open(t, `\ufeff${text}`, { host: "intranet.test" });
  for (const saved of [
    `\ufeff${text}`,
    Buffer.from(`\ufeff${text}`, "utf16le"),
    Buffer.from(text, "latin1"),
  ]) {
    await reloadWith(saved);
    assert.deepEqual([await page.title(), await mistakes(page)], ["Werkstatt Süd", []]);
  }
  await reloadWith("{\n“title”: “Shed”}");
  assert.match((await mistakes(page)).join(), /^(?=.*line 2)(?=.*quot)/i);
  await reloadWith(`<<<<<<< HEAD\n${text}`);
  assert.match((await mistakes(page)).join(), /line 1/);
});

test("a lock holds against a project's author, and in volumes and plates", async (t) => {
  const locked = ["infill.density", "layerHeight", "support.style", "gcode.pauses"];
  const { page } = await open(t, { locked });
  await openFile(page, "kit.3mf", orcaProject());
  await ready(page);
  await page.getByText(/Set aside.*Layer height/).waitFor();
  const { settings } = openProject((await savedProject(page)).bytes);
  assert.deepEqual([settings.walls.count, settings.infill?.density], [4, undefined]);
  assert.equal(settings.parts[0].volumes[2].infill?.density, undefined);

  const volumes = [{}, { kind: "supportEnforcer", shape: "box" }];
  const plates = [{ gcode: { pauses: [{ layer: 3 }] } }];
  await openFile(page, "own.3mf", saveProject(model, { plates, parts: [{ volumes }] }));
  await button(page, "own").waitFor();
  const own = openProject((await savedProject(page)).bytes).settings;
  assert.ok(!/supportEnforcer|pauses/.test(JSON.stringify(own)), JSON.stringify(own));
});
