// Serves the built site, and starts Chromium for it.

import { chromium } from "playwright-core";
import { preview } from "vite";
import { root } from "./shell.mjs";
import * as tools from "./tools.mjs";

const FLAGS = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--use-angle=swiftshader",
  "--enable-unsafe-swiftshader",
];

/** @param {string[]} [flags] */
export const browserOptions = (flags = []) => ({
  executablePath: tools.chromium(),
  args: [...FLAGS, ...flags],
});

/** @param {string[]} [flags] */
export const launchBrowser = (flags) => chromium.launch(browserOptions(flags));

/** @param {string[]} [flags] */
export async function launch(flags) {
  const server = await preview({
    root,
    logLevel: "error",
    preview: { host: "127.0.0.1", port: 0 },
  });
  const browser = await launchBrowser(flags);
  return {
    url: server.resolvedUrls?.local[0] ?? "",
    browser,
    close: () => Promise.all([browser.close(), server.close()]),
  };
}
