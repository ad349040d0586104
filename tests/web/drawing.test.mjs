// What the view asks of the GPU, counted at the WebGL context.

import assert from "node:assert/strict";
import { test } from "node:test";
import { button, countPixels, drawn, isWarm, openFile, ready, useSite } from "./harness.mjs";

const visit = useSite();
const [LAYERS, MOVES_IN_A_LAYER] = [105, 2000];
const MOVES = LAYERS * MOVES_IN_A_LAYER;

function tube() {
  const ring = Array.from({ length: MOVES_IN_A_LAYER }, (_, move) => {
    const angle = (2 * Math.PI * (move + 1)) / MOVES_IN_A_LAYER;
    return `G1 X${(100 + 20 * Math.cos(angle)).toFixed(3)} Y${(100 + 20 * Math.sin(angle)).toFixed(3)} E.002\n`;
  }).join("");
  const layer = (_, index) =>
    `;LAYER_CHANGE\nG1 X120 Y100 Z${(index + 1) / 5}\n;TYPE:External perimeter\n${ring}`;
  return `M83\n${Array.from({ length: LAYERS }, layer).join("")}`;
}

/** Runs in the page. Keeps the size of all that is on the GPU, and the calls and vertices of each frame. */
function watchGpu() {
  const gl = WebGL2RenderingContext.prototype;
  const [sizes, bound, frames, sent] = [new Map(), new Map(), [], []];
  const texelBytes = { [gl.RGBA32F]: 16, [gl.RGBA16UI]: 8, [gl.RGBA8]: 4, [gl.RGBA]: 4 };
  const draw = (vertices) => {
    frames.at(-1).calls++;
    frames.at(-1).vertices += vertices;
  };
  const watchers = {
    bindBuffer: (target, buffer) => bound.set(target, buffer),
    bindTexture: (target, texture) => bound.set(target, texture),
    bufferData: (target, data) => {
      sizes.set(bound.get(target), data.byteLength ?? data);
      sent.push(data.byteLength ?? 0);
    },
    texStorage2D: (target, _levels, format, width, height) =>
      sizes.set(bound.get(target), width * height * texelBytes[format]),
    bufferSubData: (_target, _at, data, _from, count) => sent.push(count * data.BYTES_PER_ELEMENT),
    texSubImage2D: (_target, _level, _x, _y, width, height) => sent.push(16 * width * height),
    deleteBuffer: (buffer) => sizes.delete(buffer),
    deleteTexture: (texture) => sizes.delete(texture),
    clear: () => frames.push({ calls: 0, vertices: 0 }),
    drawArrays: (_mode, _first, count) => draw(count),
    drawElements: (_mode, count) => draw(count),
    drawArraysInstanced: (_mode, _first, count, instances) => draw(count * instances),
    drawElementsInstanced: (_mode, count, _type, _offset, instances) => draw(count * instances),
  };
  watchers.texImage2D = watchers.texStorage2D;
  for (const [name, watch] of Object.entries(watchers)) {
    const original = gl[name];
    gl[name] = function (...values) {
      watch(...values);
      return original.apply(this, values);
    };
  }
  window.gpu = () => ({
    bytes: [...sizes.values()].reduce((sum, size) => sum + size, 0),
    mostSentAtOnce: Math.max(...sent),
    ...frames.at(-1),
  });
}

test("a large print takes few bytes and calls, and is lighter while it moves", async (t) => {
  const { page } = await visit(t, { viewport: { width: 1000, height: 500 } }, watchGpu);
  const gpu = () => page.evaluate(() => window.gpu());
  await openFile(page, "tube.gcode", tube());
  await ready(page);
  const whole = await countPixels(page, isWarm);
  const resting = await gpu();
  t.diagnostic(
    `${(resting.bytes / MOVES).toFixed(1)} bytes for a segment, in ${resting.calls} calls`,
  );
  assert.ok(
    whole > 2000 && resting.bytes > 12 * MOVES && resting.bytes <= 48 * MOVES,
    `${resting.bytes} bytes`,
  );
  assert.ok(resting.calls <= 4 && resting.mostSentAtOnce <= 2 ** 20, JSON.stringify(resting));

  await page.mouse.move(700, 250);
  await page.mouse.down();
  await page.mouse.move(703, 250);
  await page.waitForFunction((before) => window.gpu().vertices < before / 7, resting.vertices);
  const rough = await countPixels(page, isWarm, { atRest: false });
  assert.ok(Math.abs(rough / whole - 1) < 0.05, `${rough} pixels of ${whole}`);
  await page.mouse.up();
  await drawn(page);
  assert.equal((await gpu()).vertices, resting.vertices);

  await page.getByLabel("Top layer shown").fill("2");
  for (const name of [/^Travels/, /^Retractions/])
    await page.getByRole("checkbox", { name }).click();
  await page.getByLabel("Colour by").selectOption("speed");
  await drawn(page);
  const all = await gpu();
  assert.ok(all.calls <= 6 && all.bytes <= 48 * MOVES, JSON.stringify(all));

  await button(page, "Print").click();
  await drawn(page);
  assert.ok((await gpu()).bytes < MOVES, "the print is taken off the GPU");
});

test("a large mesh reaches the GPU in small pieces", async (t) => {
  const sides = 60_000;
  const rim = (side) =>
    [Math.cos, Math.sin].map((wave) => 30 * wave((2 * Math.PI * side) / sides)).join(" ");
  const each = (line) =>
    Array.from({ length: sides }, (_, side) => line(side, (side + 1) % sides)).join("");
  const faces = each((side, next) => `f 1 ${next + 3} ${side + 3}\nf 2 ${side + 3} ${next + 3}\n`);
  const { page } = await visit(t, { viewport: { width: 900, height: 500 } }, watchGpu);
  await openFile(
    page,
    "cone.obj",
    `v 0 0 0\nv 0 0 0.6\n${each((side) => `v ${rim(side)} 0\n`)}${faces}`,
  );
  await button(page, "Model").click();
  assert.ok((await countPixels(page, isWarm)) > 2000);
  const { vertices, mostSentAtOnce } = await page.evaluate(() => window.gpu());
  assert.ok(
    vertices >= 6 * sides && mostSentAtOnce <= 2 ** 20,
    `${vertices} vertices, ${mostSentAtOnce} bytes`,
  );
});
