// The commands that make other parts of the selected ones: split, join, copy, and add a volume.
// Each runs through the job's tools, and ends in one change that can be undone.

import type { PlacedModel, VolumeKeys, VolumeKind } from "beadwork";
import { filterPaths } from "../common/flat";
import type { Engine } from "../engine/client";
import { hold } from "./files";
import { buildOf, findRoom, hasFault } from "./layout";
import {
  isPrintable,
  newPart,
  type Part,
  placementOf,
  plateOf,
  statedVolumes,
  withOwn,
  withPlacement,
  withPlaceOf,
} from "./parts";
import type { PrintJob } from "./print-job";
import { withVolumesStated } from "./volumes";

/** The engine arranges no more parts than this. */
export const MOST_COPIES = 1000;

/** A part's own settings, for another part whose file holds its volumes. */
const besidesVolumes = ({ own }: Part) => filterPaths(own, (path) => path !== "volumes");

const withEntries = (part: Part) => ({ ...part.file, volumes: statedVolumes(part) });

/** Makes each solid of the selected parts a part of its own, or a volume of its own. */
export function split(job: PrintJob, into: "objects" | "volumes"): void {
  const { parts, tools, meshes, volumes } = job;
  const wholes = parts.selected.value;
  tools.run("Splitting", async (engine) => {
    const results: Part[][] = [];
    for (const whole of wholes) {
      const model = { ...whole.file, placement: placementOf(whole) };
      const solids = await engine.split(model, { into, volumes: statedVolumes(whole) });
      const made = await withVolumesStated(
        engine,
        solids.map((solid) =>
          withPlacement(newPart(solid, besidesVolumes(whole)), solid.placement),
        ),
      );
      const volumeCount = made.flatMap((part) => volumes.of(part)).length;
      const isSplit = made.length > 1 || volumeCount > volumes.of(whole).length;
      results.push(isSplit ? made : [whole]);
    }
    if (results.every((made, index) => made[0] === wholes[index]))
      throw new Error("There is nothing to split: it is one solid.");
    await meshes.make(engine, results.flat());
    tools.commit(into === "volumes" ? results.flat() : [], () =>
      parts.change(wholes, (_, index) => results[index] ?? []),
    );
  });
}

/** Makes one part of several, as they lie in their files. It has the settings of the first. */
export function join(job: PrintJob, joined: readonly Part[]): void {
  const { parts, tools, meshes } = job;
  const first = joined[0];
  if (!first) return;
  tools.run("Joining", async (engine) => {
    const file = await engine.join(joined.map(withEntries));
    const made = await withVolumesStated(engine, [newPart(file, besidesVolumes(first))]);
    await meshes.make(engine, made);
    const plate = plateOf(first);
    const others = parts
      .printedOn(plate)
      .filter(({ id }) => !joined.some((part) => part.id === id));
    const placed = await findRoom(engine, tools.bed(plate), others, made);
    tools.commit(placed, () => parts.change(joined, (_, index) => (index === 0 ? placed : [])));
  });
}

/** A part and its copies, on any plate. */
export const copiesOf = (job: PrintJob, part: Part): Part[] =>
  job.parts.all.value.filter(
    (other) => other.file.id === part.file.id && isPrintable(other) === isPrintable(part),
  );

/** Adds copies, on new plates if need be, or removes the last ones. */
export function setCopies(job: PrintJob, part: Part, count: number): void {
  const { parts, plates, tools } = job;
  const others = copiesOf(job, part).filter(({ id }) => id !== part.id);
  const missing = count - 1 - others.length;
  if (missing === 0) return;
  if (missing < 0) {
    tools.commit([part], () => parts.change(others.slice(missing), () => []));
    return;
  }
  tools.run("Copying", async (engine) => {
    const plate = plateOf(part);
    const staying = parts.printedOn(plate);
    const fresh = Array.from({ length: missing }, () => newPart(part.file, part.own));
    const all = [...staying, ...(await tools.findRoom(engine, plate, fresh))];
    const faults = await engine.inspect(...buildOf(all, tools.bed(plate)));
    const { parts: placed, newPlates } = faults.some(hasFault)
      ? await tools.arranged(engine, all)
      : { parts: all, newPlates: [] };
    tools.commit([part], () => {
      plates.append(newPlates);
      parts.change(staying, (present, index) => withPlaceOf(present, placed[index] as Part));
      parts.change([part], (present) => [present, ...placed.slice(staying.length)]);
    });
  });
}

/** Adds as many copies as fit on the part's plate. */
export function fillBed({ parts, tools }: PrintJob, part: Part): void {
  tools.run("Filling the bed", async (engine) => {
    const others = parts.printedOn(plateOf(part)).filter(({ id }) => id !== part.id);
    const { placement, copies } = await engine.fill(...buildOf([part, ...others], tools.bed()), 0);
    if (copies.length === 0) throw new Error(`There is no room for another ${part.file.name}.`);
    const added = copies.map((place) => withPlacement(newPart(part.file, part.own), place));
    tools.commit([part], () =>
      parts.change([part], (present) => [withPlacement(present, placement), ...added]),
    );
  });
}

type Box = Pick<PlacedModel, "min" | "max">;

/** The box round the meshes of some volumes. */
function boxRound(volumes: { mesh: Box }[]): Box {
  const along = (pick: (...values: number[]) => number, end: keyof Box) =>
    [0, 1, 2].map((axis) => pick(...volumes.map(({ mesh }) => mesh[end][axis] ?? 0)));
  return { min: along(Math.min, "min"), max: along(Math.max, "max") } as Box;
}

/**
 * How far to move a mesh that is added to a part. One that touches the part was made for its place.
 * Any other is stood in the part's middle.
 */
function shiftInto(part: Box, added: Box): VolumeKeys {
  const isApart = ([0, 1, 2] as const).some(
    (axis) => added.min[axis] > part.max[axis] + 1 || added.max[axis] < part.min[axis] - 1,
  );
  const middle = ({ min, max }: Box, axis: 0 | 1): number => (min[axis] + max[axis]) / 2;
  const rounded = (value: number): number => Number(value.toFixed(3));
  if (!isApart) return {};
  return {
    x: rounded(middle(part, 0) - middle(added, 0)),
    y: rounded(middle(part, 1) - middle(added, 1)),
    z: rounded(part.min[2] - added.min[2]),
  };
}

async function withMesh(engine: Engine, part: Part, file: File, kind: VolumeKind): Promise<Part> {
  const held = await hold(file);
  const present = await engine.volumes(part.file, statedVolumes(part));
  const solids = (await engine.volumes(held)).filter(({ entry }) => entry.kind === "solid");
  const shift = shiftInto(boxRound(present), boxRound(solids));
  // The part's file is joined as it is, so that its entries keep their meaning.
  const meshCount = (await engine.volumes(part.file)).length;
  const joined = await engine.join([part.file, held]);
  const entries = statedVolumes(part) ?? present.map(({ entry }) => entry);
  const added = solids.map(({ entry }) => ({
    name: entry.name,
    kind,
    shape: "mesh",
    mesh: meshCount + (entry.mesh ?? 0),
    ...shift,
  }));
  const { file: newFile } = newPart({ name: part.file.name, blob: joined.blob });
  return withOwn({ ...part, file: newFile }, { volumes: [...entries, ...added] });
}

/** Adds the solids in some files to a part, as volumes of one kind. */
export function addMeshes(job: PrintJob, part: Part, files: File[], kind: VolumeKind): void {
  const { parts, tools, meshes, volumes } = job;
  tools.run(`Opening ${files.map((file) => file.name).join(", ")}`, async (engine) => {
    let grown = part;
    for (const file of files) grown = await withMesh(engine, grown, file, kind);
    await meshes.make(engine, [grown]);
    tools.commit([part], () => {
      const entries = volumes.of(grown);
      parts.change([part], (present) =>
        withOwn({ ...present, file: grown.file }, { volumes: entries }),
      );
      volumes.choose(part, entries.length - 1);
    });
  });
}
