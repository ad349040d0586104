// Draws a part's blockers and enforcers, of support or of the seam, as see-through balls and boxes,
// with one instanced mesh for each of the two shapes.

import type { Mark } from "beadwork";
import * as THREE from "three";
import { MARK_SIZE, type MarkPurpose } from "../state/brush";

export const MARK_COLOURS = {
  support: { blocker: new THREE.Color("#e5304f"), enforcer: new THREE.Color("#1f7ff0") },
  seam: { blocker: new THREE.Color("#8a2be2"), enforcer: new THREE.Color("#00a35c") },
};

/** Takes a ball or a box of size 1 to a mark's size and place in its part's file. */
function matrixOf({ shape, x = 0, y = 0, z = 0, width = MARK_SIZE, ...box }: Mark): THREE.Matrix4 {
  const depth = shape === "ball" ? width : (box.depth ?? MARK_SIZE);
  const height = shape === "ball" ? width : (box.height ?? MARK_SIZE);
  return new THREE.Matrix4().makeScale(width, depth, height).setPosition(x, y, z);
}

/** `matrix` takes the coordinates of the part's file to those of its mesh. */
export class MarksView extends THREE.Group {
  readonly #batches: THREE.InstancedMesh<THREE.BufferGeometry, THREE.Material>[] = [];

  constructor(marks: Mark[], purpose: MarkPurpose, matrix: number[]) {
    super();
    const toMesh = new THREE.Matrix4().fromArray(matrix);
    for (const isBall of [true, false]) {
      const alike = marks.filter((mark) => (mark.shape === "ball") === isBall);
      if (alike.length === 0) continue;
      const batch = new THREE.InstancedMesh(
        isBall ? new THREE.IcosahedronGeometry(0.5, 2) : new THREE.BoxGeometry(),
        // Two sides, because a mirrored part turns its marks inside out.
        new THREE.MeshBasicMaterial({
          transparent: true,
          opacity: isBall ? 0.3 : 0.25,
          depthWrite: false,
          // A box may lie wholly inside its part.
          depthTest: isBall,
          side: THREE.DoubleSide,
        }),
        alike.length,
      );
      for (const [index, mark] of alike.entries()) {
        batch.setMatrixAt(index, matrixOf(mark).premultiply(toMesh));
        batch.setColorAt(index, MARK_COLOURS[purpose][mark.kind ?? "blocker"]);
      }
      this.#batches.push(batch);
      this.add(batch);
    }
  }

  release(): void {
    this.removeFromParent();
    for (const batch of this.#batches) {
      batch.geometry.dispose();
      batch.material.dispose();
      batch.dispose();
    }
  }
}
