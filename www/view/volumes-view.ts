// Draws the volumes of a part that are not solid, see-through and in the colour of their kind, and
// a frame round the chosen one. Each is drawn twice, so that it is faint where the part hides it.

import type { ListedVolume } from "beadwork";
import * as THREE from "three";
import { VOLUME_COLOURS } from "../state/volumes";

/** Finding the edges of a larger mesh would hold up the page. */
const MOST_EDGED_TRIANGLES = 20_000;
const EDGE_DEGREES = 30;
const FRAME_COLOUR = "#ffd400";

type Drawn = THREE.Object3D & { geometry: THREE.BufferGeometry; material: THREE.Material };

function boxOf({ mesh: { min, max } }: ListedVolume): THREE.Box3 {
  return new THREE.Box3(new THREE.Vector3(...min), new THREE.Vector3(...max));
}

function drawingsOf({ entry, mesh }: ListedVolume, isChosen: boolean): Drawn[] {
  const color = VOLUME_COLOURS[entry.kind ?? "solid"];
  const geometry = new THREE.BufferGeometry();
  geometry.setAttribute("position", new THREE.BufferAttribute(mesh.positions, 3));
  geometry.setIndex(new THREE.BufferAttribute(mesh.indices, 1));
  const seeThrough = { color, transparent: true, depthWrite: false };
  const drawings: Drawn[] = [true, false].map((depthTest) => {
    const opacity = (depthTest ? 0.3 : 0.18) * (isChosen ? 1.5 : 1);
    // The offset keeps a face that lies in one of the part's from flickering.
    const offset = { polygonOffset: true, polygonOffsetFactor: -1, polygonOffsetUnits: -1 };
    const material = new THREE.MeshBasicMaterial({ ...seeThrough, ...offset, opacity, depthTest });
    return new THREE.Mesh(geometry, material);
  });
  if (mesh.indices.length / 3 <= MOST_EDGED_TRIANGLES) {
    const material = new THREE.LineBasicMaterial({ ...seeThrough, opacity: 0.7, depthTest: false });
    drawings.push(
      new THREE.LineSegments(new THREE.EdgesGeometry(geometry, EDGE_DEGREES), material),
    );
  }
  return drawings;
}

function frameRound(box: THREE.Box3): Drawn {
  const solid = new THREE.BoxGeometry(
    ...box.getSize(new THREE.Vector3()).multiplyScalar(1.02).toArray(),
  );
  const frame = new THREE.LineSegments(
    new THREE.EdgesGeometry(solid),
    new THREE.LineBasicMaterial({ color: FRAME_COLOUR, transparent: true, depthTest: false }),
  );
  box.getCenter(frame.position);
  frame.renderOrder = 1;
  return frame;
}

/** `matrix` takes the coordinates of the part's file to those of its mesh. */
export class VolumesView extends THREE.Group {
  /** Holds what is drawn for the chosen volume, so that it can be dragged. */
  readonly chosen = new THREE.Group();
  readonly #chosenBox?: THREE.Box3;
  readonly #drawings: Drawn[] = [];

  constructor(volumes: ListedVolume[], chosenIndex: number | undefined, matrix: number[]) {
    super();
    this.matrixAutoUpdate = false;
    this.matrix.fromArray(matrix);
    this.add(this.chosen);
    for (const [index, volume] of volumes.entries()) {
      const isChosen = index === chosenIndex;
      const drawings = volume.entry.kind === "solid" ? [] : drawingsOf(volume, isChosen);
      if (isChosen) {
        this.#chosenBox = boxOf(volume);
        drawings.push(frameRound(this.#chosenBox));
      }
      for (const drawing of drawings) (isChosen ? this.chosen : this).add(drawing);
      this.#drawings.push(...drawings);
    }
  }

  /** Where a ray meets the chosen volume's frame. Both are in the coordinates of the bed. */
  hitChosen(ray: THREE.Ray): THREE.Vector3 | undefined {
    const inFile = ray.clone().applyMatrix4(this.matrixWorld.clone().invert());
    const point = this.#chosenBox && inFile.intersectBox(this.#chosenBox, new THREE.Vector3());
    return point?.applyMatrix4(this.matrixWorld);
  }

  release(): void {
    this.removeFromParent();
    for (const { geometry, material } of this.#drawings) {
      geometry.dispose();
      material.dispose();
    }
  }
}
