import * as THREE from "three";
import type { Theme } from "../state/theme";

const COLOURS = {
  light: { plate: "#f7f8fa", fine: "#dfe3e9", bold: "#b4bcc8" },
  dark: { plate: "#232830", fine: "#303742", bold: "#4c5666" },
};
const GRID_MM = 10;
/** Below the first layer, so that the two do not flicker through each other. */
const DEPTH = -0.05;

/** A rectangle of bed with a grid. It is clear from below, so that the first layer can be looked at. */
export class BedView extends THREE.Group {
  readonly #parts: (
    | THREE.Mesh<THREE.BufferGeometry, THREE.Material>
    | THREE.LineSegments<THREE.BufferGeometry, THREE.Material>
  )[];

  constructor({ min, max }: THREE.Box2, theme: Theme) {
    super();
    const { plate, fine, bold } = COLOURS[theme];
    const plane = new THREE.PlaneGeometry(max.x - min.x, max.y - min.y).translate(
      (min.x + max.x) / 2,
      (min.y + max.y) / 2,
      DEPTH,
    );
    const lines = (color: string, xs: number[], ys: number[]) => {
      const ends = [
        ...xs.flatMap((x) => [x, min.y, DEPTH, x, max.y, DEPTH]),
        ...ys.flatMap((y) => [min.x, y, DEPTH, max.x, y, DEPTH]),
      ];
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
