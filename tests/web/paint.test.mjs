import assert from "node:assert/strict";
import { test } from "node:test";
import {
  button,
  countPixels,
  download,
  dragOver,
  openFile,
  ready,
  unfold,
  useSite,
} from "./harness.mjs";
import { box, storedZip } from "./models.mjs";

const visit = useSite();
const isGreen = (red, green, blue) => green > red + 20 && green > blue + 20;
const isBlue = (red, green, blue) => blue > red + 50 && blue > green + 20;

/** Where the outer wall of each layer starts, from the middle of the bed. */
function seams({ text }) {
  const found = [];
  for (const layer of text.split(";LAYER_CHANGE").slice(1)) {
    const wall = layer.split(";TYPE:External perimeter")[1].split(";TYPE:")[0];
    const [, x, y] = [...wall.matchAll(/^G1 X(\S+) Y(\S+) E\d/gm)].at(-1);
    found.push([x - 110, y - 110]);
  }
  return found;
}

const isOnFront = ([x, y]) => Math.abs(x) < 5 && y < -9;

test("the seam goes where it is painted, until that is erased or undone", async (t) => {
  const { page } = await visit(t);
  await openFile(page, "box.obj", box(20, 20, 8));
  assert.ok(!seams(await download(page)).some(isOnFront));

  await unfold(page, "Seam painting");
  await button(page, "Paint the seam").click();
  await button(page, "View from the front").click();
  await dragOver(page, [0, 0], [0, -200]);
  await dragOver(page, [0, 0], [0, 200]);
  assert.ok((await countPixels(page, isGreen)) > 500);
  const painted = await download(page);
  assert.ok(seams(painted).every(isOnFront));

  await button(page, "Erase seam paint").click();
  await dragOver(page, [0, 0], [0, -200]);
  await dragOver(page, [0, 0], [0, 200]);
  assert.ok(!seams(await download(page)).some(isOnFront));

  await page.keyboard.press("Control+z");
  await page.keyboard.press("Control+z");
  assert.ok((await download(page)).bytes.equals(painted.bytes));
});

/** A 3MF of a box, whose front has seam paint on one half and support paint on the other. */
function paintedProject() {
  const lines = String(box(20, 20, 8)).split("\n");
  const numbers = (letter) =>
    lines.filter((line) => line[0] === letter).map((line) => line.split(" ").slice(1).map(Number));
  const corners = numbers("v");
  const paints = ['slic3rpe:custom_seam="4"', 'slic3rpe:custom_supports="4"'];
  const triangles = numbers("f").flatMap(([a, b, c, d]) => {
    const isFront = [a, b, c, d].every((corner) => corners[corner - 1][1] === 0);
    return [
      [a, b, c],
      [a, c, d],
    ].map(([v1, v2, v3], half) => {
      const paint = isFront ? paints[half] : "";
      return `<triangle v1="${v1 - 1}" v2="${v2 - 1}" v3="${v3 - 1}" ${paint}/>`;
    });
  });
  const vertices = corners.map(([x, y, z]) => `<vertex x="${x}" y="${y}" z="${z}"/>`);
  const model = `<model xmlns:slic3rpe="http://schemas.slic3r.org/3mf/2017/06">
      <metadata name="slic3rpe:Version3mf">1</metadata>
      <resources><object id="1"><mesh><vertices>${vertices.join("")}</vertices>
      <triangles>${triangles.join("")}</triangles></mesh></object></resources>
      <build><item objectid="1"/></build></model>`;
  return storedZip({ "3D/3dmodel.model": Buffer.from(model) });
}

test("a project's paint is drawn on its part, and steers the seam", async (t) => {
  const { page } = await visit(t);
  await openFile(page, "painted.3mf", paintedProject());
  await ready(page);
  await page.getByText(/support is forced, but support is off/).waitFor();
  assert.ok(seams(await download(page)).every(([, y]) => y < -9));

  await unfold(page, "Seam painting");
  await page.getByText("This part came with paint.").waitFor();
  await button(page, "Paint the seam").click();
  await button(page, "View from the front").click();
  assert.ok((await countPixels(page, isGreen)) > 2000);
  assert.ok((await countPixels(page, isBlue)) > 2000);
});
