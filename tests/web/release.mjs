// What release f94b90a offered and stored, for the tests that hold today's product to it.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { slice } from "beadwork";

export const released = (name) =>
  readFileSync(new URL(`../release/f94b90a/${name}`, import.meta.url));

export const releasedJson = (name) => JSON.parse(released(name));

/** `actual` without the keys that `expected` lacks, which a later release may add. */
function restricted(actual, expected) {
  if ([actual, expected].some((value) => typeof value !== "object" || value === null))
    return actual;
  if (Array.isArray(actual)) return actual.map((item, index) => restricted(item, expected[index]));
  return Object.fromEntries(
    Object.keys(expected).map((key) => [key, restricted(actual[key], expected[key])]),
  );
}

export const assertIncludes = (actual, expected) =>
  assert.deepEqual(restricted(actual, expected), expected);

/** What a printer would do: the G-code without comments and the names of parts. */
const commands = (file) =>
  Buffer.from(file)
    .toString()
    .replace(/ *;.*/g, "")
    .replace(/^(M486|EXCLUDE).*/gm, "")
    .trim()
    .split(/\n+/);

/** Asserts that a file prints what the package makes of these models and settings. */
export function assertPrints(file, models, settings) {
  const found = commands(file);
  const expected = commands(slice(models, settings).file);
  const at = expected.findIndex((command, index) => command !== found[index]);
  assert.equal(found[at], expected[at], `Command ${at} is "${found[at]}", not "${expected[at]}".`);
  assert.equal(found.length, expected.length);
}
