// Where resin and powder-bed machines read the settings that all machines share otherwise than their schema says.

import type { SettingSchema } from "beadwork";

interface ProcessRules {
  unread: string[];
  /** Settings that count for every style of support. */
  alwaysRead: string[];
  /** The styles of support, with their labels. */
  styles: Record<string, string>;
}

const support = (...keys: string[]): string[] => keys.map((key) => `support.${key}`);

const PROCESSES: Record<string, ProcessRules | undefined> = {
  resin: {
    unread: support("detection", "density", "interfaceLayers", "zGap"),
    alwaysRead: support("spacing", "diameter", "branchAngle"),
    styles: { none: "None", column: "Pillars", tree: "Trees" },
  },
  powder: {
    unread: support("detection", "interfaceLayers", "zGap", "spacing", "diameter", "branchAngle"),
    alwaysRead: support("density"),
    styles: { none: "None", block: "Blocks" },
  },
};

/** Whether a setting counts, where the process decides that and not the schema. */
export function hasEffectIn(process: string, path: string, style: string, isOfPart: boolean): boolean | undefined {
  const rules = PROCESSES[process];
  if (rules?.unread.includes(path) || (rules && isOfPart && path === "layerHeight")) return false;
  return rules?.alwaysRead.includes(path) ? style !== "none" : undefined;
}

/** The schema of `support.style` with the styles that a process has, and the one that is chosen. */
export function stylesIn(process: string, schema: SettingSchema, chosen: string): SettingSchema {
  const styles = PROCESSES[process]?.styles;
  if (!styles) return schema;
  const offered = schema.enum?.filter((style) => style in styles || style === chosen) ?? [];
  // The engine builds the process's first style in place of one that it lacks.
  return {
    ...schema,
    enum: offered,
    labels: offered.map((style) => styles[style] ?? `As ${Object.values(styles)[1]}`),
  };
}
