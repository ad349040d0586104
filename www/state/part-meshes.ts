import { signal } from "@preact/signals";
import type { PlacedPart, Placement } from "beadwork";
import type { Engine } from "../engine/client";
import { type Part, placementOf } from "./parts";

const poseOf = (part: Part): Placement => ({ ...placementOf(part), x: 0, y: 0 });
const keyOf = (part: Part): string => JSON.stringify([part.file.id, Object.entries(poseOf(part)).sort()]);

/** The parts' meshes, scaled and turned, standing on the origin. Moving or copying a part needs no new one. */
export class PartMeshes {
  readonly #byPose = signal<ReadonlyMap<string, PlacedPart>>(new Map());
  readonly #lastShown = new Map<string, PlacedPart>();

  /** While a new pose is being worked out, this is the one before it. */
  of(part: Part): PlacedPart | undefined {
    const shape = this.#byPose.value.get(keyOf(part)) ?? this.#lastShown.get(part.id);
    if (shape) this.#lastShown.set(part.id, shape);
    return shape;
  }

  /** Makes the shapes that are missing. Throws if a file is not a model. */
  async make(engine: Engine, parts: readonly Part[]): Promise<void> {
    const missing = [...new Map(parts.map((part) => [keyOf(part), part]))].filter(
      ([key]) => !this.#byPose.peek().has(key),
    );
    if (missing.length === 0) return;
    const sources = missing.map(([, part]) => ({ ...part.file, placement: poseOf(part) }));
    const meshes = await engine.place(sources, { printer: { origin: "centre" } });
    const made = missing.map(([key], index) => [key, meshes[index] as PlacedPart] as const);
    this.#byPose.value = new Map([...this.#byPose.peek(), ...made]);
  }

  keepOnly(parts: readonly Part[]): void {
    const [keys, ids] = [new Set(parts.map(keyOf)), new Set(parts.map((part) => part.id))];
    this.#byPose.value = new Map([...this.#byPose.peek()].filter(([key]) => keys.has(key)));
    for (const id of this.#lastShown.keys()) if (!ids.has(id)) this.#lastShown.delete(id);
  }
}
