// A walk through every view of the page.

import { slice } from "beadwork";
import { button, chooseFiles, field, openFile, ready, unfold } from "./harness.mjs";
import { box, TABLE } from "./models.mjs";
import { orcaProject } from "./orca-project.mjs";

async function printOn(page, machine) {
  await field(page, "machine").selectOption(machine);
  await ready(page);
}

/** Each stop starts where the one before it ends. */
export const TOUR = {
  empty: async () => {},
  "empty G-code tab": (page) => button(page, "G-code").click(),
  "unreadable file": async (page) => {
    await button(page, "Print").click();
    await openFile(page, "holiday.stl", "not a mesh");
    await page.getByRole("alert").waitFor();
  },
  "model in metres": async (page) => {
    await openFile(page, "tiny.obj", box(0.02, 0.02, 0.004));
    await button(page, "Convert from metres").waitFor();
  },
  filament: async (page) => {
    await openFile(page, "table.obj", TABLE);
    await ready(page);
    await button(page, "Show text").click();
  },
  "lost details": async (page) => {
    await button(page, "Show text").click();
    await button(page, "Check for lost details").click();
    await page.getByText("of the surface is lost").waitFor();
  },
  resin: (page) => printOn(page, "photon-s").then(() => button(page, "Layers").click()),
  "powder bed": (page) => printOn(page, "generic-lpbf"),
  deposition: (page) => printOn(page, "generic-ded"),
  paste: (page) => printOn(page, "ceramic-delta"),
  "parts that collide": async (page) => {
    await printOn(page, "generic");
    await chooseFiles(page, button(page, "Add models"), { "block.obj": box(10, 10, 5) });
    await page.getByRole("list", { name: "Parts" }).waitFor();
    for (const axis of "XY") await page.getByLabel(`Move ${axis}`).fill("6");
    await page.getByRole("alert").getByText("overlap").waitFor();
    await unfold(
      page,
      "Orient, arrange and reshape",
      "Block or force support",
      "Settings for this part",
    );
  },
  comparison: async (page) => {
    await button(page, "Arrange all").click();
    await ready(page);
    await unfold(page, "Projects and jobs");
    await button(page, "Copy this job").click();
    await field(page, "support.style").selectOption("tree");
    await ready(page);
    await button(page, "Compare").click();
  },
  "every setting": async (page) => {
    await button(page, "Compare").click();
    await openFile(page, "fuzzy.ini", "layer_height = 0.3\nfuzzy_skin = all\n");
    await unfold(
      page,
      "Not carried over",
      "Your own printer and profiles",
      "Statistics",
      "More settings",
    );
    await page.locator(".fold").evaluateAll((folds) => {
      for (const fold of folds) fold.open = true;
    });
    await ready(page);
  },
  "another slicer's project": async (page) => {
    await unfold(page, "Projects and jobs");
    await button(page, "New job").click();
    await openFile(page, "kit.3mf", orcaProject());
    await page.getByRole("list", { name: "Parts" }).getByText("Base").click();
    await unfold(page, "The author's printer and settings", "Volumes and modifiers", "Plates");
    await page.getByRole("list", { name: "Volumes" }).getByText("Strong edge").click();
    await ready(page);
  },
  "G-code": async (page) => {
    await openFile(page, "table.gcode", slice(TABLE).file);
    await button(page, "Download STL").and(page.locator(":enabled")).waitFor();
  },
  "rebuilt solid": async (page) => {
    await button(page, "Show the solid").click();
    await button(page, "Model").waitFor();
  },
  "layer images": async (page) => {
    await openFile(page, "tile.sl1", slice(box(30, 20, 0.3), { machine: "prusa-sl1" }).file);
    await button(page, "Pixels").waitFor();
  },
  sleeve: async (page) => {
    await button(page, "Sleeve").click();
    for (const size of ["diameter", "length"]) await field(page, size).fill("20");
    await ready(page);
  },
};
