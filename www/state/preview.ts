// The state of the layer preview: the range of layers and moves that is shown, the colours, and
// what is hidden. The sliders and the legend write it, and the 3D view reads it.

import { batch, computed, type ReadonlySignal, type Signal, signal } from "@preact/signals";
import type { LayerImages, Role, Toolpath } from "beadwork";
import { clamp, countUpTo } from "../common/numbers";
import { type ColourMode, colouring } from "./colours";

type ResultSignal = ReadonlySignal<{ toolpath: Toolpath; images?: LayerImages } | undefined>;

/** Which moves of a toolpath are shown, and how. */
export class Preview {
  readonly show = signal<"model" | "layers">("layers");
  readonly colourMode = signal<ColourMode>("role");
  readonly hiddenRoles = signal<ReadonlySet<Role>>(new Set());
  readonly travels = signal(false);
  readonly retractions = signal(false);
  /** Shows a sleeve flat. */
  readonly unrolled = signal(false);
  /** Leaves out a quarter of a sleeve, to show its inside. */
  readonly cutAway = signal(false);
  /** Whether the G-code is shown beside the view. */
  readonly gcodeText = signal(false);
  /** Changes when there is something new to point the camera at. */
  readonly subject = signal(0);

  // Infinity stays at the end when a new slice has more layers or moves.
  readonly #top = signal<number | undefined>(undefined);
  readonly #bottom = signal(0);
  readonly #move = signal(Number.POSITIVE_INFINITY);
  readonly #result: ResultSignal;

  readonly toolpath = computed(() => this.#result.value?.toolpath);
  readonly colouring = computed(
    () => this.toolpath.value && colouring(this.toolpath.value, this.colourMode.value),
  );
  readonly layerCount = computed(() => this.toolpath.value?.layerZ.length ?? 0);
  /**
   * The top layer that is shown, from 0. Until one is chosen, it is the last. Of layer images it is
   * the middle one, because the last shows only a tip.
   */
  readonly top = computed(() => {
    const count = this.layerCount.value;
    return clamp(
      this.#top.value ?? (this.#result.value?.images ? count >> 1 : count),
      0,
      count - 1,
    );
  });
  /** The top of the layer whose image is shown, if one is. */
  readonly imageHeight = computed(() =>
    this.show.value === "layers" && this.#result.value?.images
      ? this.toolpath.value?.layerZ[this.top.value]
      : undefined,
  );
  readonly bottom = computed(() => Math.min(this.#bottom.value, this.top.value));
  /** The moves of the top layer, and how many of them are shown. */
  readonly moveCount = computed(
    () => this.#startOf(this.top.value + 1) - this.#startOf(this.top.value),
  );
  readonly move = computed(() => clamp(this.#move.value, 1, this.moveCount.value));
  /**
   * The first move that is shown, and the one after the last. The first layer brings the priming
   * line with it.
   */
  readonly range = computed((): [number, number] => [
    this.bottom.value === 0 ? 0 : this.#startOf(this.bottom.value),
    this.#startOf(this.top.value) + this.move.value,
  ]);

  constructor(result: ResultSignal) {
    this.#result = result;
  }

  /** Shows the whole of this layer. The bottom layer is pushed down if it is in the way. */
  setTop(layer: number): void {
    batch(() => {
      this.#top.value =
        layer >= this.layerCount.value - 1 ? Number.POSITIVE_INFINITY : Math.max(layer, 0);
      this.#bottom.value = this.bottom.value;
      this.#move.value = Number.POSITIVE_INFINITY;
    });
  }

  /** The top layer is pushed up if it is in the way. */
  setBottom(layer: number): void {
    batch(() => {
      if (layer > this.top.value) this.setTop(layer);
      this.#bottom.value = clamp(layer, 0, this.top.value);
    });
  }

  /** Shows this many moves of the top layer. */
  setMove(move: number): void {
    this.#move.value = move >= this.moveCount.value ? Number.POSITIVE_INFINITY : move;
  }

  /** Stops at the last move that is written at or before a line of the G-code. */
  goToLine(line: number): void {
    const toolpath = this.toolpath.value;
    if (!toolpath) return;
    const move = countUpTo(toolpath.lines, line) - 1;
    batch(() => {
      const starts = toolpath.layerStarts.subarray(0, -1);
      this.setTop(starts.findLastIndex((start) => start <= move));
      this.setMove(move + 1 - this.#startOf(this.top.value));
    });
  }

  toggleRole(role: Role): void {
    const hidden = new Set(this.hiddenRoles.value);
    if (!hidden.delete(role)) hidden.add(role);
    this.hiddenRoles.value = hidden;
  }

  /** Shows the whole of a new subject. */
  restart(): void {
    batch(() => {
      this.show.value = "layers";
      this.#top.value = undefined;
      this.#bottom.value = 0;
      this.#move.value = Number.POSITIVE_INFINITY;
      this.subject.value++;
    });
  }

  /** The index of a layer's first move. */
  #startOf(layer: number): number {
    return this.toolpath.value?.layerStarts[layer] ?? 0;
  }
}

export function toggle(flag: Signal<boolean>): void {
  flag.value = !flag.value;
}
