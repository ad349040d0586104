// What a change of printer, filament or profile took away that the user had made, so that the page
// can say so and bring it back. Two states of the layers go in.

import { type Flat, filterPaths, isSame } from "../../common/flat";
import { ADVANCE, CHOSEN_LAYERS, type Layers } from "./layers";
import { isChoiceOf, readOwnPresets } from "./own-presets";
import type { Resolver } from "./resolver";

export interface SetAside {
  before: Layers;
  after: Layers;
  /** Of the printer or the filament that is in no list, and so cannot simply be chosen again. */
  names: string[];
  /** The settings whose changed values are gone. */
  paths: string[];
}

/** Nothing, if nothing is lost. With `onlyTyped`, what a profile brought does not count. */
export function setAsideBetween(
  resolver: Resolver,
  before: Layers,
  after: Layers,
  onlyTyped: boolean,
): SetAside | undefined {
  const { values } = resolver.resolve(after);
  const lostOf = (was: Flat, is: Flat): string[] =>
    Object.keys(was).filter(
      (path) => !isSame(was[path], is[path]) && !isSame(was[path], values[path]),
    );
  const lost = new Set([
    ...lostOf(before.printer.edits, after.printer.edits),
    ...(onlyTyped ? [] : lostOf(before.quality, after.quality)),
    ...lostOf(before.filament.edits, after.filament.edits),
    ...lostOf(before.job, after.job),
    ...lostOf(before.project ?? {}, after.project ?? {}),
  ]);
  const advance = (layers: Layers): unknown =>
    ({ ...layers.filament.settings, ...layers.filament.edits })[ADVANCE];
  if (advance(after) === null && typeof advance(before) === "number") lost.add(ADVANCE);
  const paths = [...lost].filter((path) => !resolver.rules.isLocked(path));
  const names = onlyTyped ? [] : unlistedNames(before, after);
  return paths.length > 0 || names.length > 0 ? { before, after, names, paths } : undefined;
}

function unlistedNames(before: Layers, after: Layers): string[] {
  const names = new Set<string>();
  for (const layer of CHOSEN_LAYERS) {
    const choice = before[layer];
    if (choice.name === undefined || isSame(choice.settings, after[layer].settings)) continue;
    if (!readOwnPresets(layer).presets.some((preset) => isChoiceOf(preset, choice)))
      names.add(choice.name);
  }
  return [...names];
}

/** Takes back that one change. What has been done to the other layers since then stays. */
export function withRestored(layers: Layers, { before, after }: SetAside): Layers {
  const restored = <Name extends keyof Layers>(name: Name): Layers[Name] =>
    isSame(before[name], after[name]) ? layers[name] : before[name];
  const lostOfJob = filterPaths(before.job, (path) => !(path in after.job));
  return {
    printer: restored("printer"),
    quality: restored("quality"),
    filament: restored("filament"),
    job: { ...layers.job, ...lostOfJob },
    ...(layers.project && { project: restored("project") }),
  };
}
