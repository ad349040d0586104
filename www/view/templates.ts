// The small shapes that are drawn once for every move. They hold no coordinates: the vertex shaders
// place them. `position` is (0 at the start or 1 at the end, unused, move in the batch).

import { BufferAttribute, InstancedBufferGeometry } from "three";

/**
 * Moves in one instance. GPUs, and software renderers even more, are slow with very small
 * instances.
 */
export const BATCH = 256;

interface Shape {
  /** For each vertex, the end of the move that it is at. */
  ends: number[];
  /** For each vertex, its place in the cross-section. */
  corners?: number[][];
  triangles?: number[];
}

/** `BATCH` copies of a shape, as one geometry. */
function batched({ ends, corners, triangles }: Shape): InstancedBufferGeometry {
  const each = (values: (move: number) => number[]): number[] =>
    Array.from({ length: BATCH }, (_, move) => values(move)).flat();
  const geometry = new InstancedBufferGeometry();
  geometry.setAttribute(
    "position",
    new BufferAttribute(new Float32Array(each((move) => ends.flatMap((end) => [end, 0, move]))), 3),
  );
  if (corners)
    geometry.setAttribute(
      "corner",
      new BufferAttribute(new Float32Array(each(() => corners.flat())), 3),
    );
  if (triangles)
    geometry.setIndex(each((move) => triangles.map((vertex) => vertex + move * ends.length)));
  return geometry;
}

/**
 * A tube of this cross-section, with a point at each end that fills the joint with the next bead.
 */
function tube(section: [number, number][]): InstancedBufferGeometry {
  const sides = section.length;
  const ring = section.map((corner) => [...corner, 0]);
  const triangles = section.flatMap((_, side) => {
    const a = side;
    const b = (side + 1) % sides;
    // Two triangles for the side, and one for the point at each end.
    return [
      a,
      b,
      sides + a,
      b,
      sides + b,
      sides + a,
      2 * sides,
      b,
      a,
      2 * sides + 1,
      sides + a,
      sides + b,
    ];
  });
  const ends = [...ring.map(() => 0), ...ring.map(() => 1), 0, 1];
  return batched({ ends, corners: [...ring, ...ring, [0, 0, -1], [0, 0, 1]], triangles });
}

// biome-ignore format: one cross-section to a line
export const fineBead = (): InstancedBufferGeometry =>
  tube([[1, 0], [1, 1], [-1, 1], [-1, 0], [-1, -1], [1, -1]]);
// biome-ignore format: one cross-section to a line
export const coarseBead = (): InstancedBufferGeometry => tube([[1, 0], [0, 1], [-1, 0], [0, -1]]);
export const ribbon = (): InstancedBufferGeometry =>
  batched({
    ends: [0, 0, 1, 1],
    corners: [1, -1, 1, -1].map((edge) => [edge, 0, 0]),
    triangles: [0, 2, 1, 1, 2, 3],
  });
export const line = (): InstancedBufferGeometry => batched({ ends: [0, 1] });
export const dot = (): InstancedBufferGeometry => batched({ ends: [1] });
