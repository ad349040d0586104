// Offers to scale the parts that look as if they were saved in metres or inches. The engine guesses
// the unit from a model's size; nothing is scaled until the user agrees.

import { batch, computed, signal } from "@preact/signals";
import type { PlacedPart } from "beadwork";
import type { PartMeshes } from "./part-meshes";
import type { PartTools } from "./part-tools";
import { type Part, type Parts, placementOf, withPlacement } from "./parts";

type Unit = NonNullable<PlacedPart["likelyUnit"]>;

/** What the offer needs of its job. */
interface ScaledJob {
  readonly parts: Parts;
  readonly meshes: PartMeshes;
  readonly tools: PartTools;
  reframe(): void;
}

/** The offer for one job, and the answers that the user has given. */
export class UnitConversion {
  readonly #job: ScaledJob;
  /** The ids of the files that the user says are in millimetres. */
  readonly #declined = signal<readonly string[]>([]);

  /** The first unit that is suspected, and all the parts that share it. */
  readonly offer = computed((): { unit: Unit; parts: Part[] } | undefined => {
    const all = this.#job.parts.shown.value;
    const unit = all.map((part) => this.#unitOf(part)).find(Boolean);
    return unit && { unit, parts: all.filter((part) => this.#unitOf(part)?.name === unit.name) };
  });

  constructor(job: ScaledJob) {
    this.#job = job;
  }

  /** Scales the parts of the offer to millimetres. */
  accept(): void {
    const job = this.#job;
    const offer = this.offer.value;
    if (!offer) return;
    batch(() => {
      job.parts.change(offer.parts, (part) => withPlacement(part, { scale: offer.unit.scale }));
      job.reframe();
    });
    // They were given room for their old size.
    if (job.parts.shown.value.length > 1) job.tools.arrange();
  }

  /** Keeps their size, and does not ask about their files again. */
  decline(): void {
    const files = this.offer.value?.parts.map((part) => part.file.id) ?? [];
    this.#declined.value = [...this.#declined.value, ...files];
  }

  /** None for a part that the user has scaled or answered for. */
  #unitOf(part: Part): Unit | undefined {
    const isSettled =
      placementOf(part).scale !== undefined || this.#declined.value.includes(part.file.id);
    return isSettled ? undefined : this.#job.meshes.of(part)?.likelyUnit;
  }
}
