// npm runs this before it packs the package, which it also does to install it from git.

import { spawnSync } from "node:child_process";
import { resolve, sep } from "node:path";
import { root } from "./lib/shell.mjs";

// It also runs it after installing this checkout's own dependencies. The build does that itself, so
// it would never end.
const isWithin = (resolve(process.env.INIT_CWD ?? root) + sep).startsWith(root);
const isOwnInstall = isWithin && ["install", "ci"].includes(process.env.npm_command ?? "");

if (!isOwnInstall) {
  // Standard output is left to npm, whose callers read the tarball's name from it.
  const { status } = spawnSync(process.execPath, ["scripts/build.mjs", "--package"], {
    cwd: root,
    stdio: [0, 2, 2],
  });
  process.exit(status ?? 1);
}
