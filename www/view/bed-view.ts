// The print bed: a plate with a grid, rectangular or round, in the colours of the theme.
// It writes no depth and is drawn first, so that it never hides the print.

import * as THREE from "three";
import type { Theme } from "../state/theme";

const COLOURS = {
  light: { plate: "#f7f8fa", fine: "#dfe3e9", bold: "#b4bcc8" },
  dark: { plate: "#232830", fine: "#303742", bold: "#4c5666" },
};
/** Between the fine lines of the grid, and between the bold ones. */
const FINE_MM = 10;
const BOLD_MM = 50;
/** Of the polygon that stands for a round bed. */
const SIDES = 120;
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

/** A bed with a grid. It is clear from below, so that the first layer can be looked at. */
export class BedView extends THREE.Group {
  readonly #drawn: Drawn[];

  constructor({ min, max }: THREE.Box2, theme: Theme, isRound = false) {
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
