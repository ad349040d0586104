// A printer's own limits, from its printer.cfg, in the package and on the page: for slicing, and
// for the time of a file that is viewed.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { decodeGcode, importProfile, slice } from "beadwork";
import { button, chooseFiles, download, field, openFile, ready, useSite } from "./harness.mjs";
import { box } from "./models.mjs";

const visit = useSite();
const CONFIG = readFileSync(new URL("../../fuzz/seeds/klipper/printer.cfg", import.meta.url));
const SLOWER = "[printer]\nmax_velocity: 1\n";
/** 200 mm at 100 mm/s, thirty times. At 1 mm/s it takes 100 minutes. */
const GCODE = `M83\nG1 Z0.2 F6000\n${"G1 X200 E5\nG1 X0 E5\n".repeat(15)}`;
const SLOW_TIME = /1 h 40 min/;

test("a printer.cfg gives slicing and decoding one time", () => {
  const { settings } = importProfile({ name: "printer.cfg", bytes: CONFIG });
  const print = slice(box(10, 10, 2), settings);
  const { seconds } = decodeGcode(print.file, { motion: settings.motion }).summary;
  assert.ok(Math.abs(seconds - print.summary.seconds) < 0.01);
  assert.ok(seconds > decodeGcode(print.file).summary.seconds);
});

test("an opened printer.cfg becomes the printer, and the viewer can use it", async (t) => {
  const { page } = await visit(t);
  await openFile(page, "printer.cfg", `${CONFIG}${SLOWER}`);
  await page
    .getByRole("region", { name: "Imported profile" })
    .getByText("includes macros/*.cfg")
    .waitFor();
  await openFile(page, "box.stl", box(10, 10, 1));
  await ready(page);
  assert.match((await download(page)).text, /SET_VELOCITY_LIMIT ACCEL=2000/);

  await openFile(page, "lines.gcode", GCODE);
  await button(page, "Use the Print tab's printer").click();
  await page.getByText(SLOW_TIME).first().waitFor();
});

test("the viewer takes limits from files, and keeps them through a wrong one", async (t) => {
  const { page } = await visit(t);
  await openFile(page, "lines.gcode", GCODE);
  await ready(page);
  const opener = button(page, "Use a printer.cfg or a profile");
  await chooseFiles(page, opener, {
    "slow.cfg": SLOWER,
    "printer.cfg": `${CONFIG}[include slow.cfg]\n`,
  });
  await page.getByText(SLOW_TIME).first().waitFor();
  await page
    .getByRole("region", { name: "Time estimate" })
    .getByText("includes macros/*.cfg")
    .waitFor();

  await openFile(page, "broken.cfg", "[printer]\nmax_accel: 100\n");
  await page.getByText("has no max_velocity in [printer]").waitFor();
  await page.reload();
  await openFile(page, "lines.gcode", GCODE);
  await page.getByText(SLOW_TIME).first().waitFor();

  await field(page, "motion.planner").selectOption("simple");
  await page.getByText(SLOW_TIME).first().waitFor({ state: "detached" });
});
