// The canvas, the camera and its controls. A frame is drawn only when something has changed. Large
// data goes to the GPU over several frames, and detail is left out while the view moves.

import * as THREE from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";

export type Angle = "corner" | "side" | "top" | "front";

/** From the subject toward the camera. Straight from above, the camera would have no up. */
const DIRECTIONS: Record<Angle, [number, number, number]> = {
  corner: [0.5, -1, 0.7],
  side: [1, -0.6, 0.75],
  top: [0, -0.001, 1],
  front: [0, -1, 0.02],
};
const FIELD_OF_VIEW = 30;
/**
 * Anything smaller is shown with some of the bed round it, so that the view does not look empty.
 */
const SPECK_MM = 0.5;
/** For so long after its last change, the view counts as moving. */
const SETTLE_MS = 300;
/** How long one frame may spend on sending data to the GPU. */
const SENDING_MS = 10;
/**
 * After a frame of more triangles, the next waits for the GPU, since a full queue would block the
 * page.
 */
const MANY_TRIANGLES = 300_000;

/** How many pixels at the left and the right of the canvas lie under cards. */
export interface Covered {
  left: number;
  right: number;
}

/** Something that is drawn. `release` frees what it holds on the GPU. */
export interface StageObject extends THREE.Object3D {
  release(): void;
  /** Sends a little of its data to the GPU. Returns whether more may be left. */
  send?(renderer: THREE.WebGLRenderer): boolean;
  /** Returns whether it has left out detail that it would show at rest. */
  chooseDetail?(isMoving: boolean): boolean;
}

export class Stage {
  readonly camera = new THREE.PerspectiveCamera(FIELD_OF_VIEW);
  readonly controls: OrbitControls;
  readonly #scene = new THREE.Scene();
  readonly #renderer: THREE.WebGLRenderer;
  readonly #sizes = new ResizeObserver(() => this.#resize());
  readonly #objects = new Set<StageObject>();
  readonly #context: WebGL2RenderingContext;
  readonly canvas: HTMLCanvasElement;
  #frame?: number;
  /** Marks the end of the work that the GPU has yet to finish. */
  #fence: WebGLSync | null = null;
  #isResized = true;
  #covered: Covered = { left: 0, right: 0 };
  /** Whether a pointer is working the camera. */
  #isHeld = false;
  #isReleased = false;
  #movedAt = Number.NEGATIVE_INFINITY;
  #settling?: ReturnType<typeof setTimeout>;

  constructor(context: WebGL2RenderingContext) {
    const canvas = context.canvas as HTMLCanvasElement;
    this.#context = context;
    this.canvas = canvas;
    this.#renderer = new THREE.WebGLRenderer({ canvas, context, alpha: true });
    this.camera.up.set(0, 0, 1);
    this.controls = new OrbitControls(this.camera, canvas);
    Object.assign(this.controls, { zoomToCursor: true, minDistance: 2, maxDistance: 20_000 });
    this.controls.addEventListener("change", () => this.redraw());
    for (const type of ["start", "end"] as const) {
      this.controls.addEventListener(type, () => {
        this.#isHeld = type === "start";
        this.markMoving();
      });
    }
    this.#sizes.observe(canvas);
  }

  /** Returns a function that takes the object away again and frees it. */
  add(object: StageObject): () => void {
    this.#objects.add(object);
    this.#scene.add(object);
    this.redraw();
    return () => {
      this.#objects.delete(object);
      this.#scene.remove(object);
      object.release();
      this.redraw();
    };
  }

  /** Moves the camera so that a box fills the view. */
  frame(box: THREE.Box3, angle: Angle): void {
    if (box.isEmpty()) return;
    const { center, radius } = box.getBoundingSphere(new THREE.Sphere());
    const halfView = Math.tan(THREE.MathUtils.degToRad(FIELD_OF_VIEW / 2));
    const shownRadius = radius < SPECK_MM ? 40 : Math.max(radius, 4);
    const distance = (1.25 * shownRadius) / halfView;
    this.controls.target.copy(center);
    this.camera.position
      .set(...DIRECTIONS[angle])
      .setLength(distance)
      .add(center);
    this.controls.update();
  }

  /** Centres the view on what is left free. */
  setCovered(covered: Covered): void {
    this.#covered = covered;
    this.redraw();
  }

  zoom(factor: number): void {
    this.camera.position.lerp(this.controls.target, 1 - 1 / factor);
    this.controls.update();
  }

  release(): void {
    this.#isReleased = true;
    if (this.#frame !== undefined) cancelAnimationFrame(this.#frame);
    clearTimeout(this.#settling);
    this.#sizes.disconnect();
    this.controls.dispose();
    this.#renderer.dispose();
  }

  /** Says that more changes are likely to follow at once, so speed counts for more than detail. */
  markMoving(): void {
    this.#movedAt = performance.now();
  }

  /** Asks for a frame. The canvas is marked busy until it shows everything in full detail. */
  redraw(): void {
    if (this.#isReleased) return;
    this.canvas.ariaBusy = "true";
    this.#frame ??= requestAnimationFrame(() => {
      this.#frame = undefined;
      this.#advance();
    });
  }

  /** Draws once the GPU is free and has all the data. Until then, the last frame stays. */
  #advance(): void {
    if (this.#context.isContextLost()) return;
    if (this.#isGpuBusy() || this.#send()) {
      this.redraw();
      return;
    }
    const isMoving = this.#isHeld || performance.now() - this.#movedAt < SETTLE_MS;
    let isRough = false;
    for (const object of this.#objects) {
      if (object.chooseDetail?.(isMoving) && object.visible) isRough = true;
    }
    this.#draw();
    if (this.#renderer.info.render.triangles > MANY_TRIANGLES) this.#raiseFence();
    clearTimeout(this.#settling);
    if (isRough) this.#settle();
    this.canvas.ariaBusy = String(isRough || this.#frame !== undefined);
  }

  /** Draws again in full detail once the view has come to rest. */
  #settle(): void {
    this.#settling = setTimeout(() => (this.#isHeld ? this.#settle() : this.redraw()), SETTLE_MS);
  }

  /** Returns whether more is left to send. */
  #send(): boolean {
    const until = performance.now() + SENDING_MS;
    for (const object of this.#objects) {
      while (object.visible && object.send?.(this.#renderer)) {
        if (performance.now() < until) continue;
        this.#raiseFence();
        return true;
      }
    }
    return false;
  }

  #raiseFence(): void {
    this.#fence = this.#context.fenceSync(this.#context.SYNC_GPU_COMMANDS_COMPLETE, 0);
    this.#context.flush();
  }

  #isGpuBusy(): boolean {
    const context = this.#context;
    if (
      this.#fence &&
      context.getSyncParameter(this.#fence, context.SYNC_STATUS) === context.UNSIGNALED
    )
      return true;
    context.deleteSync(this.#fence);
    this.#fence = null;
    return false;
  }

  #draw(): void {
    this.#fitCanvas();
    // The depth range follows the zoom, or beads far away would flicker through each other.
    const distance = this.controls.getDistance();
    Object.assign(this.camera, { near: Math.max(distance, 1) / 50, far: 4 * distance + 3000 });
    this.camera.updateProjectionMatrix();
    this.#renderer.render(this.#scene, this.camera);
  }

  #resize(): void {
    this.#isResized = true;
    this.markMoving();
    // At once, or the old frame would show stretched.
    this.#advance();
  }

  /** Matches the drawing buffer and the camera to the size of the canvas. */
  #fitCanvas(): void {
    const { clientWidth, clientHeight } = this.canvas;
    if (clientWidth === 0 || clientHeight === 0) return;
    if (this.#isResized)
      this.#renderer.setDrawingBufferSize(clientWidth, clientHeight, Math.min(devicePixelRatio, 2));
    this.#isResized = false;
    const { left, right } = this.#covered;
    this.camera.setViewOffset(
      clientWidth,
      clientHeight,
      (right - left) / 2,
      0,
      clientWidth,
      clientHeight,
    );
    // What was framed stays in view when cards, or a pane beside the canvas, leave little room. It
    // has a margin to lose.
    const room = Math.min(
      clientWidth,
      1.15 * Math.max(clientWidth - left - right, clientWidth / 2),
    );
    this.camera.zoom = Math.min(1, room / clientHeight);
  }
}
