import { buildSite } from "./lib/build.mjs";

buildSite();
