// Shows what PrusaSlicer gets from a saved project. It opens one with objects, volumes and paint,
// saves it in its own form and slices it. Each line of the result is a fact that must hold.
//
//     node benches/saved-project.mjs        needs `prusa-slicer` on the PATH, and a built package

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import init, { decodeGcode, listVolumes, openProject, saveProject } from "beadwork";

await init();

/** A tetrahedron stands in for a model: every part here is made of plain shapes. */
const SEED = Buffer.from(
  "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 1 4 3\n",
);

/** @type {import("beadwork").PartSettings} A 20 mm block, 10 mm high, with a 10 mm square hole. */
const frame = {
  placement: { x: -25 },
  volumes: [
    { shape: "box", sizeX: 20, sizeY: 20, z: 5 },
    { shape: "box", kind: "negative", sizeZ: 30 },
    { shape: "box", kind: "modifier", x: 10, z: 5, walls: { count: 4 } },
    { shape: "ball", kind: "supportBlocker" },
    { shape: "cylinder", kind: "supportEnforcer" },
  ],
  walls: { seamMarks: [{ kind: "enforcer", x: 3, y: -10, z: 5, width: 2, depth: 2, height: 12 }] },
};

/** @type {import("beadwork").PartSettings} A roof on a leg, with support painted under its right. */
const mushroom = {
  placement: { x: 25 },
  volumes: [
    { shape: "box", sizeX: 4, sizeY: 4, z: 5 },
    { shape: "box", sizeX: 24, sizeZ: 2, z: 11 },
  ],
  support: { marks: [{ kind: "enforcer", shape: "ball", x: 8, z: 10, width: 6 }] },
};

const folder = mkdtempSync(join(tmpdir(), "beadwork-"));
const ours = join(folder, "ours.3mf");
const models = ["frame", "mushroom"].map((name) => ({ bytes: SEED, name }));
writeFileSync(ours, saveProject(models, { parts: [frame, mushroom] }));

/** @type {(name: string, flags: string[]) => Buffer} */
const prusaSlicer = (name, flags) => {
  const output = join(folder, name);
  execFileSync("prusa-slicer", [ours, "--dont-arrange", ...flags, "-o", output], {
    stdio: "ignore",
  });
  return readFileSync(output);
};
const theirs = openProject(prusaSlicer("theirs.3mf", ["--export-3mf"]));
const solid = ["--fill-density", "100%", "--fill-pattern", "rectilinear", "--skirts", "0"];
const painted = [
  "--support-material",
  "--no-support-material-auto",
  "--support-material-style",
  "snug",
];
const { toolpath } = decodeGcode(prusaSlicer("theirs.gcode", ["-g", ...solid, ...painted]));
rmSync(folder, { recursive: true });

// The bed's centre is at 110, so the frame's is at 85 and the mushroom's at 135.
const beads = [...toolpath.widths.keys()].filter((move) => toolpath.widths[move]);
/** @type {(move: number, axis: number) => number} */
const at = (move, axis) => toolpath.positions[3 * move + axis] ?? Number.NaN;
/** @type {(move: number) => string} */
const role = (move) => toolpath.roleNames[toolpath.roles[move] ?? 0] ?? "";
const ofFrame = beads.filter((move) => at(move, 0) < 110);
const filamentArea = (Math.PI / 4) * 1.75 ** 2;
const plastic =
  ofFrame.reduce((sum, move) => sum + (toolpath.filament[move] ?? 0), 0) * filamentArea;
const support = beads.filter((move) => role(move).startsWith("support"));
const wallStarts = ofFrame.filter(
  (move) => role(move) === "outerWall" && !toolpath.widths[move - 1] && at(move - 1, 1) < 101,
);
const seams = wallStarts.filter((move) => Math.abs(at(move - 1, 0) - 88) < 1.5);
const kinds = listVolumes(theirs.models[0] ?? SEED).map(({ entry }) => entry.kind);

const facts = [
  [`objects: ${theirs.models.map(({ name }) => name)}`, theirs.models.length === 2],
  [`volumes: ${kinds}`, `${kinds}` === `${frame.volumes?.map(({ kind }) => kind ?? "solid")}`],
  [`the frame takes ${plastic.toFixed(0)} of 3000 mm³`, Math.abs(plastic / 3000 - 1) < 0.05],
  [
    `${support.length} beads of support, all on the painted side`,
    support.length > 0 && support.every((move) => at(move, 0) > 137),
  ],
  [`${seams.length} seams on the painted line`, seams.length >= 30],
];
for (const [fact, holds] of facts) console.log(holds ? "ok    " : "WRONG ", fact);
if (facts.some(([, holds]) => !holds)) process.exitCode = 1;
