// Builds sw.js, with the list of this version's files.
// The version is a hash of them all, so that any change reaches the visitors who have the site.

import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { build, type Plugin } from "vite";

/**
 * The config is the host's to edit. A page that is kept loads none of the others, not even the
 * engine's packed core.
 */
const LEFT_OUT = /^(config\.json|sw\.js|beadwork\.html|\..*|.*\.lzma)$/;

export function offline(): Plugin {
  return {
    name: "beadwork:offline",
    apply: "build",
    async writeBundle(_, bundle) {
      const { root, build: options } = this.environment.config;
      const outDir = resolve(root, options.outDir);
      const files = readdirSync(outDir, { recursive: true, encoding: "utf8" })
        .filter((file) => !LEFT_OUT.test(file) && statSync(join(outDir, file)).isFile())
        .map((file) => file.replaceAll("\\", "/"))
        .sort();
      const hash = createHash("sha256");
      for (const file of files) hash.update(file).update(readFileSync(join(outDir, file)));
      const entry = Object.values(bundle).find(
        (file) => file.type === "chunk" && file.isEntry,
      )?.fileName;
      await build({
        root,
        configFile: false,
        publicDir: false,
        logLevel: "warn",
        define: {
          BUILD: JSON.stringify({ version: hash.digest("hex").slice(0, 16), entry, files }),
        },
        build: {
          outDir,
          emptyOutDir: false,
          lib: {
            entry: "www/host/service-worker.ts",
            formats: ["iife"],
            name: "worker",
            fileName: () => "sw.js",
          },
        },
      });
    },
  };
}
