// Settings that between them take every path through the engine, on models of the corpus that are
// scaled down until a job takes a fraction of a second.

/**
 * @typedef {object} OptionJob
 * @property {string} kind
 * @property {string} name
 * @property {string[]} models names in the corpus, as is `cell`
 * @property {object} settings
 * @property {string} [output]
 * @property {string[]} [flags]
 * @property {string} [cell]
 * @property {boolean} [mayBeRefused]
 */

/** In percent, for a size of 10 to 25 mm. */
const SCALES = {
  cube: 50,
  bridge: 40,
  gear: 40,
  idler: 45,
  spot: 25,
  lettering: 50,
  "open-teapot": 25,
};

/**
 * @typedef {keyof typeof SCALES} Model
 * @typedef {Partial<OptionJob>} More
 */

/**
 * Makes jobs of one kind. Their settings go over those of `base`.
 * @param {string} kind
 * @param {object} [base]
 * @param {string} [output]
 * @returns {(name: string, model: Model, settings?: object, more?: More) => OptionJob}
 */
const jobsOf = (kind, base, output) => (name, model, settings, more) => ({
  kind,
  name,
  models: [model],
  output,
  settings: { ...base, placement: { scale: SCALES[model] }, ...settings },
  ...more,
});

const filament = jobsOf("filament options", { gcode: { thumbnails: [] } });
const deposition = jobsOf("deposition options", { machine: "generic-ded" });
const paste = jobsOf("paste options", { machine: "ceramic-delta" });
const powder = jobsOf("powder options", { machine: "generic-lpbf", layerHeight: 0.1 }, "cli");
const resin = jobsOf("resin options", { machine: "photon-s", layerHeight: 0.2 }, "photons");

const PATTERNS = `zigzag lines grid triangles honeycomb cubic gyroid lightning concentric bestAngle
  coolingLimited joined variableGap variableWidth`.split(/\s+/);
const FLAVOURS = ["marlin", "prusa", "klipper", "reprap", "makerbot"];
const SUPPORTS = ["block", "column", "tree"];

const FULL_SIZE = { scale: 100 };
const MARKS = [
  { kind: "blocker", x: 0, y: 0, z: 10, width: 14, depth: 200, height: 200 },
  { kind: "enforcer", shape: "ball", x: 0, y: 10, z: 20, width: 30 },
];
const PAUSES = [{ layer: 3 }, { layer: 7, kind: "filamentChange" }];
const ACCELERATION = {
  outerWall: 500,
  innerWall: 900,
  infill: 1500,
  topSkin: 700,
  bridge: 400,
  firstLayer: 300,
  travel: 2000,
};
const RANGES = [
  { from: 1, to: 3, layerHeight: 0.1, infill: { density: 100 }, temperature: { nozzle: 220 } },
  {
    from: 4,
    to: 6,
    lineWidth: 0.6,
    walls: { count: 4 },
    speed: { print: 25 },
    cooling: { fan: 30 },
  },
];
const THREE_MODELS = { models: ["cube", "bridge", "gear"] };
const REFUSED = { mayBeRefused: true };

const FILAMENT = [
  ...PATTERNS.map((pattern) =>
    filament(`infill ${pattern}`, "idler", { infill: { pattern, density: 25 } }),
  ),
  filament("infill angles", "cube", {
    infill: { angles: [0, 30, 75], gap: 1, stagger: 50 },
    skin: { top: 0 },
  }),
  filament("solid", "gear", {
    infill: { density: 100 },
    skin: { pattern: "concentric", monotonic: false },
  }),
  ...SUPPORTS.flatMap((style) => [
    filament(`support ${style}`, "bridge", { support: { style } }),
    filament(`support ${style} with marks`, "spot", { support: { style, marks: MARKS } }),
  ]),
  filament("support by facets", "spot", {
    support: { style: "block", detection: "facets", bedOnly: true },
  }),
  filament("support only where marked", "spot", {
    support: { style: "tree", automatic: false, marks: MARKS },
  }),
  filament("bridges", "bridge", {
    bridges: { speed: 18, flow: 85, fan: 70 },
    cooling: { fan: 40 },
  }),
  filament("raft", "bridge", { adhesion: { style: "raft" }, support: { style: "column" } }),
  filament("brim", "gear", {
    adhesion: { style: "brim" },
    firstLayerLineWidth: 0.6,
    firstLayerHeight: 0.3,
  }),
  filament("vase", "cube", { walls: { vase: true }, adhesion: { style: "none" } }),
  filament("ironing", "lettering", { skin: { ironing: true } }),
  filament("adaptive layers", "spot", { slicing: { adaptive: true } }),
  filament("height ranges", "cube", { ranges: RANGES }),
  filament("seam nearest", "gear", { walls: { seam: "nearest", order: "outsideIn", count: 3 } }),
  filament("seam rear", "gear", {
    walls: { seam: "rear", xyCompensation: -0.1, firstLayerCompensation: 0.2 },
  }),
  filament("seam random", "gear", {
    walls: { seam: "random" },
    retraction: { zHop: 0.4 },
    material: "TPU",
  }),
  filament("method sweep", "open-teapot", { slicing: { method: "sweep" } }),
  filament("method grid", "bridge", {
    slicing: { method: "grid", gridStep: 0.1 },
    support: { style: "block" },
  }),
  filament("open mesh", "open-teapot"),
  filament("insertion order", "lettering", {
    travel: { order: "insertion", stayInside: false, wipe: 0 },
  }),
  filament("arcs", "idler", { gcode: { arcs: true, thumbnails: [] } }),
  filament("thumbnails", "gear", {
    gcode: { thumbnails: [{ width: 48, height: 32 }, { format: "qoi" }] },
  }),
  filament("own start code", "cube", {
    gcode: {
      start:
        "M140 S{temperature.firstLayerBed}\nG28\nM109 S{temperature.firstLayerNozzle}\nG1 X5 Y5 Z1 F3000",
      end: "M117 {layers} {{done}}",
      prime: false,
      progress: false,
      labels: false,
    },
  }),
  filament("round bed", "cube", {
    machine: "flsun-qqs-pro",
    placement: { scale: 40, rotateX: 30, mirrorY: true },
  }),
  filament("check", "bridge", {}, { flags: ["--check"] }),
  ...FLAVOURS.map((flavour) => {
    const gcode = {
      flavour,
      pauses: flavour === "makerbot" ? [] : PAUSES,
      arcs: flavour === "klipper",
    };
    const settings = { gcode, acceleration: ACCELERATION, placement: { scale: 25 } };
    return filament(`flavour ${flavour}, with pauses`, "cube", settings, THREE_MODELS);
  }),
  filament(
    "parts with their own settings",
    "bridge",
    {
      adhesion: { style: "brim" },
      gcode: { pauses: PAUSES },
      parts: [
        { layerHeight: 0.1, walls: { count: 3 }, speed: { print: 30 } },
        { layerHeight: 0.3, support: { style: "tree" }, lineWidth: 0.5 },
        { ranges: RANGES, infill: { pattern: "gyroid" } },
      ],
    },
    THREE_MODELS,
  ),
  filament(
    "copies on a raft",
    "cube",
    { adhesion: { style: "raft" } },
    { flags: ["--copies", "3"] },
  ),
  filament("tiny", "cube", { placement: { scale: 0.1 } }, REFUSED),
  filament("too large", "cube", { placement: { scale: 2000 } }, REFUSED),
  filament("misspelt key", "cube", { infill: { densty: 5 } }, REFUSED),
  filament("out of range", "cube", { layerHeight: 90 }, REFUSED),
  filament("unknown placeholder", "cube", { gcode: { start: "G28 {layerHeigth}" } }, REFUSED),
  filament("pause above the top", "cube", { gcode: { pauses: [{ layer: 900 }] } }, REFUSED),
];

const OTHER_PROCESSES = [
  resin("small photons", "gear"),
  resin("small sl1", "gear", { machine: "prusa-sl1" }, { output: "sl1" }),
  resin("small goo", "gear", { machine: "elegoo-mars-4" }, { output: "goo" }),
  resin("resin supports", "spot", {
    support: { style: "tree", marks: MARKS },
    resin: { antialias: false },
  }),
  resin("hollow", "cube", { resin: { hollow: { enabled: true } } }),
  ...["cubic", "diagonal", "octet", "gyroid"].map((shape) =>
    resin(`cells ${shape}`, "cube", { resin: { cells: { shape, size: 4 } } }),
  ),
  resin(
    "cells from a mesh",
    "cube",
    { resin: { cells: { shape: "mesh", size: 4, operation: "subtract" } } },
    { cell: "gear" },
  ),
  resin("several resin parts", "bridge", { placement: { scale: 25 } }, THREE_MODELS),
  powder("small powder", "idler"),
  powder("powder raster, binary", "gear", { powder: { pattern: "raster", format: "binary" } }),
  powder("powder concentric", "gear", { powder: { pattern: "concentric" } }),
  powder("powder supports", "bridge", {
    support: { style: "block" },
    powder: { baseHeight: 1, islandOrder: "rows" },
  }),
  powder("several powder parts", "bridge", { placement: { scale: 25 } }, THREE_MODELS),
  deposition("small deposition", "idler", { placement: FULL_SIZE }),
  deposition("deposition concentric", "gear", {
    placement: FULL_SIZE,
    deposition: { pattern: "concentric", lift: 2 },
  }),
  deposition(
    "deposition chessboard",
    "cube",
    { placement: FULL_SIZE, deposition: { pattern: "chessboard" } },
    THREE_MODELS,
  ),
  paste("small paste", "idler", { placement: { scale: 200 } }),
  paste(
    "paste by auger",
    "cube",
    { placement: FULL_SIZE, paste: { feed: "auger", suckBack: 1 } },
    THREE_MODELS,
  ),
  paste("paste vase", "cube", { placement: { scale: 200 }, walls: { vase: true } }),
];

/** @type {OptionJob[]} */
export const OPTIONS = [...FILAMENT, ...OTHER_PROCESSES];

const SLEEVE = { diameter: 20, length: 24, thickness: 3 };

/** @type {{ name: string, settings: object, relief?: string, isLarge?: boolean }[]} */
export const SLEEVES = [
  { name: "plain sleeve", settings: { ...SLEEVE, length: 8, thickness: 1.6 } },
  {
    name: "sleeve in degrees",
    settings: { ...SLEEVE, machine: "sleeve-reprap", length: 8, closedEnds: false },
  },
  {
    name: "zones",
    settings: { ...SLEEVE, skinAngles: [30, 90], zones: [{ density: 60, angles: [90, 20] }] },
  },
  { name: "ducts", settings: { ...SLEEVE, ducts: { axial: 3, circumferential: 2, radial: 4 } } },
  {
    name: "ducts fed by the mandrel",
    settings: { ...SLEEVE, ducts: { axial: 2, circumferential: 1, radial: 3, inlet: "mandrel" } },
  },
  {
    name: "relief",
    settings: { ...SLEEVE, relief: { scale: 30, rotate: 20 } },
    relief: "lettering",
  },
  { name: "the default sleeve", settings: {}, isLarge: true },
  {
    name: "large, with ducts",
    settings: { length: 200, thickness: 5, ducts: { axial: 8, circumferential: 4, radial: 16 } },
    isLarge: true,
  },
];
