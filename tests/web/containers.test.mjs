// The file that the page hands over: its container and its name, and a printer taken from G-code.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { decodeGcode, importProfile, slice } from "beadwork";
import { download, downloadButton, openFile, ready, useSite } from "./harness.mjs";
import { box } from "./models.mjs";

const visit = useSite();
const printed = (name) =>
  readFileSync(new URL(`../../fuzz/seeds/profile/${name}`, import.meta.url));
const offer = (page) => page.getByRole("button", { name: "Use this file's printer" });

test("a container comes with the text that the moves' lines count in", () => {
  assert.equal("text" in slice(box(5, 5, 1)), false);
  const { settings } = importProfile(printed("prusa.gcode"));
  const print = slice(box(5, 5, 1), {
    ...settings,
    gcode: { ...settings.gcode, container: "bgcode" },
  });
  assert.equal(print.extension, "bgcode");
  assert.equal(decodeGcode(print.file).summary.layers, print.summary.layers);
  const lines = new TextDecoder().decode(print.text).split("\n");
  for (const line of print.toolpath.lines) assert.match(lines[line - 1], /^G/);
});

test("a printed file makes the page that printer, whose download opens again", async (t) => {
  const { page } = await visit(t);
  await openFile(page, "box.stl", box(10, 10, 2));
  assert.match((await download(page)).name, /^box_generic_PLA_\d+m\.gcode$/);

  await openFile(page, "old.gcode", printed("orca.gcode"));
  await offer(page).click();
  await page.getByRole("region", { name: "Imported profile" }).waitFor();
  assert.match(await downloadButton(page).innerText(), /^Download \.gcode\.3mf$/);
  const file = await download(page);
  assert.match(file.name, /^box_Bambu-Lab-A1-mini_PETG_\d+m\.gcode\.3mf$/);
  assert.equal(decodeGcode(file.bytes).summary.layers, 10);

  // Our own file has no settings in it, and the printer stays as it is.
  await openFile(page, file.name, file.bytes);
  await ready(page);
  await offer(page).click();
  await page.getByText("is G-code without its printer's settings").waitFor();
  await page.getByRole("navigation", { name: "Mode" }).getByRole("button").first().click();
  assert.equal((await download(page)).name, file.name);

  await page.locator("select[name=machine]").selectOption("prusa-mk4");
  assert.match((await download(page)).name, /^box_prusa-mk4_PETG_\d+m\.bgcode$/);
});

test("the profile import takes G-code of any length", async (t) => {
  const { page } = await visit(t);
  await page.getByText("Your own printer and profiles").click();
  const button = page.getByRole("button", { name: /^Import a/ });
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button.click()]);
  const buffer = Buffer.concat([
    Buffer.from("G1 X10 Y10 E0.1\n".repeat(1_100_000)),
    printed("prusa.gcode"),
  ]);
  await chooser.setFiles({ name: "long.gcode", mimeType: "text/plain", buffer });
  await page.getByRole("region", { name: "Imported profile" }).waitFor();
  assert.equal(await page.locator('[name="printer.width"]').first().inputValue(), "190");
});

test("any model's name becomes one that a printer's card can hold", async (t) => {
  const { page } = await visit(t);
  for (const [given, start] of [
    ['nul.v2 <a>:"b"|c?*;#%.stl', "nul-v2-a-b-c_"],
    ["….stl", "print_"],
    [`${"歯車".repeat(40)}.stl`, `${"歯車".repeat(7)}_`],
  ]) {
    await openFile(page, given, box(5, 5, 1));
    await page.getByText(given).first().waitFor();
    const { name } = await download(page);
    assert.ok(name.startsWith(`${start}generic_PLA_`), name);
  }
});
