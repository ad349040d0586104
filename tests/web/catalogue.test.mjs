// The catalogue of printers in the package and on the page, and a site's own profile files.

import assert from "node:assert/strict";
import { test } from "node:test";
import { decodeGcode, describePrinter, listPrinters, slice } from "beadwork";
import { button, chooseFiles, download, downloadButton, field, openFile } from "./harness.mjs";
import { box } from "./models.mjs";
import { keptOffline, serve, started, useVisitor } from "./static-server.mjs";

const visit = useVisitor();
const tile = box(10, 10, 1);

const chosen = (page) => field(page, "machine").locator("option:checked").innerText();
const mistakes = (page) => page.locator(".banner li").allInnerTexts();
const textOf = ({ bytes }) => {
  const { text } = decodeGcode(bytes);
  return Buffer.from(text ?? bytes).toString();
};

const profileOf = (model, mark) =>
  `printer_model = ${model}\nstart_gcode = G28\\nM117 ${mark}\nperimeter_speed = 7\n`;

async function reload(page) {
  await page.reload();
  await started(page);
}

test("the package lists the printers, searches them, and slices for them", () => {
  assert.ok(listPrinters().filter(({ process }) => process === "filament").length >= 90);
  const [k1c, ...others] = listPrinters("k1c");
  assert.deepEqual([k1c, others], [describePrinter("creality-k1c"), []]);
  assert.deepEqual([k1c.size, k1c.container], [[220, 220, 250], "gcode"]);
  assert.match(Buffer.from(slice(tile, { machine: k1c.machine }).file).toString(), /^START_PRINT/m);
  assert.throws(() => slice(tile, { machine: "bambu-lab-a1" }), /Bambu Studio/);
  assert.throws(() => listPrinters(5), { code: "invalid_argument" });
  assert.throws(() => describePrinter("k9"), { code: "invalid_setting" });
});

test("a printer is found by a search, and keeps its nozzle and its kind of file", async (t) => {
  // Plain HTTP has no service worker, so every load begins with the core.
  const page = await visit(t, (await serve(t, {}, { host: "workshop.test" })).url);
  await started(page);
  await openFile(page, "tile.obj", tile);
  await page.getByRole("searchbox").fill("nothing like it");
  await page.getByText("None found").waitFor();
  await page.getByRole("searchbox").fill("core one");
  await page.getByRole("button", { name: /^Prusa CORE One 250/ }).click();
  await field(page, "nozzle").selectOption("0.6");
  for (const _ of ["before", "after"]) {
    const file = await download(page);
    assert.match(file.name, /^tile_prusa-core-one_PLA_\d+m\.bgcode$/);
    assert.match(textOf(file), /^M862\.3 P "COREONE"[\s\S]*^M862\.1 P0\.6/m);
    await reload(page);
  }
  await field(page, "machine").selectOption("ender-3");
  assert.match((await download(page)).name, /^tile_ender-3_PLA_\d+m\.gcode$/);

  await openFile(page, "tile.gcode", slice(tile).file);
  await button(page, "Use the Print tab's printer").click();
  const planner = page.getByRole("region", { name: "Time estimate" }).getByRole("combobox");
  assert.equal(await planner.inputValue(), "marlin-jerk");
});

test("a Bambu asks once for a file, refuses another printer's, and works offline", async (t) => {
  const server = await serve(t);
  const page = await visit(t, server.url);
  await started(page);
  await keptOffline(page);
  server.stop();
  await reload(page);
  await openFile(page, "tile.obj", tile);
  await field(page, "machine").selectOption("bambu-lab-p1s");
  await page.getByRole("alert").getByText("needs its maker's start code").waitFor();
  assert.ok(await downloadButton(page).isDisabled());

  const ask = button(page, "Choose a sliced file");
  await chooseFiles(page, ask, { "a1.ini": profileOf("Bambu Lab A1", "wrong") });
  await page.getByText("a1.ini is for the Bambu Lab A1").waitFor();
  assert.equal(await chosen(page), "Bambu Lab P1S");
  await chooseFiles(page, ask, { "p1s.ini": profileOf("Bambu Lab P1S", "right") });
  const first = await download(page);
  assert.match(first.name, /^tile_bambu-lab-p1s_PLA_\d+m\.gcode\.3mf$/);
  assert.match(textOf(first), /^M117 right$/m);
  assert.doesNotMatch(textOf(first), /F420\b/, "the file's own speeds are not taken");

  await field(page, "machine").selectOption("bambu-lab-a1");
  await ask.waitFor();
  await reload(page);
  await field(page, "machine").selectOption("bambu-lab-p1s");
  assert.equal(textOf(await download(page)), textOf(first));
});

test("a site's profile files become its printers, and each mistake is named", async (t) => {
  const bundle = "[printer:Left]\nstart_gcode = G28\n[printer:Right]\nstart_gcode = G28\\nM117 R\n";
  const server = await serve(t, {
    "config.json": {
      printers: [
        { name: "Shop P1S", profile: "makers/P1S #1.ini", settings: { walls: { count: 4 } } },
        { profile: ["two.ini"], presets: { printer: "Right" } },
        { name: "K1", settings: { machine: "creality-k1" } },
        { name: "Gone", profile: "gone.ini" },
        { name: "Junk", profile: "junk.ini" },
        { name: "Which", profile: "two.ini" },
        { name: "Number", profile: 5 },
        { name: "Mixed", profile: "makers/P1S #1.ini", settings: { machine: "bambu-lab-a1" } },
      ],
    },
    "makers/P1S #1.ini": profileOf("Bambu Lab P1S", "shop"),
    "two.ini": bundle,
    "junk.ini": "no profile",
  });
  const page = await visit(t, server.url);
  await started(page);
  const expected = [
    /^printers\[3\]\.profile: There is no file "gone\.ini"/,
    /^printers\[4\]\.profile: .*junk\.ini/,
    /^printers\[5\]\.profile: It has 2 printer presets/,
    /^printers\[6\]\.profile: It must be the name of a file/,
    /^printers\[7\]\.settings\.machine .*"bambu-lab-p1s"/,
  ];
  const found = await mistakes(page);
  assert.equal(found.length, expected.length, found.join("\n"));
  for (const [index, pattern] of expected.entries()) assert.match(found[index], pattern);

  await keptOffline(page);
  server.stop();
  await reload(page);
  await openFile(page, "tile.obj", tile);
  assert.equal(await chosen(page), "Shop P1S");
  const file = await download(page);
  assert.match(file.name, /\.gcode\.3mf$/);
  assert.match(textOf(file), /^M117 shop$/m);
  await field(page, "machine").selectOption({ label: "Right" });
  assert.match((await download(page)).text, /^M117 R$/m);
  await field(page, "machine").selectOption("bambu-lab-p1s");
  assert.match(textOf(await download(page)), /^M117 shop$/m);
});
