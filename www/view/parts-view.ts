// Draws a job's parts where they stand on the bed, coloured by selection and collision, and finds
// the part under the pointer. A part's mesh stays on the GPU until its pose changes.

import type { ListedVolume, Mark, PlacedPart } from "beadwork";
import * as THREE from "three";
import type { MarkPurpose } from "../state/brush";
import { isPrintable, offsetOf, type Part } from "../state/parts";
import type { PrintJob } from "../state/print-job";
import { MarksView } from "./marks-view";
import { type BuildVolume, ModelView } from "./model-view";
import { PaintView } from "./paint-view";
import { type Hit, pick } from "./picking";
import { VolumesView } from "./volumes-view";

/** A part with what is drawn for it. */
export interface ShownPart {
  part: Part;
  shape: PlacedPart;
  model: ModelView;
  volumes?: { of: ListedVolume[]; chosen?: number; view: VolumesView };
  paint?: { of: ListedVolume[]; view: PaintView };
  marks: Partial<Record<MarkPurpose, { of: Mark[]; view: MarksView }>>;
}

/** The parts of a job, with their blockers and enforcers. */
export class PartsView extends THREE.Group {
  readonly #job: PrintJob;
  readonly #shown = new Map<string, ShownPart>();

  constructor(job: PrintJob) {
    super();
    this.#job = job;
  }

  /** Reads the job's signals, so an effect that calls this follows them. */
  update(volume: BuildVolume): void {
    const { parts, meshes, faults, result, preview } = this.#job;
    const built = preview.imageHeight.value;
    const shapeOf = new Map(parts.shown.value.map((part) => [part.id, meshes.of(part)]));
    for (const [id, { shape }] of this.#shown) if (shapeOf.get(id) !== shape) this.#drop(id);

    const middle = volume.box.getCenter(new THREE.Vector3()).setZ(0);
    for (const [index, part] of parts.all.value.entries()) {
      const shape = shapeOf.get(part.id);
      if (!shape) continue;
      const shown: ShownPart = this.#shown.get(part.id) ?? {
        part,
        shape,
        model: new ModelView(shape),
        marks: {},
      };
      const { model } = shown;
      shown.part = part;
      this.#shown.set(part.id, shown);
      this.add(model);
      // Beside a layer image, a resin part is shown lifted on its supports.
      const elevation = built === undefined ? 0 : (result.value?.elevations?.[index] ?? 0);
      model.position.set(...offsetOf(part), elevation).add(middle);
      model.setBuilt(built);
      model.setVolume(isPrintable(part) ? volume : undefined);
      const isSelected = parts.selected.value.includes(part);
      const { collidesWith = [], tooNear = [] } = faults.value.get(part.id) ?? {};
      this.#showVolumes(shown);
      this.#showPaint(shown);
      this.#showMarks(shown, "support");
      this.#showMarks(shown, "seam");
      if (!isPrintable(part)) model.setLook(isSelected ? "unprintedSelected" : "unprinted");
      else if (collidesWith.length + tooNear.length > 0)
        model.setLook(isSelected ? "collidingSelected" : "colliding");
      else model.setLook(isSelected ? "plain" : "unselected");
    }
  }

  #showMarks(shown: ShownPart, purpose: MarkPurpose): void {
    // A list of marks is replaced and never changed, so the same list needs no new view.
    const marks = this.#job.brush.marksOf(shown.part, purpose);
    if (shown.marks[purpose]?.of === marks) return;
    shown.marks[purpose]?.view.release();
    const view = new MarksView(marks, purpose, shown.shape.matrix);
    shown.marks[purpose] = { of: marks, view };
    shown.model.add(view);
  }

  #showPaint(shown: ShownPart): void {
    const listed = this.#job.meshes.volumesOf(shown.part);
    if (shown.paint?.of === listed) return;
    shown.paint?.view.release();
    shown.paint = listed && { of: listed, view: new PaintView(listed, shown.shape.matrix) };
    if (shown.paint) shown.model.add(shown.paint.view);
  }

  #showVolumes(shown: ShownPart): void {
    const listed = this.#job.meshes.volumesOf(shown.part);
    const inHand = this.#job.volumes.chosen.value;
    const chosen = inHand?.part.id === shown.part.id ? inHand.index : undefined;
    if (shown.volumes?.of === listed && shown.volumes?.chosen === chosen) return;
    shown.volumes?.view.release();
    shown.volumes = listed && {
      of: listed,
      chosen,
      view: new VolumesView(listed, chosen, shown.shape.matrix),
    };
    if (shown.volumes) shown.model.add(shown.volumes.view);
  }

  /** What is drawn for the volumes of a part. */
  volumesOf(part: Part): VolumesView | undefined {
    return this.#shown.get(part.id)?.volumes?.view;
  }

  /** The nearest part along a ray. Given an id, only that part counts. */
  hit(ray: THREE.Ray, id?: string): (Hit & { shown: ShownPart }) | undefined {
    const candidates = [...this.#shown.values()].filter(
      ({ part }) => id === undefined || part.id === id,
    );
    const hits = candidates.flatMap((shown) => {
      const { position } = shown.model;
      const hit = pick(shown.shape, new THREE.Ray(ray.origin.clone().sub(position), ray.direction));
      return hit ? { ...hit, point: hit.point.add(position), shown } : [];
    });
    return hits.sort((a, b) => a.distance - b.distance)[0];
  }

  modelOf(part: Part): ModelView | undefined {
    return this.#shown.get(part.id)?.model;
  }

  /** Without the parts that are not printed, which may be parked far away. */
  bounds(): THREE.Box3 | undefined {
    const all = [...this.#shown.values()];
    const printed = all.filter(({ part }) => isPrintable(part));
    const boxes = (printed.length > 0 ? printed : all).map(({ model }) => model.bounds());
    return boxes.length > 0 ? boxes.reduce((all, box) => all.union(box)) : undefined;
  }

  /** Sends a little of one mesh to the GPU. Returns whether more may be left. */
  send(renderer: THREE.WebGLRenderer): boolean {
    return [...this.#shown.values()].some(({ model }) => model.send(renderer));
  }

  release(): void {
    for (const id of this.#shown.keys()) this.#drop(id);
  }

  #drop(id: string): void {
    const shown = this.#shown.get(id);
    for (const marks of Object.values(shown?.marks ?? {})) marks.view.release();
    shown?.paint?.view.release();
    shown?.volumes?.view.release();
    shown?.model.removeFromParent().release();
    this.#shown.delete(id);
  }
}
