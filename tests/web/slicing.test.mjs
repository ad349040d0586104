import assert from "node:assert/strict";
import { test } from "node:test";
import { slice } from "beadwork";
import {
  countPixels,
  download,
  downloadButton,
  field,
  isWarm,
  openFile,
  picture,
  ready,
  useSite,
} from "./harness.mjs";
import { box, outerWallBounds } from "./models.mjs";

const visit = useSite();

test("a dropped model is sliced, shown and downloaded, and nothing leaves the page", async (t) => {
  const { page, requests, origin } = await visit(t);
  assert.ok(await downloadButton(page).isDisabled());
  assert.equal(await countPixels(page, isWarm, { atRest: false }), 0);

  const model = box(20, 20, 10);
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "private-part.obj"));
    return transfer;
  }, model.toString());
  await page.dispatchEvent("canvas", "drop", { dataTransfer });
  const { name, bytes } = await download(page);
  assert.match(name, /^private-part_generic_PLA_\d+m\.gcode$/);
  assert.ok(bytes.equals(slice({ bytes: model, name: "private-part.obj" }).file));
  assert.match(
    await page.getByRole("region", { name: "Result" }).innerText(),
    /\d+ min[\s\S]*[\d.]+ g[\s\S]*50/,
  );
  assert.ok((await countPixels(page, isWarm)) > 2000);

  const whole = await picture(page);
  await page.locator("canvas").click();
  for (const key of ["PageDown", "ArrowDown", "ArrowDown", "Shift+ArrowUp"])
    await page.keyboard.press(key);
  assert.equal(await page.getByLabel("Top layer shown").inputValue(), "38");
  assert.equal(await page.getByLabel("Bottom layer shown").inputValue(), "2");
  assert.ok(!whole.equals(await picture(page)));

  assert.ok(requests.some((request) => request.url().endsWith(".wasm")));
  for (const request of requests.filter((request) => !request.url().startsWith("blob:"))) {
    // Plain requests for the site's own files have no room for the model.
    assert.equal(new URL(request.url()).origin, origin);
    assert.match(request.url().slice(origin.length), /^\/((assets|icons|examples)\/)?[\w.-]*$/);
    assert.deepEqual([request.method(), request.postData()], ["GET", null]);
  }
});

test("the sample slices without a warning", async (t) => {
  const { page } = await visit(t);
  await page.getByRole("button", { name: "Try a sample" }).click();
  assert.match((await download(page)).text, /;Z:36\n/);
  assert.equal(await page.getByRole("list", { name: "Warnings" }).count(), 0);
});

test("a changed setting slices again and survives a reload", async (t) => {
  const { page } = await visit(t);
  await openFile(page, "box.obj", box(10, 10, 3));
  await ready(page);
  await page.getByLabel("Material").selectOption("PETG");
  await page.getByLabel("Quality").selectOption("0.12");
  await page.getByLabel("Infill density").fill("35");
  const expected = slice(
    { bytes: box(10, 10, 3), name: "box.obj" },
    { material: "PETG", layerHeight: 0.12, infill: { density: 35 } },
  ).file;
  assert.ok((await download(page)).bytes.equals(expected));

  await page.reload();
  assert.ok((await download(page)).bytes.equals(expected));

  // The settings are kept for the next job too.
  await page.getByText("Projects and jobs").click();
  await page.getByRole("button", { name: "Close this job" }).click();
  await page.reload();
  await openFile(page, "box.obj", box(10, 10, 3));
  assert.ok((await download(page)).bytes.equals(expected));
});

test("a temperature set for one material does not carry over to the next", async (t) => {
  const { page } = await visit(t);
  await page.getByText("More settings").click();
  await page.getByText("Temperature", { exact: true }).click();
  await field(page, "temperature.nozzle").fill("195");
  await page.getByLabel("Material").selectOption("ABS");
  assert.equal(await field(page, "temperature.nozzle").inputValue(), "245");
});

test("stored settings that cannot be read are kept aside, with a notice", async (t) => {
  const { page } = await visit(t);
  await page.evaluate(() => localStorage.setItem("beadwork.settings.slice", '{"version":99}'));
  await page.reload();
  assert.match(await page.getByRole("alert").innerText(), /version 99/);
  assert.equal(
    await page.evaluate(() => localStorage.getItem("beadwork.settings.slice.unreadable")),
    '{"version":99}',
  );
});

test("the model can be scaled, rotated, moved and dragged", async (t) => {
  const { page } = await visit(t);
  await openFile(page, "box.obj", box(20, 10, 2));
  await page.getByLabel("Scale").fill("200");
  await page.getByLabel("Rotate Z").fill("90");
  await page.getByLabel("Move Y").fill("-5");
  assert.deepEqual(
    outerWallBounds((await download(page)).text),
    [100.225, 85.225, 119.775, 124.775],
  );

  await page.getByRole("button", { name: "Model", exact: true }).click();
  await page.getByRole("button", { name: "View from above" }).click();
  const { x, y, width, height } = await page.locator("canvas").boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width / 2 + 100, y + height / 2, { steps: 3 });
  await page.mouse.up();
  const [left, front] = outerWallBounds((await download(page)).text);
  assert.ok(left > 105 && front === 85.225, `${left}, ${front}`);
});

test("bad input is explained, blocks the download and loses nothing", async (t) => {
  const { page } = await visit(t);
  await openFile(page, "box.obj", box(10, 10, 2));
  await ready(page);

  await openFile(page, "<b>holiday.stl", "not a mesh");
  assert.match(await page.getByRole("alert").innerText(), /<b>holiday\.stl is not/);
  assert.match((await download(page)).name, /^box_.+m\.gcode$/);
  await page.getByLabel("Dismiss").click();

  await page.getByLabel("Infill density").fill("150");
  assert.match(await page.getByRole("alert").innerText(), /Infill density.*0 to 100/);
  assert.ok(await downloadButton(page).isDisabled());
  await page.getByLabel("Infill density").fill("15");

  await page.getByLabel("Scale").fill("3000");
  await page.getByRole("alert").getByText("too large").waitFor();
  assert.ok(await downloadButton(page).isDisabled());
  await page.getByLabel("Scale").fill("100");
  await ready(page);
});

test("a long slice shows the model and its progress, and can be cancelled", async (t) => {
  const { page } = await visit(t);
  await page.evaluate(() =>
    localStorage.setItem(
      "beadwork.settings.slice",
      '{"version":1,"layerHeight":0.02,"infill":{"density":100,"pattern":"concentric"}}',
    ),
  );
  await page.reload();
  await openFile(page, "block.obj", box(200, 200, 240));
  await page.getByRole("progressbar").waitFor();
  await page.getByRole("button", { name: "Cancel" }).click();
  await page.getByText("Cancelled.").waitFor();
  assert.ok(await downloadButton(page).isDisabled());
  assert.ok((await countPixels(page, isWarm)) > 2000);

  await page.getByLabel("Scale").fill("2");
  assert.match((await download(page)).text, /;Z:4.8\n/);
});

test("on a phone everything fits, a finger turns the view, and the theme follows the system", async (t) => {
  const { page } = await visit(t, {
    viewport: { width: 360, height: 700 },
    hasTouch: true,
    isMobile: true,
    colorScheme: "dark",
  });
  await openFile(page, "box.obj", box(20, 10, 2));
  await ready(page);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  const { y, height } = await downloadButton(page).boundingBox();
  assert.ok(y + height <= 700);

  const before = await picture(page);
  const session = await page.context().newCDPSession(page);
  for (const [type, touchPoints] of [
    ["touchStart", [{ x: 100, y: 200 }]],
    ["touchMove", [{ x: 200, y: 220 }]],
    ["touchEnd", []],
  ]) {
    await session.send("Input.dispatchTouchEvent", { type, touchPoints });
  }
  assert.ok(!before.equals(await picture(page)));

  const isDark = (red, green, blue) => red + green + blue < 250;
  assert.ok((await countPixels(page, isDark)) > 20_000);
  await page.getByLabel("Use the light theme").click();
  assert.ok((await countPixels(page, isDark)) < 2000);
});

test("on a phone the check for lost details brings its result into sight", async (t) => {
  const { page } = await visit(t, {
    viewport: { width: 360, height: 700 },
    hasTouch: true,
    isMobile: true,
  });
  await openFile(page, "box.obj", box(20, 10, 2));
  await ready(page);
  const check = page.getByRole("button", { name: "Check for lost details" });
  await check.evaluate((button) => button.scrollIntoView());
  assert.ok((await page.locator("canvas").boundingBox()).y < -200);
  await check.click();
  assert.ok((await page.getByText("of the surface is lost").boundingBox()).y >= 0);
});
