// Finds where a ray first meets a mesh, for clicking and painting on parts. It works on the
// engine's own arrays, of which three.js has no copy.

import type { PlacedModel } from "beadwork";
import * as THREE from "three";

export interface Hit {
  point: THREE.Vector3;
  distance: number;
  /** The index of the triangle. */
  triangle: number;
}

/**
 * The nearest triangle along a ray. Two planes through the ray rule out every triangle that lies to
 * one side of either, which is many times as quick as testing each, and needs no tree to be built
 * first.
 */
export function pick(
  { positions, indices, min, max }: PlacedModel,
  ray: THREE.Ray,
): Hit | undefined {
  if (!ray.intersectsBox(new THREE.Box3(new THREE.Vector3(...min), new THREE.Vector3(...max))))
    return undefined;
  const sides = sidesOf(positions, ray);
  const corner = (at: number) =>
    new THREE.Vector3().fromArray(positions, 3 * (indices[at] as number));
  let nearest: Hit | undefined;
  for (let at = 0; at < indices.length; at += 3) {
    const shared =
      (sides[indices[at] as number] as number) &
      (sides[indices[at + 1] as number] as number) &
      (sides[indices[at + 2] as number] as number);
    // All three corners lie on one side of a plane.
    if (shared !== 0) continue;
    const point = ray.intersectTriangle(
      corner(at),
      corner(at + 1),
      corner(at + 2),
      false,
      new THREE.Vector3(),
    );
    if (!point) continue;
    const distance = point.distanceTo(ray.origin);
    if (!nearest || distance < nearest.distance) nearest = { point, distance, triangle: at / 3 };
  }
  return nearest;
}

/** For each vertex, a bit for each side of each plane. */
function sidesOf(positions: Float32Array, { origin, direction }: THREE.Ray): Uint8Array {
  const turn = new THREE.Quaternion().setFromUnitVectors(new THREE.Vector3(0, 0, 1), direction);
  const u = new THREE.Vector3(1, 0, 0).applyQuaternion(turn);
  const v = new THREE.Vector3(0, 1, 0).applyQuaternion(turn);
  const sides = new Uint8Array(positions.length / 3);
  for (let vertex = 0; vertex < sides.length; vertex++) {
    const x = (positions[3 * vertex] as number) - origin.x;
    const y = (positions[3 * vertex + 1] as number) - origin.y;
    const z = (positions[3 * vertex + 2] as number) - origin.z;
    const across = x * u.x + y * u.y + z * u.z;
    const up = x * v.x + y * v.y + z * v.z;
    sides[vertex] = (across > 0 ? 1 : across < 0 ? 2 : 0) | (up > 0 ? 4 : up < 0 ? 8 : 0);
  }
  return sides;
}
