// The programs that are compared with. They are installed outside the project, and are no part of it.

import { existsSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { ask, cache, run, runNpm, stop } from "../scripts/lib/shell.mjs";
import { timeProgram } from "./programs.mjs";

/** @satisfies {import("beadwork").Settings} */
export const SETTINGS = {
  layerHeight: 0.2,
  firstLayerHeight: 0.2,
  lineWidth: 0.45,
  walls: { count: 2 },
  skin: { top: 4, bottom: 4 },
  infill: { pattern: "zigzag", density: 20 },
  adhesion: { style: "none" },
  speed: { print: 60, outerWall: 40, firstLayer: 20, travel: 150 },
  cooling: { minLayerTime: 0 },
  retraction: { length: 1, speed: 40 },
};

/** @type {(name: string, version: string) => string} */
const folderOf = (name, version) => join(cache, "peers", `${name}-${version}`);

/**
 * @param {string} name
 * @param {string} version
 * @returns {any} the package's exports
 */
function npmPeer(name, version) {
  const folder = folderOf(name, version);
  if (!existsSync(join(folder, "node_modules", name)))
    runNpm(["install", "--silent", "--prefix", folder, `${name}@${version}`]);
  return createRequire(join(folder, "index.js"))(name);
}

/**
 * The settings that decide how much work a slice is, in CuraEngine's words. It derives none from another.
 * @type {[string | number, string[]][]}
 */
const CURA_SETTINGS = [
  [SETTINGS.layerHeight, ["layer_height", "layer_height_0", "infill_sparse_thickness"]],
  [
    SETTINGS.lineWidth,
    [
      "line_width",
      "wall_line_width_0",
      "wall_line_width_x",
      "skin_line_width",
      "infill_line_width",
    ],
  ],
  [SETTINGS.walls.count, ["wall_line_count"]],
  [SETTINGS.skin.top, ["top_layers"]],
  [SETTINGS.skin.bottom, ["bottom_layers", "initial_bottom_layers"]],
  [SETTINGS.infill.pattern, ["infill_pattern"]],
  [(SETTINGS.lineWidth * 100) / SETTINGS.infill.density, ["infill_line_distance"]],
  [SETTINGS.adhesion.style, ["adhesion_type"]],
  [SETTINGS.cooling.minLayerTime, ["cool_min_layer_time"]],
  // CuraEngine 4.13 asks for these, and the definitions are older.
  [0, ["machine_extruders_share_nozzle", "roofing_monotonic", "skin_monotonic"]],
];
const CURA_DEFINITIONS = /** @type {const} */ (["cura-wasm-definitions", "1.5.1"]);

const PRUSA_SETTINGS = {
  "bed-shape": "0x0,220x0,220x220,0x220",
  center: "110,110",
  "layer-height": SETTINGS.layerHeight,
  "first-layer-height": SETTINGS.firstLayerHeight,
  "extrusion-width": SETTINGS.lineWidth,
  perimeters: SETTINGS.walls.count,
  "top-solid-layers": SETTINGS.skin.top,
  "bottom-solid-layers": SETTINGS.skin.bottom,
  "fill-pattern": "rectilinear",
  "fill-density": `${SETTINGS.infill.density}%`,
  skirts: 0,
  "slowdown-below-layer-time": SETTINGS.cooling.minLayerTime,
};

/** @type {(program: string, args: string[], output: string) => import("./programs.mjs").Contender | undefined} */
function nativePeer(program, args, output) {
  if (ask("sh", ["-c", `command -v ${program}`]) === undefined) {
    console.log(`${program} is not on the PATH, and is left out.`);
    return undefined;
  }
  return async () => {
    writeFileSync(output, "");
    const result = await timeProgram(program, args);
    return statSync(output).size > 0 ? result : stop(`${program} wrote no G-code.`);
  };
}

/**
 * @param {string} model
 * @param {string} output
 */
export function curaEngine(model, output) {
  npmPeer(...CURA_DEFINITIONS);
  const definitions = join(
    folderOf(...CURA_DEFINITIONS),
    "node_modules",
    CURA_DEFINITIONS[0],
    "src/definitions",
  );
  const flags = CURA_SETTINGS.flatMap(([value, keys]) =>
    keys.flatMap((key) => ["-s", `${key}=${value}`]),
  );
  const printer = ["-j", join(definitions, "creality_ender3.def.json")];
  return nativePeer(
    "CuraEngine",
    ["slice", ...printer, ...flags, "-e0", ...flags, "-l", model, "-o", output],
    output,
  );
}

/**
 * @param {string} model
 * @param {string} output
 * @param {{ supports?: boolean }} [options]
 */
export function prusaSlicer(model, output, { supports = false } = {}) {
  const flags = Object.entries(PRUSA_SETTINGS).map(([key, value]) => `--${key}=${value}`);
  if (supports)
    flags.push(
      "--support-material",
      "--support-material-style=snug",
      "--support-material-threshold=40",
    );
  return nativePeer("prusa-slicer", ["-g", ...flags, "-o", output, model], output);
}

/**
 * @param {Uint8Array} stl
 * @returns {() => Promise<void>} one slice, from bytes to bytes
 */
export function curaWasm(stl) {
  const { CuraWASM } = npmPeer("cura-wasm", "1.5.2");
  const definition = npmPeer(...CURA_DEFINITIONS).resolveDefinition("creality_ender3");
  const global = CURA_SETTINGS.flatMap(([value, keys]) => keys.map((key) => ({ key, value })));
  const overrides = [...global, ...global.map((setting) => ({ ...setting, scope: "e0" }))];
  return async () => {
    const slicer = new CuraWASM({ definition, overrides });
    const { gcode } = await slicer.slice(Uint8Array.from(stl).buffer, "stl");
    await slicer.destroy();
    if (gcode.byteLength === 0) throw new Error("cura-wasm wrote no G-code.");
  };
}

/**
 * @param {Uint8Array} gcode
 * @returns {() => void} one parse, from text that is already decoded
 */
export function gcodePreview(gcode) {
  const { WebGLPreview } = npmPeer("gcode-preview", "2.18.0");
  const text = new TextDecoder().decode(gcode);
  return () => {
    // The parser is not exported, and a whole preview needs a canvas. `clear` gives any object a new parser.
    const holder = /** @type {any} */ ({ minLayerThreshold: 0.05, resetState() {} });
    WebGLPreview.prototype.clear.call(holder);
    holder.parser.parseGCode(text);
  };
}

/**
 * MeshLab's screened Poisson reconstruction at depth 8 on one thread, with the normals that it needs.
 * @param {Uint8Array} points an ASC file
 * @returns {number}
 */
export function poissonSeconds(points) {
  const folder = join(cache, "peers", "pymeshlab");
  const python = join(folder, "bin", "python");
  if (ask(python, ["-c", "import pymeshlab"]) === undefined) {
    run("python3", ["-m", "venv", folder]);
    run(python, ["-m", "pip", "install", "--quiet", "pymeshlab"]);
  }
  writeFileSync(join(folder, "points.asc"), points);
  const printed = ask(python, ["benches/poisson.py", join(folder, "points.asc")]);
  return Number(
    (printed ?? stop("MeshLab did not run. On Debian it needs libopengl0 and libgl1."))
      .split("\n")
      .at(-1),
  );
}
