// The plainest of static servers for dist/, with files that a test can edit, and a visitor for it.

import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join, relative } from "node:path";
import { after, before } from "node:test";
import { launchBrowser } from "../../scripts/lib/browser.mjs";
import { root } from "../../scripts/lib/shell.mjs";

export const DIST = join(root, "dist");
const FOLDER = "/tools/3d printing/";
const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

export const ISOLATED = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

/** Names under .test lead to this machine, and are not secure origins. */
export const INTRANET = "--host-resolver-rules=MAP *.test 127.0.0.1";

/**
 * Serves dist/ from a sub-folder, with no special headers, an hour of HTTP caching and a wrong type for wasm. `files`
 * adds to it; an object there is sent as JSON, and a number as that status.
 */
export async function serve(
  test,
  added = {},
  { host = "127.0.0.1", fallback = false, headers = {} } = {},
) {
  const built = readdirSync(DIST, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && entry.name !== "beadwork.html")
    .map((entry) => join(entry.parentPath, entry.name))
    .map((path) => [relative(DIST, path).replaceAll("\\", "/"), readFileSync(path)]);
  const files = { ...Object.fromEntries(built), "config.json": undefined, ...added };
  const asked = [];
  const server = createServer((request, response) => {
    const path = decodeURIComponent(request.url.split("?")[0]);
    const wanted = path.startsWith(FOLDER) ? path.slice(FOLDER.length) || "index.html" : "";
    const name = files[wanted] === undefined && fallback ? "index.html" : wanted;
    asked.push(wanted);
    const file = files[name] ?? 404;
    if (typeof file === "number") return response.writeHead(file).end();
    response.writeHead(200, {
      "Content-Type": TYPES[extname(name)] ?? "text/plain",
      "Cache-Control": "max-age=3600",
      ...headers,
    });
    response.end(typeof file === "string" || Buffer.isBuffer(file) ? file : JSON.stringify(file));
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  const stop = () => server.close().closeAllConnections();
  test.after(stop);
  const origin = `http://${host}:${server.address().port}`;
  return { files, asked, stop, origin, url: origin + encodeURI(FOLDER) };
}

/** Returns a function that opens a URL as a new visitor. An uncaught error in the page fails the test. */
export function useVisitor() {
  let browser;
  before(async () => {
    // Drawing in software is slow, and these tests are not about the view.
    browser = await launchBrowser([INTRANET, "--disable-3d-apis"]);
  });
  after(() => browser.close());

  return async (test, url, prepare = () => {}) => {
    const context = await browser.newContext({ viewport: { width: 1200, height: 760 } });
    context.setDefaultTimeout(60_000);
    const errors = [];
    context.on("weberror", (error) => errors.push(error.error().message));
    test.after(async () => {
      await context.close();
      if (errors.length > 0) throw new Error(`The page reported: ${errors.join("\n")}`);
    });
    await prepare(context);
    const page = await context.newPage();
    await page.goto(url);
    return page;
  };
}

export const started = (page) => page.getByRole("navigation", { name: "Mode" }).waitFor();

/** Waits until the service worker has the whole site and answers for the page. */
export const keptOffline = (page) => page.waitForFunction(() => navigator.serviceWorker.controller);

/** A worker of the engine's pool stays only if it could join: one that fails is ended before any slice. */
export const runsThreads = (page) =>
  page.workers().some((worker) => worker.url().includes("/thread-"));
