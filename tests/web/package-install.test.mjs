// Installs Beadwork outside the checkout, in each way that a user can.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, describe, test } from "node:test";
import { pathToFileURL } from "node:url";
import { build, createServer, preview } from "vite";
import { launchBrowser } from "../../scripts/lib/browser.mjs";
import { root, targetFolder } from "../../scripts/lib/shell.mjs";
import { box } from "./models.mjs";
import { ISOLATED } from "./static-server.mjs";

const scratch = mkdtempSync(join(tmpdir(), "beadwork-"));
after(() => rmSync(scratch, { recursive: true }));

// What npm tells its scripts is about this checkout. Sharing the target folder saves compiling the same sources again.
const inherited = Object.entries(process.env).filter(
  ([key]) => !/^(npm_(?!config_registry)|INIT_CWD)/.test(key),
);
const env = { ...Object.fromEntries(inherited), CARGO_TARGET_DIR: targetFolder };
const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, env, encoding: "utf8", stdio: "pipe" });

/** A repository of the checkout as it is now, committed or not. */
function gitUrl() {
  const repository = mkdtempSync(join(scratch, "repository-"));
  const git = (...args) =>
    run(root, "git", `--git-dir=${repository}`, `--work-tree=${root}`, ...args);
  run(repository, "git", "init", "--bare");
  git("add", "--all");
  git(
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "commit",
    "--no-gpg-sign",
    "-m",
    "Test",
  );
  return pathToFileURL(repository).href;
}

const tarball = () =>
  join(scratch, run(root, "npm", "pack", "--pack-destination", scratch).trim().split("\n").pop());

const WORK = `
import init, { decodeGcode, engineInfo, slice, sleeveGcode } from "beadwork";

export async function work() {
  await init({ threads: 2 });
  const print = slice(new TextEncoder().encode(${JSON.stringify(box(10, 10, 2).toString())}));
  const prints = [print, decodeGcode(print.file), sleeveGcode({ length: 10, thickness: 1, layerHeight: 0.25 })];
  return JSON.stringify({ layers: prints.map(({ summary }) => summary.layers), threads: engineInfo().threads });
}`;

const TYPED = `${WORK}
const layers: number = slice(new Uint8Array(), { infill: { density: 30 } }).summary.layers;
// @ts-expect-error
slice(new Uint8Array(), { infill: { density: "30" } });
// @ts-expect-error
decodeGcode(new Uint8Array()).toolpath.positions.push(layers);
// @ts-expect-error
sleeveGcode({ diametre: 20 });
// @ts-expect-error
init({ threads: "2" });
declare const module: WebAssembly.Module;
init(module), init("engine.wasm"), init(new Uint8Array()), init(fetch("engine.wasm")), init(undefined);`;

const APP = {
  "package.json": '{ "type": "module", "private": true }',
  "work.js": WORK,
  "typed.ts": TYPED,
  "node.js": 'import { work } from "./work.js"; console.log(await work());',
  "worker.js": 'import { work } from "./work.js"; work().then(postMessage);',
  "index.html": '<link rel="icon" href="data:," /><script type="module" src="/main.js"></script>',
  "main.js": `import { work } from "./work.js";
    const show = (id, textContent) => document.body.append(Object.assign(document.createElement("p"), { id, textContent }));
    work().then((text) => show("page", text));
    new Worker(new URL("./worker.js", import.meta.url), { type: "module" }).onmessage = ({ data }) => show("worker", data);`,
};

const expected = (threads) => ({ layers: [10, 10, 4], threads });

const SERVING = { host: "127.0.0.1", port: 0, headers: ISOLATED };

async function checkInBrowser(server, test) {
  const browser = await launchBrowser();
  test.after(() => browser.close().then(() => server.close()));
  const page = await browser.newPage();
  await page.goto(server.resolvedUrls.local[0]);
  const shown = async (id) => JSON.parse(await page.locator(id).textContent({ timeout: 120_000 }));
  assert.deepEqual([await shown("#page"), await shown("#worker")], [expected(1), expected(2)]);
}

for (const [name, source] of Object.entries({
  "a tarball": tarball,
  "a git URL": () => `git+${gitUrl()}`,
})) {
  describe(`installed from ${name}, the package`, () => {
    const app = join(scratch, name);
    const config = { root: app, configFile: false, logLevel: "error" };
    before(() => {
      mkdirSync(app);
      for (const [file, text] of Object.entries(APP)) writeFileSync(join(app, file), text);
      run(app, "npm", "install", "--no-audit", "--prefer-offline", source());
    });

    test("brings one wasm file and no other package", () => {
      const listed = (folder, pattern) =>
        readdirSync(join(app, folder)).filter((file) => pattern.test(file));
      assert.deepEqual(listed("node_modules", /^[^.]/), ["beadwork"]);
      assert.deepEqual(listed("node_modules/beadwork/pkg", /\.wasm$/), ["engine_bg.wasm"]);
    });

    test("works in Node", () =>
      assert.deepEqual(JSON.parse(run(app, process.execPath, "node.js")), expected(2)));

    test("has types that refuse mistakes", () => {
      const flags = ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2022"];
      run(
        app,
        process.execPath,
        join(root, "node_modules/typescript/bin/tsc"),
        ...flags,
        "typed.ts",
      );
    });

    test("works in a Vite app that is being developed", async (test) => {
      await checkInBrowser(
        await (await createServer({ ...config, server: SERVING })).listen(),
        test,
      );
    });

    test("works in a Vite app that is built", async (test) => {
      await build(config);
      await checkInBrowser(await preview({ ...config, preview: SERVING }), test);
    });
  });
}

test("cargo installs the command from a git URL", () => {
  // Only the dependencies may be kept: cargo would take an earlier commit's build for this one's.
  const folder = ["--target-dir", join(targetFolder, "install")];
  run(root, "cargo", "clean", "--package", "beadwork", ...folder);
  const quick = ["--debug", "--config", "profile.dev.opt-level=0"];
  run(
    scratch,
    "cargo",
    "install",
    "--git",
    gitUrl(),
    "--locked",
    "--root",
    scratch,
    ...folder,
    ...quick,
  );
  writeFileSync(join(scratch, "box.obj"), box(10, 10, 2));
  const command = (...args) => run(scratch, join(scratch, "bin/beadwork"), ...args);
  assert.equal(JSON.parse(command("slice", "box.obj", "-o", "box.gcode", "--json")).layers, 10);
  assert.equal(
    readFileSync(join(scratch, "box.gcode"), "utf8").match(/^;LAYER_CHANGE/gm).length,
    10,
  );
  assert.match(command("--help"), /slice[\s\S]*decode[\s\S]*sleeve/);
});
