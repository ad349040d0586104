import { fileURLToPath } from "node:url";
import { defineConfig, type Plugin, type UserConfig } from "vite";
import { coreAliases } from "./scripts/lib/core.mjs";
import { offline } from "./scripts/site/offline.ts";
import { singleFile } from "./scripts/site/single-file.ts";
import { contentPolicy, ISOLATION_HEADERS } from "./www/host/policy.ts";

const PACKAGE = {
  find: "beadwork",
  replacement: fileURLToPath(new URL("pkg/beadwork.js", import.meta.url)),
};

const shared: UserConfig = {
  base: "./",
  publicDir: "www/public",
  resolve: { alias: [PACKAGE] },
};

/** In the page itself, since a static host sends no such header. Live reload could not work under it. */
const policy: Plugin = {
  name: "beadwork:policy",
  apply: "build",
  transformIndexHtml: (html) =>
    html.replace(
      /<meta charset[^>]*>/,
      `$&\n    <meta http-equiv="Content-Security-Policy" content="${contentPolicy()}" />`,
    ),
};

export default defineConfig(({ command }) => ({
  ...shared,
  resolve: { alias: command === "build" ? [PACKAGE, ...coreAliases()] : [PACKAGE] },
  plugins: [policy, offline(), singleFile(shared)],
  worker: { format: "es" },
  // three.js alone is over Vite's usual limit.
  build: { chunkSizeWarningLimit: 800 },
  server: { headers: ISOLATION_HEADERS, watch: { ignored: ["**/target/**"] } },
  preview: { headers: { ...ISOLATION_HEADERS, "Content-Security-Policy": contentPolicy() } },
}));
