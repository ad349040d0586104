import { crc32, inflateRawSync } from "node:zlib";

/** A box as an OBJ file. */
export function box(width, depth, height) {
  const corners = Array.from(
    { length: 8 },
    (_, bits) => `v ${bits & 1 ? width : 0} ${bits & 2 ? depth : 0} ${bits & 4 ? height : 0}`,
  );
  const faces = ["1 3 4 2", "5 6 8 7", "1 2 6 5", "3 7 8 4", "1 5 7 3", "2 4 8 6"].map(
    (face) => `f ${face}`,
  );
  return Buffer.from(`${[...corners, ...faces].join("\n")}\n`);
}

/** Several boxes in one OBJ file, each as its width, depth and height and then its lowest corner. */
export function boxes(...all) {
  const moved = ([width, depth, height, ...corner]) =>
    box(width, depth, height)
      .toString()
      .replace(
        /^v (.*)/gm,
        (_, at) =>
          `v ${at
            .split(" ")
            .map((value, axis) => Number(value) + corner[axis])
            .join(" ")}`,
      )
      .replace(/^f .*/gm, (face) => face.replace(/\d/g, (index) => index - 9));
  return Buffer.from(all.map(moved).join(""));
}

/** A roof on a thin post. */
export const TABLE = boxes([4, 4, 4, 8, 8, 0], [20, 20, 1, 0, 0, 4]);

/** Millions of moves, which is within the limits, but takes seconds and hundreds of megabytes. */
export const LARGE_JOB = {
  bytes: box(200, 200, 150),
  settings: { infill: { pattern: "gyroid", density: 10 } },
};

/** The least and greatest X and Y of the outer walls in G-code of ours. */
export function outerWallBounds(gcode) {
  const blocks = gcode.split(";TYPE:").filter((block) => block.startsWith("External perimeter"));
  const points = blocks.flatMap((block) => [...block.matchAll(/^G1 X(\S+) Y(\S+) E/gm)]);
  const [xs, ys] = [1, 2].map((group) => points.map((point) => Number(point[group])));
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}

/** The files in a zip, by their names. */
export function unzipped(zip) {
  const files = {};
  const end = zip.lastIndexOf("PK\x05\x06");
  let at = zip.readUInt32LE(end + 16);
  while (zip.readUInt32LE(at) === 0x02014b50) {
    const [name, extra, comment] = [28, 30, 32].map((field) => zip.readUInt16LE(at + field));
    const header = zip.readUInt32LE(at + 42);
    const start = header + 30 + zip.readUInt16LE(header + 26) + zip.readUInt16LE(header + 28);
    const data = zip.subarray(start, start + zip.readUInt32LE(at + 20));
    const isDeflated = zip.readUInt16LE(at + 10) === 8;
    files[zip.toString("utf8", at + 46, at + 46 + name)] = isDeflated ? inflateRawSync(data) : data;
    at += 46 + name + extra + comment;
  }
  return files;
}

/** A zip of uncompressed entries. */
export function storedZip(entries) {
  const numbers = (...pairs) =>
    Buffer.concat(
      pairs.map(([value, width]) => Buffer.from(Uint32Array.of(value).buffer, 0, width)),
    );
  let [files, directory] = [Buffer.alloc(0), Buffer.alloc(0)];
  for (const [path, data] of Object.entries(entries)) {
    const name = Buffer.from(path);
    const shared = numbers(
      [20, 2],
      [0, 4],
      [0x210000, 4],
      [crc32(data), 4],
      [data.length, 4],
      [data.length, 4],
      [name.length, 2],
      [0, 2],
    );
    directory = Buffer.concat([
      directory,
      numbers([0x02014b50, 4], [20, 2]),
      shared,
      Buffer.alloc(10),
      numbers([files.length, 4]),
      name,
    ]);
    files = Buffer.concat([files, numbers([0x04034b50, 4]), shared, name, data]);
  }
  const count = Object.keys(entries).length;
  return Buffer.concat([
    files,
    directory,
    numbers(
      [0x06054b50, 4],
      [0, 4],
      [count, 2],
      [count, 2],
      [directory.length, 4],
      [files.length, 4],
      [0, 2],
    ),
  ]);
}
