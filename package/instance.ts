// The running engine: an instance of the wasm module, with its memory and its bindings.
//
// Every call goes through `call`. An error that the engine throws on purpose leaves it sound. After
// a trap its state cannot be trusted, so the next call gets a new one.

import bind, { type Functions, INITIAL_PAGES } from "./bindings.js";
import { beadworkError, codeOf } from "./errors.js";
import { StopSignal } from "./stop.js";

export interface Instance {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  exports: WebAssembly.Exports;
  functions: Functions;
  /** The workers that share its memory. */
  helpers: { terminate(): unknown }[];
  threads: number;
  stop?: StopSignal;
  /** It has trapped. */
  hasFailed?: boolean;
  /** It took the place of one that failed, and has no pool until `init` is awaited again. */
  isStandIn?: boolean;
}

/** All that wasm can address: 4 GiB. */
const MOST_PAGES = 1 << 16;

export let current: Instance | undefined;

/** A shared memory reserves its greatest size at once, and a phone may refuse that much. */
export function sharedMemory(maximum = MOST_PAGES): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: INITIAL_PAGES, maximum, shared: true });
  } catch (error) {
    if (maximum <= MOST_PAGES / 16) throw error;
    return sharedMemory(maximum / 2);
  }
}

const plainMemory = () => new WebAssembly.Memory({ initial: INITIAL_PAGES, maximum: MOST_PAGES });

/** The imports for a new instance, and the way to attach its bindings once it exists. */
function linker(module: WebAssembly.Module, memory: WebAssembly.Memory) {
  const { imports, attach, functions } = bind(module);
  const finish = (instance: WebAssembly.Instance): Instance => {
    attach(instance, module);
    return { module, memory, exports: instance.exports, functions, helpers: [], threads: 1 };
  };
  return { imports: imports(memory), finish };
}

export async function instantiateOn(
  module: WebAssembly.Module,
  memory: WebAssembly.Memory,
): Promise<Instance> {
  const { imports, finish } = linker(module, memory);
  return finish(await WebAssembly.instantiate(module, imports));
}

/** A module tells which kind of memory it needs only by refusing the other. */
const sharedAfter = (error: unknown): WebAssembly.Memory => {
  if (error instanceof WebAssembly.LinkError) return sharedMemory();
  throw error;
};

export const instantiate = (module: WebAssembly.Module): Promise<Instance> =>
  instantiateOn(module, plainMemory()).catch((error) => instantiateOn(module, sharedAfter(error)));

function instantiateNow(module: WebAssembly.Module): Instance {
  const on = (memory: WebAssembly.Memory) => {
    const { imports, finish } = linker(module, memory);
    return finish(new WebAssembly.Instance(module, imports));
  };
  try {
    return on(plainMemory());
  } catch (error) {
    return on(sharedAfter(error));
  }
}

/** Has the engine ask `cell` whether to stop. */
export function withStop(instance: Instance, cell: Int32Array | undefined): Instance {
  if (!cell) return instance;
  const stop = new StopSignal(cell);
  instance.functions.__stopWhen(stop.shouldStop);
  return { ...instance, stop };
}

/** Makes `next` the running engine, and ends the workers of the last. */
export function replace(next: Instance): Instance {
  for (const helper of current?.helpers ?? []) helper.terminate();
  current = next;
  return next;
}

export type SyncInitInput = BufferSource | WebAssembly.Module;
export type InitOutput = WebAssembly.Exports & { readonly memory: WebAssembly.Memory };

/** Loads the engine at once, on one thread, unless it is loaded. */
export function initSync(given: SyncInitInput | { module: SyncInitInput }): InitOutput {
  const source = "module" in given ? given.module : given;
  const compiled = () =>
    source instanceof WebAssembly.Module ? source : new WebAssembly.Module(source);
  return (current ?? replace(instantiateNow(compiled()))).exports as InitOutput;
}

function running(): Instance {
  if (!current) throw new Error("Beadwork is not loaded. Await init() first.");
  return current.hasFailed
    ? replace({ ...instantiateNow(current.module), isStandIn: true })
    : current;
}

/**
 * The threads at work, and the engine's memory. That never shrinks, so it is also the most that was
 * needed.
 */
export function engineInfo(): { threads: number; memoryBytes: number } {
  const { threads, memory } = running();
  return { threads, memoryBytes: memory.buffer.byteLength };
}

/** The ways in which an instance is lost. */
const FAILURES = {
  interrupted: "The call was interrupted.",
  out_of_memory: "Beadwork ran out of memory. Try a smaller or simpler job, or thicker layers.",
  engine_fault: "The engine stopped. This is a fault in Beadwork, not in your file.",
};

/**
 * Why a call broke off midway. What the engine or a listener throws on purpose leaves the engine
 * sound.
 */
function failureOf(
  cause: unknown,
  { functions, stop }: Instance,
): keyof typeof FAILURES | undefined {
  const lackedMemory = functions.__ranOutOfMemory();
  const isTrap = cause instanceof WebAssembly.RuntimeError;
  if (stop?.hasEndedEngine && (isTrap || codeOf(cause) === "interrupted")) return "interrupted";
  if (isTrap) return lackedMemory ? "out_of_memory" : "engine_fault";
  // JavaScript itself may lack the memory for a result, or the stack for a call.
  if (!(cause instanceof RangeError)) return undefined;
  if (/alloc|memory/i.test(cause.message)) return "out_of_memory";
  return /call stack/i.test(cause.message) ? "engine_fault" : undefined;
}

function retire(instance: Instance, code: keyof typeof FAILURES, cause: unknown): Error {
  instance.hasFailed = true;
  // The helpers are terminated later. Chromium never frees a worker that is terminated just after
  // its children.
  endThreads(instance);
  return beadworkError(code, code, FAILURES[code], { cause });
}

/** A browser lets a terminated worker run on for seconds, unless its code ends by itself. */
export function endThreads({ functions }: Instance): void {
  try {
    functions.__endThreads();
  } catch {
    // The engine is past helping.
  }
}

/** Calls one of the engine's functions. */
export function call(name: string, args: never[]): unknown {
  const instance = running();
  try {
    const { functions } = instance;
    return (functions[name] ?? functions.__notInCore)?.(...args);
  } catch (cause) {
    const code = failureOf(cause, instance);
    if (code) throw retire(instance, code, cause);
    if (codeOf(cause) === "interrupted") instance.stop?.spend();
    throw cause;
  }
}
