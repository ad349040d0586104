// The compiled engine. A first visit begins with its core, which slices an STL for filament and is
// a much smaller download. A call that needs more is refused by the core, and is made again on the
// whole engine.

import init, { type BeadworkError, compile, type InitInput, wasmUrl } from "beadwork";
import { coreUrl } from "./core-url";

let best: { module: WebAssembly.Module; isWhole: boolean };
let whole: Promise<WebAssembly.Module> | undefined;

/** The whole engine once it has been needed, and until then the core. */
export const bestModule = () => best;

/** The page's own instance only checks settings and shows layer images; workers do the rest. */
async function use(wasm: InitInput): Promise<WebAssembly.Module> {
  const module = await compile(wasm, {
    shared: crossOriginIsolated && navigator.hardwareConcurrency > 1,
  });
  await init({ wasm: module, threads: 1 });
  best = { module, isWhole: wasm === wasmUrl };
  return module;
}

/** Fetches the core, while a worker starts that unpacks it. */
async function coreBytes(url: URL): Promise<Uint8Array<ArrayBuffer>> {
  const worker = new Worker(new URL("./unpack.ts", import.meta.url), { type: "module" });
  const unpacked = new Promise<Uint8Array<ArrayBuffer>>((resolve, reject) => {
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = (event) => reject(event.preventDefault());
  });
  const sent = fetch(url).then(async (response) => {
    // Some hosts send a page for a file that they do not serve.
    if (!response.ok || response.headers.get("Content-Type")?.includes("html"))
      throw new Error("There is no core.");
    worker.postMessage(await response.arrayBuffer());
  });
  const [bytes] = await Promise.all([unpacked, sent]).finally(() => worker.terminate());
  return bytes;
}

function isKeptOffline(): boolean {
  try {
    return Boolean(navigator.serviceWorker.controller);
  } catch {
    // Plain HTTP has no service workers, and a sandboxed frame may not ask.
    return false;
  }
}

/** The core only saves a download, so it is not used where the whole engine is at hand. */
export async function loadEngine(): Promise<void> {
  const useWhole = () => use(wasmUrl);
  if (!coreUrl || isKeptOffline()) await useWhole();
  else await coreBytes(coreUrl).then(use).catch(useWhole);
}

/** Loads the whole engine, once. If that fails, the next call tries again. */
export function wholeModule(): Promise<WebAssembly.Module> {
  whole ??= use(wasmUrl).catch((cause) => {
    whole = undefined;
    const problem = "This needs a part of Beadwork that did not load.";
    throw new Error(`${problem} Check the connection and try again.`, { cause });
  });
  return whole;
}

export const codeOf = (error: unknown): string | undefined =>
  (error as { code?: string } | undefined)?.code;

/** Whether this is the core's answer to a call for something that it lacks. */
export const needsWholeEngine = (error: unknown): boolean =>
  (error as Partial<BeadworkError> | undefined)?.detail?.id === "engine.not_in_core";

/** Makes a call on the page's own thread that may need more than the core. */
export async function onPage<T>(call: () => T): Promise<T> {
  try {
    return call();
  } catch (error) {
    if (!needsWholeEngine(error)) throw error;
    await wholeModule();
    return call();
  }
}
