// What the page's state sees of the engine: a worker that runs one task at a time.
//
// A task is a few calls of the engine. Starting another gives the last one up, and from then on
// its calls never return, so that no stale result can reach the state.

import type { Remote } from "comlink";
import { Connection } from "./connection";
import type { Api } from "./worker";

export { loadEngine, onPage } from "./modules";

export type Engine = Remote<Api>;

/** A project as the engine opens it, with its files as the page keeps them. */
export type HeldProject = Awaited<ReturnType<Api["openProject"]>>;

const never = () => new Promise<never>(() => {});

/** The engine's cache lives in the worker, so that is kept as long as it can be. */
export class EngineWorker {
  #connection?: Connection;
  /** Counts up whenever a task is given up. Only the task that began at this count is wanted. */
  #turn = 0;

  /** Starts a task in place of any other. */
  async run<T>(task: (engine: Engine) => Promise<T>): Promise<T> {
    this.abandon();
    const turn = this.#turn;
    await this.#connection?.idle();
    if (turn !== this.#turn) return never();
    const method = (name: keyof Api) => {
      return (...args: unknown[]) => this.#call(turn, name, args);
    };
    return task(new Proxy({} as Engine, { get: (_, name) => method(name as keyof Api) }));
  }

  async #call(turn: number, name: keyof Api, args: unknown[]): Promise<unknown> {
    if (turn !== this.#turn) return never();
    if (!this.#connection || this.#connection.hasEnded) this.#connection = new Connection();
    try {
      return await this.#connection.call(name, args);
    } finally {
      if (turn !== this.#turn) await never();
    }
  }

  /** Gives the task up for another. A call that does not stop soon costs the worker. */
  abandon(): void {
    this.#turn++;
    this.#connection?.giveUpCall();
  }

  /** Gives the task up for good. A call that cannot be asked to stop costs the worker at once. */
  cancel(): void {
    if (this.#connection?.isBusy && !this.#connection.canStop) this.release();
    else this.abandon();
  }

  /** Ends the worker. That is the only way for wasm to give memory back. */
  release(): void {
    this.#turn++;
    this.#connection?.end();
    this.#connection = undefined;
  }
}
