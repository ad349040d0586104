// The page shows the engine's messages by their data: at the field of their subject, and with
// labels in place of keys.

import assert from "node:assert/strict";
import { test } from "node:test";
import { button, field, openFile, ready, unfold, useSite } from "./harness.mjs";
import { box } from "./models.mjs";

const visit = useSite();

/** The names of all fields that are marked as wrong. */
const marked = (page) =>
  page
    .locator("[aria-invalid=true]")
    .evaluateAll((fields) => fields.map(({ name }) => name).sort());

/** The help under a field, once the field is marked as wrong. */
async function faultAt(page, path) {
  const wrong = field(page, path).and(page.locator("[aria-invalid=true]"));
  return page.locator(`[id="${await wrong.getAttribute("aria-describedby")}"]`).innerText();
}

test("a conflict in a part or a height range is shown at that field, not the job's", async (t) => {
  const { page } = await visit(t);
  await openFile(page, "box.obj", box(10, 10, 2));
  await unfold(page, "More settings", "Layers and lines", "Settings for this part");

  // The sentence has only the plain key, which is also the name of the job's field.
  await field(page, "parts.0.layerHeight").fill("0.5");
  assert.equal(
    await faultAt(page, "parts.0.layerHeight"),
    "In part 1, “Layer height” (0.5 mm) is more than “Nozzle” (0.4 mm). Use thinner layers.",
  );
  assert.deepEqual(await marked(page), ["parts.0.layerHeight"]);
  await field(page, "parts.0.layerHeight").fill("0.2");

  await unfold(page.locator(".parts"), "Height ranges");
  const add = page.locator(".parts").getByRole("button", { name: "Add a height range" });
  await add.click();
  await add.click();
  await field(page, "parts.0.ranges.1.layerHeight").fill("0.5");
  assert.match(await faultAt(page, "parts.0.ranges.1.layerHeight"), /2000 mm, “Layer height”/);
  assert.deepEqual(await marked(page), ["parts.0.ranges.1.layerHeight"]);

  await field(page, "parts.0.ranges.1.layerHeight").fill("0.1");
  await ready(page);
  assert.deepEqual(await marked(page), []);
});

test("a fault is shown at its subject, even if the sentence does not have its key", async (t) => {
  const { page } = await visit(t);
  await button(page, "Sleeve").click();
  await unfold(page, "Zones");
  await button(page, "Add a zone").click();
  await field(page, "zones.0.thickness").fill("2.5");
  const zones = page.locator("fieldset.list", { has: field(page, "zones.0.thickness") });
  assert.match(await zones.locator(".help.error").innerText(), /^The zones \(2.5 mm\), “Bottom/);
  // So are the other sides of the conflict.
  assert.deepEqual(await marked(page), ["bottomThickness", "thickness", "topThickness"]);
});

test("what the user typed is quoted as it is, and marks no other field", async (t) => {
  const { page } = await visit(t);
  await unfold(page, "More settings", "G-code");
  await field(page, "gcode.start").fill("M117 {a lineWidth b}");
  const fault = await faultAt(page, "gcode.start");
  assert.match(fault, /^“Start code” has the unknown placeholder {a lineWidth b}\./);
  assert.match(fault, /Did you mean {lineWidth}\?/);
  assert.deepEqual(await marked(page), ["gcode.start"]);
});
