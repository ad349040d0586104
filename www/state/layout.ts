// Finds parts their places, with the engine. Parts and a job's settings go in, and the same parts
// come out with new placements and plates. Nothing here changes a job.

import {
  type Faults,
  type Placement,
  type PlateKeys,
  resolveSettings,
  type Settings,
} from "beadwork";
import { isSame } from "../common/flat";
import type { Engine } from "../engine/client";
import type { HeldFile } from "../engine/read";
import { type Part, placementOf, settingsOf, sourcesOf, withOwn, withPlacement } from "./parts";

/** A job's settings as they hold on one of its plates, for the calls that know of one bed. */
export function bedOf({ plates, plate: _, ...job }: Settings, plate: number): Settings {
  return { ...job, sequence: plates?.[plate - 1]?.sequence ?? job.sequence };
}

/** Some parts alone on one bed, as the engine's calls take them. */
export function buildOf(parts: readonly Part[], bed: Settings): [HeldFile[], Settings] {
  const own = settingsOf(parts).map(({ plate: _plate, printable: _printable, ...rest }) => rest);
  return [sourcesOf(parts), { ...bed, parts: own }];
}

/** Whether a part has a fault that arranging the bed is sure to mend, if anything does. */
export const lacksRoom = ({ beyondMm, tooNear }: Faults): boolean =>
  beyondMm > 0 || tooNear.length > 0;

export const hasFault = (faults: Faults): boolean =>
  lacksRoom(faults) || faults.collidesWith.length > 0;

/** A part's scale and rotation, without its place on the bed. */
export const poseOf = (part: Part): Placement => ({ ...placementOf(part), x: 0, y: 0 });

/** Gives new parts places that are clear of those that stay. */
export async function findRoom(
  engine: Engine,
  bed: Settings,
  staying: readonly Part[],
  added: readonly Part[],
): Promise<Part[]> {
  const first = added[0];
  if (!first) return [];
  // Parts without a placement take the job's pose, so each run of one pose has a call of its own.
  const other = added.findIndex((part) => !isSame(poseOf(part), poseOf(first)));
  const run = other < 0 ? added : added.slice(0, other);
  const [files, { parts: own = [] }] = buildOf([...staying, ...run], bed);
  const usual = resolveSettings("slice").placement;
  const placements = await engine.placements(files, {
    ...bed,
    placement: poseOf(first),
    // The engine finds room for the parts that `parts` gives no placement.
    parts: own.map(({ placement, ...rest }, index) =>
      index < staying.length ? { ...rest, placement: { ...usual, ...placement } } : rest,
    ),
  });
  const placed = run.map((part, index) => withPlacement(part, placements[staying.length + index]));
  const rest = await findRoom(engine, bed, [...staying, ...placed], added.slice(run.length));
  return [...placed, ...rest];
}

export interface Arrangement {
  parts: Part[];
  /** To go after the job's last plate. */
  newPlates: PlateKeys[];
}

/**
 * Lays parts out afresh on one plate of a job that has `count` plates. Those that do not fit go
 * onto new plates, which have the same order and pauses.
 */
export async function arrangePlate(
  engine: Engine,
  job: Settings,
  parts: readonly Part[],
  { plate, count }: { plate: number; count: number },
): Promise<Arrangement> {
  if (parts.length === 0) return { parts: [], newPlates: [] };
  const places = await engine.arrange(...buildOf(parts, bedOf(job, plate)));
  const { name: _, ...own } = job.plates?.[plate - 1] ?? {};
  const pauses = job.gcode?.pauses;
  const alike = { ...(pauses?.length ? { gcode: { pauses } } : {}), ...own };
  const spilled = Math.max(...places.map((place) => place.plate)) - 1;
  return {
    parts: places.map((place, index) =>
      withOwn(withPlacement(parts[index] as Part, place.placement), {
        plate: place.plate === 1 ? plate : count + place.plate - 1,
      }),
    ),
    newPlates: Array.from({ length: spilled }, () => alike),
  };
}
