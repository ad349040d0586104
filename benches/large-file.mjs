// Opens a very large G-code file on the page, and reports the memory that takes. Linux only: node benches/large-file.mjs

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { launch } from "../scripts/lib/browser.mjs";
import { buildSite } from "../scripts/lib/build.mjs";
import { peakMegabytes } from "./programs.mjs";

const BYTES = 200e6;
const MOVES_IN_A_LAYER = 5000;

/** @type {(layer: number) => string} */
const layerOf = (layer) => {
  const moves = Array.from({ length: MOVES_IN_A_LAYER }, (_, move) => {
    const [angle, radius] = [move / 40, 90 - move / 400 + 5 * Math.sin(layer / 50)];
    return `G1 X${(110 + radius * Math.cos(angle)).toFixed(3)} Y${(110 + radius * Math.sin(angle)).toFixed(3)} E.07123\n`;
  });
  return `;LAYER_CHANGE\nG1 Z${((layer + 1) / 5).toFixed(1)}\n;TYPE:Perimeter\n${moves.join("")}`;
};

buildSite();
const folder = mkdtempSync(join(tmpdir(), "beadwork-"));
const path = join(folder, "large.gcode");
const layers = Array.from({ length: Math.ceil(BYTES / layerOf(0).length) }, (_, layer) =>
  layerOf(layer),
);
writeFileSync(path, `M83\n${layers.join("")}`);

const site = await launch();
const page = await site.browser.newPage();
await page.goto(site.url);
const start = performance.now();
await page.locator("input[type=file]").setInputFiles(path);
await page.getByRole("progressbar").waitFor();
await page.getByLabel("Top layer shown").waitFor({ state: "attached", timeout: 600_000 });
console.log(
  `${layers.length * MOVES_IN_A_LAYER} moves opened in ${((performance.now() - start) / 1000).toFixed(1)} s`,
);

const session = await site.browser.newBrowserCDPSession();
for (const { type, id } of (await session.send("SystemInfo.getProcessInfo")).processInfo) {
  if (type === "renderer" || type === "GPU")
    console.log(`${type} process: ${peakMegabytes(id)?.toFixed(0)} MB at most`);
}
await site.close();
rmSync(folder, { recursive: true });
