// Drives the page in real Chromium.

import { readFileSync } from "node:fs";
import { after, before } from "node:test";
import init from "beadwork";
import { launch } from "../../scripts/lib/browser.mjs";

// The tests compare what the page gives with what the package does.
await init();

/**
 * Returns a function that opens the page as a new visitor, with a script to run in it first if one is given. Any error
 * in the page fails the test. `flags` are for Chromium.
 */
export function useSite(flags = []) {
  let site;
  before(async () => {
    site = await launch(flags);
  });
  after(() => site.close());

  return async (test, options = {}, script = undefined) => {
    const context = await site.browser.newContext({
      viewport: { width: 1200, height: 760 },
      ...options,
    });
    const [requests, errors] = [[], []];
    context.on("request", (request) => requests.push(request));
    context.on("weberror", (error) => errors.push(error.error().message));
    context.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    test.after(async () => {
      await context.close();
      if (errors.length > 0) throw new Error(`The page reported: ${errors.join("\n")}`);
    });
    const page = await context.newPage();
    page.setDefaultTimeout(120_000);
    page.on("websocket", (socket) => errors.push(`a WebSocket to ${socket.url()}`));
    if (script) await page.addInitScript(script);
    await page.goto(site.url);
    await page.getByRole("heading", { name: "Beadwork" }).waitFor();
    return { page, requests, origin: new URL(site.url).origin };
  };
}

export function openFile(page, name, contents) {
  return page
    .locator("input[type=file]")
    .first()
    .setInputFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(contents) });
}

export const downloadButton = (page) => page.getByRole("button", { name: /^Download/ });

export const ready = (page) => downloadButton(page).and(page.locator(":enabled")).waitFor();

/** Clicks as soon as the button is enabled. */
export async function download(page, button = downloadButton(page)) {
  const [file] = await Promise.all([page.waitForEvent("download"), button.click()]);
  const bytes = readFileSync(await file.path());
  return { name: file.suggestedFilename(), bytes, text: bytes.toString() };
}

/** Waits until the 3D view shows the present state, in full detail. */
export const drawn = (page) => page.locator("canvas[aria-busy=false]").first().waitFor();

/** The view without what floats over it. */
export async function picture(page, { atRest = true } = {}) {
  if (atRest) await drawn(page);
  const style = ".stage > :not(canvas) { visibility: hidden } canvas { transition: none }";
  return page.locator("canvas").screenshot({ style });
}

/** How many pixels of the view pass a test on their red, green and blue. */
export async function countPixels(page, test, options) {
  const data = (await picture(page, options)).toString("base64");
  const pixels = await page.evaluate(async (data) => {
    const image = await createImageBitmap(
      new Blob([Uint8Array.from(atob(data), (letter) => letter.charCodeAt(0))]),
    );
    const context = new OffscreenCanvas(200, 200).getContext("2d");
    context.drawImage(image, 0, 0, 200, 200);
    return context.getImageData(0, 0, 200, 200).data.join();
  }, data);
  const values = pixels.split(",").map(Number);
  return values.filter((_, at) => at % 4 === 0 && test(...values.slice(at, at + 3))).length;
}

export const isWarm = (red, _green, blue) => red > blue + 60;

export const field = (page, path) => page.locator(`[name="${path}"]`);

export const button = (page, name) => page.getByRole("button", { name, exact: true });

/** Opens the folds with these titles, in turn. */
export async function unfold(within, ...titles) {
  for (const title of titles) {
    const words = within.locator("summary > span").getByText(title, { exact: true });
    if (!(await words.evaluate((span) => span.closest("details").open))) await words.click();
  }
}

/** Answers the picker that a button opens with contents by name. */
export async function chooseFiles(page, opener, files) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), opener.click()]);
  await chooser.setFiles(
    Object.entries(files).map(([name, bytes]) => ({
      name,
      mimeType: "application/octet-stream",
      buffer: Buffer.from(bytes),
    })),
  );
}

export async function savedProject(page) {
  await unfold(page, "Projects and jobs");
  return download(page, button(page, "Save as 3MF"));
}

/** Presses and drags, in pixels from the middle of the view. With one place, it is a click. */
export async function dragOver(page, from, to) {
  const { x, y, width, height } = await page.locator("canvas").boundingBox();
  const at = ([right, down]) => [x + width / 2 + right, y + height / 2 + down];
  // The camera's matrices are those of the last frame.
  await drawn(page);
  await page.mouse.move(...at(from));
  await page.mouse.down();
  if (to) await page.mouse.move(...at(to), { steps: 6 });
  await page.mouse.up();
}
