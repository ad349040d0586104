// One worker, from its start to its end. The threads of its pool are its children, and end with it.
//
// A call that is no longer wanted is asked to stop, which keeps the worker and the engine's cache.
// That takes shared memory. Without it, or without an answer in time, the worker is terminated.

import { wrap } from "comlink";
import { bestModule, codeOf, needsWholeEngine, wholeModule } from "./modules";
import type { Api } from "./worker";

/** How long a call that nobody wants may go on, at least and at most. */
const PATIENCE_MS = { least: 500, most: 2000 };

/** The values of `init`'s `stop`. */
const SIGNAL = { none: 0, stopCall: 1, endEngine: 2 };

/** After these, only a new worker gives the memory back and has all its threads again. */
const FATAL_CODES = ["out_of_memory", "engine_fault"];

export class Connection {
  hasEnded = false;
  readonly #worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  readonly #remote = wrap<Api>(this.#worker);
  readonly #stop = crossOriginIsolated ? new Int32Array(new SharedArrayBuffer(4)) : undefined;
  #isWhole = bestModule().isWhole;
  /** Resolves when the worker is ready for a call. */
  #ready = this.#remote.load(bestModule().module, this.#stop);
  /** The calls under way, each with the way to fail it. */
  readonly #calls = new Set<(error: Error) => void>();
  #onIdle: (() => void)[] = [];
  /** Set from when a call is given up until it has ended. */
  #deadline?: ReturnType<typeof setTimeout>;
  #longestMs = 0;

  constructor() {
    this.#worker.addEventListener("error", ({ message }) => {
      const error = new Error(`The engine stopped (${message || "its worker did not load"}).`);
      for (const fail of this.#calls) fail(error);
      this.end();
    });
  }

  get isBusy(): boolean {
    return this.#calls.size > 0;
  }

  /** Whether a call can be stopped without ending the worker. */
  get canStop(): boolean {
    return this.#stop !== undefined;
  }

  /** The result of a call never arrives if `end` cuts it off. */
  call(name: keyof Api, args: unknown[]): Promise<unknown> {
    const start = performance.now();
    return new Promise((resolve, reject) => {
      const fail = (error: Error): void => {
        reject(error);
        if (error.name !== "BeadworkError" || FATAL_CODES.includes(codeOf(error) ?? "")) this.end();
      };
      this.#calls.add(fail);
      this.#callCoreOrWhole(name, args)
        .finally(() => {
          this.#longestMs = Math.max(this.#longestMs, performance.now() - start);
          this.#calls.delete(fail);
        })
        .then(resolve, fail)
        .then(() => {
          if (!this.isBusy) this.#becomeIdle();
        });
    });
  }

  /** Resolves once no call is under way. */
  idle(): Promise<void> {
    return new Promise((resolve) => {
      if (this.isBusy || this.#deadline !== undefined) this.#onIdle.push(resolve);
      else resolve();
    });
  }

  /** Asks the call under way to stop, and ends the worker unless it is soon idle. */
  giveUpCall(): void {
    if (!this.isBusy || this.#deadline !== undefined) return;
    this.#signal(SIGNAL.stopCall);
    // A call that cannot be asked has to run to its end. A new worker would redo the steps that
    // this one has cached, so it is worth waiting about as long as those took.
    const worthwhile = Math.min(Math.max(this.#longestMs, PATIENCE_MS.least), PATIENCE_MS.most);
    this.#deadline = setTimeout(() => this.end(), this.canStop ? PATIENCE_MS.most : worthwhile);
  }

  end(): void {
    this.hasEnded = true;
    // A browser lets a terminated worker and its children run on for seconds.
    this.#signal(SIGNAL.endEngine);
    this.#worker.terminate();
    this.#calls.clear();
    this.#becomeIdle();
  }

  #signal(value: number): void {
    if (!this.#stop) return;
    Atomics.store(this.#stop, 0, value);
    Atomics.notify(this.#stop, 0);
  }

  #becomeIdle(): void {
    if (this.#deadline !== undefined && this.canStop && !this.hasEnded) {
      this.#signal(SIGNAL.none);
      this.#ready = this.#remote.renewStop();
    }
    clearTimeout(this.#deadline);
    this.#deadline = undefined;
    for (const resolve of this.#onIdle.splice(0)) resolve();
  }

  /** Makes a call, and makes it again on the whole engine if the core lacks what it needs. */
  async #callCoreOrWhole(name: keyof Api, args: unknown[]): Promise<unknown> {
    const method = this.#remote[name] as (...args: unknown[]) => Promise<unknown>;
    await this.#ready;
    try {
      return await method(...args);
    } catch (error) {
      if (!needsWholeEngine(error)) throw error;
    }
    const module = await wholeModule();
    // Another call may have been first.
    if (!this.#isWhole) this.#ready = this.#remote.load(module, this.#stop);
    this.#isWhole = true;
    await this.#ready;
    return method(...args);
  }
}
