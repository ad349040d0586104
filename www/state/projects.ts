// Turns a project that the engine has opened into contents of a job: alone, or added to the parts
// that are there. The author's layout is kept wherever it fits the user's printer.

import type { Message, Pause, PlateKeys, Settings } from "beadwork";
import { type Flat, filterPaths, flatten, nest } from "../common/flat";
import type { Engine, HeldProject } from "../engine/client";
import { withAuthorSettings } from "./author-settings";
import { isOfOneModel, type JobContents, type Origin } from "./contents";
import { filterChanges, type Layers, withoutProject } from "./layers/layers";
import { arrangePlate, bedOf, buildOf, findRoom, lacksRoom } from "./layout";
import { isPrintable, type Part, partsOf, plateOf, withOwn } from "./parts";
import { platesOf } from "./plates";
import type { SettingsStore } from "./settings";
import { withVolumesStated } from "./volumes";

export interface Opening {
  engine: Engine;
  store: SettingsStore;
  project: HeldProject;
  fileName: string;
}

/** The order of printing is a print setting, though it is not kept for the next model. */
const isPrintSetting = (path: string): boolean =>
  path === "sequence" || !(isOfOneModel(path) || path === "parts" || path === "version");

/** The list of parts shows those that the author did not mean to print. */
const isLoss = ({ id }: Message): boolean => id !== "dialect.not_printed";

const givenBy = (store: SettingsStore, layers: Layers): Settings =>
  nest(store.resolver.resolve(layers).given);

/** A lone plate that has nothing but a name is no more than the bed. */
function withPlates(layers: Layers, plates: PlateKeys[]): Layers {
  const isPlain =
    plates.length === 1 && Object.keys(plates[0] ?? {}).every((key) => key === "name");
  const job = filterPaths(layers.job, (path) => path !== "plates");
  return { ...layers, job: isPlain ? job : { ...job, plates } };
}

/** The author's printer and filament, if the project has a config that can be imported. */
async function profileOf({ engine, project }: Opening): Promise<Origin["profile"]> {
  if (!project.profile) return undefined;
  // It is only an offer, and the parts are sound without it.
  const report = await engine.importProfile(project.profile).catch(() => undefined);
  if (!report) return undefined;
  const { presets, settings } = report;
  const chosen = (kind: string) => presets.find((preset) => preset.kind === kind)?.chosen;
  return {
    file: project.profile,
    printer: chosen("printer") || settings.gcode?.printerModel || undefined,
    filament: chosen("filament") || settings.material,
  };
}

/** A project's parts and plates. Of Beadwork's own, the job's settings are left behind. */
async function read(opening: Opening) {
  const { engine, project, fileName } = opening;
  const { source, settings, messages } = project;
  const parts = await withVolumesStated(engine, partsOf(project));
  const plates = platesOf(settings.plates, parts);
  if (source === "Beadwork") return { parts, plates, ofModel: {} as Flat };
  const keys = flatten(settings);
  const origin: Origin = {
    fileName,
    source,
    partIds: parts.map((part) => part.id),
    settings: filterPaths(keys, isPrintSetting),
    setAside: [],
    notes: [...new Set(messages.filter(isLoss).map(({ text }) => text))],
    profile: await profileOf(opening),
  };
  const ofModel: Flat = filterPaths(
    keys,
    (path) => isOfOneModel(path) && !/^(placement\.|plates?$|sequence$)/.test(path),
  );
  return { parts, plates, ofModel, origin };
}

/** The project alone, for the printer and the filament in `layers`. */
export async function asJob(opening: Opening, layers: Layers): Promise<JobContents> {
  const { parts, plates, ofModel, origin } = await read(opening);
  const own = filterChanges(withoutProject(layers), (path) => !isOfOneModel(path));
  const start = { parts, layers: withPlates({ ...own, job: { ...own.job, ...ofModel } }, plates) };
  if (!origin) return start;
  const contents = withAuthorSettings(opening.store, { ...start, origins: [origin] }, origin);
  return withRoomOnPlates(opening, contents, 1);
}

/**
 * The project's first plate joins the plate that is shown, if there is room. All its other plates
 * become new ones.
 */
export async function addedTo(
  opening: Opening,
  present: JobContents,
  shown: number,
): Promise<JobContents> {
  const { engine, store } = opening;
  const project = await read(opening);
  const firstNew = platesOf(present.layers.job.plates, present.parts).length + 1;
  const beside = merged(store, present, project, shown);
  const isPrinted = (part: Part): boolean => plateOf(part) === shown && isPrintable(part);
  const staying = present.parts.filter(isPrinted);
  const bed = store.problem.value ? {} : bedOf(givenBy(store, beside.layers), shown);
  const joining = beside.parts.slice(present.parts.length).filter(isPrinted);
  const placed = await findRoom(engine, bed, staying, joining);
  const faults =
    staying.length > 0 ? await engine.inspect(...buildOf([...placed, ...staying], bed)) : [];
  const contents = faults.slice(0, placed.length).some(lacksRoom)
    ? merged(store, present, project)
    : { ...beside, parts: replaced(beside.parts, placed) };
  return project.origin ? withRoomOnPlates(opening, contents, firstNew) : contents;
}

/** Puts a project's plates after those of a job, or its first `onto` one of them. */
function merged(
  store: SettingsStore,
  present: JobContents,
  { parts, plates, ofModel, origin }: Awaited<ReturnType<typeof read>>,
  onto?: number,
): JobContents {
  const before = platesOf(present.layers.job.plates, present.parts);
  // The pauses of the job and those of the project are each for their own parts.
  const pauses = (ofModel["gcode.pauses"] ?? []) as Pause[];
  const hasPauses = pauses.length > 0 || "gcode.pauses" in present.layers.job;
  const theirs = plates.map((plate) => (hasPauses ? { gcode: { pauses }, ...plate } : plate));
  const skipped = onto ? 1 : 0;
  const plateFor = (part: Part): number =>
    onto && plateOf(part) === 1 ? onto : before.length + plateOf(part) - skipped;
  const contents: JobContents = {
    ...present,
    parts: [...present.parts, ...parts.map((part) => withOwn(part, { plate: plateFor(part) }))],
    layers: withPlates(present.layers, [...before, ...theirs.slice(skipped)]),
  };
  if (!origin) return contents;
  const notes = [...origin.notes];
  if (onto && theirs[0]?.gcode?.pauses?.length)
    notes.push("Its pauses are left out, as they would stop the other parts too.");
  const added = { ...origin, lent: {}, notes };
  const origins = [...(present.origins ?? []), added];
  return withAuthorSettings(store, { ...contents, origins }, added);
}

const replaced = (parts: readonly Part[], changed: readonly Part[]): Part[] =>
  parts.map((part) => changed.find(({ id }) => id === part.id) ?? part);

/** Arranges those plates from `first` on that do not fit this printer, and notes it. */
async function withRoomOnPlates(
  { engine, store }: Opening,
  contents: JobContents,
  first: number,
): Promise<JobContents> {
  if (store.resolver.problemWith(contents.layers)) return contents;
  const job = givenBy(store, contents.layers);
  const plates = platesOf(contents.layers.job.plates, contents.parts);
  const last = plates.length;
  const notes: string[] = [];
  let { parts } = contents;
  for (let plate = first; plate <= last; plate++) {
    const printed = parts.filter((part) => plateOf(part) === plate && isPrintable(part));
    if (printed.length === 0) continue;
    const faults = await engine.inspect(...buildOf(printed, bedOf(job, plate)));
    if (!faults.some(lacksRoom)) continue;
    const arranged = await arrangePlate(engine, job, printed, { plate, count: plates.length });
    parts = replaced(parts, arranged.parts);
    plates.push(...arranged.newPlates);
    const what = last > 1 ? `The layout of plate ${plate}` : "The layout";
    notes.push(`${what} does not fit your printer, so its parts were arranged again.`);
  }
  const origins = contents.origins?.map((origin, index, all) =>
    index === all.length - 1 ? { ...origin, notes: [...notes, ...origin.notes] } : origin,
  );
  return { ...contents, parts, origins, layers: withPlates(contents.layers, plates) };
}
