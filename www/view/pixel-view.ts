// Shows a resin layer image on a 2D canvas, from the whole display down to single pixels. It pans
// and zooms by pointer, and reports the pixel that is pointed at.

import { signal } from "@preact/signals";
import type { ImagesInfo } from "beadwork";

type Pair = [number, number];

export interface Pixel {
  column: number;
  row: number;
}

/** In CSS pixels for one of the image's. */
const MOST_ZOOM = 96;
/** From this zoom on, lines are drawn between the pixels. */
const GRID_ZOOM = 8;
/** Of the canvas round the image, and of the lines between pixels. */
const SURROUND_GREY = 44;
const ISLAND_COLOUR = "#ff4d6d";

export class PixelView {
  /** CSS pixels for one of the image's. */
  readonly zoom = signal(1);
  /** The pixel under the pointer. */
  readonly pointed = signal<(Pixel & { grey: number }) | undefined>(undefined);
  readonly #canvas: HTMLCanvasElement;
  readonly #listening = new AbortController();
  readonly #sizes = new ResizeObserver(() => (this.#isFitted ? this.fit() : this.#redraw()));
  /** The last place of each pointer that is down, by its id. */
  readonly #pointers = new Map<number, Pair>();
  #info?: ImagesInfo;
  #greys: Uint8Array = new Uint8Array();
  #islands: Pixel[] = [];
  /** The place in the image that is in the middle of the canvas. */
  #middle: Pair = [0, 0];
  #hover?: Pair;
  /** Until the user pans or zooms, the image is fitted again when the canvas is resized. */
  #isFitted = true;
  #frame?: number;

  constructor(canvas: HTMLCanvasElement) {
    this.#canvas = canvas;
    this.#sizes.observe(canvas);
    const on = <K extends keyof HTMLElementEventMap>(
      type: K,
      listener: (event: HTMLElementEventMap[K]) => void,
    ) =>
      canvas.addEventListener(type, listener, { signal: this.#listening.signal, passive: false });
    on("wheel", (event) => {
      event.preventDefault();
      this.zoomBy(2 ** (-event.deltaY / (event.deltaMode === 0 ? 200 : 6)), this.#placeOf(event));
    });
    on("pointerdown", (event) => {
      canvas.setPointerCapture(event.pointerId);
      this.#pointers.set(event.pointerId, this.#placeOf(event));
      this.#onPointer(event);
    });
    on("pointermove", (event) => this.#onPointer(event));
    for (const type of ["pointerup", "pointercancel"] as const)
      on(type, (event) => this.#pointers.delete(event.pointerId));
  }

  release(): void {
    this.#listening.abort();
    this.#sizes.disconnect();
    if (this.#frame !== undefined) cancelAnimationFrame(this.#frame);
  }

  /** The view stays where it is unless the display is another. */
  show(info: ImagesInfo, greys: Uint8Array, islands: Pixel[]): void {
    const isSameDisplay = info.columns === this.#info?.columns && info.rows === this.#info.rows;
    this.#info = info;
    this.#greys = greys;
    this.#islands = islands;
    if (isSameDisplay) this.#redraw();
    else this.fit();
  }

  fit(): void {
    if (!this.#info) return;
    this.#lookAt([this.#info.columns / 2, this.#info.rows / 2], this.#fittingZoom());
    this.#isFitted = true;
  }

  /** Goes close enough to tell pixels apart. */
  closeIn(pixel?: Pixel): void {
    this.#lookAt(
      pixel ? [pixel.column + 0.5, pixel.row + 0.5] : this.#nearestEdge(),
      2 * GRID_ZOOM,
    );
  }

  /** `about` stays in place. It is in CSS pixels from the middle of the canvas. */
  zoomBy(factor: number, about: Pair = [0, 0]): void {
    const zoom = Math.min(Math.max(this.zoom.peek() * factor, this.#fittingZoom() / 2), MOST_ZOOM);
    const kept = 1 - this.zoom.peek() / zoom;
    this.#lookAt(this.#inImage([about[0] * kept, about[1] * kept]), zoom);
  }

  /** A pixel's height over its width. */
  get #stretch(): number {
    return this.#info ? this.#info.pixelHeight / this.#info.pixelWidth : 1;
  }

  /** The zoom that shows the whole display, with a margin. */
  #fittingZoom(): number {
    const { columns = 1, rows = 1 } = this.#info ?? {};
    const { clientWidth, clientHeight } = this.#canvas;
    return Math.max(
      0.94 * Math.min(clientWidth / columns, clientHeight / rows / this.#stretch),
      1e-3,
    );
  }

  /**
   * The place nearest to the middle where a row changes its brightness. Elsewhere, a close view
   * shows nothing.
   */
  #nearestEdge(): Pair {
    const { columns = 0, rows = 0 } = this.#info ?? {};
    const [x, y] = this.#middle;
    const greys = this.#greys;
    let nearest = this.#middle;
    let least = Number.POSITIVE_INFINITY;
    // Outward from the middle, so that most of a large image need not be read.
    for (let away = 0; away <= Math.min(least, rows); away++) {
      for (const row of [Math.floor(y) - away, Math.floor(y) + away].filter(
        (row) => row >= 0 && row < rows,
      )) {
        for (let column = 1, at = row * columns + 1; column < columns; column++, at++) {
          if (greys[at] === greys[at - 1]) continue;
          const distance = Math.hypot(column - x, row - y);
          if (distance < least) {
            nearest = [column, row];
            least = distance;
          }
        }
      }
    }
    return nearest;
  }

  /** In CSS pixels from the middle of the canvas. */
  #placeOf({ clientX, clientY }: MouseEvent): Pair {
    const { x, y, width, height } = this.#canvas.getBoundingClientRect();
    return [clientX - x - width / 2, clientY - y - height / 2];
  }

  /** From such a place to the image's columns and rows. */
  #inImage([right, down]: Pair): Pair {
    return [
      this.#middle[0] + right / this.zoom.peek(),
      this.#middle[1] + down / this.zoom.peek() / this.#stretch,
    ];
  }

  /** One pointer drags. With a second, it zooms about that one. */
  #onPointer(event: PointerEvent): void {
    const from = this.#pointers.get(event.pointerId);
    const to = this.#placeOf(event);
    const other = [...this.#pointers].find(([id]) => id !== event.pointerId)?.[1];
    this.#hover = to;
    this.#readPointed();
    if (!from || (from[0] === to[0] && from[1] === to[1])) return;
    this.#pointers.set(event.pointerId, to);
    const span = ([x, y]: Pair, [otherX, otherY]: Pair): number =>
      Math.max(Math.hypot(x - otherX, y - otherY), 1);
    if (other) this.zoomBy(span(to, other) / span(from, other), other);
    else this.#lookAt(this.#inImage([from[0] - to[0], from[1] - to[1]]), this.zoom.peek());
  }

  #readPointed(): void {
    const { columns = 0, rows = 0 } = this.#info ?? {};
    const [column = -1, row = -1] = this.#hover ? this.#inImage(this.#hover).map(Math.floor) : [];
    const isInside = column >= 0 && row >= 0 && column < columns && row < rows;
    this.pointed.value = isInside
      ? { column, row, grey: this.#greys[row * columns + column] ?? 0 }
      : undefined;
  }

  #lookAt([x, y]: Pair, zoom: number): void {
    const { columns = 0, rows = 0 } = this.#info ?? {};
    this.#middle = [Math.min(Math.max(x, 0), columns), Math.min(Math.max(y, 0), rows)];
    this.zoom.value = zoom;
    this.#isFitted = false;
    this.#redraw();
  }

  #redraw(): void {
    this.#frame ??= requestAnimationFrame(() => {
      this.#frame = undefined;
      this.#draw();
      this.#readPointed();
    });
  }

  /**
   * Samples the image for each pixel of the canvas. A canvas as large as a display would take 150
   * MB.
   */
  #draw(): void {
    const canvas = this.#canvas;
    const info = this.#info;
    const greys = this.#greys;
    const density = Math.min(devicePixelRatio, 2);
    const width = Math.round(canvas.clientWidth * density);
    const height = Math.round(canvas.clientHeight * density);
    const context = Object.assign(canvas, { width, height }).getContext("2d");
    if (!context || !info || width * height === 0) return;
    const across = this.zoom.peek() * density;
    const down = this.zoom.peek() * density * this.#stretch;
    // Two samples each way, so that a thin support is not lost between the canvas's pixels.
    const samples = (count: number, middle: number, scale: number): Int32Array =>
      Int32Array.from({ length: 2 * count }, (_, at) =>
        Math.floor(middle + (at - count + 0.5) / 2 / scale),
      );
    const columns = samples(width, this.#middle[0], across);
    const rows = samples(height, this.#middle[1], down);
    const hasGrid = this.zoom.peek() >= GRID_ZOOM;

    const picture = context.createImageData(width, height);
    const colours = new Uint32Array(picture.data.buffer);
    for (let y = 0; y < height; y++) {
      const top = rows[2 * y] as number;
      const bottom = rows[2 * y + 1] as number;
      const upper = top * info.columns;
      const lower = bottom * info.columns;
      for (let x = 0; x < width; x++) {
        const left = columns[2 * x] as number;
        const right = columns[2 * x + 1] as number;
        let grey = SURROUND_GREY;
        if (left >= 0 && top >= 0 && right < info.columns && bottom < info.rows) {
          const above = (greys[upper + left] ?? 0) + (greys[upper + right] ?? 0);
          grey = (above + (greys[lower + left] ?? 0) + (greys[lower + right] ?? 0)) >> 2;
          if (hasGrid && (right !== columns[2 * x - 1] || bottom !== rows[2 * y - 1]))
            grey = SURROUND_GREY + (grey >> 1);
        }
        // Opaque, with the grey in all three channels.
        colours[y * width + x] = 0xff000000 | (grey * 0x010101);
      }
    }
    context.putImageData(picture, 0, 0);

    // A ring round each unsupported island.
    Object.assign(context, { strokeStyle: ISLAND_COLOUR, lineWidth: 2 * density });
    for (const { column, row } of this.#islands) {
      const x = (column + 0.5 - this.#middle[0]) * across;
      const y = (row + 0.5 - this.#middle[1]) * down;
      context.beginPath();
      context.arc(
        width / 2 + x,
        height / 2 + y,
        Math.max(12 * density, 4 * across),
        0,
        2 * Math.PI,
      );
      context.stroke();
    }
  }
}
