// Starts the workers that become the engine's other threads.
//
// Each is sent the module and the shared memory, runs thread.ts, and answers whether it is ready.

import { type Instance, instantiateOn, sharedMemory } from "./instance.js";
import { nodeModule } from "./node.js";

/**
 * Beyond this, the steps that run on one thread take most of the time, and each worker still costs
 * memory.
 */
const MOST_USUAL_THREADS = 8;

/** Some browsers neither start a worker nor report that they will not. */
const PATIENCE_MS = 10_000;

/** Threads wait for one another, which a page's own thread may not do. */
export function canUseThreads(): boolean {
  try {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 1, 0);
    return true;
  } catch {
    return false;
  }
}

export const usualThreads = (): number =>
  globalThis.crossOriginIsolated
    ? Math.min(navigator.hardwareConcurrency || 1, MOST_USUAL_THREADS)
    : 1;

function startWorker(onMessage: (isReady: boolean) => void) {
  const node = nodeModule("node:worker_threads");
  if (node) {
    // In a variable, the name is hidden from bundlers, which would copy the file a second time.
    const file = "./thread.js";
    const worker = new node.Worker(new URL(file, import.meta.url), { execArgv: [] });
    worker.on("message", onMessage);
    worker.on("error", () => onMessage(false));
    worker.unref();
    return worker;
  }
  if (crossOriginIsolated) {
    const worker = new Worker(new URL("./thread.js", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }) => onMessage(data);
    worker.onerror = (event) => {
      event.preventDefault();
      onMessage(false);
    };
    return worker;
  }
  throw new Error("Only an isolated page can share memory.");
}

/**
 * An engine with this many threads, or nothing if any of them does not start. With a `stop`, one
 * more worker waits for that to end the others.
 */
export async function startPool(
  module: WebAssembly.Module,
  threads: number,
  stop?: Int32Array,
): Promise<Instance | undefined> {
  const helpers: Instance["helpers"] = [];
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    const instance = await instantiateOn(module, sharedMemory());
    const invite = (stop?: Int32Array) =>
      new Promise<void>((resolve, reject) => {
        const helper = startWorker((isReady) => (isReady ? resolve() : reject()));
        helpers.push(helper);
        helper.postMessage({ module, memory: instance.memory, stop });
      });
    const started = [...Array.from({ length: threads - 1 }, () => invite()), stop && invite(stop)];
    await new Promise((resolve, reject) => {
      timer = setTimeout(reject, PATIENCE_MS);
      Promise.all(started).then(resolve, reject);
    });
    instance.functions.__startPool(threads - 1);
    return { ...instance, helpers, threads };
  } catch {
    for (const helper of helpers) helper.terminate();
    return undefined;
  } finally {
    clearTimeout(timer);
  }
}
