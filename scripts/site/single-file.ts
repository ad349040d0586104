// Builds beadwork.html: the whole page in one file, for a browser that may load nothing beside it
// (file://). Scripts, styles, workers and the whole engine, gzipped, are all written into the HTML.

import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { build, type Plugin, type Rolldown, type UserConfig } from "vite";
import { contentPolicy } from "../../www/host/policy.ts";

const WORKER = /new Worker\(new URL\("([^"]+)", import\.meta\.url\), \{\s*type: "module",?\s*\}\)/g;
const WASM = /new URL\("[^"]+\.wasm", import\.meta\.url\)/g;
const WHOLE_ENGINE = "pkg/engine_bg.wasm";

/** Runs before the page's script. Packing the engine makes the page less than half the size. */
const UNPACK = `globalThis.embeddedWasm = await (async () => {
  const packed = Uint8Array.from(atob(document.getElementById("engine").textContent), (letter) => letter.charCodeAt(0));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return URL.createObjectURL(await new Response(stream, { headers: { "Content-Type": "application/wasm" } }).blob());
})();`;

/**
 * Makes workers inline, and points every wasm URL at the unpacked engine. Workers are handed
 * theirs, compiled.
 */
const embed = (): Plugin => ({
  name: "beadwork:embed",
  enforce: "pre",
  transform(code) {
    const imports: string[] = [];
    const embedded = code
      .replace(WASM, 'new URL(globalThis.embeddedWasm ?? "about:blank")')
      .replace(WORKER, (_, path) => {
        const name = `InlineWorker${imports.length}`;
        imports.push(
          `import ${name} from "${path.startsWith(".") ? path : `./${path}`}?worker&inline";`,
        );
        return `new ${name}()`;
      });
    return embedded === code ? null : { code: imports.join("") + embedded, map: null };
  },
});

function pageOf(output: (Rolldown.OutputChunk | Rolldown.OutputAsset)[], wasm: Buffer): string {
  const textOf = (ending: string): string => {
    const [file, another] = output.filter(({ fileName }) => fileName.endsWith(ending));
    if (!file || another)
      throw new Error(`beadwork.html needs the build to give exactly one ${ending} file.`);
    return file.type === "chunk" ? file.code : Buffer.from(file.source).toString();
  };
  const script = `${UNPACK}\n{${textOf(".js")}\n}`.replace(/<(?=\/script|!--)/gi, "\\x3c");
  const policy = contentPolicy(
    `'sha256-${createHash("sha256").update(script).digest("base64")}'`,
    "'self' blob:",
  );
  const packed = gzipSync(wasm).toString("base64");
  const scripts = [
    `<script type="application/gzip" id="engine">${packed}</script>`,
    `<script type="module">${script}</script>`,
  ];
  return textOf(".html")
    .replace(
      /\s*<script type="module"[^>]*><\/script>|\s*<link rel="(manifest|apple-touch-icon)"[^>]*>/g,
      "",
    )
    .replace(
      /<meta charset[^>]*>/,
      (tag) => `${tag}\n<meta http-equiv="Content-Security-Policy" content="${policy}">`,
    )
    .replace(
      /<link rel="icon"[^>]*>/,
      () => `<link rel="icon" href="data:image/svg+xml;base64,${btoa(textOf(".svg"))}">`,
    )
    .replace(/<link rel="stylesheet"[^>]*>/, () => `<style>${textOf(".css")}</style>`)
    .replace("</body>", () => `${scripts.join("\n")}\n</body>`);
}

/** `shared` is what this build has in common with the site's. */
export function singleFile(shared: UserConfig): Plugin {
  return {
    name: "beadwork:single-file",
    apply: "build",
    async writeBundle() {
      const { root, build: options } = this.environment.config;
      const { output } = (await build({
        ...shared,
        root,
        configFile: false,
        mode: "single-file",
        logLevel: "error",
        plugins: [embed()],
        define: { crossOriginIsolated: "false" },
        // Chromium starts no module worker for a local file.
        worker: { format: "iife", plugins: () => [embed()] },
        build: {
          write: false,
          modulePreload: false,
          cssCodeSplit: false,
          assetsInlineLimit: () => true,
          rolldownOptions: { output: { codeSplitting: false } },
        },
      })) as Rolldown.RolldownOutput;
      writeFileSync(
        resolve(root, options.outDir, "beadwork.html"),
        pageOf(output, readFileSync(resolve(root, WHOLE_ENGINE))),
      );
    },
  };
}
