// The meshes that the view draws for a job's parts. The engine scales and turns each file once for
// each pose, and the view only shifts the result, so moving or copying a part costs nothing.

import { signal } from "@preact/signals";
import type { PlacedPart, Placement } from "beadwork";
import type { Engine } from "../engine/client";
import { type Part, placementOf } from "./parts";

/** A part's scale and rotation, without its place on the bed. */
const poseOf = (part: Part): Placement => ({ ...placementOf(part), x: 0, y: 0 });
/** Parts with the same key share a mesh. */
const keyOf = (part: Part): string =>
  JSON.stringify([part.file.id, Object.entries(poseOf(part)).sort()]);

/** The parts' meshes, scaled and turned, standing on the origin. */
export class PartMeshes {
  readonly #byPose = signal<ReadonlyMap<string, PlacedPart>>(new Map());
  /** By the id of the part. */
  readonly #lastShown = new Map<string, PlacedPart>();

  /** While a new pose is being worked out, this is the one before it. */
  of(part: Part): PlacedPart | undefined {
    const mesh = this.#byPose.value.get(keyOf(part)) ?? this.#lastShown.get(part.id);
    if (mesh) this.#lastShown.set(part.id, mesh);
    return mesh;
  }

  /** Makes the meshes that are missing. Throws if a file is not a model. */
  async make(engine: Engine, parts: readonly Part[]): Promise<void> {
    const byKey = new Map(parts.map((part) => [keyOf(part), part]));
    const missing = [...byKey].filter(([key]) => !this.#byPose.peek().has(key));
    if (missing.length === 0) return;
    const sources = missing.map(([, part]) => ({ ...part.file, placement: poseOf(part) }));
    const meshes = await engine.place(sources, { printer: { origin: "centre" } });
    const made = missing.map(([key], index) => [key, meshes[index] as PlacedPart] as const);
    this.#byPose.value = new Map([...this.#byPose.peek(), ...made]);
  }

  /** Frees the meshes that none of these parts needs. */
  keepOnly(parts: readonly Part[]): void {
    const keys = new Set(parts.map(keyOf));
    const ids = new Set(parts.map((part) => part.id));
    this.#byPose.value = new Map([...this.#byPose.peek()].filter(([key]) => keys.has(key)));
    for (const id of this.#lastShown.keys()) if (!ids.has(id)) this.#lastShown.delete(id);
  }
}
