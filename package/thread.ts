// A worker that becomes one thread of the engine's pool, or that waits for the signal to end them
// all.

import { endThreads, instantiateOn } from "./instance.js";
import { nodeModule } from "./node.js";
import { StopSignal } from "./stop.js";

/** What `startPool` sends. */
interface Invitation {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  stop?: Int32Array;
}

/**
 * Chromium can miss the end of a child that is idle when its parent is terminated, and then never
 * frees the parent or the memory. A child that is still waiting ends after the parent is ready for
 * it.
 */
const LINGER_MS = 250;

const nodePort = nodeModule("node:worker_threads")?.parentPort;

async function join({ module, memory, stop }: Invitation): Promise<void> {
  const instance = await instantiateOn(module, memory).catch(() => undefined);
  (nodePort ?? self).postMessage(Boolean(instance));
  if (!instance) return;
  try {
    if (stop) new StopSignal(stop).waitForEnd();
    else instance.functions.__joinPool();
  } catch {
    // After a trap this thread's work will never be done, so the others must not wait for it.
  }
  endThreads(instance);
  if (!nodePort) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, LINGER_MS);
}

if (nodePort) nodePort.on("message", join);
else self.addEventListener("message", ({ data }) => join(data));
