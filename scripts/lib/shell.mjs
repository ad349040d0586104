// Running programs, and skipping work that is up to date.
// A program that fails ends the script, with a line that says which it was.

import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { homedir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));

export const targetFolder = resolve(root, process.env.CARGO_TARGET_DIR ?? "target");

/** Tools that take long to build are kept here, outside any one checkout. */
export const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "beadwork");

/** @type {(message: string) => never} */
export const stop = (message) => {
  console.error(`\n${message}`);
  process.exit(1);
};

/**
 * Runs a program in the project's root, and ends the script if it fails.
 * @param {string} program
 * @param {string[]} args
 * @param {Record<string, string>} [env]
 */
export function run(program, args, env = {}) {
  const { status, error } = spawnSync(program, args, {
    cwd: root,
    stdio: "inherit",
    env: { ...process.env, ...env },
  });
  if (status !== 0)
    stop(`Failed: ${[program, ...args].join(" ")}${error ? ` (${error.message})` : ""}`);
}

/**
 * What a program prints, or nothing if it is missing or fails.
 * @param {string} program
 * @param {string[]} args
 * @returns {string | undefined}
 */
export function ask(program, args) {
  const { status, stdout } = spawnSync(program, args, {
    cwd: root,
    encoding: "utf8",
    timeout: 300_000,
  });
  return status === 0 ? stdout.trim() : undefined;
}

/**
 * Runs a program of an npm package.
 * @param {string} name
 * @param {string} program
 * @param {string[]} args
 */
export function runPackage(name, program, args) {
  const folder = join(root, "node_modules", name);
  const { bin } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  run(process.execPath, [join(folder, bin[program]), ...args]);
}

/** @param {string[]} args */
export function runNpm(args) {
  const script = process.env.npm_execpath;
  if (script) run(process.execPath, [script, ...args]);
  else run("npm", args);
}

/**
 * @param {string[]} names
 * @returns {string | undefined} the first of the programs that is on the PATH
 */
export function onPath(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((path) => existsSync(path));
}

/**
 * Does the work unless it was last done with these very inputs.
 * @param {string} stamp a file among the outputs, which records the inputs
 * @param {string[]} inputs files and folders
 * @param {() => void} work
 * @param {string[]} [flags] whatever else the outputs depend on
 */
export function unlessCurrent(stamp, inputs, work, flags = []) {
  const hash = createHash("sha256").update(flags.join());
  /** @param {string} path */
  const add = (path) => {
    if (!statSync(path).isDirectory()) hash.update(readFileSync(path));
    else for (const name of readdirSync(path).sort()) add(join(path, name));
  };
  for (const input of inputs) add(resolve(root, input));
  const file = resolve(root, stamp);
  const digest = hash.digest("hex");
  if (existsSync(file) && readFileSync(file, "utf8") === digest) return;
  rmSync(file, { force: true });
  work();
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, digest);
}
