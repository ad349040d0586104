// The engine in Node: its threads, and how it goes on after a call that was stopped or broke off.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import init, {
  clearCache,
  compile,
  decodeGcode,
  engineInfo,
  sleeveGcode,
  slice,
  wasmUrl,
} from "beadwork";
import { box, LARGE_JOB, TABLE } from "./models.mjs";

const { Memory } = WebAssembly;
after(() => init({ threads: 1 }));

/** A new engine. New bytes make it one even if the number of threads is the same. */
const start = (threads) => init({ wasm: readFileSync(wasmUrl), threads });

function files() {
  const gcode = slice(TABLE, { support: { style: "tree" }, infill: { pattern: "gyroid" } }).file;
  return [
    gcode,
    slice([TABLE, box(9, 7, 3)], { support: { style: "block" } }).file,
    slice(box(5, 5, 1), { machine: "photon-s" }).file,
    slice(TABLE, { machine: "generic-lpbf" }).file,
    sleeveGcode({ length: 10, thickness: 1 }).file,
    decodeGcode(gcode, { output: "stl" }).file,
  ];
}

test("every kind of file is the same for any number of threads", async () => {
  await start(1);
  const alone = files();
  for (const threads of [2, 5]) {
    await start(threads);
    const same = files().map((file, index) => Buffer.compare(file, alone[index]) === 0);
    assert.deepEqual([engineInfo().threads, same], [threads, alone.map(() => true)]);
  }
});

test("a number of threads that is none is refused", async () => {
  for (const threads of [0, 1.5, "2"])
    await assert.rejects(init({ threads }), { code: "invalid_argument" });
});

test("a wasm file whose memory cannot be made shared is refused", async () => {
  const empty = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0);
  const otherFlags = readFileSync(wasmUrl);
  otherFlags[otherFlags.indexOf("\x06memory\x02") + 8] = 0;
  await compile(empty);
  for (const bytes of [empty, otherFlags]) {
    await assert.rejects(compile(bytes, { shared: true }), {
      code: "invalid_argument",
      message: /not Beadwork's/,
    });
  }
});

const newSignal = () => new Int32Array(new SharedArrayBuffer(4));

/** Options that store `value` in `stop` at the report of progress with this number. */
function signalAt(report, stop, value = 1) {
  let reports = 0;
  const onProgress = () => {
    if (reports++ !== report) return;
    Atomics.store(stop, 0, value);
    Atomics.notify(stop, 0);
  };
  return { onProgress };
}

/** The same, from when this share is done. With threads, the number of reports varies. */
function signalFrom(share, stop) {
  return { onProgress: (done) => done >= share && Atomics.store(stop, 0, 1) };
}

/** The file, and whether supports were worked out and not taken from the cache. */
function sliceWatching(settings) {
  const stages = new Set();
  const { file } = slice(TABLE, settings, { onProgress: (_, stage) => stages.add(stage) });
  return { file, plannedSupports: stages.has("supports") };
}

const isInterrupted = (error) =>
  error.code === "interrupted" && error.detail.id === "work.interrupted";

for (const threads of [1, 3]) {
  test(`with ${threads} at work, a stop at any point leaves the engine as good as new`, async () => {
    const stop = newSignal();
    await init({ threads, stop });
    const settings = { support: { style: "tree" }, infill: { pattern: "gyroid" } };
    clearCache();
    const fresh = sliceWatching(settings);
    assert.ok(fresh.plannedSupports);
    let again;
    // Routing begins at 82%, and is the last step that is sure to ask.
    for (let percent = 0; percent <= 80; percent += 2) {
      clearCache();
      assert.throws(() => slice(TABLE, settings, signalFrom(percent / 100, stop)), isInterrupted);
      Atomics.store(stop, 0, 0);
      again = sliceWatching(settings);
      assert.equal(Buffer.compare(again.file, fresh.file), 0, `after a stop at ${percent}%`);
    }
    assert.equal(engineInfo().threads, threads);
    assert.ok(!again.plannedSupports, "the steps before a stop are kept");
  });

  test(`with ${threads} at work, one signal stops one call, until init is awaited`, async () => {
    const stop = newSignal();
    await init({ threads, stop });
    assert.throws(
      () => slice(LARGE_JOB.bytes, LARGE_JOB.settings, signalAt(4, stop)),
      isInterrupted,
    );
    assert.equal(slice(box(5, 5, 1)).summary.layers, 5);
    await init();
    assert.throws(() => slice(box(6, 6, 1)), isInterrupted);
  });

  test(`with ${threads} at work, a 2 ends the engine, and the next call gets another`, async () => {
    const stop = newSignal();
    await init({ threads, stop });
    assert.throws(() => slice(LARGE_JOB.bytes, LARGE_JOB.settings, signalAt(4, stop, 2)), {
      code: "interrupted",
    });
    assert.equal(slice(box(5, 5, 1)).summary.layers, 5);
    assert.equal(engineInfo().threads, 1);
    Atomics.store(stop, 0, 0);
    await init();
    assert.equal(engineInfo().threads, threads);
  });

  test(`with ${threads} at work, running out of memory is an error, and the engine goes on`, async (t) => {
    t.after(() => Object.assign(WebAssembly, { Memory }));
    // Each size runs out at another point of the work, and so on another thread.
    for (const maximum of [400, 480, 560, 640]) {
      const construct = (_, [limits]) => new Memory({ ...limits, maximum });
      WebAssembly.Memory = new Proxy(Memory, { construct });
      await start(threads);
      assert.throws(() => slice(LARGE_JOB.bytes, LARGE_JOB.settings), {
        code: "out_of_memory",
        message: /smaller/,
      });
      assert.equal(slice(box(5, 5, 1)).summary.layers, 5);
    }
  });
}
