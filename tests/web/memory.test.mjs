// Chromium is started with little memory for wasm, so that the engine really runs out.

import assert from "node:assert/strict";
import { test } from "node:test";
import { slice } from "beadwork";
import {
  download,
  downloadButton,
  field,
  openFile,
  ready,
  savedProject,
  useSite,
} from "./harness.mjs";
import { box } from "./models.mjs";

const PAGES_IN_A_MEGABYTE = 16;
const visit = useSite([`--js-flags=--wasm-max-mem-pages=${64 * PAGES_IN_A_MEGABYTE}`]);
const MODEL = { name: "box.obj", bytes: box(10, 10, 10) };
const outOfMemory = (page) => page.getByRole("alert").getByText("ran out of memory").waitFor();

test("a slice that runs out of memory says so, and the job can be saved and changed", async (t) => {
  const { page } = await visit(t);
  await openFile(page, MODEL.name, MODEL.bytes);
  await ready(page);
  await field(page, "infill.density").fill("100");
  await page.getByLabel("Quality").selectOption("0.08");
  await page.getByLabel("Scale").fill("2000");
  await outOfMemory(page);
  assert.ok(await downloadButton(page).isDisabled());
  const project = await savedProject(page);

  await page.getByLabel("Scale").fill("100");
  const expected = slice(MODEL, { layerHeight: 0.08, infill: { density: 100 } });
  assert.ok((await download(page)).bytes.equals(expected.file));
  assert.equal(
    slice(project.bytes, { parts: [{ placement: { scale: 100 } }] }).summary.layers,
    expected.summary.layers,
  );
});

test("G-code that is too much for the memory says so, and the next file opens", async (t) => {
  const { page } = await visit(t);
  await openFile(
    page,
    "long.gcode",
    `M83\nG1 Z0.2 F600\n${"G1 X1 E1\nG1 X9 E1\n".repeat(1_500_000)}`,
  );
  await outOfMemory(page);
  await openFile(page, "box.gcode", slice(MODEL).file);
  await ready(page);
  assert.equal(await page.getByLabel("Top layer shown").inputValue(), "50");
});
