/** A box as an OBJ file. */
export function box(width, depth, height) {
  const corners = Array.from(
    { length: 8 },
    (_, bits) => `v ${bits & 1 ? width : 0} ${bits & 2 ? depth : 0} ${bits & 4 ? height : 0}`,
  );
  const faces = ["1 3 4 2", "5 6 8 7", "1 2 6 5", "3 7 8 4", "1 5 7 3", "2 4 8 6"].map((face) => `f ${face}`);
  return Buffer.from(`${[...corners, ...faces].join("\n")}\n`);
}

/** The least and greatest X and Y of the outer walls in G-code of ours. */
export function outerWallBounds(gcode) {
  const blocks = gcode.split(";TYPE:").filter((block) => block.startsWith("External perimeter"));
  const points = blocks.flatMap((block) => [...block.matchAll(/^G1 X(\S+) Y(\S+) E/gm)]);
  const [xs, ys] = [1, 2].map((group) => points.map((point) => Number(point[group])));
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}
