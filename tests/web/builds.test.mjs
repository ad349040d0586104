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
import { box, boxes, outerWallBounds, TABLE } from "./models.mjs";

const visit = useSite();
const parts = (page) => page.getByRole("list", { name: "Parts" }).getByRole("button");
const lastZ = ({ text }) => Number([...text.matchAll(/^;Z:(\S+)/gm)].at(-1)[1]);

test("parts are added, copied and removed, faults are marked, and all can be undone", async (t) => {
  const { page } = await visit(t);
  await openFile(page, "a.obj", box(20, 20, 2));
  const alone = await download(page);
  await chooseFiles(page, button(page, "Add models"), { "b.obj": box(10, 10, 4) });
  await parts(page).nth(1).waitFor();
  await button(page, "Duplicate").click();
  await parts(page).nth(2).waitFor();
  const three = await download(page);

  await page.getByLabel("Move X").fill("5");
  await page.getByLabel("Move Y").fill("0");
  await page.getByRole("alert").getByText("overlap").waitFor();
  assert.match((await parts(page).allInnerTexts()).join("|"), /hits 3\|[^|]*b\.obj\|[^|]*hits 1/);
  assert.ok(
    (await countPixels(page, (red, green, blue) => blue > green + 40 && red > green + 20)) > 500,
  );
  await page.getByLabel("Move X").fill("108");
  await parts(page).nth(2).getByText("off the bed").waitFor();
  assert.ok(await downloadButton(page).isDisabled());

  await unfold(page, "Orient, arrange and reshape");
  await button(page, "Arrange all").click();
  await ready(page);
  await page.keyboard.press("Control+a");
  await page.keyboard.press("Delete");
  await page.getByText("Drop a model here").waitFor();

  while (await button(page, "Undo").isEnabled()) await button(page, "Undo").click();
  await button(page, "Redo").click();
  assert.ok((await download(page)).bytes.equals(alone.bytes));
  for (const _ of ["add", "duplicate"]) await page.keyboard.press("Control+Shift+z");
  assert.ok((await download(page)).bytes.equals(three.bytes));
});

test("a model is split, and one of its shells is picked and dragged in the view", async (t) => {
  const { page } = await visit(t);
  await openFile(page, "pair.obj", boxes([20, 20, 2, 0, 0, 0], [20, 20, 2, 30, 0, 0]));
  const [left, front, right, back] = outerWallBounds((await download(page)).text);
  await unfold(page, "Orient, arrange and reshape");
  await button(page, "Split to objects").click();
  await parts(page).nth(1).waitFor();
  assert.deepEqual(outerWallBounds((await download(page)).text), [left, front, right, back]);

  await button(page, "View from above").click();
  await dragOver(page, [150, 0], [250, 0]);
  assert.equal(await parts(page).nth(1).getAttribute("aria-pressed"), "true");
  const after = outerWallBounds((await download(page)).text);
  assert.ok(after[0] === left && after[1] === front && after[2] > right + 5, `${after}`);
});

test("a part is stretched, mirrored, laid on a face and turned the best way up", async (t) => {
  const { page } = await visit(t, { viewport: { width: 1260, height: 600 } });
  await openFile(page, "post.obj", box(6, 3, 20));
  await unfold(page, "Orient, arrange and reshape");
  await page.getByLabel("Stretch Y").fill("200");
  await page.getByLabel("Mirror X").check();
  const placement = { scaleY: 200, mirrorX: true };
  assert.ok(
    (await download(page)).bytes.equals(
      slice({ bytes: box(6, 3, 20), name: "post.obj", placement }).file,
    ),
  );

  await page.getByLabel("Stretch Y").fill("100");
  await ready(page);
  await button(page, "Lay on a face").click();
  await button(page, "View from the front").click();
  await dragOver(page, [0, 0]);
  assert.equal(lastZ(await download(page)), 3);

  await page.getByLabel("Rotate X").fill("25");
  await button(page, "Best way up").click();
  await page.getByText("Finding the best way up").waitFor({ state: "detached" });
  assert.equal(lastZ(await download(page)), 3);
});

test("a part and a height range get settings of their own, and a project keeps them", async (t) => {
  const { page } = await visit(t);
  await openFile(page, "a.obj", box(10, 10, 4));
  await chooseFiles(page, button(page, "Add models"), { "b.obj": box(12, 8, 4) });
  await parts(page).nth(1).waitFor();
  await unfold(page, "Settings for this part");
  await unfold(page.locator(".parts"), "Infill", "Height ranges");
  assert.equal(await field(page, "parts.1.infill.density").inputValue(), "20");
  await field(page, "parts.1.infill.density").fill("60");
  await page.locator(".parts").getByRole("button", { name: "Add a height range" }).click();
  await field(page, "parts.1.ranges.0.from").fill("2");
  await field(page, "parts.1.ranges.0.layerHeight").fill("7");
  assert.match(await page.getByRole("alert").innerText(), /“Layer height” of part 2 is 7/);
  await field(page, "parts.1.ranges.0.layerHeight").fill("0.1");
  const gcode = await download(page);

  const project = await savedProject(page);
  const { placement: _, ...own } = openProject(project.bytes).settings.parts[1];
  assert.deepEqual(own, { infill: { density: 60 }, ranges: [{ from: 2, layerHeight: 0.1 }] });
  assert.ok(gcode.bytes.equals(slice(project.bytes).file));

  const { page: elsewhere } = await visit(t);
  await openFile(elsewhere, project.name, project.bytes);
  assert.ok((await download(elsewhere)).bytes.equals(gcode.bytes));

  await chooseFiles(page, button(page, "Add models"), { [project.name]: project.bytes });
  await parts(page).nth(3).getByText("own settings").waitFor();
  assert.match((await parts(page).allInnerTexts()).join("|"), /a\.obj.*b\.obj.*a\.obj.*b\.obj/s);
  await ready(page);
});

test("blockers are painted, erased and boxed where the pointer is", async (t) => {
  const { page } = await visit(t);
  await openFile(page, "table.obj", TABLE);
  await page.getByLabel("Scale").fill("200");
  await unfold(page, "Block or force support");
  await button(page, "Turn support on first").click();
  await ready(page);
  await button(page, "Paint").click();
  await button(page, "View from above").click();
  await dragOver(page, [-120, 0], [120, 0]);
  const marks = async () =>
    openProject((await savedProject(page)).bytes).settings.parts[0].support.marks;
  const painted = await marks();
  assert.ok(painted.length > 5 && painted[0].x < 7 && painted.at(-1).x > 13);
  for (const { y, z, width, kind } of painted)
    assert.ok(Math.abs(y - 10) < 0.2 && z === 5 && width === 3 && kind === "blocker");

  await button(page, "Erase").click();
  await dragOver(page, [-150, 0], [150, 0]);
  await page.getByLabel("New marks").selectOption("enforcer");
  await button(page, "Place a box").click();
  await dragOver(page, [0, 100]);
  await field(page, "parts.0.support.marks.0.depth").fill("9");
  const [boxed, ...others] = await marks();
  assert.deepEqual(
    [boxed.kind, boxed.shape, boxed.depth, boxed.y < 8, others],
    ["enforcer", "box", 9, true, []],
  );
  assert.ok(
    (await countPixels(
      page,
      (red, _green, blue) => Math.abs(red - blue) < 50 && red > 100 && red < 190,
    )) > 200,
  );
});

test("jobs for two machines are compared, and survive a crash", async (t) => {
  const { page, origin } = await visit(t);
  await openFile(page, "table.obj", TABLE);
  await ready(page);
  await unfold(page, "Projects and jobs");
  await button(page, "Copy this job").click();
  await field(page, "machine").selectOption("ender-5");
  await field(page, "support.style").selectOption("block");
  const second = await download(page);
  assert.match(second.name, /^table-2_.+m\.gcode$/);

  await button(page, "Compare").click();
  const column = (name) => page.getByRole("region", { name, exact: true });
  await column("table").getByText("25", { exact: true }).waitFor();
  assert.match(await column("table").innerText(), /Support\s+0 g[\s\S]*Generic/);
  assert.match(
    await column("table 2").innerText(),
    /Time\s+\+\d+%[\s\S]*Travel[\s\S]*Support\s+0\.\d+ g[\s\S]*Ender-5/,
  );
  assert.equal(await page.locator("canvas").count(), 2);

  const crashed = page.waitForEvent("crash");
  (await page.context().newCDPSession(page)).send("Page.crash").catch(() => {});
  await crashed;
  const again = await page.context().newPage();
  await again.goto(origin);
  assert.ok((await download(again)).bytes.equals(second.bytes));
  await button(again, "Close table 2").click();
  assert.match((await download(again)).name, /^table_.+m\.gcode$/);
  await button(again, "Bring it back").click();
  assert.ok((await download(again)).bytes.equals(second.bytes));
});

test("a stored job of a later version is kept, with a notice", async (t) => {
  const { page } = await visit(t);
  const jobs = (record) =>
    page.evaluate(async (record) => {
      const result = (request) =>
        new Promise((done) => request.addEventListener("success", () => done(request.result)));
      const store = (await result(indexedDB.open("beadwork")))
        .transaction("jobs", "readwrite")
        .objectStore("jobs");
      if (record) store.put(record);
      return result(store.getAllKeys());
    }, record);
  await jobs({ id: "later", version: 3 });
  await page.reload();
  assert.match(await page.getByRole("alert").innerText(), /version 3/);
  await openFile(page, "box.obj", box(5, 5, 1));
  await ready(page);
  const kept = await jobs();
  assert.ok(kept.length === 2 && kept.includes("later"));
});
