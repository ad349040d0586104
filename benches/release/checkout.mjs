// A built checkout of the release, made from this repository's history and kept in the cache.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { cache, root, run } from "../../scripts/lib/shell.mjs";

const RELEASE = "f94b90a";

/** @type {(target: string) => string} the optimised command in one of cargo's target folders */
export const commandIn = (target) =>
  join(target, "release", process.platform === "win32" ? "beadwork.exe" : "beadwork");

/** @type {(withPackage?: boolean) => string} the checkout's folder */
export function buildRelease(withPackage) {
  const folder = join(cache, `release-${RELEASE}`);
  if (!existsSync(folder)) run("git", ["clone", "--quiet", "--no-checkout", root, folder]);
  run("git", ["-C", folder, "checkout", "--quiet", "--detach", RELEASE]);
  const env = { CARGO_TARGET_DIR: join(folder, "target") };
  run(
    "cargo",
    ["build", "--release", "--locked", "--manifest-path", join(folder, "Cargo.toml")],
    env,
  );
  if (withPackage) run(process.execPath, [join(folder, "scripts/build.mjs")], env);
  return folder;
}
