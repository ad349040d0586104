// The layer heights that the Quality list offers for a nozzle.

import { THICKEST_LAYER } from "./layers/layers";

export interface Quality {
  /** In mm. */
  height: number;
  label: string;
}

/** The nozzle for which the heights below are given, in mm. */
const USUAL_NOZZLE = 0.4;
const STANDARD_HEIGHT = 0.2;

const QUALITIES: Quality[] = [
  { height: 0.28, label: "Draft" },
  { height: STANDARD_HEIGHT, label: "Standard" },
  { height: 0.12, label: "Fine" },
  { height: 0.08, label: "Extra fine" },
];

/** They keep their proportion to the nozzle. */
export function qualitiesFor(nozzle: number): Quality[] {
  // The nozzle may be a half-typed or wrong value.
  const scale = nozzle >= 0.1 && nozzle <= 10 ? nozzle / USUAL_NOZZLE : 1;
  const scaled = QUALITIES.map(({ height, label }) => ({
    height: Number((height * scale).toPrecision(3)),
    label,
  }));
  // The default layers stay on any nozzle that can print them, in place of the nearest entry.
  const distance = ({ height }: Quality): number => Math.abs(height - STANDARD_HEIGHT);
  const nearest = scaled.reduce((best, other) => (distance(other) < distance(best) ? other : best));
  if (THICKEST_LAYER * nozzle >= STANDARD_HEIGHT) nearest.height = STANDARD_HEIGHT;
  return scaled;
}
