// Packs a toolpath into two textures, one texel of each to a move, which moves.glsl reads. They are
// in print order, so a range of layers is a range of texels.

import type { Toolpath } from "beadwork";
import * as THREE from "three";
import type { Colouring } from "../state/colours";
import type { Segments } from "./segments";

/** Moves in a row of the textures. */
export const ROW = 4096;
/** Rows that are packed and sent in one go. */
const ROWS_AT_ONCE = 16;

const endsTexture = (data: Float32Array | null, rows: number): THREE.DataTexture =>
  new THREE.DataTexture(data, ROW, rows, THREE.RGBAFormat, THREE.FloatType);
const detailsTexture = (data: Uint16Array | null, rows: number): THREE.DataTexture =>
  new THREE.DataTexture(data, ROW, rows, THREE.RGBAIntegerFormat, THREE.UnsignedShortType);

/**
 * A toolpath on the GPU, 24 bytes a move. It is sent a few rows at a time, so the page neither
 * stalls nor keeps a copy.
 */
export class MoveTextures {
  /** The end of each move, and its width. */
  readonly ends: THREE.DataTexture;
  /** Its height in µm, role, kind and place in the palette. */
  readonly details: THREE.DataTexture;
  readonly #toolpath: Toolpath;
  readonly #segments: Segments;
  readonly #scratch = {
    ends: new Float32Array(4 * ROW * ROWS_AT_ONCE),
    details: new Uint16Array(4 * ROW * ROWS_AT_ONCE),
  };
  #colouring?: Colouring;
  #sent = 0;

  constructor(toolpath: Toolpath, segments: Segments) {
    this.#toolpath = toolpath;
    this.#segments = segments;
    const rows = Math.max(1, Math.ceil(segments.count / ROW));
    this.ends = endsTexture(null, rows);
    this.details = detailsTexture(null, rows);
    for (const texture of [this.ends, this.details]) {
      texture.source.dataReady = false;
      texture.needsUpdate = true;
    }
  }

  /** The colours are part of the textures, so all rows are sent again. */
  setColouring(colouring: Colouring): void {
    this.#colouring = colouring;
    this.#sent = 0;
  }

  /** Sends the next rows. Returns whether more are left. */
  send(renderer: THREE.WebGLRenderer): boolean {
    const first = this.#sent;
    const end = Math.min(this.#sent + ROW * ROWS_AT_ONCE, this.#segments.count);
    if (!this.#colouring || first === end) return false;
    this.#pack(first, end, this.#colouring);
    const rows = Math.ceil((end - first) / ROW);
    const corner = new THREE.Vector2(0, first / ROW);
    renderer.copyTextureToTexture(endsTexture(this.#scratch.ends, rows), this.ends, null, corner);
    renderer.copyTextureToTexture(
      detailsTexture(this.#scratch.details, rows),
      this.details,
      null,
      corner,
    );
    this.#sent = end;
    return end < this.#segments.count;
  }

  release(): void {
    this.ends.dispose();
    this.details.dispose();
  }

  /** Fills the scratch arrays with the segments from `first` up to `end`. */
  #pack(first: number, end: number, { values, scale }: Colouring): void {
    const { ends, details } = this.#scratch;
    const { widths, heights, roles, kinds } = this.#toolpath;
    // Without a scale, a value is its own place in the palette. With one value only, that is in the
    // middle.
    let factor = 1;
    let offset = 0;
    if (scale) {
      factor = scale.high > scale.low ? 255 / (scale.high - scale.low) : 0;
      offset = factor === 0 ? 128 : 0.5 - scale.low * factor;
    }
    let at = 0;
    this.#segments.each(first, end, (move, x, y, z) => {
      ends[at] = x;
      ends[at + 1] = y;
      ends[at + 2] = z;
      ends[at + 3] = widths[move] as number;
      details[at] = 1000 * (heights[move] as number) + 0.5;
      details[at + 1] = roles[move] as number;
      details[at + 2] = kinds[move] as number;
      details[at + 3] = Math.min(Math.max((values[move] as number) * factor + offset, 0), 255);
      at += 4;
    });
  }
}
