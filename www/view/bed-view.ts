import * as THREE from "three";
import type { Theme } from "../state/theme";

const COLOURS = {
  light: { plate: "#f7f8fa", fine: "#dfe3e9", bold: "#b4bcc8" },
  dark: { plate: "#232830", fine: "#303742", bold: "#4c5666" },
};
const GRID_MM = 10;
const SIDES = 120;
/** Below the first layer, so that the two do not flicker through each other. */
const DEPTH = -0.05;

/** A bed with a grid. It is clear from below, so that the first layer can be looked at. */
export class BedView extends THREE.Group {
  readonly #parts: (
    | THREE.Mesh<THREE.BufferGeometry, THREE.Material>
    | THREE.LineSegments<THREE.BufferGeometry, THREE.Material>
  )[];

  constructor({ min, max }: THREE.Box2, theme: Theme, isRound = false) {
    super();
    const { plate, fine, bold } = COLOURS[theme];
    const middle = min.clone().lerp(max, 0.5);
    const size = max.clone().sub(min);
    const radius = Math.min(size.x, size.y) / 2;
    const plane = isRound ? new THREE.CircleGeometry(radius, SIDES) : new THREE.PlaneGeometry(size.x, size.y);
    plane.translate(middle.x, middle.y, DEPTH);
    /** Half the length of a line that lies this far from the middle. */
    const half = (from: number, whole: number): number =>
      isRound ? Math.sqrt(Math.max(radius ** 2 - from ** 2, 0)) : whole / 2;
    const rim = Array.from({ length: isRound ? 2 * SIDES : 0 }, (_, end) => {
      const angle = (2 * Math.PI * Math.ceil(end / 2)) / SIDES;
      return [middle.x + radius * Math.cos(angle), middle.y + radius * Math.sin(angle), DEPTH];
    });
    const lines = (color: string, xs: number[], ys: number[], more: number[][] = []) => {
      const ends = [
        ...xs.flatMap((x) => [-1, 1].map((side) => [x, middle.y + side * half(x - middle.x, size.y), DEPTH])),
        ...ys.flatMap((y) => [-1, 1].map((side) => [middle.x + side * half(y - middle.y, size.x), y, DEPTH])),
        ...more,
      ].flat();
      const geometry = new THREE.BufferGeometry().setAttribute("position", new THREE.Float32BufferAttribute(ends, 3));
      return new THREE.LineSegments(geometry, new THREE.LineBasicMaterial({ color, depthWrite: false }));
    };
    const every = (step: number, from: number, to: number): number[] =>
      Array.from(
        { length: Math.floor(to / step) - Math.ceil(from / step) + 1 },
        (_, index) => (Math.ceil(from / step) + index) * step,
      );
    this.#parts = [
      new THREE.Mesh(plane, new THREE.MeshBasicMaterial({ color: plate, depthWrite: false })),
      lines(fine, every(GRID_MM, min.x, max.x), every(GRID_MM, min.y, max.y)),
      lines(
        bold,
        [min.x, max.x, ...every(5 * GRID_MM, min.x, max.x)],
        [min.y, max.y, ...every(5 * GRID_MM, min.y, max.y)],
        rim,
      ),
    ];
    this.#parts.forEach((part, index) => {
      part.renderOrder = index - this.#parts.length;
    });
    this.add(...this.#parts);
  }

  release(): void {
    for (const part of this.#parts) {
      part.geometry.dispose();
      part.material.dispose();
    }
  }
}
