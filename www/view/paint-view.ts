// Draws the supports and seams that a project's author painted, as coloured triangles on the part.

import type { ListedVolume } from "beadwork";
import * as THREE from "three";
import { MARK_COLOURS } from "./marks-view";

const COLOURS: Record<keyof ListedVolume["paint"], THREE.Color> = {
  supportBlocker: MARK_COLOURS.support.blocker,
  supportEnforcer: MARK_COLOURS.support.enforcer,
  seamBlocker: MARK_COLOURS.seam.blocker,
  seamEnforcer: MARK_COLOURS.seam.enforcer,
};

/** `matrix` takes the coordinates of the part's file to those of its mesh. */
export class PaintView extends THREE.Group {
  readonly #patches: THREE.Mesh<THREE.BufferGeometry, THREE.Material>[] = [];

  constructor(volumes: ListedVolume[], matrix: number[]) {
    super();
    this.matrixAutoUpdate = false;
    this.matrix.fromArray(matrix);
    for (const [kind, corners] of volumes.flatMap(({ paint }) => Object.entries(paint))) {
      if (corners.length === 0) continue;
      const geometry = new THREE.BufferGeometry();
      geometry.setAttribute("position", new THREE.BufferAttribute(corners, 3));
      const material = new THREE.MeshBasicMaterial({
        color: COLOURS[kind as keyof typeof COLOURS],
        // The part's shading shows through.
        transparent: true,
        opacity: 0.7,
        depthWrite: false,
        // The paint lies in the part's faces, and would flicker without an offset.
        polygonOffset: true,
        polygonOffsetFactor: -1,
        polygonOffsetUnits: -2,
        // A mirror leaves the order of a painted triangle's corners as it was.
        side: THREE.DoubleSide,
      });
      const patch = new THREE.Mesh(geometry, material);
      this.#patches.push(patch);
      this.add(patch);
    }
  }

  release(): void {
    this.removeFromParent();
    for (const { geometry, material } of this.#patches) {
      geometry.dispose();
      material.dispose();
    }
  }
}
