// Builds and serves the page. With --dev, edits to www/ show at once. Other arguments go to Vite,
// such as --port.

import { buildPackage, buildSite } from "./lib/build.mjs";
import { runPackage } from "./lib/shell.mjs";

const given = process.argv.slice(2);
const dev = given.includes("--dev");
const port = given.some((argument) => argument.startsWith("--port"))
  ? []
  : ["--port", process.env.PORT ?? "5173"];
if (dev) buildPackage();
else buildSite();
runPackage("vite", "vite", [
  dev ? "dev" : "preview",
  ...port,
  ...given.filter((argument) => argument !== "--dev"),
]);
