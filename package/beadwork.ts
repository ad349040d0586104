// The package's entry: the engine's functions, and the ways to load it.
//
// `init` compiles the wasm file and makes an instance of it, with a pool of threads where it can.
// The functions in engine.js, which the build writes, call whichever instance is running.

import { compile, type InitInput } from "./compile.js";
import { beadworkError } from "./errors.js";
import { current, instantiate, replace, withStop } from "./instance.js";
import { canUseThreads, startPool, usualThreads } from "./pool.js";

export * from "./engine.js";
export { engineInfo, type InitOutput, initSync, type SyncInitInput } from "./instance.js";
export { compile, type InitInput };

/**
 * Where the engine's wasm file is, for a page that compiles it once and hands it to its workers.
 */
export const wasmUrl: URL = new URL("engine_bg.wasm", import.meta.url);

export interface InitOptions {
  /**
   * In place of the package's own file. A compiled module can use threads only if `compile` made it
   * `shared`.
   */
  wasm?: InitInput | Promise<InitInput>;
  /**
   * How many threads work, the caller's included. Unless given, it is one for each core, up to 8,
   * in a worker of a cross-origin isolated page, and 1 anywhere else. Where threads cannot start,
   * one does all the work.
   */
  threads?: number;
  /**
   * On shared memory. Any thread can store 1 in its first element, and the engine's work ends with
   * the error `interrupted`. The engine keeps its threads and its cache. Storing 2 and notifying
   * ends the threads too, at once, which is for just before the worker is terminated.
   */
  stop?: Int32Array;
}

/** The last call of `init` that started an engine, unless that failed. */
let loading: { options: InitOptions; done: Promise<void> } | undefined;

async function load({
  wasm = wasmUrl,
  threads = usualThreads(),
  stop,
}: InitOptions): Promise<void> {
  const shared = (threads > 1 || stop !== undefined) && canUseThreads();
  const module = await compile(wasm, { shared });
  const pooled = shared ? await startPool(module, threads, stop) : undefined;
  replace(withStop(pooled ?? (await instantiate(module)), stop));
}

/** Any object has the type of a compiled module, so wrong options would pass as one. */
type WasmAlone = InitOptions["wasm"] & { [Key in keyof InitOptions]?: never };

const isOptions = (given: unknown): given is InitOptions =>
  Object.prototype.toString.call(given) === "[object Object]";

function checkThreads(threads: number | undefined): void {
  if (threads === undefined || (Number.isInteger(threads) && threads >= 1)) return;
  const text = `threads is ${threads}, but must be a whole number from 1.`;
  throw beadworkError("invalid_argument", "bad_threads", text, {
    arguments: { threads: String(threads) },
  });
}

/**
 * Loads the engine. Await it once before any other call. Called again with other options, it starts
 * a new engine.
 */
export default async function init(given?: InitOptions | WasmAlone): Promise<void> {
  const options = isOptions(given)
    ? { ...(given as InitOptions) }
    : (loading?.options ?? { wasm: given ?? undefined });
  checkThreads(options.threads);
  // `initSync` has loaded it.
  if (!loading && current && !isOptions(given)) return;
  const last = loading;
  const isSame =
    last &&
    (["wasm", "threads", "stop"] as const).every((key) => options[key] === last.options[key]);
  if (!isSame || current?.hasFailed || current?.isStandIn) {
    // Loads take turns, whether the last one works or not.
    const start = () => load(isSame ? { ...options, wasm: current?.module } : options);
    loading = { options, done: Promise.resolve(last?.done).then(start, start) };
  }
  const mine = loading;
  await mine?.done.catch((error) => {
    if (loading === mine) loading = undefined;
    throw error;
  });
  current?.stop?.renew();
}
