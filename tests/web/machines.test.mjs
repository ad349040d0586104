import assert from "node:assert/strict";
import { test } from "node:test";
import { openLayerImages, slice } from "beadwork";
import {
  button,
  chooseFiles,
  countPixels,
  download,
  downloadButton,
  field,
  isWarm,
  openFile,
  ready,
  savedProject,
  unfold,
  useSite,
} from "./harness.mjs";
import { box, boxes } from "./models.mjs";

const visit = useSite();

const image = (page) => page.locator(".layer-image canvas");
const sum = (pixels) => pixels.reduce((all, grey) => all + grey, 0) / 255;

/** What the viewer says of the pixel that is this far right of the middle of its canvas. */
async function pointAt(page, right) {
  const { x, y, width, height } = await image(page).boundingBox();
  await page.evaluate(
    () => new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn))),
  );
  await page.mouse.move(x + width / 2 + right, y + height / 2 + 4);
  await page.evaluate(() => new Promise(requestAnimationFrame));
  const [column, row, grey] = (await page.locator(".readout").textContent())
    .match(/\d+/g)
    .map(Number);
  const drawn = await image(page).evaluate(
    (canvas, right) =>
      canvas.getContext("2d").getImageData(canvas.width / 2 + right, canvas.height / 2 + 4, 1, 1)
        .data[0],
    right,
  );
  return { column, row, grey, drawn };
}

test("the package decodes layers on demand, and refuses one that is not there", () => {
  const print = slice(box(9.45, 4.725, 0.5), { machine: "photon-s" });
  const images = openLayerImages(print.file);
  assert.deepEqual(
    [print.extension, images.layers, images.columns, images.rows],
    ["photons", 10, 1440, 2560],
  );
  assert.equal(sum(images.layer(9)), 200 * 100);
  for (const layer of [10, -1, "0"])
    assert.throws(() => images.layer(layer), { code: "invalid_argument" });
  assert.throws(() => openLayerImages(print.file.subarray(0, 90_000)), { code: "truncated_file" });
});

test("the machine decides the settings, the preview and the download", async (t) => {
  const { page } = await visit(t);
  const model = box(10, 10, 1);
  await openFile(page, "tile.obj", model);
  await ready(page);
  const machines = {
    "photon-s": "photons",
    "prusa-sl1": "sl1",
    "elegoo-mars-4": "goo",
    "generic-lpbf": "cli",
  };
  for (const [machine, extension] of Object.entries(machines)) {
    await field(page, "machine").selectOption(machine);
    const { name, bytes } = await download(page, button(page, `Download .${extension}`));
    assert.match(name, new RegExp(`^tile_.+m\\.${extension}$`));
    assert.ok(bytes.equals(slice({ bytes: model, name: "tile.obj" }, { machine }).file), machine);
    const shown = [
      image(page),
      field(page, "resin.exposure"),
      field(page, "powder.pattern"),
      field(page, "infill.density"),
    ];
    const counts = await Promise.all(shown.map((part) => part.count()));
    assert.deepEqual(counts, extension === "cli" ? [0, 0, 1, 0] : [1, 1, 0, 0]);
  }
  await page.getByRole("checkbox", { name: /Hatches/ }).waitFor();
});

test("an island is pointed out until supports hold it, and a cell of one's own survives a reload and a project", async (t) => {
  const { page } = await visit(t);
  await field(page, "machine").selectOption("photon-s");
  await openFile(page, "pair.obj", boxes([4, 4, 2, 0, 0, 0], [4, 4, 1, 6, 0, 1]));
  await button(page, "Next island").click();
  assert.equal(await page.getByRole("slider", { name: "Layer" }).inputValue(), "21");
  assert.equal((await pointAt(page, 0)).grey, 255);

  await field(page, "support.style").selectOption({ label: "Pillars" });
  await button(page, "Next island").waitFor({ state: "detached" });
  await unfold(page, "More settings", "Tips and raft");
  await field(page, "resin.supports.elevation").fill("2");
  assert.equal(await field(page, "support.zGap").count(), 0);
  assert.equal(openLayerImages((await download(page)).bytes).layers, (1 + 2 + 2) / 0.05);

  await field(page, "resin.cells.shape").selectOption("mesh");
  await page.getByRole("alert").getByText("none was given").waitFor();
  await chooseFiles(page, button(page, "Choose a cell"), {
    "cell.obj": boxes([2, 1, 1, 0, 0, 0], [0.5, 0.5, 1, 0, 1.5, 0]),
  });
  const porous = (await download(page)).bytes;
  const lit = sum(openLayerImages(porous).layer(99)) * 0.04725 ** 2;
  assert.ok(Math.abs(lit / (32 * 0.5625) - 1) < 0.05, `${lit} mm²`);
  await page.reload();
  assert.ok((await download(page)).bytes.equals(porous));

  const project = (await savedProject(page)).bytes;
  assert.equal(
    sum(openLayerImages(slice(project).file).layer(99)),
    sum(openLayerImages(porous).layer(99)),
  );
  const other = (await visit(t)).page;
  await openFile(other, "porous.3mf", project);
  assert.equal(
    sum(openLayerImages((await download(other)).bytes).layer(99)),
    sum(openLayerImages(porous).layer(99)),
  );
});

test("layer images open, and zoom in to single pixels", async (t) => {
  const { page } = await visit(t);
  for (const machine of ["photon-s", "prusa-sl1", "elegoo-mars-4"]) {
    const { file, extension } = slice(box(10, 10, 0.2), { machine });
    const images = openLayerImages(file);
    await openFile(page, `tile.${extension}`, file);
    await page.getByText(`tile.${extension}`).waitFor();
    await page
      .getByRole("definition")
      .getByText(`${images.columns} × ${images.rows} pixels`)
      .waitFor();
    await button(page, "Pixels").click();
    const pixels = [
      await pointAt(page, -24),
      await pointAt(page, -8),
      await pointAt(page, 8),
      await pointAt(page, 24),
    ];
    assert.deepEqual(
      pixels.map(({ column }) => column - pixels[0].column),
      [0, 1, 2, 3],
    );
    assert.equal(Math.abs(pixels[0].grey - pixels[3].grey), 255);
    for (const { column, row, grey, drawn } of pixels) {
      assert.deepEqual(
        [grey, drawn],
        Array(2).fill(images.layer(2)[row * images.columns + column]),
      );
    }
    assert.equal(await downloadButton(page).count(), 0);
  }
});

test("a CLI file opens as contours and hatches, and one that is cut off says so", async (t) => {
  const { page } = await visit(t);
  const { file } = slice(box(10, 10, 1), { machine: "generic-lpbf", powder: { format: "binary" } });
  await openFile(page, "tile.cli", file);
  await page.getByRole("checkbox", { name: /Contours/ }).waitFor();
  assert.equal(await page.getByRole("slider", { name: "Top layer shown" }).inputValue(), "20");
  await openFile(page, "half.cli", file.subarray(0, file.length - 5));
  await page.getByRole("alert").getByText("half.cli is cut off").waitFor();
});

async function slicedFor(t, machine, group) {
  const { page } = await visit(t);
  await field(page, "machine").selectOption(machine);
  await openFile(page, "box.obj", box(60, 60, 12));
  await ready(page);
  await unfold(page, "More settings");
  await unfold(page.locator(".scroller"), group);
  for (const path of ["temperature.nozzle", "retraction.length"])
    assert.equal(await field(page, path).count(), 0);
  return page;
}

/** The file shows beads, and the totals that it was sliced with. */
async function assertOpensAgain(page, file) {
  const totals = await page.locator(".totals").innerText();
  assert.match(totals, /Material/);
  await openFile(page, "again.gcode", file.bytes);
  await page.getByText("From Beadwork").waitFor();
  await ready(page);
  assert.equal(await page.locator(".totals").innerText(), totals);
  assert.ok((await countPixels(page, isWarm)) > 100);
}

test("a deposition machine's commands are edited on the page", async (t) => {
  const page = await slicedFor(t, "generic-ded", "Deposition");
  await field(page, "deposition.pattern").selectOption("chessboard");
  await field(page, "deposition.laserOff").fill("; nothing");
  await page.getByText("The laser must be switched").first().waitFor();
  await field(page, "deposition.laserOff").fill("M63 P2");
  const file = await download(page);
  assert.match(file.text, /\nM3 S1000\nG1 X\S+ Y\S+ F\d+\n;LASER:0\nM63 P2\nG0 /);
  assert.doesNotMatch(file.text, /^G.* E|^M104/m);
  await assertOpensAgain(page, file);
});

test("paste is sliced about the origin, for the feed that is chosen", async (t) => {
  const page = await slicedFor(t, "ceramic-delta", "Paste");
  const piston = await download(page);
  await field(page, "paste.feed").selectOption("auger");
  assert.equal(await field(page, "paste.barrelDiameter").count(), 0);
  const auger = await download(page);
  const fed = ({ text }) => Number(text.match(/filament used \[mm\] = (\S+)/)[1]);
  assert.ok(Math.abs((fed(auger) * 2.4) / (fed(piston) * Math.PI * 25 ** 2) - 1) < 0.01);
  assert.match(auger.text, /^G1 X-28\.9 Y-28\.9 E/m);
  await assertOpensAgain(page, auger);
});
