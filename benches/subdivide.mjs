// The same shape in more triangles.

/** @typedef {number[]} Corner */

const [HEADER, RECORD] = [84, 50];

/**
 * Cuts each triangle of a binary STL into 10 on average, or into 16.
 * @param {Buffer} stl
 * @param {10 | 16} times
 */
export function subdivided(stl, times) {
  const [count, steps] = [stl.readUInt32LE(80), Math.floor(Math.sqrt(times))];
  const file = Buffer.alloc(HEADER + RECORD * (count * times + 2));
  let written = 0;
  /** @type {(...corners: Corner[]) => void} */
  const write = (...corners) => {
    const start = HEADER + RECORD * written++ + 12;
    for (const [index, value] of corners.flat().entries())
      file.writeFloatLE(value, start + 4 * index);
  };
  for (let triangle = 0; triangle < count; triangle++) {
    /** @type {(corner: number, axis: number) => number} */
    const old = (corner, axis) =>
      stl.readFloatLE(HEADER + RECORD * triangle + 12 * (corner + 1) + 4 * axis);
    /** @type {(u: number, v: number) => Corner} */
    const at = (u, v) =>
      [0, 1, 2].map(
        (axis) => (old(0, axis) * (steps - u - v) + old(1, axis) * u + old(2, axis) * v) / steps,
      );
    for (let u = 0; u < steps; u++) {
      for (let v = 0; u + v < steps; v++) {
        const [a, b, c] = [at(u, v), at(u + 1, v), at(u, v + 1)];
        if (times === 10 && u + v === 0 && triangle % 2 === 0) {
          const middle = at(1 / 3, 1 / 3);
          write(a, b, middle);
          write(b, c, middle);
          write(c, a, middle);
        } else write(a, b, c);
        if (u + v + 1 < steps) write(b, at(u + 1, v + 1), c);
      }
    }
  }
  file.writeUInt32LE(written, 80);
  return file.subarray(0, HEADER + RECORD * written);
}
