import assert from "node:assert/strict";
import { test } from "node:test";
import { openProject } from "beadwork";
import {
  button,
  chooseFiles,
  countPixels,
  download,
  field,
  isWarm,
  openFile,
  ready,
  savedProject,
  unfold,
  useSite,
} from "./harness.mjs";
import { box, outerWallBounds } from "./models.mjs";

const visit = useSite();

test("a setting shows only while it counts", async (t) => {
  const { page } = await visit(t);
  const shown = (...paths) => Promise.all(paths.map((path) => field(page, path).count()));
  assert.deepEqual(
    await shown("support.angle", "support.branchAngle", "temperature.bed"),
    [0, 0, 1],
  );
  await field(page, "support.style").selectOption("tree");
  assert.deepEqual(
    await shown("support.angle", "support.branchAngle", "support.density"),
    [1, 1, 0],
  );
  await field(page, "machine").selectOption("prusa-sl1");
  assert.deepEqual(await shown("temperature.bed", "material", "walls.count"), [0, 0, 0]);
});

test("resin and powder-bed machines show the supports that they build", async (t) => {
  const { page } = await visit(t);
  const styles = () => field(page, "support.style").locator("option").allInnerTexts();
  const keys = ["density", "branchAngle", "zGap"];
  const shown = () => Promise.all(keys.map((key) => field(page, `support.${key}`).count()));
  await field(page, "machine").selectOption("prusa-sl1");
  assert.deepEqual(await shown(), [0, 0, 0]);
  await field(page, "support.style").selectOption("column");
  assert.deepEqual(await styles(), ["None", "Pillars", "Trees"]);
  assert.deepEqual(await shown(), [0, 1, 0]);
  await field(page, "machine").selectOption("generic-lpbf");
  assert.deepEqual(await styles(), ["None", "Blocks", "As Blocks"]);
  assert.deepEqual(await shown(), [1, 0, 0]);
});

test("start code, a pause and a filament change reach the file, and each step is timed", async (t) => {
  const { page } = await visit(t);
  await openFile(page, "box.obj", box(10, 10, 2));
  await page.getByLabel("Top layer shown").fill("4");
  await button(page, "Pause before layer 4").click();
  await unfold(page, "More settings");
  await unfold(page.locator(".scroller"), "G-code");
  await field(page, "gcode.start").fill("G28\nM117 {layers} layers");
  await button(page, "Add a pause").click();
  await field(page, "gcode.pauses.1.layer").fill("7");
  await field(page, "gcode.pauses.1.kind").selectOption("filamentChange");
  const layers = (await download(page)).text.split(";LAYER_CHANGE");
  assert.match(layers[0], /^M117 10 layers/m);
  assert.deepEqual(
    [/^M0\b/m, /^M600/m].map((command) => layers.findIndex((layer) => command.test(layer))),
    [4, 7],
  );

  await unfold(page, "Statistics");
  assert.match(await page.locator(".figures").last().innerText(), /Cutting layers\s+\d+ ms/);
});

test("the gap curve is drawn with the pointer", async (t) => {
  const { page } = await visit(t);
  await openFile(page, "box.obj", box(20, 20, 2));
  await unfold(page, "More settings", "Infill");
  await field(page, "infill.pattern").selectOption("variableGap");
  const curve = page.getByRole("img", { name: "Gap curve" });
  await curve.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await curve.boundingBox();
  await page.mouse.move(x + 0.3 * width, y + 0.5 * height);
  await page.mouse.down();
  await page.mouse.move(x + 0.537 * width, y - 20, { steps: 2 });
  await page.mouse.up();
  await curve.locator("circle").first().dblclick();
  const { gapCurve } = openProject((await savedProject(page)).bytes).settings.infill;
  assert.deepEqual(gapCurve, [
    { at: 50, gap: 4 },
    { at: 100, gap: 3 },
  ]);
});

test("one's own printer has a round bed, and stays in the list", async (t) => {
  const { page } = await visit(t);
  await unfold(page, "Your own printer and profiles");
  const own = (path) => field(page, `printer.${path}`).filter({ visible: true });
  await own("shape").selectOption("round");
  await own("origin").selectOption("centre");
  for (const side of ["width", "depth"]) await own(side).fill("50");
  await page.getByLabel("Name", { exact: true }).fill("Little delta");
  await button(page, "Keep in the list").click();
  await field(page, "machine").selectOption("generic");
  assert.equal(await own("width").inputValue(), "220");

  await page.reload();
  await field(page, "machine").selectOption({ label: "Little delta" });
  await openFile(page, "box.obj", box(20, 20, 1));
  assert.deepEqual(outerWallBounds((await download(page)).text), [-9.775, -9.775, 9.775, 9.775]);
  await page.getByLabel("Scale").fill("220");
  await page.getByRole("alert").getByText("beyond the edge").waitFor();
  const isCrimson = (red, green, blue) => red > 2.5 * green && blue > green;
  assert.ok((await countPixels(page, isCrimson)) > 100 && (await countPixels(page, isWarm)) > 2000);
});

test("a profile is imported, with a list of what was not carried over", async (t) => {
  const { page } = await visit(t);
  await openFile(page, "box.obj", box(10, 10, 3));
  await unfold(page, "Your own printer and profiles");
  const bundle =
    "[print:Coarse]\nlayer_height = 0.3\nfuzzy_skin = all\n[print:Dense]\nfill_density = 70%\n";
  await chooseFiles(page, button(page, "Import a PrusaSlicer or Orca profile"), {
    "bundle.ini": bundle,
  });
  await page.getByLabel("Its print preset").selectOption("Coarse");
  await unfold(page, "Not carried over");
  await page.getByText("fuzzy_skin = all", { exact: true }).waitFor();
  assert.equal(await page.getByLabel("Quality").inputValue(), "0.3");
  await page.getByLabel("Its print preset").selectOption("Dense");
  assert.deepEqual(
    [
      await page.getByLabel("Quality").inputValue(),
      await field(page, "infill.density").inputValue(),
    ],
    ["0.2", "70"],
  );

  await openFile(page, "notes.json", "[1, 2");
  assert.match(await page.getByRole("alert").innerText(), /notes\.json/);
  await ready(page);
});
