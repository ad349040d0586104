// What the beads are coloured by. A toolpath and a mode go in; a value for each move and a palette
// come out, which the 3D view and the legend share.

import type { Role, Toolpath } from "beadwork";

/** The name and colour of each role, in the legend and the view. */
export const ROLES: Record<Role, { label: string; colour: string }> = {
  outerWall: { label: "Outer wall", colour: "#f97f2a" },
  innerWall: { label: "Inner wall", colour: "#f7cd46" },
  overhangWall: { label: "Overhang wall", colour: "#3757e8" },
  gapFill: { label: "Gap fill", colour: "#e9e4d8" },
  infill: { label: "Infill", colour: "#b8402f" },
  solidInfill: { label: "Solid infill", colour: "#9a66d6" },
  topSkin: { label: "Top surface", colour: "#f0546c" },
  bridge: { label: "Bridge", colour: "#55a3e0" },
  ironing: { label: "Ironing", colour: "#ffab91" },
  skirt: { label: "Skirt or brim", colour: "#1fa896" },
  support: { label: "Support", colour: "#79c447" },
  supportInterface: { label: "Support interface", colour: "#2f8a3c" },
  wipeTower: { label: "Wipe tower", colour: "#b5d6a2" },
  custom: { label: "Start and end code", colour: "#8a94a3" },
};

export const TRAVEL_COLOUR = "#2f9bff";
export const RETRACT_COLOUR = "#e619c9";
export const UNRETRACT_COLOUR = "#10c8c0";

/** From low to high, rising in lightness so that it reads without telling hues apart. */
const RAMP = ["#4b3aa8", "#2f74c9", "#1aa5a8", "#63c456", "#d3d233", "#ffe98a"];
/**
 * From covered by the print, through true, to missing from it. The middle is wide, because every
 * slope has steps.
 */
export const DEVIATION_RAMP = [
  "#1747d1",
  "#5fa8f5",
  "#dfe2e6",
  "#dfe2e6",
  "#dfe2e6",
  "#fa9a3c",
  "#d90f2f",
];
/** The distance in mm at the ends of that ramp. */
export const DEVIATION_RANGE = 0.3;
const TOOL_COLOURS = [
  "#f97f2a",
  "#3b82e0",
  "#43b05c",
  "#e0457b",
  "#f7cd46",
  "#9a66d6",
  "#1fb8c4",
  "#a3714a",
];

/** A number that each move has, and that can be shown on the ramp. */
interface Measure {
  label: string;
  unit: string;
  of(toolpath: Toolpath): ArrayLike<number>;
}

const MEASURES = {
  speed: { label: "Speed", unit: "mm/s", of: (toolpath) => toolpath.speeds },
  width: { label: "Width", unit: "mm", of: (toolpath) => toolpath.widths },
  height: { label: "Height", unit: "mm", of: (toolpath) => toolpath.heights },
  flow: { label: "Flow", unit: "mm³/s", of: (toolpath) => toolpath.flows },
  fan: { label: "Fan", unit: "%", of: (toolpath) => toolpath.fans },
  temperature: { label: "Temperature", unit: "°C", of: (toolpath) => toolpath.temperatures },
  layerTime: { label: "Layer time", unit: "s", of: layerTimes },
} satisfies Record<string, Measure>;

export type ColourMode = "role" | "tool" | keyof typeof MEASURES;

/** Each mode with its label, in the order of the legend's list. */
export const COLOUR_MODES = [
  ["role", "Role"],
  ...Object.entries(MEASURES).map(([mode, { label }]) => [mode, label]),
  ["tool", "Tool"],
] as [ColourMode, string][];

export interface Colouring {
  /** One for each move. */
  values: ArrayLike<number>;
  /** Spread evenly over the `scale` if there is one, and otherwise one colour for each value. */
  palette: string[];
  scale?: { low: number; high: number; unit: string };
}

/** The colours of a toolpath's moves in one mode. */
export function colouring(toolpath: Toolpath, mode: ColourMode): Colouring {
  if (mode === "role")
    return {
      values: toolpath.roles,
      palette: toolpath.roleNames.map((role) => ROLES[role].colour),
    };
  if (mode === "tool") return { values: toolpath.tools, palette: TOOL_COLOURS };
  const values = MEASURES[mode].of(toolpath);
  const { low, high } = beadRange(toolpath, values);
  return { values, palette: RAMP, scale: { low, high, unit: MEASURES[mode].unit } };
}

/** The range over the beads of the layers. A priming line would stretch it. */
function beadRange(
  { kinds, kindNames, layerStarts }: Toolpath,
  values: ArrayLike<number>,
): { low: number; high: number } {
  const bead = kindNames.indexOf("bead");
  let low = Number.POSITIVE_INFINITY;
  let high = Number.NEGATIVE_INFINITY;
  for (let move = layerStarts[0] ?? 0, end = layerStarts.at(-1) ?? 0; move < end; move++) {
    if (kinds[move] !== bead) continue;
    const value = values[move] as number;
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return low <= high ? { low, high } : { low: 0, high: 0 };
}

/** For each move, the time that its whole layer takes. */
function layerTimes({ seconds, layerStarts }: Toolpath): Float32Array {
  const times = new Float32Array(seconds.length);
  for (let layer = 0; layer + 1 < layerStarts.length; layer++) {
    const start = layerStarts[layer] ?? 0;
    const end = layerStarts[layer + 1] ?? 0;
    let sum = 0;
    for (let move = start; move < end; move++) sum += seconds[move] as number;
    times.fill(sum, start, end);
  }
  return times;
}
