import { batch, signal } from "@preact/signals";
import type { PlacedModel, Stage, Summary, Toolpath } from "beadwork";
import { proxy } from "comlink";
import { type Engine, EngineWorker } from "../engine/client";
import type { Listener } from "../engine/worker";
import { Preview } from "./preview";

export type Status =
  | { state: "idle" | "done" | "cancelled" }
  | { state: "working"; done: number; stage: Stage }
  | { state: "failed"; message: string };

export interface OpenFile {
  name: string;
  bytes: Uint8Array<ArrayBuffer>;
}

export interface Result {
  summary: Summary;
  toolpath: Toolpath;
  gcode: Uint8Array<ArrayBuffer>;
}

export type Task = (engine: Engine, onProgress: Listener) => Promise<void>;

/** Typing or dragging changes a setting many times in a row; only the last is worked out. */
const SETTLE_MS = 200;

export const stem = (name: string): string => name.replace(/(\.gcode)?\.[^.]*$/i, "") || "print";

/** One kind of work, with its own worker, its latest result and the view of that. */
export class Workspace {
  readonly status = signal<Status>({ state: "idle" });
  readonly result = signal<Result | undefined>(undefined);
  readonly mesh = signal<PlacedModel | undefined>(undefined);
  readonly preview = new Preview(this.result);
  readonly #worker = new EngineWorker();
  #timer?: ReturnType<typeof setTimeout>;
  /** Tells the reports of the present task from the last ones of a cancelled task. */
  #turn = 0;

  /** Starts a task in place of any that is running. */
  protected async run(task: Task): Promise<void> {
    this.#halt({ state: "working", done: 0, stage: "reading" });
    const turn = this.#turn;
    const onProgress: Listener = (done, stage) => {
      if (turn === this.#turn && this.status.value.state === "working")
        this.status.value = { state: "working", done, stage };
    };
    try {
      await this.#worker.run((engine) => task(engine, proxy(onProgress)));
      if (turn === this.#turn) this.status.value = { state: "done" };
    } catch (error) {
      if (turn === this.#turn) this.fail((error as Error).message);
    }
  }

  protected runSoon(task: Task): void {
    this.#halt({ state: "working", done: 0, stage: "reading" });
    this.#timer = setTimeout(() => this.run(task), SETTLE_MS);
  }

  protected fail(message: string): void {
    batch(() => {
      this.#halt({ state: "failed", message });
      this.result.value = undefined;
    });
  }

  cancel(): void {
    batch(() => {
      this.#halt({ state: "cancelled" });
      this.result.value = undefined;
    });
  }

  #halt(status: Status): void {
    clearTimeout(this.#timer);
    this.#worker.cancel();
    this.#turn++;
    this.status.value = status;
  }
}
