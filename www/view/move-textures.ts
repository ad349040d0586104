import type { Toolpath } from "beadwork";
import * as THREE from "three";
import type { Colouring } from "../state/colours";
import type { Segments } from "./segments";

/** Moves in a row of the textures. */
export const ROW = 4096;
const ROWS_AT_ONCE = 16;

const placesOf = (data: Float32Array | null, rows: number): THREE.DataTexture =>
  new THREE.DataTexture(data, ROW, rows, THREE.RGBAFormat, THREE.FloatType);
const traitsOf = (data: Uint16Array | null, rows: number): THREE.DataTexture =>
  new THREE.DataTexture(data, ROW, rows, THREE.RGBAIntegerFormat, THREE.UnsignedShortType);

/**
 * A toolpath on the GPU, 24 bytes a move. It is sent a few rows at a time, so the page neither
 * stalls nor keeps a copy.
 */
export class MoveTextures {
  /** The end of each move, and its width. */
  readonly places: THREE.DataTexture;
  /** Its height in µm, role, kind and place in the palette. */
  readonly traits: THREE.DataTexture;
  readonly #toolpath: Toolpath;
  readonly #segments: Segments;
  readonly #scratch = {
    places: new Float32Array(4 * ROW * ROWS_AT_ONCE),
    traits: new Uint16Array(4 * ROW * ROWS_AT_ONCE),
  };
  #colouring?: Colouring;
  #sent = 0;

  constructor(toolpath: Toolpath, segments: Segments) {
    this.#toolpath = toolpath;
    this.#segments = segments;
    const rows = Math.max(1, Math.ceil(segments.count / ROW));
    this.places = placesOf(null, rows);
    this.traits = traitsOf(null, rows);
    for (const texture of [this.places, this.traits]) {
      texture.source.dataReady = false;
      texture.needsUpdate = true;
    }
  }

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
    renderer.copyTextureToTexture(placesOf(this.#scratch.places, rows), this.places, null, corner);
    renderer.copyTextureToTexture(traitsOf(this.#scratch.traits, rows), this.traits, null, corner);
    this.#sent = end;
    return end < this.#segments.count;
  }

  release(): void {
    this.places.dispose();
    this.traits.dispose();
  }

  #pack(first: number, end: number, { values, scale }: Colouring): void {
    const { places, traits } = this.#scratch;
    const { widths, heights, roles, kinds } = this.#toolpath;
    // Without a scale, a value is its own place in the palette. With one value only, that is in the
    // middle.
    const factor = !scale ? 1 : scale.high > scale.low ? 255 / (scale.high - scale.low) : 0;
    const offset = !scale ? 0 : factor === 0 ? 128 : 0.5 - scale.low * factor;
    let at = 0;
    this.#segments.each(first, end, (move, x, y, z) => {
      places[at] = x;
      places[at + 1] = y;
      places[at + 2] = z;
      places[at + 3] = widths[move] as number;
      traits[at] = 1000 * (heights[move] as number) + 0.5;
      traits[at + 1] = roles[move] as number;
      traits[at + 2] = kinds[move] as number;
      traits[at + 3] = Math.min(Math.max((values[move] as number) * factor + offset, 0), 255);
      at += 4;
    });
  }
}
