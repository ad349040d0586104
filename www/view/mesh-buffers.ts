// Sends a mesh's arrays to the GPU a megabyte at a time, between frames. three.js would send each
// array in one go, which stalls the page if it is large.

import * as THREE from "three";

const BYTES_AT_ONCE = 1 << 20;

/** One array of a mesh. */
interface Upload {
  /** Of the attribute, or "index". */
  name: string;
  values: Float32Array | Uint32Array;
  perVertex: number;
}

/** A mesh on the GPU. Its geometry may be drawn once `send` has nothing left. */
export class MeshBuffers {
  readonly #geometry: THREE.BufferGeometry;
  readonly #waiting: Upload[];
  readonly #releases: (() => void)[] = [];
  /** Of the first array that is waiting. */
  #buffer?: WebGLBuffer;
  /** How many of its values have been sent. */
  #sent = 0;

  constructor(geometry: THREE.BufferGeometry, uploads: Upload[]) {
    this.#geometry = geometry;
    this.#waiting = uploads;
  }

  /** Sends the next chunk. Returns whether there was one. */
  send(renderer: THREE.WebGLRenderer): boolean {
    const gl = renderer.getContext() as WebGL2RenderingContext;
    const upload = this.#waiting[0];
    if (!upload) return false;
    const { values } = upload;
    this.#buffer ??= this.#allocate(renderer, upload);
    const count = Math.min(BYTES_AT_ONCE / values.BYTES_PER_ELEMENT, values.length - this.#sent);
    gl.bindBuffer(gl.COPY_WRITE_BUFFER, this.#buffer);
    gl.bufferSubData(
      gl.COPY_WRITE_BUFFER,
      this.#sent * values.BYTES_PER_ELEMENT,
      values,
      this.#sent,
      count,
    );
    this.#sent += count;
    if (this.#sent === values.length) {
      this.#waiting.shift();
      this.#buffer = undefined;
      this.#sent = 0;
    }
    return true;
  }

  release(): void {
    for (const release of this.#releases.splice(0)) release();
  }

  /** Makes an empty buffer for an array, and attaches it to the geometry. */
  #allocate(renderer: THREE.WebGLRenderer, { name, values, perVertex }: Upload): WebGLBuffer {
    const gl = renderer.getContext() as WebGL2RenderingContext;
    const buffer = gl.createBuffer();
    const isIndex = name === "index";
    const target = isIndex ? gl.ELEMENT_ARRAY_BUFFER : gl.ARRAY_BUFFER;
    const type = isIndex ? gl.UNSIGNED_INT : gl.FLOAT;
    // Otherwise the indices would be bound to whatever was drawn last.
    gl.bindVertexArray(null);
    gl.bindBuffer(target, buffer);
    gl.bufferData(target, values.byteLength, gl.STATIC_DRAW);
    renderer.resetState();
    this.#releases.push(() => gl.deleteBuffer(buffer));

    const held = new THREE.GLBufferAttribute(buffer, type, perVertex, 4, values.length / perVertex);
    // three.js draws from such buffers, though its types do not say so.
    const attribute = held as unknown as THREE.BufferAttribute;
    if (isIndex) this.#geometry.setIndex(attribute);
    else this.#geometry.setAttribute(name, attribute);
    return buffer;
  }
}
