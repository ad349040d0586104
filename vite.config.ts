import { fileURLToPath } from "node:url";
import { defineConfig } from "vite";

export default defineConfig({
  base: "./",
  resolve: { alias: { beadwork: fileURLToPath(new URL("pkg/beadwork.js", import.meta.url)) } },
  worker: { format: "es" },
  // three.js alone is over Vite's usual limit, and the page needs all of it at once.
  build: { chunkSizeWarningLimit: 800 },
  server: { watch: { ignored: ["**/target/**"] } },
});
