// The `stop` of `init`: a number on shared memory, by which another thread interrupts a call.
//
// At 1 the engine, which asks at its loops, returns `interrupted` and keeps its threads and its
// cache. At 2 a worker that waits for nothing else ends all the threads, wherever they are.

/** The value that ends the engine. */
const END = 2;

export class StopSignal {
  readonly #cell: Int32Array;
  /** It has interrupted a call. One signal ends one call, even if nobody takes it back. */
  #isSpent = false;

  constructor(cell: Int32Array) {
    this.#cell = cell;
  }

  /** What the engine asks. */
  readonly shouldStop = (): boolean => {
    const isRaised = Atomics.load(this.#cell, 0) !== 0;
    if (!isRaised) this.#isSpent = false;
    return isRaised && !this.#isSpent;
  };

  get hasEndedEngine(): boolean {
    return Atomics.load(this.#cell, 0) === END;
  }

  /** Ignores the signal until the engine sees it at 0, or until `renew`. */
  spend(): void {
    this.#isSpent = true;
  }

  renew(): void {
    this.#isSpent = false;
  }

  /** Blocks this thread until the signal says to end the engine. */
  waitForEnd(): void {
    for (;;) {
      const value = Atomics.load(this.#cell, 0);
      if (value === END) return;
      Atomics.wait(this.#cell, 0, value);
    }
  }
}
