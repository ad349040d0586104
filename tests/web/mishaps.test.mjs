// Whatever the browser lacks or a file holds, the page stays alive and the work stays whole.

import assert from "node:assert/strict";
import { mkdtempSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { decodeGcode, slice } from "beadwork";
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
const MODEL = { name: "box.obj", bytes: box(20, 10, 2) };
const openModel = (page) => openFile(page, MODEL.name, MODEL.bytes);
const assertPrints = async (page, settings) =>
  assert.ok((await download(page)).bytes.equals(slice(MODEL, settings).file));

function onDisk(t, name, contents) {
  const folder = mkdtempSync(join(tmpdir(), "beadwork-"));
  t.after(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

const openPath = (page, path) => page.getByLabel("File to open").setInputFiles(path);

test("without WebGL2 the page says so, and still slices and compares", async (t) => {
  const { page } = await visit(t, {}, () => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
      return kind === "webgl2" ? null : getContext.call(this, kind, ...rest);
    };
  });
  await page.getByText("no WebGL2").waitFor();
  await openModel(page);
  await assertPrints(page);
  await unfold(page, "Projects and jobs");
  await button(page, "Copy this job").click();
  await button(page, "Compare").click();
  await page.getByText("no WebGL2").nth(1).waitFor();
});

test("a lost view comes back, by itself or at a click", async (t) => {
  const { page } = await visit(t);
  await openModel(page);
  await ready(page);
  const whole = await countPixels(page, isWarm);
  for (const isRestored of [true, false]) {
    const context = await page
      .locator("canvas")
      .evaluateHandle((canvas) => canvas.getContext("webgl2").getExtension("WEBGL_lose_context"));
    await context.evaluate((context) => context.loseContext());
    await page.getByText("took the 3D view away").waitFor();
    await assertPrints(page);
    if (isRestored) await context.evaluate((context) => context.restoreContext());
    else await button(page, "Show it again").click();
    await button(page, "View from above").waitFor();
    assert.ok(whole > 2000 && Math.abs((await countPixels(page, isWarm)) / whole - 1) < 0.1);
  }
});

test("with full storage the page says so, and the job can be sliced and saved", async (t) => {
  const { page, origin } = await visit(t);
  const session = await page.context().newCDPSession(page);
  await session.send("Storage.overrideQuotaForOrigin", { origin, quotaSize: 1 });
  await page.evaluate(() => {
    for (let size = 1 << 22; size >= 1; size /= 2) {
      try {
        localStorage.setItem("filler", (localStorage.getItem("filler") ?? "") + "x".repeat(size));
      } catch {}
    }
  });
  await openModel(page);
  await page.getByRole("alert").getByText("this job will not survive").waitFor();
  await field(page, "infill.density").fill("35");
  await page.getByRole("alert").getByText("your settings will not survive").waitFor();
  await assertPrints(page, { infill: { density: 35 } });
  const project = await savedProject(page);
  assert.ok((await download(page)).bytes.equals(slice(project.bytes).file));
});

test("a job stored in format version 1 opens whole", async (t) => {
  const { page } = await visit(t);
  await page.evaluate(
    async (bytes) => {
      const request = indexedDB.open("beadwork");
      await new Promise((opened) => request.addEventListener("success", opened));
      const transaction = request.result.transaction(["jobs", "files"], "readwrite");
      transaction
        .objectStore("files")
        .put({ id: "f", name: "box.obj", blob: new Blob([Uint8Array.from(bytes)]) });
      const parts = [{ id: "p", file: "f", settings: {} }];
      transaction
        .objectStore("jobs")
        .put({ id: "j", version: 1, opened: 1, title: "", settings: { material: "PETG" }, parts });
      await new Promise((stored) => transaction.addEventListener("complete", stored));
    },
    [...MODEL.bytes],
  );
  await page.reload();
  await assertPrints(page, { material: "PETG" });
});

test("a stored model that was replaced comes back with undo", async (t) => {
  const { page } = await visit(t);
  await openModel(page);
  await ready(page);
  await page.reload();
  await ready(page);
  await openFile(page, "other.obj", box(5, 5, 5));
  await page.getByText("other.obj").first().waitFor();
  await ready(page);
  await button(page, "Undo").click();
  await assertPrints(page);
});

test("a job keeps its model when the file on disk is saved again", async (t) => {
  const { page } = await visit(t);
  const path = onDisk(t, MODEL.name, MODEL.bytes);
  await openPath(page, path);
  await ready(page);
  writeFileSync(path, box(5, 5, 5));
  await field(page, "infill.density").fill("35");
  await assertPrints(page, { infill: { density: 35 } });
});

test("open G-code can be rebuilt after its card is pulled out", async (t) => {
  const { page } = await visit(t);
  const gcode = slice(MODEL).file;
  const path = onDisk(t, "box.gcode", gcode);
  await openPath(page, path);
  await ready(page);
  rmSync(path);
  assert.ok((await download(page)).bytes.equals(decodeGcode(gcode, { output: "stl" }).file));
});

test("of files that are opened in quick succession, the last one is shown", async (t) => {
  const { page } = await visit(t);
  const files = [
    slice(box(20, 20, 4), { machine: "prusa-sl1" }),
    slice(box(40, 40, 20)),
    slice(MODEL),
  ];
  await page.getByLabel("File to open").evaluate(
    (input, files) => {
      for (const [index, text] of files.entries()) {
        const transfer = new DataTransfer();
        transfer.items.add(
          new File(
            [Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0))],
            `print ${index}`,
          ),
        );
        input.files = transfer.files;
        input.dispatchEvent(new Event("change"));
      }
    },
    files.map(({ file }) => Buffer.from(file).toString("base64")),
  );
  await page.getByText("print 2").waitFor();
  await ready(page);
  assert.equal(await page.getByLabel("Top layer shown").inputValue(), "10");
});

test("a file past the limits is refused unread, and the job stays", async (t) => {
  const { page } = await visit(t);
  await openModel(page);
  await ready(page);
  const starts = {
    "huge.stl": "solid",
    "huge.3mf": "PK\x03\x04",
    "huge.gcode": slice(MODEL).file,
    "huge.ini": "a = 1",
  };
  for (const [name, start] of Object.entries(starts)) {
    const path = onDisk(t, name, start);
    // The file takes no room on disk, and is more than a tab could read.
    truncateSync(path, 20e9);
    await openPath(page, path);
    await page
      .getByRole("alert")
      .getByText(new RegExp(`${name}.*limit`))
      .waitFor();
  }
  await assertPrints(page);
});

test("a model in metres or inches is put right with one click", async (t) => {
  const { page } = await visit(t);
  for (const [unit, size] of Object.entries({ metres: 1000, inches: 25.4 })) {
    await openFile(page, `${unit}.obj`, box(25.4 / size, 50.8 / size, 5.08 / size));
    await button(page, `Convert from ${unit}`).click();
    await page.getByText("25.4 × 50.8 × 5.08 mm").waitFor();
    assert.match((await download(page)).text, /;Z:5\n/);
    assert.equal(await page.getByRole("button", { name: /^Convert/ }).count(), 0);
  }
});

test("several parts in inches are converted together and set apart, and the offer can be declined", async (t) => {
  const { page } = await visit(t);
  await chooseFiles(page, button(page, "Open"), {
    "a.obj": box(1, 1, 0.1),
    "b.obj": box(2, 1, 0.1),
  });
  await button(page, "Convert from inches").click();
  const [left, front, right, back] = outerWallBounds((await download(page)).text);
  assert.ok((right - left) * (back - front) > 3 * 24 ** 2);

  await chooseFiles(page, button(page, "Add models"), { "pin.obj": box(2, 2, 2) });
  await button(page, "Keep this size").click();
  await page.getByText("as if saved in").waitFor({ state: "detached" });
  await page.getByText("2 × 2 × 2 mm").waitFor();
});

test("names with markup and line breaks stay text, on the page and in the file", async (t) => {
  const { page } = await visit(t);
  const name = '<img id="made" src=x>\nM112\r<b id="made">';
  const assertNoMarkup = async () => assert.equal(await page.locator("#made").count(), 0);
  await openFile(page, `${name}.obj`, MODEL.bytes);
  await chooseFiles(page, button(page, "Add models"), { [`${name}2.obj`]: box(5, 5, 1) });
  await page.getByRole("list", { name: "Parts" }).getByText('<img id="made"').nth(1).waitFor();
  await openFile(
    page,
    `${name}.ini`,
    '[print:<b id="made">]\nmade_up = <b id="made">\n[print:b]\nperimeters = 3\n',
  );
  await unfold(page, "Not carried over", "Projects and jobs");
  await page
    .getByRole("region", { name: "Imported profile" })
    .getByText('made_up = <b id="made">')
    .waitFor();
  await page.getByLabel("Job name").fill('<b id="made">');
  await button(page, "Copy this job").click();
  await openFile(page, `${name}.stl`, "no mesh");
  await page.getByRole("alert").getByText('<img id="made"').waitFor();
  await assertNoMarkup();
  const { text } = await download(page);
  assert.ok(text.includes("M112") && !/^\s*M112/m.test(text));
  await button(page, "Compare").click();
  await page.getByRole("heading", { name: '<b id="made"> 2' }).waitFor();
  await assertNoMarkup();
});
