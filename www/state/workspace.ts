// What the Print, G-code and Sleeve tabs share: a worker that runs one task at a time, the status
// of that task, and its result. A new task takes the place of the last, whose reports are then
// ignored.

import { batch, signal } from "@preact/signals";
import type {
  DecodeSummary,
  Deviation,
  LayerImages,
  PlacedModel,
  Print,
  SleevePrint,
  Stage,
  Summary,
  Toolpath,
} from "beadwork";
import { proxy } from "comlink";
import { type Engine, EngineWorker } from "../engine/client";
import type { Listener } from "../engine/worker";
import { Preview } from "./preview";

export type Status =
  | { state: "idle" | "done" | "cancelled" }
  | { state: "working"; done: number; stage: Stage }
  | { state: "failed"; error: Error };

export interface Result extends Partial<Pick<Print, "extension" | "supports" | "elevations">> {
  summary: Summary | DecodeSummary | SleevePrint["summary"];
  toolpath: Toolpath;
  /** What was sliced. */
  file?: Uint8Array<ArrayBuffer>;
  /** The text of the G-code that was opened, or that `file` is a container round. */
  text?: Blob | Uint8Array<ArrayBuffer>;
  images?: LayerImages;
}

/**
 * After waiting for anything but the engine, a task asks `isWanted`: it may have been cancelled or
 * replaced.
 */
export type Task = (engine: Engine, onProgress: Listener, isWanted: () => boolean) => Promise<void>;

/** Typing or dragging changes a setting many times in a row; only the last is worked out. */
const SETTLE_MS = 200;

/** After a result of more moves than this, the worker holds so much memory that it is replaced. */
const MANY_MOVES = 3_000_000;

/** One kind of work, with its own worker, its latest result and the view of that. */
export class Workspace {
  readonly status = signal<Status>({ state: "idle" });
  readonly result = signal<Result | undefined>(undefined);
  readonly mesh = signal<PlacedModel | Deviation | undefined>(undefined);
  /** Why the last extra task failed. */
  readonly notice = signal<Error | undefined>(undefined);
  readonly preview = new Preview(this.result);
  #worker = new EngineWorker();
  #timer?: ReturnType<typeof setTimeout>;
  /** Tells the reports of the present task from the last ones of a cancelled task. */
  #turn = 0;
  #extraTurn?: number;

  /** Whether there is a mesh to look at in place of the layers. */
  get hasModel(): boolean {
    return Boolean(this.mesh.value);
  }

  /**
   * Goes on with a worker that has just read the models, which is quicker than starting another.
   */
  adopt(worker: EngineWorker): void {
    this.#worker.release();
    this.#worker = worker;
  }

  /** Starts a task in place of any that is running. */
  protected async run(task: Task, onFailure = (error: Error) => this.fail(error)): Promise<void> {
    this.#halt({ state: "working", done: 0, stage: "reading" });
    const turn = this.#turn;
    const onProgress: Listener = (done, stage) => {
      if (turn === this.#turn && this.status.value.state === "working")
        this.status.value = { state: "working", done, stage };
    };
    try {
      await this.#worker.run((engine) =>
        task(engine, proxy(onProgress), () => turn === this.#turn),
      );
      if (turn !== this.#turn) return;
      this.status.value = { state: "done" };
    } catch (error) {
      if (turn === this.#turn) onFailure(error as Error);
    }
  }

  /** Works on the present result, which stays whether this fails or is cancelled. */
  protected async runExtra(task: Task): Promise<void> {
    const done = this.run(task, (error) => {
      this.#halt({ state: "done" });
      this.notice.value = error;
    });
    this.#extraTurn = this.#turn;
    await done;
  }

  /** Frees the worker's memory after a large result, before the view takes its own. */
  protected freeMemoryFor(toolpath: Toolpath): void {
    if (toolpath.kinds.length >= MANY_MOVES) this.#worker.release();
  }

  protected runSoon(task: Task): void {
    this.#halt({ state: "working", done: 0, stage: "reading" });
    this.#timer = setTimeout(() => this.run(task), SETTLE_MS);
  }

  protected fail(error: Error): void {
    batch(() => {
      this.#halt({ state: "failed", error });
      this.result.value = undefined;
    });
  }

  /** Drops the result and the worker. */
  protected clear(): void {
    this.#halt({ state: "idle" });
    this.#worker.release();
    this.result.value = undefined;
  }

  cancel(): void {
    this.#worker.cancel();
    if (this.#extraTurn === this.#turn) {
      this.#halt({ state: "done" });
      return;
    }
    batch(() => {
      this.#halt({ state: "cancelled" });
      this.result.value = undefined;
    });
  }

  #halt(status: Status): void {
    clearTimeout(this.#timer);
    this.#worker.abandon();
    this.#turn++;
    this.notice.value = undefined;
    this.status.value = status;
  }
}
