// Puts the print settings of another slicer's project to use in a job, and takes them out again.
//
// They become a layer of the job or, where the project was added to other parts, the own settings
// of its parts. Either way, what the user's printer cannot do is left out and named.

import type { BeadworkError } from "beadwork";
import { type Flat, filterPaths, flatten, isSame, nest } from "../common/flat";
import type { JobContents, Origin } from "./contents";
import type { Form } from "./form";
import { type Layers, withoutProject } from "./layers/layers";
import { type Resolver, takesFilament } from "./layers/resolver";
import { type Part, withOwn } from "./parts";

/** What these functions need of a job's settings, whatever its layers are. */
type Store = Pick<Form, "titleOf" | "schemaOf"> & { resolver: Resolver };

/** A part's lists whose entries hold settings. */
const LISTS = ["ranges", "volumes"];

/** The keys that the engine blames, without the part or the list that they are in. */
function blamedBy({ detail }: BeadworkError): string[] {
  const named = detail?.spans.filter((span) => span.isSetting).map((span) => span.text) ?? [];
  const keys = [detail?.subject.setting ?? "", ...named];
  return keys.map((key) => key.replace(/^((parts|ranges|volumes)\.\d+\.)+/, ""));
}

function without(keys: Flat, path: string): Flat {
  const isOther = (key: string): boolean => key !== path && !path.startsWith(`${key}.`);
  const left = filterPaths(keys, (key) => LISTS.includes(key) || isOther(key));
  for (const list of LISTS) {
    const entries = left[list];
    if (Array.isArray(entries))
      left[list] = entries.map((entry) => nest(filterPaths(flatten(entry), isOther)));
  }
  return left;
}

/** Takes keys away until the engine accepts the rest, and adds their paths to `dropped`. */
function accepted(
  keys: Flat,
  refusalOf: (keys: Flat) => BeadworkError | undefined,
  dropped: Set<string>,
): Flat {
  const refusal = refusalOf(keys);
  for (const path of refusal ? blamedBy(refusal) : []) {
    const left = without(keys, path);
    if (isSame(left, without(keys, ""))) continue;
    dropped.add(path);
    return accepted(left, refusalOf, dropped);
  }
  return keys;
}

/** Parts without those of their own settings that do not go with the layers. */
function fitted(
  store: Store,
  layers: Layers,
  parts: readonly Part[],
  dropped: Set<string>,
): Part[] {
  const { given } = store.resolver.resolve(layers);
  // A fault in the user's own settings is not the author's.
  if (store.resolver.refusalOf(given)) return [...parts];
  const refusalOf = (own: Flat) => store.resolver.refusalOf({ ...given, parts: [nest(own)] });
  return parts.map((part) => ({ ...part, own: accepted(part.own, refusalOf, dropped) }));
}

/** The contents with the author's settings in use. `origin` is one of theirs. */
export function withAuthorSettings(
  store: Store,
  contents: JobContents,
  origin: Origin,
): JobContents {
  const { resolver } = store;
  const { values, given } = resolver.resolve(contents.layers);
  const dropped = new Set<string>();
  const isTaken = (path: string): boolean =>
    takesFilament(values) &&
    !resolver.rules.isLocked(path) &&
    (!origin.lent || Boolean(store.schemaOf(`parts.0.${path}`)));
  for (const [path, value] of Object.entries(origin.settings))
    if (!isTaken(path) && !isSame(value, values[path])) dropped.add(path);
  const wanted = filterPaths(origin.settings, isTaken);
  const refusalOf = (keys: Flat) => resolver.refusalOf({ ...given, ...keys });
  const taken = accepted(wanted, refusalOf, dropped);

  const layers = origin.lent ? contents.layers : { ...contents.layers, project: taken };
  const lent: Origin["lent"] = origin.lent && {};
  const parts = contents.parts.flatMap((part) => {
    if (!origin.partIds.includes(part.id)) return part;
    if (!lent) return fitted(store, layers, [part], dropped);
    const isNew = (path: string) => !(path in part.own) && !isSame(taken[path], values[path]);
    const borrowed = filterPaths(taken, isNew);
    lent[part.id] = Object.keys(borrowed);
    return fitted(store, layers, [withOwn(part, borrowed)], dropped);
  });
  const setAside = [...dropped].map((path) => store.titleOf(path));
  const origins = contents.origins?.map((other) =>
    other === origin ? { ...origin, lent, setAside } : other,
  );
  return { ...contents, layers, parts, origins };
}

export function withoutAuthorSettings(contents: JobContents, origin: Origin): JobContents {
  const { lent } = origin;
  if (!lent) return { ...contents, layers: withoutProject(contents.layers) };
  const parts = contents.parts.map((part) => {
    const borrowed = authorsPaths(part, origin);
    return { ...part, own: filterPaths(part.own, (path) => !borrowed.includes(path)) };
  });
  return { ...contents, parts };
}

/** The keys that a part has from the author of an added project, and that the user has left. */
const authorsPaths = ({ id, own }: Part, { lent, settings }: Origin): string[] =>
  (lent?.[id] ?? []).filter((path) => isSame(own[path], settings[path]));

/** The author's settings that are in use. */
export function inUse({ layers, parts }: JobContents, origin: Origin): Flat {
  if (!origin.lent) return layers.project ?? {};
  const paths = new Set(parts.flatMap((part) => authorsPaths(part, origin)));
  return filterPaths(origin.settings, (path) => paths.has(path));
}
