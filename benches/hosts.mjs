// The places where the wasm build is timed. Each has one file and a process of its own, whose peak memory is read.

import { fork } from "node:child_process";
import { once } from "node:events";
import { createReadStream, existsSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { launchBrowser } from "../scripts/lib/browser.mjs";
import { root, stop } from "../scripts/lib/shell.mjs";
import { peakMegabytes } from "./programs.mjs";

/**
 * @typedef {Omit<import("./job.mjs").Job, "file" | "threads">} Task
 * @typedef {(task: Task) => import("./programs.mjs").Contender} Host
 */

const ISOLATION = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};
/** @type {Record<string, string>} */
const TYPES = { ".js": "text/javascript", ".mjs": "text/javascript", ".wasm": "application/wasm" };

/** @type {(() => unknown)[]} */
const closers = [];

export const closeHosts = () => Promise.all(closers.splice(0).map((close) => close()));

/** @type {(file: string) => Host} */
export function inNode(file) {
  const child = fork(join(root, "benches/job.mjs"));
  closers.push(() => child.kill());
  return (task) => async () => {
    child.send({ ...task, file, threads: 1 });
    const [result] = await once(child, "message");
    return result.error ? stop(result.error) : { ...result, megabytes: peakMegabytes(child.pid) };
  };
}

/** @type {(file: string) => Promise<string>} */
async function serve(file) {
  const server = createServer(({ url = "" }, response) => {
    const path = url === "/file" ? file : /^\/(pkg|benches)\/[\w.-]+$/.test(url) && join(root, url);
    if (!path || !existsSync(path))
      return response.writeHead(200, { ...ISOLATION, "Content-Type": "text/html" }).end();
    const type = TYPES[extname(path)] ?? "application/octet-stream";
    response.writeHead(200, {
      ...ISOLATION,
      "Content-Type": type,
      "Content-Length": statSync(path).size,
    });
    return createReadStream(path).pipe(response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  closers.push(() => server.close());
  return `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}/`;
}

/**
 * Each run is the first in a new browser, which compiles the engine's hot code while it runs.
 * @type {(file: string, threads: number) => Host}
 */
export const inNewChromium = (file, threads) => (task) => async () => {
  const browser = await launchBrowser();
  return (await inBrowser(browser, file, threads))(task)().finally(() => browser.close());
};

/** @type {(file: string, threads: number) => Promise<Host>} */
export const inChromium = async (file, threads) => inBrowser(await launchBrowser(), file, threads);

/** @type {(browser: import("playwright-core").Browser, file: string, threads: number) => Promise<Host>} */
async function inBrowser(browser, file, threads) {
  closers.push(() => browser.close());
  const [page, session] = [await browser.newPage(), await browser.newBrowserCDPSession()];
  await page.goto(await serve(file));
  const worker = await page.evaluateHandle(
    () => new Worker("/benches/job.mjs", { type: "module" }),
  );
  return (task) => async () => {
    const result = await worker.evaluate(
      (worker, job) =>
        new Promise((resolve) => {
          worker.onmessage = ({ data }) => resolve(data);
          worker.postMessage(job);
        }),
      /** @type {object} */ ({ ...task, file, threads }),
    );
    const { processInfo } = await session.send("SystemInfo.getProcessInfo");
    const tabs = processInfo
      .filter(({ type }) => type === "renderer")
      .flatMap(({ id }) => peakMegabytes(id) ?? []);
    return result.error
      ? stop(result.error)
      : { ...result, megabytes: tabs.length ? Math.max(...tabs) : undefined };
  };
}
