// Choosing, importing and saving printers, in the orders in which people do it. Each downloaded
// file must be the one that the package gives for the settings that the lists promise.

import assert from "node:assert/strict";
import { test } from "node:test";
import { importProfile, saveProject, sleeveGcode, slice } from "beadwork";
import {
  button,
  download,
  field,
  openFile,
  ready,
  savedProject,
  unfold,
  useSite,
} from "./harness.mjs";
import { box } from "./models.mjs";

const visit = useSite();
const model = { bytes: box(10, 10, 2), name: "box.obj" };

const KLIPPER = `bed_shape = 0x0,300x0,300x300,0x300
nozzle_diameter = 0.6
gcode_flavor = klipper
start_gcode = PRINT_START
end_gcode = PRINT_END
travel_speed = 400
default_acceleration = 5000
`;
const SMALL = "bed_shape = 0x0,150x0,150x150,0x150\nnozzle_diameter = 0.4\n";

const imported = (text) => importProfile({ name: "p.ini", bytes: Buffer.from(text) }).settings;
const chosen = (page, name = "machine") => field(page, name).locator("option:checked").innerText();
const choose = (page, label) => field(page, "machine").selectOption({ label });
const note = (page) => page.locator(".set-aside");
const nameField = (page) => page.getByLabel("Name", { exact: true });

async function withModel(t, script) {
  const { page, origin } = await visit(t, {}, script);
  await openFile(page, model.name, model.bytes);
  await page.getByText(model.name).first().waitFor();
  return { page, origin };
}

async function importFile(page, name, text, label = `${name} (imported)`) {
  await openFile(page, `${name}.ini`, text);
  await page.locator("option:checked", { hasText: label }).first().waitFor({ state: "attached" });
}

/** Types values into their fields under "More settings". */
async function type(page, values) {
  for (const [path, value] of Object.entries(values)) {
    const input = field(page, path).first();
    await input.evaluate((element) => {
      for (let outer = element; outer; outer = outer.parentElement)
        if (outer.open === false) outer.open = true;
    });
    await input.fill(String(value));
  }
}

async function keep(page, name) {
  await unfold(page, "Your own printer and profiles");
  if (name) await nameField(page).fill(name);
  await button(page, "Keep in the list").click();
}

/** A job is stored a moment after each change, and is sliced later still. */
async function reload(page) {
  await ready(page);
  await page.reload();
}

async function printsAs(page, settings) {
  const found = (await download(page)).text.split("\n");
  const expected = Buffer.from(slice(model, settings).file).toString().split("\n");
  const line = expected.findIndex((text, index) => text !== found[index]);
  assert.equal(
    found[line],
    expected[line],
    `Line ${line + 1} is "${found[line]}", not "${expected[line]}".`,
  );
}

test("nothing of an imported printer outlasts the choice of another, and it can be brought back", async (t) => {
  const { page } = await withModel(t);
  const profile = `${KLIPPER}layer_height = 0.45\nfill_density = 35%\n`;
  await importFile(page, "Voron", profile);
  await printsAs(page, imported(profile));
  await reload(page);
  assert.equal(await chosen(page), "Voron (imported)");

  await choose(page, "Creality Ender-3");
  await printsAs(page, { machine: "ender-3", infill: { density: 35 } });
  assert.match(await note(page).innerText(), /“Voron”.*Layer height/);

  await choose(page, "Creality CR-10");
  await button(page, "Go back").click();
  await printsAs(page, imported(profile));
});

test("a maker's code and its values are kept with the printer, and follow the settings", async (t) => {
  const { page } = await withModel(t);
  const code = "G28\\nM117 [printer_notes] {first_layer_temperature[0] - 40}";
  const profile = `${SMALL}printer_notes = Boxy\nstart_gcode = ${code}\nlayer_gcode = M117 L[layer_num]\n`;
  await importFile(page, "Box", profile);
  await keep(page, "My box");
  await choose(page, "Creality Ender-3");
  await printsAs(page, { machine: "ender-3" });

  await reload(page);
  await choose(page, "My box");
  await type(page, { "temperature.firstLayerNozzle": 231 });
  assert.match((await download(page)).text, /^M117 Boxy 191$.*^M117 L9$/ms);
});

test("a second profile keeps nothing of the first, and a wrong file changes nothing", async (t) => {
  const { page } = await withModel(t);
  await importFile(
    page,
    "Voron",
    `${KLIPPER}perimeters = 5\nfilament_type = ABS\nbed_temperature = 110\n`,
  );
  const second = `${SMALL}fill_density = 30%\nfilament_type = TPU\nretract_speed = 33\n`;
  await importFile(page, "Small", second);
  await printsAs(page, imported(second));

  await openFile(page, "broken.json", "[1, 2");
  await page.getByRole("alert").waitFor();
  await printsAs(page, imported(second));
  await field(page, "material").selectOption("PLA");
  await printsAs(page, { ...imported(second), material: "PLA" });
});

test("a print profile's speeds stay with the printer that it was imported for", async (t) => {
  const { page } = await withModel(t);
  await choose(page, "Voron 0.1");
  await openFile(page, "fast.ini", "perimeters = 4\ntravel_speed = 500\ntravel_speed_z = 30\n");
  await page.getByRole("heading", { name: "Imported profile" }).waitFor();
  const walls = { count: 4 };
  await printsAs(page, {
    machine: "voron-0.1",
    walls,
    speed: { travel: 500 },
    printer: { zSpeed: 30 },
  });
  await choose(page, "Creality Ender-3");
  await printsAs(page, { machine: "ender-3", walls });
});

test("picking another print preset of a bundle keeps what was done since the import", async (t) => {
  const { page } = await withModel(t);
  const bundle = `[printer:Voron]\n${KLIPPER}[print:Fast]\nperimeters = 5\n[print:Dense]\nfill_density = 70%\n`;
  await importFile(page, "bundle", bundle, "Voron (imported)");
  await type(page, { "printer.height": 111 });
  await field(page, "material").selectOption("PETG");
  await page.getByLabel("Its print preset").selectOption("Dense");
  const voron = imported(KLIPPER);
  const printer = { ...voron.printer, height: 111 };
  await printsAs(page, { ...voron, printer, material: "PETG", infill: { density: 70 } });
  assert.equal(await note(page).count(), 0);
});

test("a sleeve's printer takes what was typed for it along, and leaves the sleeve's size", async (t) => {
  const { page } = await visit(t);
  await button(page, "Sleeve").click();
  const size = { diameter: 20, length: 8 };
  await type(page, { ...size, "retraction.length": 4 });
  await field(page, "machine").selectOption("sleeve-reprap");
  assert.ok(
    (await download(page)).bytes.equals(sleeveGcode({ ...size, machine: "sleeve-reprap" }).file),
  );
  await button(page, "Go back").click();
  assert.ok(
    (await download(page)).bytes.equals(sleeveGcode({ ...size, retraction: { length: 4 } }).file),
  );
});

test("a typed bed size goes with its printer, the print's and the filament's values stay, and undo works", async (t) => {
  const { page } = await withModel(t);
  await type(page, {
    "printer.width": 300,
    "gcode.end": "M117 Mine",
    "infill.density": 45,
    "temperature.bed": 55,
  });
  const staying = { infill: { density: 45 }, temperature: { bed: 55 } };
  await choose(page, "Creality Ender-3");
  await printsAs(page, { machine: "ender-3", ...staying });
  assert.match(await note(page).innerText(), /Bed width.*End code/);

  await button(page, "Undo").click();
  await printsAs(page, { printer: { width: 300 }, gcode: { end: "M117 Mine" }, ...staying });
  assert.equal(await note(page).count(), 0);

  await page.getByLabel("Quality").selectOption("0.28");
  await choose(page, "Prusa SL1 (resin)");
  assert.equal(await field(page, "layerHeight").inputValue(), "0.05");
});

test("a saved printer keeps its speeds and line width, leaks neither, and stays chosen", async (t) => {
  const { page } = await withModel(t);
  await choose(page, "Creality Ender-5");
  await type(page, {
    "printer.nozzle": 0.6,
    lineWidth: 0.65,
    "speed.print": 90,
    "retraction.speed": 55,
  });
  await keep(page, "Big");
  const big = {
    machine: "ender-5",
    printer: { nozzle: 0.6 },
    lineWidth: 0.65,
    speed: { print: 90 },
  };
  await choose(page, "Prusa MK4 and MK4S");
  await printsAs(page, { machine: "prusa-mk4", gcode: { container: "bgcode" } });
  assert.equal(await note(page).count(), 0);

  await reload(page);
  await choose(page, "Big");
  await field(page, "material").selectOption("TPU");
  await type(page, { "retraction.length": 3 });
  assert.equal(await chosen(page), "Big");
  await printsAs(page, { ...big, material: "TPU", retraction: { length: 3 } });

  await type(page, { "retraction.speed": 15 });
  await printsAs(page, { ...big, material: "TPU", retraction: { length: 3, speed: 15 } });
  await field(page, "material").selectOption("PLA");
  await reload(page);
  assert.equal(await chosen(page), "Big");
  await printsAs(page, { ...big, retraction: { length: 3, speed: 55 } });

  await button(page, "Discard these changes").click();
  await field(page, "material").selectOption("TPU");
  const project = await savedProject(page);
  await choose(page, "Voron 0.1");
  await openFile(page, "saved.3mf", project.bytes);
  await button(page, "saved").waitFor();
  await field(page, "material").selectOption("PLA");
  assert.equal(await chosen(page), "Big");
  await printsAs(page, { ...big, retraction: { speed: 55 } });
});

test("keeping a printer never replaces another unasked, nor one that a second tab has kept", async (t) => {
  const { page, origin } = await withModel(t);
  const other = await page.context().newPage();
  await other.goto(origin);
  await type(page, { "printer.width": 100 });
  await keep(page, "Left");
  await type(other, { "printer.depth": 140 });
  await keep(other, "Far");
  await other.close();

  await choose(page, "Creality Ender-3");
  assert.equal(await nameField(page).inputValue(), "My printer");
  await keep(page, "Left");
  await button(page, "Keep both").click();
  assert.equal(await chosen(page), "Left 2");
  await type(page, { "printer.width": 180 });
  await keep(page);
  await button(page, "Replace it").click();

  await reload(page);
  await printsAs(page, { machine: "ender-3", printer: { width: 180 } });
  await choose(page, "Left");
  await printsAs(page, { printer: { width: 100 } });
  await choose(page, "Far");
  await unfold(page, "Your own printer and profiles");
  await button(page, "Take off the list").click();
  assert.equal(await chosen(page), "Far (not in the list)");
  await printsAs(page, { printer: { depth: 140 } });
});

test("a printer with a fine nozzle gets layers that it can print", async (t) => {
  const { page } = await withModel(t);
  await type(page, { "printer.nozzle": 0.15, lineWidth: 0.18 });
  await keep(page, "Fine");
  await choose(page, "Creality Ender-3");
  await page.getByLabel("Quality").selectOption("0.28");
  await choose(page, "Fine");
  await printsAs(page, { printer: { nozzle: 0.15 }, lineWidth: 0.18, layerHeight: 0.075 });
});

test("settings and printers that were stored as single sets of keys open whole", async (t) => {
  const delta = { machine: "generic", printer: { width: 150 }, retraction: { speed: 45 } };
  const settings = { ...delta, material: "TPU", speed: { print: 33 }, walls: { count: 4 } };
  const printers = [
    { name: "Old", settings: delta },
    { name: "Odd", settings: { machine: "toaster" } },
  ];
  const { page } = await visit(t);
  const store = (key, value) =>
    page.evaluate(([key, json]) => localStorage.setItem(key, json), [key, JSON.stringify(value)]);
  // Layers that were stored earlier must not hide settings that were written without them.
  await choose(page, "Voron 0.1");
  await store("beadwork.settings.slice", { version: 1, ...settings });
  await store("beadwork.printers", { version: 1, printers });
  await page.reload();
  assert.match(await page.getByRole("alert").innerText(), /“Odd” was set aside/);
  assert.equal(await chosen(page), "Old");
  await openFile(page, model.name, model.bytes);
  await printsAs(page, settings);

  await choose(page, "Creality Ender-3");
  await field(page, "material").selectOption("PLA");
  await printsAs(page, { machine: "ender-3", walls: { count: 4 } });
  const stored = await page.evaluate(() =>
    JSON.parse(localStorage.getItem("beadwork.settings.slice")),
  );
  assert.deepEqual(stored, {
    version: 1,
    machine: "ender-3",
    material: "PLA",
    walls: { count: 4 },
  });
});

test("a project's printer does not leak into the next one chosen", async (t) => {
  const { page } = await visit(t);
  const settings = { ...imported(KLIPPER), material: "PETG", infill: { density: 40 } };
  await openFile(page, "shared.3mf", saveProject(model, settings));
  await button(page, "shared").or(page.getByText(model.name)).first().waitFor();
  await printsAs(page, settings);
  await choose(page, "Creality Ender-3");
  await printsAs(page, { machine: "ender-3", material: "PETG", infill: { density: 40 } });
});

test("Compare lists every resolved value that differs, with the scale and a part's own settings", async (t) => {
  const { page } = await withModel(t);
  await unfold(page, "Projects and jobs");
  await button(page, "Copy this job").click();
  await choose(page, "Voron 0.1");
  await field(page, "material").selectOption("ABS");
  await page.getByLabel("Scale").fill("150");
  await unfold(page, "Settings for this part");
  await unfold(page.locator(".parts"), "Walls");
  await field(page, "parts.0.walls.count").fill("5");
  await button(page, "Compare").click();

  const rowsOf = async (name) => {
    const rows = page.getByRole("region", { name, exact: true }).locator(".settings > div");
    await rows.first().waitFor();
    const read = (all) => all.map((row) => [...row.children].map((cell) => cell.textContent));
    return Object.fromEntries(await rows.evaluateAll(read));
  };
  const first = await rowsOf("box");
  const second = await rowsOf("box 2");
  for (const [label, values] of Object.entries({
    Printer: ["Generic Marlin printer", "Voron 0.1"],
    "Speed: Print": ["60 mm/s", "120 mm/s"],
    "Temperature: Bed": ["60 °C", "100 °C"],
    "Machine: Z speed": ["10 mm/s", "12 mm/s"],
    "Model: Scale": ["100 %", "150 %"],
    "Model: Walls: Wall count": ["2", "5"],
    "Infill: Infill density": [undefined, undefined],
  })) {
    assert.deepEqual([first[label], second[label]], values, label);
  }
  assert.match(second["G-code: Start code"], /PRINT_START/);
  assert.ok(Object.keys(second).length > 20);
});
