// Printing object by object, and arranging over plates, through the package.

import assert from "node:assert/strict";
import { test } from "node:test";
import init, { arrangePlates, fillBed, inspectBuild } from "beadwork";
import { box } from "./models.mjs";

await init();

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
