// Every setting of release f94b90a keeps its key, type, unit and default, and takes all that it
// took. The schema is compared key by key, so settings may be added.

import assert from "node:assert/strict";
import { test } from "node:test";
import { isDeepStrictEqual } from "node:util";
import init, { resolveSettings, settingsSchema } from "beadwork";
import { assertIncludes, releasedJson } from "./release.mjs";

await init();

/** Whether `now` has every value of `then`. A group's default may gain keys. */
function includes(now, then) {
  if (typeof then !== "object" || then === null || typeof now !== "object" || now === null) {
    return isDeepStrictEqual(now, then);
  }
  return (
    now.length === then.length && Object.keys(then).every((key) => includes(now[key], then[key]))
  );
}

/** How today's schema of a setting or a group breaks the release's, a line for each way. */
function breaks(then, now, key) {
  if (!now) return [`${key} is gone`];
  const found = [];
  const types = (schema) => [schema.type ?? []].flat();
  const takes = (type) =>
    types(now).includes(type) || (type === "integer" && types(now).includes("number"));
  if (!types(then).every(takes)) found.push(`${key} is no longer ${then.type}`);
  if ((now.minimum ?? -Infinity) > (then.minimum ?? -Infinity))
    found.push(`${key} has a higher minimum`);
  if ((now.maximum ?? Infinity) < (then.maximum ?? Infinity))
    found.push(`${key} has a lower maximum`);
  if (now.enum && !then.enum) found.push(`${key} has become a choice`);
  for (const choice of then.enum ?? []) {
    if (!now.enum?.includes(choice)) found.push(`${key} lacks the choice ${choice}`);
  }
  for (const fact of ["unit", "default", "inherits"]) {
    if (fact in then && !includes(now[fact], then[fact])) found.push(`${key} has another ${fact}`);
  }
  // A form is built from these. Their wording may change.
  for (const fact of ["title", "description", "labels"]) {
    if (then[fact] && !now[fact]) found.push(`${key} has no ${fact}`);
  }
  if (then.items) found.push(...breaks(then.items, now.items, `${key}[]`));
  for (const [name, inner] of Object.entries(then.properties ?? {})) {
    found.push(...breaks(inner, now.properties?.[name], `${key}.${name}`));
  }
  return found;
}

test("the comparison of schemas finds each kind of break, and lets a schema grow", () => {
  const gap = {
    type: ["number", "null"],
    title: "Gap",
    minimum: 1,
    maximum: 9,
    unit: "mm",
    default: 2,
    enum: [2, 3],
  };
  const inList = (properties) => ({ type: "array", items: { properties } });
  const after = (change) => breaks(inList({ gap }), inList({ gap: { ...gap, ...change } }), "list");
  assert.deepEqual(
    after({ minimum: 0, maximum: undefined, enum: [2, 3, 4], title: "Spacing" }),
    [],
  );
  const changes = {
    type: "number",
    title: "",
    minimum: 2,
    maximum: 8,
    unit: "in",
    default: 3,
    enum: [2],
  };
  for (const [fact, value] of Object.entries(changes))
    assert.equal(after({ [fact]: value }).length, 1, fact);
  assert.deepEqual(breaks(inList({ gap }), inList({ space: gap }), "list"), ["list[].gap is gone"]);
});

/** A machine's released settings, without the values that were wrong. */
function uncorrected(machine, settings) {
  const kept = structuredClone(settings);
  // It neither checked the printer's model nor bounded the probing.
  if (machine === "prusa-mk4") delete kept.gcode.start;
  return kept;
}

for (const job of ["slice", "decode", "sleeve"]) {
  test(`no setting of ${job} is gone, narrowed or changed`, () => {
    assert.deepEqual(breaks(releasedJson("schemas.json")[job], settingsSchema(job), job), []);
  });

  test(`the settings of ${job} resolve to the values that they had`, () => {
    for (const [machine, expected] of Object.entries(releasedJson("settings.json")[job])) {
      const resolved = resolveSettings(job, job === "slice" ? { machine } : undefined);
      assertIncludes(resolved, uncorrected(machine, expected));
      assertIncludes(resolveSettings(job, { ...expected, version: 1 }), expected);
    }
  });
}
