// Settings as the page holds them: one flat record, keyed by dotted paths such as "infill.density".
// The engine takes and gives nested objects, so this converts both ways.

/** Values by their dotted paths. */
export type Flat = Record<string, unknown>;

/** Whether a value is a group of settings. A list is one value, and not a group. */
export const isObject = (value: unknown): value is Flat =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Turns `{ a: { b: 1 } }` into `{ "a.b": 1 }`. Every key starts with `path`, if one is given. */
export function flatten(value: unknown, path = ""): Flat {
  if (!isObject(value)) return { [path]: value };
  const inner = Object.entries(value).map(([key, child]) =>
    flatten(child, path ? `${path}.${key}` : key),
  );
  return Object.assign({}, ...inner);
}

/**
 * The reverse of `flatten`. The groups have no prototype, so a key such as `__proto__` is harmless.
 */
export function nest(flat: Flat): Flat {
  const nested: Flat = Object.create(null);
  for (const [path, value] of Object.entries(flat)) {
    const keys = path.split(".");
    let group = nested;
    for (const key of keys.slice(0, -1)) {
      group[key] ??= Object.create(null);
      group = group[key] as Flat;
    }
    group[keys.at(-1) as string] = value;
  }
  return nested;
}

/** The values whose paths pass a test. */
export const filterPaths = (flat: Flat, keep: (path: string) => boolean): Flat =>
  Object.fromEntries(Object.entries(flat).filter(([path]) => keep(path)));

/** `flat` with `values` laid over it. `undefined` takes a value away. */
export function withChanges(flat: Flat, values: Flat): Flat {
  const all = { ...flat, ...values };
  return filterPaths(all, (path) => all[path] !== undefined);
}

/** Whether two values are equal as JSON. The order of an object's keys counts. */
export const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
