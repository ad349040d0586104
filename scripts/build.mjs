// Builds the package and the site. With --package, only the package. With --quick, sooner and less
// well.

import { buildPackage, buildSite } from "./lib/build.mjs";

if (process.argv.includes("--package")) buildPackage();
else buildSite();
