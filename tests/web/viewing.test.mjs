import assert from "node:assert/strict";
import { test } from "node:test";
import { decodeGcode, slice } from "beadwork";
import { countPixels, download, isWarm, openFile, picture, ready, useSite } from "./harness.mjs";
import { box, boxes, outerWallBounds, storedZip } from "./models.mjs";

const visit = useSite();
const gcode = Buffer.from(slice(box(20, 10, 3)).file);

test("decoding our own file gives back the toolpath and the totals", () => {
  const [print, decoded] = [slice(box(20, 10, 3)), decodeGcode(gcode)];
  assert.deepEqual(decoded.toolpath, print.toolpath);
  // How it was planned is not in the file.
  const { steps: _steps, pores: _pores, ...totals } = print.summary;
  assert.deepEqual({ ...decoded.summary, ...totals }, decoded.summary);
  assert.deepEqual(Object.keys(decoded), ["summary", "toolpath"]);
});

test("G-code under any name is shown, with its text in step", async (t) => {
  const { page } = await visit(t);
  await openFile(page, "mystery.stl", gcode);
  await ready(page);
  assert.equal(await page.getByLabel("Top layer shown").inputValue(), "15");

  await page.getByRole("button", { name: "Show text" }).click();
  await page.getByLabel("Top layer shown").fill("4");
  await page.getByRole("slider", { name: "Move" }).fill("1");
  const current = page.locator(".gcode-text [aria-current=true]");
  const lines = gcode.toString().split("\n");
  const number = lines.indexOf("G1 Z0.8 F600") + 1;
  await current.getByText(`${number} G1 Z0.8 F600`, { exact: true }).waitFor();

  const later = lines.findIndex((line, index) => index > number + 8 && line.startsWith("G1")) + 1;
  await page.locator(".gcode-text").getByText(String(later), { exact: true }).click();
  await current.getByText(`${later} ${lines[later - 1]}`, { exact: true }).waitFor();
  assert.ok(Number(await page.getByRole("slider", { name: "Move" }).inputValue()) > 2);
});

test("the text of a long file is shown at its end, whatever ends its lines", async (t) => {
  const { page } = await visit(t);
  await openFile(page, "box.gcode", gcode);
  await page.getByRole("button", { name: "Show text" }).click();
  for (const [index, end] of ["\n", "\r\n", "\r"].entries()) {
    // The text is read in pieces of 1 MiB. Here the first ends within a line's end, and the second within a line.
    const comment = (length) => `;${"x".repeat(length - 1)}`;
    const lines = [
      comment(2 ** 20 - 1),
      "M83",
      comment(2 ** 20 - 20),
      "G1 X1 Y1 Z0.2 F600",
      `G1 X2${index} Y1 E1`,
    ];
    await openFile(page, "long.gcode", lines.join(end));
    await page.locator(".gcode-text [aria-current=true]").getByText(`5 ${lines[4]}`).waitFor();
    assert.deepEqual(
      await page.locator(".gcode-text button").allTextContents(),
      lines.map((line, at) => `${at + 1} ${line.slice(0, 200)}`),
    );
  }
});

test("colours, roles, travels and retractions each change the picture", async (t) => {
  const { page } = await visit(t);
  await openFile(page, "box.gcode", gcode);
  await ready(page);
  const pictures = new Set([(await picture(page)).toString("base64")]);
  const expectChange = async (what) => {
    const before = pictures.size;
    pictures.add((await picture(page)).toString("base64"));
    assert.ok(pictures.size > before, what);
  };
  for (const mode of ["speed", "width", "flow", "fan", "temperature", "layerTime", "tool"]) {
    await page.getByLabel("Colour by").selectOption(mode);
    await expectChange(mode);
  }
  for (const name of [/^Outer wall \d+ (s|min) [\d.]+ m/, /^Travels/, /^Retractions/]) {
    await page.locator(".legend").getByRole("checkbox", { name }).click();
    await expectChange(String(name));
  }
});

test("the solid and the points download, and one click slices the solid again", async (t) => {
  const { page } = await visit(t);
  await openFile(page, "box.gcode", gcode);
  for (const output of ["stl", "vtk"]) {
    await page.getByLabel("Save as").selectOption(output);
    const { name, bytes } = await download(page);
    assert.ok(name === `box.${output}` && bytes.equals(decodeGcode(gcode, { output }).file));
  }
  await page.getByRole("button", { name: "Slice the solid again" }).click();
  const again = await download(page, page.getByRole("button", { name: "Download G-code" }));
  const [before, after] = [gcode.toString(), again.text].map(outerWallBounds);
  assert.ok(
    after.every((value, index) => Math.abs(value - before[index]) < 0.02),
    `${after}`,
  );
});

test("a plate of a sliced 3MF can be chosen, and a file without moves says so", async (t) => {
  const { page } = await visit(t);
  await openFile(
    page,
    "two.gcode.3mf",
    storedZip({
      "Metadata/plate_1.gcode": gcode,
      "Metadata/plate_2.gcode": slice(box(5, 5, 1)).file,
    }),
  );
  await page.getByLabel("Plate").selectOption("2");
  await ready(page);
  assert.equal(await page.getByLabel("Top layer shown").inputValue(), "5");

  await openFile(page, "idle.gcode", "; nothing\nM104 S200\n");
  assert.match(await page.getByRole("alert").innerText(), /idle\.gcode has no moves/);
});

test("the check colours a detail that will be lost", async (t) => {
  const { page } = await visit(t);
  await openFile(page, "fin.obj", boxes([10, 10, 5, 0, 0, 0], [15, 0.04, 5, 12, 0, 0]));
  await page.getByRole("button", { name: "Check for lost details" }).click();
  assert.match(await page.getByText("of the surface is lost").innerText(), /27\.\d%/);
  assert.ok((await countPixels(page, isWarm)) > 500);
});
