import assert from "node:assert/strict";
import { test } from "node:test";
import axe from "axe-core";
import { useSite } from "./harness.mjs";
import { TOUR } from "./tour.mjs";

const visit = useSite();

const LOOKS = {
  "a light desktop": { viewport: { width: 1200, height: 760 }, colorScheme: "light" },
  // The narrowest screen that WCAG asks a page to fit.
  "a dark phone": {
    viewport: { width: 320, height: 700 },
    colorScheme: "dark",
    hasTouch: true,
    isMobile: true,
  },
};

async function seriousFaults(page) {
  const { violations } = await page.evaluate(() =>
    window.axe.run({ resultTypes: ["violations"], preload: false }),
  );
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}

test("axe-core notices a button without a name", async (t) => {
  const { page } = await visit(t);
  await page.evaluate(axe.source);
  await page.getByLabel(/^Use the/).evaluate((button) => {
    for (const name of ["aria-label", "title"]) button.removeAttribute(name);
  });
  assert.match((await seriousFaults(page)).join(), /^button-name/);
});

for (const [look, options] of Object.entries(LOOKS)) {
  test(`on ${look}, every view fits the width and axe-core finds no serious fault`, async (t) => {
    const { page } = await visit(t, options);
    await page.evaluate(axe.source);
    const faults = [];
    for (const [stop, goThere] of Object.entries(TOUR)) {
      await goThere(page);
      faults.push(...(await seriousFaults(page)).map((fault) => `${stop}: ${fault}`));
      const width = await page.evaluate(() => document.documentElement.scrollWidth);
      if (width > options.viewport.width) faults.push(`${stop}: ${width} pixels wide`);
    }
    assert.deepEqual(faults, []);
  });
}

test("on a phone, the header's buttons stay on the screen in a much wider font", async (t) => {
  const { page } = await visit(t, LOOKS["a dark phone"]);
  await page.locator("header nav").evaluate((tabs) => {
    tabs.style.letterSpacing = "0.3em";
  });
  const { x, width } = await page.getByLabel(/^Use the/).boundingBox();
  assert.ok(x + width <= LOOKS["a dark phone"].viewport.width);
});
