// An imported printer's bed on the page: its excluded areas, and the choice of build plate.

import assert from "node:assert/strict";
import { test } from "node:test";
import { countPixels, download, field, openFile, ready, unfold, useSite } from "./harness.mjs";
import { box } from "./models.mjs";

const visit = useSite();
const profile = JSON.stringify({
  printer_settings_id: "Box",
  filament_settings_id: ["Red"],
  printable_area: ["20x0", "220x0", "220x200", "20x200"],
  bed_exclude_area: ["20x0", "90x0", "90x70", "20x70"],
  machine_start_gcode: "G28\nM117 {curr_bed_type}",
  filament_type: ["PLA"],
  hot_plate_temp: ["55"],
  cool_plate_temp: ["35"],
  fuzzy_skin: "external",
});
const isShaded = (red, green, blue) => red > green + 25 && Math.abs(green - blue) < 12;

test("the page shades an excluded area, keeps parts out, and changes the plate", async (t) => {
  const { page } = await visit(t);
  await openFile(page, "cube.stl", box(50, 50, 0.4));
  await ready(page);
  assert.equal(await field(page, "gcode.buildPlate").count(), 0);
  const before = await countPixels(page, isShaded);
  await openFile(page, "box.json", Buffer.from(profile));
  await page.getByText("The profile asks for fuzzy skin").waitFor();
  assert.ok((await countPixels(page, isShaded)) > before + 100);

  const text = async () => new TextDecoder().decode((await download(page)).bytes);
  assert.match(await text(), /M190 S55\n.*M117 High Temp Plate\n/s);
  await field(page, "gcode.buildPlate").selectOption("cool");
  assert.match(await text(), /M190 S35\n.*M117 Cool Plate\n/s);
  await page.reload();
  assert.match(await text(), /M190 S35\n/);

  await unfold(page, "More settings", "Machine");
  await field(page, "printer.excluded.0.corners").fill("0, 0, 300, 300");
  await page.getByText("that the printer excludes").first().waitFor();
});
