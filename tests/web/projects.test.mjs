// Other slicers' projects, volumes and plates on the page.

import assert from "node:assert/strict";
import { test } from "node:test";
import { openProject, slice } from "beadwork";
import {
  button,
  chooseFiles,
  countPixels,
  download,
  downloadButton,
  dragOver,
  field,
  openFile,
  ready,
  savedProject,
  unfold,
  useSite,
} from "./harness.mjs";
import { box, boxes, outerWallBounds, unzipped } from "./models.mjs";
import { orcaProject } from "./orca-project.mjs";

const visit = useSite();
/** As someone who has described a printer on an earlier visit. */
const visitWith = (t, printer) =>
  visit(t, {}, `localStorage["beadwork.settings.slice"] ??= '${JSON.stringify({ printer })}'`);
const rowsOf = (page, name) => page.getByRole("list", { name }).getByRole("button");
const tabs = (page) => page.getByRole("navigation", { name: "Plates" }).getByRole("listitem");
const report = (page) => page.getByRole("region", { name: "Opened project" });
const heights = ({ text }) => [...text.matchAll(/^;Z:(\S+)/gm)].map(([, z]) => Number(z));
const saved = async (page) => openProject((await savedProject(page)).bytes);

/** The width and the depth of what is printed, to the millimetre. */
function footprint({ text }) {
  const [left, front, right, back] = outerWallBounds(text);
  return [right - left, back - front].map((side) => Math.ceil(side));
}

/** The file, once the tools are done. */
async function settled(page) {
  await button(page, "Stop").waitFor({ state: "detached" });
  return download(page);
}

const storedVersions = (page) =>
  page.evaluate(async () => {
    const result = (request) =>
      new Promise((done) => (request.onsuccess = () => done(request.result)));
    const store = (await result(indexedDB.open("beadwork")))
      .transaction("jobs")
      .objectStore("jobs");
    return (await result(store.getAll())).map(({ version }) => version);
  });

test("a project prints as its author meant it, on the user's printer, and leaves nothing behind", async (t) => {
  const { page } = await visit(t);
  await field(page, "infill.density").fill("15");
  await openFile(page, "kit.3mf", orcaProject());
  const authors = await download(page);
  assert.match(authors.name, /^kit_plate-1-Body_generic_PLA_/);
  assert.deepEqual([heights(authors).length, footprint(authors)], [8, [20, 20]]);
  assert.doesNotMatch(authors.text, /AUTHOR/);
  assert.deepEqual(await tabs(page).allInnerTexts(), ["Body", "Top"]);
  assert.match(
    (await rowsOf(page, "Parts").allInnerTexts()).join("|"),
    /Base\|.*Spare\s+not printed/s,
  );
  assert.equal(await field(page, "infill.density").inputValue(), "35");
  assert.match(await report(page).innerText(), /author's print settings are in use.*fuzzy/is);

  await button(page, "Use mine").click();
  assert.equal(heights(await download(page)).length, 10);
  assert.equal(await field(page, "infill.density").inputValue(), "15");
  await button(page, "Undo").click();
  await ready(page);
  await page.reload();
  assert.ok((await download(page)).bytes.equals(authors.bytes));
  assert.deepEqual(await storedVersions(page), [2]);

  await rowsOf(page, "Parts").nth(1).click();
  await page.getByLabel("Print this part").click();
  await page.getByText("not printed").waitFor({ state: "detached" });
  assert.equal(heights(await settled(page)).at(-1), 5);

  await unfold(report(page), "The author's printer and settings");
  await button(page, "Use its printer").click();
  await page.getByRole("region", { name: "Imported profile" }).waitFor();
  assert.match((await download(page)).text, /M117 AUTHOR/);
  await field(page, "machine").selectOption("generic");

  await openFile(page, "box.obj", box(10, 10, 2));
  await report(page).waitFor({ state: "detached" });
  const mine = slice({ bytes: box(10, 10, 2), name: "box.obj" }, { infill: { density: 15 } });
  assert.ok((await download(page)).bytes.equals(mine.file));
  assert.deepEqual([await tabs(page).count(), await storedVersions(page)], [0, [1]]);
  const kept = await page.evaluate(() => localStorage["beadwork.settings.slice"]);
  assert.deepEqual(JSON.parse(kept), { version: 1, machine: "generic", infill: { density: 15 } });
});

test("what a printer cannot do is set aside, and an added project's settings are its parts' alone", async (t) => {
  const { page } = await visitWith(t, { nozzle: 0.25 });
  const wide = orcaProject({ layer_height: "0.3" }, { spareX: 245, spare: "" });
  await openFile(page, "wide.3mf", wide);
  await ready(page);
  await report(page).waitFor();
  assert.match(await report(page).innerText(), /Set aside.*Layer height.*arranged again/s);

  await openFile(page, "box.obj", box(10, 10, 2));
  await report(page).waitFor({ state: "detached" });
  await chooseFiles(page, button(page, "Add models"), { "kit.3mf": orcaProject() });
  await tabs(page).nth(1).waitFor();
  await ready(page);
  const densities = async () => {
    const { settings } = await saved(page);
    return [settings, ...settings.parts].map(({ infill }) => infill?.density ?? "none");
  };
  assert.deepEqual(await densities(), ["none", "none", 35, 35, 35]);
  await button(page, "Use mine").click();
  assert.deepEqual(await densities(), Array(5).fill("none"));
});

test("volumes are added, changed, dragged and removed, and a saved project keeps them", async (t) => {
  const { page } = await visit(t);
  await openFile(page, "slab.obj", box(20, 20, 2));
  const plain = await download(page);
  await unfold(page, "Volumes and modifiers");
  await button(page, "Add a box").click();
  const holes = ({ text }) =>
    text
      .split(";LAYER_CHANGE")
      .slice(1)
      .filter((layer) =>
        /^G1 X10[45]\.\d+ Y10[45]\.\d+ E/m.test(
          layer
            .split(";TYPE:")
            .filter((block) => block.startsWith("External"))
            .join(),
        ),
      );
  assert.deepEqual([holes(plain).length, holes(await download(page)).length], [0, 10]);

  await page.getByLabel("Kind").selectOption("modifier");
  await unfold(page.locator(".volume"), "Infill");
  await field(page, "parts.0.volumes.1.infill.density").fill("80");
  await page.locator(".volume").getByLabel("Name").fill("Core");
  await ready(page);
  await button(page, "View from above").click();
  assert.ok((await countPixels(page, (red, green) => green > red + 10)) > 500);
  await dragOver(page, [0, 0], [60, 0]);
  assert.ok(Number(await field(page, "parts.0.volumes.1.x").inputValue()) > 11);
  assert.equal(await field(page, "parts.0.placement.x").inputValue(), "0");

  await page.getByLabel("New volume").selectOption("solid");
  await chooseFiles(page, button(page, "Add a mesh file"), {
    "wing.obj": boxes([10, 5, 1, 19, 0, 0]),
  });
  await rowsOf(page, "Volumes").nth(2).waitFor();
  const winged = await settled(page);
  assert.deepEqual(footprint(winged), [29, 20]);
  const project = await savedProject(page);
  const { kind, name, infill } = openProject(project.bytes).settings.parts[0].volumes[1];
  assert.deepEqual([kind, name, infill], ["modifier", "Core", { density: 80 }]);
  await page.reload();
  assert.ok((await download(page)).bytes.equals(winged.bytes));

  await unfold(page, "Volumes and modifiers");
  for (const index of [2, 1]) {
    await rowsOf(page, "Volumes").nth(index).press("Enter");
    await page.keyboard.press("Delete");
  }
  await rowsOf(page, "Volumes").first().press("Enter");
  assert.ok(await button(page, "Remove volume 1").isDisabled());
  assert.deepEqual(footprint(await download(page)), [20, 20]);

  await openFile(page, project.name, project.bytes);
  await page.getByRole("navigation", { name: "Jobs" }).waitFor();
  assert.deepEqual(footprint(await download(page)), [29, 20]);
  await button(page, "Compare").click();
  await page.getByText(/Name Core, Kind Modifier/).waitFor();
});

test("files are joined as they lie, split again, and sunk into the bed", async (t) => {
  const { page } = await visit(t);
  await chooseFiles(page, button(page, "Open"), {
    "foot.obj": box(10, 10, 2),
    "tower.obj": boxes([4, 4, 2, 0, 0, 2], [4, 4, 4, 20, 0, 0]),
  });
  await button(page, "Join them").click();
  await page.getByRole("list", { name: "Parts" }).waitFor({ state: "detached" });
  const joined = await settled(page);
  assert.deepEqual([footprint(joined), heights(joined).at(-1)], [[24, 10], 4]);

  await unfold(page, "Orient, arrange and reshape", "Volumes and modifiers");
  await button(page, "Split to volumes").click();
  await rowsOf(page, "Volumes").nth(2).waitFor();
  await page.getByLabel("Sink into the bed").fill("3");
  const sunk = await download(page);
  assert.deepEqual([footprint(sunk), heights(sunk).at(-1)], [[24, 4], 1]);
});

test("copies spill onto plates, which have their own names and pauses, and are saved in one zip", async (t) => {
  const { page } = await visitWith(t, { width: 80, depth: 80 });
  await openFile(page, "tile.obj", box(26, 26, 0.6));
  await unfold(page, "Orient, arrange and reshape", "Plates");
  await page.getByLabel("Copies").fill("5");
  await page.keyboard.press("Enter");
  await tabs(page).nth(1).waitFor();
  await tabs(page).nth(1).getByRole("button").press("Enter");
  await page.getByLabel("Plate name").fill("Last/one");
  await button(page, "Layers").click();
  await button(page, "Pause before layer 3").click();
  const second = await download(page);
  const files = unzipped((await download(page, button(page, "All plates"))).bytes);
  const [first, last] = Object.keys(files);
  assert.match(first, /^tile_plate-1_generic_PLA_\d+m\.gcode$/);
  assert.match(last, /^tile_plate-2-Last-one_/);
  assert.ok(files[last].equals(second.bytes));
  const pauses = (name) => /^;PAUSE_PRINT/m.test(files[name].toString());
  assert.deepEqual([pauses(first), pauses(last)], [false, true]);

  await page.getByLabel("Move X").fill("60");
  const partial = unzipped((await download(page, button(page, "All plates"))).bytes);
  assert.deepEqual(Object.keys(partial), [first]);
  await page.getByText("There is no file for plate 2 (Last/one)").waitFor();

  await page.reload();
  await unfold(page, "Orient, arrange and reshape", "Plates");
  await page.getByLabel("Move X").fill("0");
  await page.getByLabel("Stretch Z").fill("1000");
  await button(page, "Fill the bed").click();
  await rowsOf(page, "Parts").nth(3).waitFor();
  await page.getByLabel("Print order").selectOption("objects");
  await rowsOf(page, "Parts").first().getByText("too near").waitFor();
  assert.ok(await downloadButton(page).isDisabled());
  await page.getByLabel("On plate").selectOption("1");
  await rowsOf(page, "Parts").nth(4).waitFor();
  await button(page, "Remove this plate").click();
  assert.deepEqual([await tabs(page).count(), await rowsOf(page, "Parts").count()], [0, 3]);
  await button(page, "Undo").click();
  assert.deepEqual(await tabs(page).allInnerTexts(), ["Plate 1", "Last/one"]);

  // A project that finds no room beside the other parts gets plates of its own.
  await chooseFiles(page, button(page, "Add models"), { "kit.3mf": orcaProject() });
  await tabs(page).nth(3).waitFor();
  assert.match((await download(page)).name, /_plate-3-Body_/);
});
