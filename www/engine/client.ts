import init, { wasmUrl } from "beadwork";
import { type Remote, wrap } from "comlink";
import type { Api } from "./worker";

export type Engine = Remote<Api>;

let compiled: WebAssembly.Module;

/** Compiles the engine once. The page's own instance only checks settings; workers do the rest. */
export async function loadEngine(): Promise<void> {
  const response = await fetch(wasmUrl);
  if (!response.ok) throw new Error(`${wasmUrl.pathname}: ${response.status} ${response.statusText}`);
  compiled = await WebAssembly.compile(await response.arrayBuffer());
  await init(compiled);
}

/** A worker that runs one task at a time. A running task cannot be interrupted, so cancelling replaces the worker. */
export class EngineWorker {
  #worker?: { thread: Worker; ready: Promise<{ engine: Engine }>; crashed: Promise<never> };
  #busy = false;

  /** The result of a task that gets cancelled never arrives. */
  async run<T>(task: (engine: Engine) => Promise<T>): Promise<T> {
    this.cancel();
    const worker = this.#worker ?? this.#start();
    this.#worker = worker;
    this.#busy = true;
    try {
      return await Promise.race([worker.ready.then(({ engine }) => task(engine)), worker.crashed]);
    } catch (error) {
      if (error instanceof Error && error.name === "BeadworkError") throw error;
      // After a trap, such as running out of memory, the engine's state cannot be trusted.
      this.cancel();
      const cause = error instanceof Error ? error.message : String(error);
      throw new Error(`The engine stopped (${cause}). It may have run out of memory; try a smaller job.`);
    } finally {
      this.#busy = false;
    }
  }

  cancel(): void {
    if (this.#busy) this.release();
  }

  /** Ends the worker. That is the only way for wasm to give memory back. */
  release(): void {
    this.#worker?.thread.terminate();
    this.#worker = undefined;
    this.#busy = false;
  }

  #start() {
    const thread = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    const engine = wrap<Api>(thread);
    const crashed = new Promise<never>((_, reject) => {
      thread.addEventListener("error", (event) => reject(new Error(event.message || "its worker did not load")));
    });
    return { thread, ready: engine.load(compiled).then(() => ({ engine })), crashed };
  }
}
