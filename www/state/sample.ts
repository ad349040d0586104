// The built-in sample: a twisted pot, which has walls, skins and infill to look at and needs no
// support. It is made as rings of vertices, joined by quads and capped at both ends.

/** Vertices in a ring. */
const SIDES = 96;
const LOBES = 6;
/** This, the floor and the wall are in mm. */
const HEIGHT = 36;
const FLOOR = 3;
const WALL = 4;
/** Bands of quads up the outside, and down the inside. */
const STEPS = 24;

/** The sample as an OBJ file. */
export function samplePot(): File {
  const heights = (from: number): number[] =>
    Array.from({ length: STEPS + 1 }, (_, step) => from + ((HEIGHT - from) * step) / STEPS);
  // Rings run up the outside and down the inside.
  const rings = [
    ...heights(0).map((z) => ring(z, 0)),
    ...heights(FLOOR)
      .map((z) => ring(z, WALL))
      .reverse(),
  ];
  // OBJ counts vertices from 1.
  const vertex = (level: number, side: number): number => level * SIDES + (side % SIDES) + 1;
  const around = (level: number): number[] =>
    Array.from({ length: SIDES }, (_, side) => vertex(level, side));

  // The underside and the inner floor, and then the walls.
  const faces = [around(0).reverse(), around(rings.length - 1)];
  for (let level = 0; level + 1 < rings.length; level++) {
    for (let side = 0; side < SIDES; side++) {
      faces.push([
        vertex(level, side),
        vertex(level, side + 1),
        vertex(level + 1, side + 1),
        vertex(level + 1, side),
      ]);
    }
  }
  const lines = [...rings.flat(), ...faces.map((face) => `f ${face.join(" ")}`)];
  return new File([`${lines.join("\n")}\n`], "Twisted pot.obj");
}

/** The OBJ lines of a lobed ring at one height, `inset` mm inside the pot's outer surface. */
function ring(z: number, inset: number): string[] {
  const rise = z / HEIGHT;
  return Array.from({ length: SIDES }, (_, side) => {
    const angle = (2 * Math.PI * side) / SIDES;
    const radius = (17 + 6 * Math.sin(2.3 * rise)) * (1 + 0.09 * Math.cos(LOBES * angle)) - inset;
    const turned = angle + 0.8 * rise;
    const point = [radius * Math.cos(turned), radius * Math.sin(turned), z];
    return `v ${point.map((value) => value.toFixed(4)).join(" ")}`;
  });
}
