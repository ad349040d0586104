// Undo and redo. An effect watches the state and keeps each earlier one whole, which costs little
// because states share all that has not changed.

import { batch, computed, effect, signal, untracked } from "@preact/signals";

const MOST_STEPS = 200;
/** Keys pressed in one field with no longer pause than this are one step. */
const TYPING_MS = 1500;

/** The field that was last changed. A change can come from elsewhere than the focus. */
let lastChanged: EventTarget | null = null;
document.addEventListener("input", ({ target }) => (lastChanged = target), { capture: true });

/** Undo and redo of whatever `read` depends on. */
export class History<State> {
  readonly #past = signal<State[]>([]);
  readonly #future = signal<State[]>([]);
  readonly canUndo = computed(() => this.#past.value.length > 0);
  readonly canRedo = computed(() => this.#future.value.length > 0);
  readonly #write: (state: State) => void;
  #present: State;
  #typing?: { field: Element; time: number };

  /** A state is an object whose values are replaced, never changed. */
  constructor(read: () => State & object, write: (state: State) => void) {
    this.#write = write;
    this.#present = untracked(read);
    effect(() => {
      const state = read();
      const before = Object.values(this.#present as object);
      if (Object.values(state).some((value, index) => value !== before[index]))
        untracked(() => this.#record(state));
    });
  }

  undo(): void {
    this.#step(this.#past, this.#future);
  }

  redo(): void {
    this.#step(this.#future, this.#past);
  }

  #record(state: State): void {
    const field = document.activeElement === lastChanged ? document.activeElement : null;
    const goesOn =
      field === this.#typing?.field && performance.now() - this.#typing.time < TYPING_MS;
    const isText = field?.matches("textarea, input[type=number], input[type=text]");
    this.#typing = field && isText ? { field, time: performance.now() } : undefined;
    if (!goesOn) this.#past.value = [...this.#past.value, this.#present].slice(-MOST_STEPS);
    this.#future.value = [];
    this.#present = state;
  }

  #step(from: { value: State[] }, to: { value: State[] }): void {
    const state = from.value.at(-1);
    if (!state) return;
    batch(() => {
      from.value = from.value.slice(0, -1);
      to.value = [...to.value, this.#present];
      this.#present = state;
      this.#typing = undefined;
      this.#write(state);
    });
  }
}
