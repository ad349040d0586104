// The meshes that the view draws for a job's parts and their volumes. The engine scales and turns
// each file once for each pose, and the view only shifts the result, so moving or copying a part
// costs nothing.

import { signal } from "@preact/signals";
import type { ListedVolume, PlacedPart, VolumeKeys } from "beadwork";
import { filterPaths } from "../common/flat";
import type { Engine } from "../engine/client";
import { poseOf } from "./layout";
import { type Part, statedVolumes } from "./parts";
import { isOfShape, isSolid, mayHaveVolumes } from "./volumes";

/** A part's volumes without their names and print settings. */
const shapesOf = (part: Part): VolumeKeys[] | undefined =>
  statedVolumes(part)?.map((entry) => filterPaths({ ...entry }, isOfShape));

/** What the engine has made for parts. Parts with the same key share it. */
class Made<Thing> {
  readonly #byKey = signal<ReadonlyMap<string, Thing>>(new Map());
  /** By the id of the part. */
  readonly #lastShown = new Map<string, Thing>();
  readonly #keyOf: (part: Part) => string;

  constructor(dependsOn: (part: Part) => unknown) {
    this.#keyOf = (part) => JSON.stringify([part.file.id, dependsOn(part)]);
  }

  /** While a new one is being worked out, this is the one before it. */
  of(part: Part): Thing | undefined {
    const thing = this.#byKey.value.get(this.#keyOf(part)) ?? this.#lastShown.get(part.id);
    if (thing) this.#lastShown.set(part.id, thing);
    return thing;
  }

  /** Has `make` make what is missing, for one part of each key. */
  async complete(parts: readonly Part[], make: (parts: Part[]) => Promise<Thing[]>): Promise<void> {
    const byKey = new Map(parts.map((part) => [this.#keyOf(part), part]));
    const missing = [...byKey].filter(([key]) => !this.#byKey.peek().has(key));
    if (missing.length === 0) return;
    const things = await make(missing.map(([, part]) => part));
    const made = missing.map(([key], index) => [key, things[index] as Thing] as const);
    this.#byKey.value = new Map([...this.#byKey.peek(), ...made]);
  }

  keepOnly(parts: readonly Part[]): void {
    const keys = new Set(parts.map(this.#keyOf));
    const ids = new Set(parts.map((part) => part.id));
    this.#byKey.value = new Map([...this.#byKey.peek()].filter(([key]) => keys.has(key)));
    for (const id of this.#lastShown.keys()) if (!ids.has(id)) this.#lastShown.delete(id);
  }
}

export class PartMeshes {
  readonly #posed = new Made<PlacedPart>((part) => [
    Object.entries(poseOf(part)).sort(),
    shapesOf(part)?.filter(isSolid),
  ]);
  readonly #volumes = new Made<ListedVolume[]>(shapesOf);

  /** A part's solids as one mesh, scaled and turned, standing on the origin. */
  of(part: Part): PlacedPart | undefined {
    return this.#posed.of(part);
  }

  /** In the coordinates of the part's file. A plain model has none, and a solid no triangles. */
  volumesOf(part: Part): ListedVolume[] | undefined {
    const listed = this.#volumes.of(part);
    return listed?.length ? listed : undefined;
  }

  /** Makes the meshes that are missing. Throws if a file is not a model. */
  async make(engine: Engine, parts: readonly Part[]): Promise<void> {
    await this.#posed.complete(parts, (missing) =>
      engine.place(
        missing.map((part) => ({ ...part.file, placement: poseOf(part) })),
        {
          printer: { origin: "centre" },
          parts: missing.map((part) => ({ volumes: shapesOf(part) })),
        },
      ),
    );
    await this.#volumes.complete(parts, async (missing) => {
      const lists: ListedVolume[][] = [];
      for (const part of missing) {
        const shapes = shapesOf(part);
        const isPlain = !shapes && !(await mayHaveVolumes(part.file));
        lists.push(isPlain ? [] : await engine.volumes(part.file, shapes));
      }
      return lists;
    });
  }

  /** Frees the meshes that none of these parts needs. */
  keepOnly(parts: readonly Part[]): void {
    this.#posed.keepOnly(parts);
    this.#volumes.keepOnly(parts);
  }
}
