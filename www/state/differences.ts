// Finds where jobs differ. The jobs go in, and out comes a row of text for each setting whose
// resolved value is not the same in all: those of the jobs first, and then those of each part.

import type { SettingSchema } from "beadwork";
import { type Flat, filterPaths, flatten } from "../common/flat";
import type { Form } from "./form";
import { CHOSEN_LAYERS, PRESET_OF } from "./layers/layers";
import { schemaAt } from "./layers/resolver";
import { isPlacement, plateOf } from "./parts";
import type { PrintJob } from "./print-job";

export interface Difference {
  /** No two rows have the same. */
  key: string;
  label: string;
  /** The value in each job, in words. */
  cells: string[];
  /** Whether the values are code or lists, which need lines of their own. */
  isLong: boolean;
}

/** One job's value of a setting. */
interface Cell {
  text: string;
  hasEffect: boolean;
  /** What is shown in place of `text`, if that is too long to read. */
  summary?: string;
}

/** Stands for a part that a job lacks, and for a value that has no effect in it. */
const NOTHING: Cell = { text: "–", hasEffect: false };

/** Longer lists, such as the marks of a brush, are only counted. */
const MOST_ENTRIES = 8;

export function differencesOf(jobs: readonly PrintJob[]): Difference[] {
  const first = jobs[0]?.settings;
  if (!first) return [];
  const rows: (Difference | undefined)[] = [];
  for (const layer of CHOSEN_LAYERS) {
    const path = PRESET_OF[layer];
    const cells = jobs.map(({ settings }) => ({
      text: settings.nameOf(layer),
      hasEffect: settings.hasEffect(path),
    }));
    rows.push(rowOf(path, first.titleOf(path), cells));
  }
  const isOfJob = (path: string): boolean =>
    !["machine", "material", "parts", "plate", "projectColours"].includes(path) &&
    !isPlacement(path);
  for (const path of pathsIn(first.schema).filter(isOfJob)) {
    const cells = jobs.map(({ settings }) => cellOf(settings, path, settings.get(path)));
    rows.push(rowOf(path, first.titleOf(path), cells, first.schemaOf(path)));
  }
  const counts = jobs.map((job) => job.parts.all.value.length);
  const countCells = counts.map((count) => ({ text: String(count), hasEffect: true }));
  rows.push(rowOf("parts", "Parts", countCells));
  const mostParts = Math.max(...counts);
  for (let index = 0; index < mostParts; index++)
    rows.push(...partRows(jobs, first, index, mostParts === 1));
  return rows.filter((row) => row !== undefined);
}

/**
 * Compares the parts that have one place in their lists, in the settings that any has of its own.
 */
function partRows(
  jobs: readonly PrintJob[],
  form: Form,
  index: number,
  isAlone: boolean,
): (Difference | undefined)[] {
  const stated = new Set<string>();
  const parts = jobs.map((job) => {
    const part = job.parts.all.value[index];
    if (!part) return undefined;
    const { resolver, layers } = job.settings;
    const ofJob = Object.keys(layers.value.job).filter(isPlacement);
    for (const path of [...Object.keys(part.own), ...ofJob]) stated.add(path);
    // The plate, the volumes and whether it is printed are no layer over the job's settings.
    const overJob = filterPaths(part.own, (path) => Boolean(form.schemaOf(path)));
    return {
      name: part.file.name,
      form: job.formOf([part]),
      values: { ...resolver.resolve(layers.value, overJob).values, plate: plateOf(part) } as Flat,
    };
  });
  const prefix = `parts.${index}.`;
  const partName = isAlone ? "Model" : `Part ${index + 1}`;
  const names = parts.map((part) => (part ? { text: part.name, hasEffect: true } : NOTHING));
  const rows = [rowOf(prefix, partName, names)];
  for (const path of pathsIn(form.schemaOf("parts.0") ?? {}).filter((path) => stated.has(path))) {
    const cells = parts.map((part) =>
      part ? cellOf(part.form, path, part.values[path] ?? part.form.get(path)) : NOTHING,
    );
    const schema = form.schemaOf(`parts.0.${path}`);
    const title = isPlacement(path) || !form.schemaOf(path) ? schema?.title : form.titleOf(path);
    rows.push(rowOf(prefix + path, `${partName}: ${title}`, cells, schema));
  }
  return rows;
}

/** Nothing, if the values are all the same or none has an effect. */
function rowOf(
  key: string,
  label: string,
  cells: Cell[],
  schema?: SettingSchema,
): Difference | undefined {
  const differs = cells.some(({ text }) => text !== cells[0]?.text);
  if (!differs || !cells.some(({ hasEffect }) => hasEffect)) return undefined;
  const isCode = schema?.type === "string" && !schema.enum;
  return {
    key,
    label,
    cells: cells.map((cell) => (cell.hasEffect ? (cell.summary ?? cell.text) : NOTHING.text)),
    isLong: isCode || Boolean(schema?.items?.properties),
  };
}

function cellOf(form: Form, path: string, value: unknown): Cell {
  const schema = form.offeredSchemaOf(path) ?? {};
  const isLongList =
    schema.items?.properties && Array.isArray(value) && value.length > MOST_ENTRIES;
  const summary = isLongList ? `${value.length} entries` : undefined;
  return { text: inWords(value, schema), hasEffect: form.hasEffect(path), summary };
}

export function inWords(value: unknown, schema: SettingSchema): string {
  if (schema.enum) return schema.labels?.[schema.enum.indexOf(value as string)] ?? String(value);
  if (typeof value === "boolean") return value ? "on" : "off";
  if (value === null) return "auto";
  if (value === "" || (Array.isArray(value) && value.length === 0)) return "none";
  if (typeof value === "string") return value;
  const { items } = schema;
  if (Array.isArray(value) && items?.properties) {
    return value.map((entry) => entryInWords(flatten(entry), items)).join("\n");
  }
  return `${[value].flat().join(", ")} ${schema.unit ?? ""}`.trim();
}

/** An entry of a list on one line. Of a height range, only what it states. */
function entryInWords(entry: Flat, schema: SettingSchema): string {
  const paths = pathsIn(schema).filter((path) => !schema.inherits || path in entry);
  const stated = (path: string): string => {
    const inner = schemaAt(schema, path) ?? {};
    return `${inner.title} ${inWords(path in entry ? entry[path] : inner.default, inner)}`;
  };
  return paths.map(stated).join(", ") || "no changes";
}

/** The paths of a schema's settings, in the order of the form. */
function pathsIn({ properties = {} }: SettingSchema): string[] {
  return Object.entries(properties).flatMap(([key, inner]) =>
    inner.properties ? pathsIn(inner).map((path) => `${key}.${path}`) : [key],
  );
}
