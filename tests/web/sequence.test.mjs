// Printing object by object, and arranging over plates, through the package and on the page.

import assert from "node:assert/strict";
import { test } from "node:test";
import init, { arrangePlates, fillBed, inspectBuild } from "beadwork";
import {
  button,
  chooseFiles,
  download,
  field,
  openFile,
  ready,
  unfold,
  useSite,
} from "./harness.mjs";
import { box } from "./models.mjs";

await init();
const visit = useSite();

test("the package spills parts onto plates, fills a bed, and finds parts that are too near", () => {
  const large = box(150, 150, 2);
  assert.deepEqual(
    arrangePlates([large, large]).map(({ plate, placement }) => [plate, placement.x]),
    [
      [1, 0],
      [2, 0],
    ],
  );
  assert.equal(fillBed(box(100, 100, 2)).copies.length, 3);
  assert.throws(() => fillBed(large, {}, -1), { code: "invalid_argument" });

  const pair = [0, 20].map((x) => ({ bytes: box(10, 10, 5), placement: { x } }));
  const tooNear = (sequence) => inspectBuild(pair, { sequence }).map((faults) => faults.tooNear);
  assert.deepEqual(tooNear("objects"), [[1], [0]]);
  assert.deepEqual(tooNear("layers"), [[], []]);
});

test("object by object, parts that are too near are named, arranged and printed in turn", async (t) => {
  const { page } = await visit(t);
  await openFile(page, "tall.obj", box(10, 10, 4));
  await ready(page);
  await chooseFiles(page, button(page, "Add models"), { "low.obj": box(10, 10, 2) });
  await field(page, "sequence").selectOption("objects");
  await page.getByRole("alert").getByText("strike low.obj while it prints tall.obj").waitFor();
  await page.getByRole("list", { name: "Parts" }).getByText("too near 1").waitFor();

  await unfold(page, "Orient, arrange and reshape");
  await button(page, "Arrange all").click();
  const { text } = await download(page);
  const heights = [...text.matchAll(/^;Z:(\S+)/gm)].map(([, z]) => Number(z));
  assert.deepEqual([heights.length, ...heights.slice(9, 12)], [30, 2, 0.2, 0.4]);
});
