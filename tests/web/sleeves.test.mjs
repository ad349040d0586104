import assert from "node:assert/strict";
import { test } from "node:test";
import { sleeveGcode } from "beadwork";
import {
  countPixels,
  download,
  downloadButton,
  isWarm,
  openFile,
  picture,
  ready,
  useSite,
} from "./harness.mjs";
import { box } from "./models.mjs";

const visit = useSite();
const SMALL = { diameter: 20, length: 15 };

async function openSleeveTab(t) {
  const { page } = await visit(t);
  await page.getByRole("button", { name: "Sleeve" }).click();
  await fill(page, SMALL);
  return page;
}

async function fill(page, values) {
  for (const [path, value] of Object.entries(values))
    await page.locator(`[name="${path}"]`).fill(String(value));
}

test("a sleeve with a zone, ducts and a relief is designed on the page", async (t) => {
  const page = await openSleeveTab(t);
  for (const fold of ["Zones", "Air ducts"]) await page.getByText(fold, { exact: true }).click();
  await page.getByRole("button", { name: "Add a zone" }).click();
  await fill(page, {
    "infill.angles": "30, 90",
    "zones.0.density": 50,
    "ducts.axial": 1,
    "ducts.radial": 2,
  });
  const relief = box(8, 8, 0.6);
  await openFile(page, "stamp.obj", relief);
  await page.getByText("stamp.obj").waitFor({ state: "attached" });

  const settings = {
    ...SMALL,
    infill: { angles: [30, 90] },
    zones: [{ density: 50 }],
    ducts: { axial: 1, radial: 2 },
  };
  const { name, bytes } = await download(page);
  assert.ok(name === "sleeve-20x15.gcode" && bytes.equals(sleeveGcode(settings, { relief }).file));
  await page.getByText("509.296 steps per mm").waitFor();

  await fill(page, { "ducts.height": 5 });
  await page.getByRole("alert").getByText("does not fit in “Thickness”").waitFor();
  assert.ok(await downloadButton(page).isDisabled());
});

test("a sleeve is shown round, cut away and unrolled, and so is its file", async (t) => {
  const page = await openSleeveTab(t);
  const { bytes } = await download(page);
  const [round, whole] = [await picture(page), await countPixels(page, isWarm)];
  await page.getByRole("button", { name: "Cut-away" }).click();
  const cut = await countPixels(page, isWarm);
  assert.ok(cut > 1000 && cut < 0.9 * whole, `${cut} of ${whole}`);
  await page.getByRole("button", { name: "Cut-away" }).click();
  await page.getByRole("button", { name: "Unrolled" }).click();
  assert.ok(!round.equals(await picture(page)) && (await countPixels(page, isWarm)) > 1000);

  await openFile(page, "sleeve.gcode", bytes);
  await page.getByRole("button", { name: "Download STL" }).waitFor();
  await ready(page);
  assert.ok(Math.abs((await countPixels(page, isWarm)) / whole - 1) < 0.02);
});
