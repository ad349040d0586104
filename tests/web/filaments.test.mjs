// Filaments of one's own and changes of nozzle, in the orders in which people do it.

import assert from "node:assert/strict";
import { test } from "node:test";
import { resolveSettings } from "beadwork";
import { button, download, field, openFile, ready, unfold, useSite } from "./harness.mjs";
import { box } from "./models.mjs";

const visit = useSite();

const chosen = (page) => field(page, "material").locator("option:checked").innerText();
const isChosen = (page, label) =>
  page.locator("option:checked", { hasText: label }).waitFor({ state: "attached" });
const options = (list) => list.locator("option").allInnerTexts();

async function withModel(t) {
  const visited = await visit(t);
  await openFile(visited.page, "box.obj", box(6, 6, 1));
  await ready(visited.page);
  return visited;
}

test("an own filament is kept, changed, shared as a file and removed", async (t) => {
  const { page, origin } = await withModel(t);
  await field(page, "machine").selectOption("voron-0.1");
  await field(page, "material").selectOption("ASA");
  await unfold(page, "Your own filament");
  const type = (path, value) => page.locator(`[name="${path}"]:visible`).fill(String(value));
  await type("temperature.firstLayerNozzle", 262);
  await type("filament.pressureAdvance", 0.031);
  await type("filament.retraction", 1.1);
  await page.getByLabel("Name", { exact: true }).fill("Grey <b>");
  await button(page, "Keep in the list").click();
  assert.equal(await chosen(page), "Grey <b>");
  const { text } = await download(page);
  assert.match(text, /^; filament_settings_id = Grey <b>$.*ADVANCE=0.031$.* E-1.1 /ms);

  const file = await download(page, button(page, "Save as a file"));
  const { temperature, retraction } = resolveSettings("slice", JSON.parse(file.text));
  assert.deepEqual([temperature.firstLayerNozzle, retraction.length], [262, 1.1]);

  // What was tuned for a direct extruder does not reach a Bowden printer.
  await field(page, "machine").selectOption("ender-3");
  assert.match(await page.locator(".set-aside").innerText(), /Pressure advance/);
  const onBowden = (await download(page)).text;
  assert.match(onBowden, /^M109 S262$.* E-5 /ms);
  assert.doesNotMatch(onBowden, /^M900/m);
  await page.reload();
  await isChosen(page, "Grey <b>");

  const other = await page.context().newPage();
  await other.goto(origin);
  await unfold(other, "Your own filament");
  await button(other, "Take off the list").click();
  await other.close();
  await isChosen(page, "Grey <b> (not in the list)");

  await field(page, "material").selectOption("PLA");
  for (const [wrong, reason] of [
    [file.text.replace("262", "999"), /not opened as a filament.*999/s],
    ['{"material": "PC", "printer": {"width": 900}}', /printer.width, which is no setting/],
    [file.text.slice(0, 40), /wrong\.json/],
  ]) {
    await openFile(page, "wrong.json", wrong);
    await page.getByRole("alert").filter({ hasText: reason }).waitFor();
    assert.equal(await chosen(page), "PLA");
  }
  await openFile(page, "shared.json", file.text);
  await isChosen(page, "Grey <b>");
  await openFile(page, "shared.json", file.text.replace("262", "258"));
  await isChosen(page, "Grey <b> 2");
});

test("an imported profile follows another nozzle, and keeps its filament's type", async (t) => {
  const { page } = await withModel(t);
  const profile = `bed_shape = 0x0,150x0,150x150,0x150
nozzle_diameter = 0.4
extrusion_width = 0.42
first_layer_extrusion_width = 0.5
layer_height = 0.28
filament_type = PP
`;
  await openFile(page, "Box.ini", profile);
  await isChosen(page, "PP: Box (imported)");
  await unfold(page, "Your own printer and profiles");
  const nozzle = page.locator('input[name="printer.nozzle"]:visible');
  const quality = page.getByLabel("Quality");

  await nozzle.fill("0.8");
  const coarse = await download(page);
  assert.match(coarse.name, /_PP_/);
  assert.match(coarse.text, /^;WIDTH:1$.*^;WIDTH:0.84$/ms);
  assert.equal((await options(quality))[0], "Draft (0.56 mm)");

  await nozzle.fill("0.2");
  assert.match(await page.locator(".set-aside").innerText(), /Layer height/);
  assert.equal(await quality.locator("option:checked").innerText(), "Standard (0.1 mm)");
  assert.match((await download(page)).text, /^;WIDTH:0.21$/m);

  await field(page, "machine").selectOption("ender-3");
  assert.match((await download(page)).text, /^;HEIGHT:0.2$.*^;WIDTH:0.45$/ms);
});
