// The print bed: a plate with a grid, rectangular or round, with its excluded areas shaded.
// It writes no depth and is drawn first, so that it never hides the print.

import type { BedArea } from "beadwork";
import * as THREE from "three";
import type { Theme } from "../state/theme";

const COLOURS = {
  light: { plate: "#f7f8fa", fine: "#dfe3e9", bold: "#b4bcc8", excluded: "#e9c3bd" },
  dark: { plate: "#232830", fine: "#303742", bold: "#4c5666", excluded: "#5e3735" },
};
/** Between the fine lines of the grid, and between the bold ones. */
const FINE_MM = 10;
const BOLD_MM = 50;
/** Of the polygon that stands for a round bed. */
const SIDES = 120;
/** Along each side of the picture of the excluded areas. */
const SHADING_PIXELS = 1024;
/** Below the first layer, so that the two do not flicker through each other. */
const DEPTH = -0.05;

interface Outline {
  middle: THREE.Vector2;
  size: THREE.Vector2;
  /** Of a round bed. */
  radius?: number;
}

type Drawn =
  | THREE.Mesh<THREE.BufferGeometry, THREE.Material>
  | THREE.LineSegments<THREE.BufferGeometry, THREE.Material>;

/** The multiples of `step` from `from` to `to`. */
function multiples(step: number, from: number, to: number): number[] {
  const first = Math.ceil(from / step);
  const length = Math.floor(to / step) - first + 1;
  return Array.from({ length }, (_, index) => (first + index) * step);
}

/** The ends of the lines that cross the bed at each of `xs` and `ys`, three numbers to an end. */
function gridEnds({ middle, size, radius }: Outline, xs: number[], ys: number[]): number[] {
  // On a round bed a line is a chord, which is shorter the further it lies from the middle.
  const halfLength = (offset: number, whole: number): number =>
    radius === undefined ? whole / 2 : Math.sqrt(Math.max(radius ** 2 - offset ** 2, 0));
  const ends: number[] = [];
  for (const x of xs) {
    const half = halfLength(x - middle.x, size.y);
    ends.push(x, middle.y - half, DEPTH, x, middle.y + half, DEPTH);
  }
  for (const y of ys) {
    const half = halfLength(y - middle.y, size.x);
    ends.push(middle.x - half, y, DEPTH, middle.x + half, y, DEPTH);
  }
  return ends;
}

/** The ends of the lines round a round bed. A rectangular one has grid lines for its edges. */
function rimEnds({ middle, radius }: Outline): number[] {
  if (radius === undefined) return [];
  const ends: number[] = [];
  for (let side = 0; side < SIDES; side++) {
    for (const corner of [side, side + 1]) {
      const angle = (2 * Math.PI * corner) / SIDES;
      ends.push(middle.x + radius * Math.cos(angle), middle.y + radius * Math.sin(angle), DEPTH);
    }
  }
  return ends;
}

function lines(color: string, ends: number[]): Drawn {
  const geometry = new THREE.BufferGeometry();
  geometry.setAttribute("position", new THREE.Float32BufferAttribute(ends, 3));
  return new THREE.LineSegments(
    geometry,
    new THREE.LineBasicMaterial({ color, depthWrite: false }),
  );
}

function plate(color: string, { middle, size, radius }: Outline): Drawn {
  const geometry =
    radius === undefined
      ? new THREE.PlaneGeometry(size.x, size.y)
      : new THREE.CircleGeometry(radius, SIDES);
  geometry.translate(middle.x, middle.y, DEPTH);
  return new THREE.Mesh(geometry, new THREE.MeshBasicMaterial({ color, depthWrite: false }));
}

/** The corners of an area. One that is still being typed has none. */
function cornersOf({ corners = [] }: Partial<BedArea>): THREE.Vector2[] {
  const numbers = [corners].flat();
  if (numbers.length % 2 === 1 || !numbers.every(Number.isFinite)) return [];
  const points = Array.from({ length: numbers.length / 2 }, (_, index) =>
    new THREE.Vector2().fromArray(numbers, 2 * index),
  );
  const [a, b] = points;
  if (!a || !b || points.length > 2) return points;
  return [a, new THREE.Vector2(b.x, a.y), b, new THREE.Vector2(a.x, b.y)];
}

/**
 * An area may double back on itself or have holes, which a canvas fills by the engine's own rule.
 * So they are painted on one, and that is laid on the bed.
 */
function shading(color: string, { middle, size }: Outline, areas: Partial<BedArea>[]): Drawn {
  const canvas = document.createElement("canvas");
  canvas.width = SHADING_PIXELS;
  canvas.height = SHADING_PIXELS;
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  context.fillStyle = "white";
  for (const area of areas) {
    context.beginPath();
    for (const corner of cornersOf(area)) {
      const { x, y } = corner.sub(middle).divide(size);
      context.lineTo((0.5 + x) * SHADING_PIXELS, (0.5 - y) * SHADING_PIXELS);
    }
    context.fill();
  }
  const alphaMap = new THREE.CanvasTexture(canvas);
  const material = new THREE.MeshBasicMaterial({
    color,
    alphaMap,
    alphaTest: 0.5,
    depthWrite: false,
  });
  material.addEventListener("dispose", () => alphaMap.dispose());
  const geometry = new THREE.PlaneGeometry(size.x, size.y).translate(middle.x, middle.y, DEPTH);
  return new THREE.Mesh(geometry, material);
}

/** A bed with a grid. It is clear from below, so that the first layer can be looked at. */
export class BedView extends THREE.Group {
  readonly #drawn: Drawn[];

  constructor(
    { min, max }: THREE.Box2,
    theme: Theme,
    isRound = false,
    excluded: Partial<BedArea>[] = [],
  ) {
    super();
    const colours = COLOURS[theme];
    const middle = min.clone().lerp(max, 0.5);
    const size = max.clone().sub(min);
    const outline = { middle, size, radius: isRound ? Math.min(size.x, size.y) / 2 : undefined };
    const fineXs = multiples(FINE_MM, min.x, max.x);
    const fineYs = multiples(FINE_MM, min.y, max.y);
    const boldXs = [min.x, max.x, ...multiples(BOLD_MM, min.x, max.x)];
    const boldYs = [min.y, max.y, ...multiples(BOLD_MM, min.y, max.y)];
    this.#drawn = [
      plate(colours.plate, outline),
      ...(excluded.length > 0 ? [shading(colours.excluded, outline, excluded)] : []),
      lines(colours.fine, gridEnds(outline, fineXs, fineYs)),
      lines(colours.bold, [...gridEnds(outline, boldXs, boldYs), ...rimEnds(outline)]),
    ];
    // In this order, and before everything else.
    for (const [index, drawn] of this.#drawn.entries()) {
      drawn.renderOrder = index - this.#drawn.length;
    }
    this.add(...this.#drawn);
  }

  release(): void {
    for (const drawn of this.#drawn) {
      drawn.geometry.dispose();
      drawn.material.dispose();
    }
  }
}
