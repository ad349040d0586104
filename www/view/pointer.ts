// What the pointer does to parts: select, drag, paint and lay on a face. A press on a part starts
// the gesture of the tool in hand, and a press that misses them all is left to the camera.

import * as THREE from "three";
import type { PrintJob } from "../state/print-job";
import type { PartsView, ShownPart } from "./parts-view";
import type { Stage } from "./stage";

/** A press that moves less than this many pixels is a click. */
const CLICK_PIXELS = 4;
/**
 * A quick stroke is filled in with dabs this many pixels apart, up to a limit that keeps it
 * responsive.
 */
const DAB_PIXELS = 6;
const MOST_DABS = 8;
/** Each dab looks at every triangle, so a large model gets fewer. */
const TRIANGLES_FOR_DABS = 4_000_000;

/** What happens from one press until the pointer lifts. */
interface Gesture {
  move?(at: THREE.Vector2): void;
  end(wasClick: boolean): void;
}

/** Listens to the stage's canvas. Returns a function that stops listening. */
export function followPointer(stage: Stage, view: PartsView, job: PrintJob): () => void {
  const { canvas, camera, controls } = stage;
  const { parts, brush } = job;
  const caster = new THREE.Raycaster();
  const rayAt = ({ x, y }: THREE.Vector2): THREE.Ray => {
    caster.setFromCamera(
      new THREE.Vector2((2 * x) / canvas.clientWidth - 1, 1 - (2 * y) / canvas.clientHeight),
      camera,
    );
    return caster.ray;
  };

  /**
   * Slides the selection in the level plane through the point that was grabbed. Only the meshes
   * move until the pointer lifts, so nothing is sliced on the way.
   */
  function drag({ part }: ShownPart, grabbed: THREE.Vector3, addsToSelection: boolean): Gesture {
    if (addsToSelection) parts.toggle(part);
    else if (!parts.selected.value.includes(part)) parts.select([part]);
    const held = parts.selected.value.flatMap((part) => view.modelOf(part) ?? []);
    const starts = held.map((model) => model.position.clone());
    const level = new THREE.Plane(new THREE.Vector3(0, 0, 1), -grabbed.z);
    const shift = new THREE.Vector3();
    return {
      move(at) {
        if (rayAt(at).intersectPlane(level, shift)) shift.sub(grabbed).clampScalar(-1000, 1000);
        for (const [index, model] of held.entries())
          model.position.addVectors(starts[index] as THREE.Vector3, shift);
        stage.redraw();
      },
      end(wasClick) {
        if (!wasClick) parts.moveSelected(shift.x, shift.y);
        else if (!addsToSelection) parts.select([part]);
      },
    };
  }

  /** Slides the chosen volume within its part, if the press is on it. */
  function dragVolume(at: THREE.Vector2): Gesture | undefined {
    const part = job.volumes.chosen.value?.part;
    const volumes = part && view.volumesOf(part);
    const grabbed = volumes?.hitChosen(rayAt(at));
    if (!volumes || !grabbed || brush.tool.value !== "move") return undefined;
    const level = new THREE.Plane(new THREE.Vector3(0, 0, 1), -grabbed.z);
    const from = volumes.worldToLocal(grabbed.clone());
    const shift = volumes.chosen.position;
    const start = shift.clone();
    controls.enabled = false;
    return {
      move(to) {
        const point = rayAt(to).intersectPlane(level, new THREE.Vector3());
        if (point) shift.subVectors(volumes.worldToLocal(point), from).add(start);
        stage.redraw();
      },
      end: (wasClick) => wasClick || job.volumes.moveChosen(shift.clone().sub(start)),
    };
  }

  /** Marks are kept in the coordinates of the part's file, so that they follow its pose. */
  function paint(shown: ShownPart, from: THREE.Vector2): Gesture {
    const toMesh = new THREE.Matrix4().fromArray(shown.shape.matrix);
    const toFile = toMesh.clone().invert();
    const scale = Math.cbrt(Math.abs(toMesh.determinant()));
    const dab = (at: THREE.Vector2): void => {
      const point = view.hit(rayAt(at), shown.part.id)?.point;
      if (point)
        brush.dab(
          shown.part,
          point.sub(shown.model.position).applyMatrix4(toFile).toArray(),
          scale,
        );
    };
    const affordable = Math.floor((3 * TRIANGLES_FOR_DABS) / shown.shape.indices.length);
    const mostDabs = THREE.MathUtils.clamp(affordable, 1, MOST_DABS);
    let last = from;
    parts.select([shown.part]);
    dab(from);
    return {
      move(at) {
        const steps = Math.min(Math.ceil(last.distanceTo(at) / DAB_PIXELS), mostDabs);
        for (let step = 1; step <= steps; step++) dab(last.clone().lerp(at, step / steps));
        last = at;
      },
      end: () => brush.endStroke(),
    };
  }

  /** Puts the clicked triangle on the bed. */
  function layOn(
    { part, shape: { positions, indices, matrix } }: ShownPart,
    triangle: number,
  ): void {
    const toFile = new THREE.Matrix4().fromArray(matrix).invert();
    const corner = (index: number): THREE.Vector3 =>
      new THREE.Vector3()
        .fromArray(positions, 3 * (indices[3 * triangle + index] as number))
        .applyMatrix4(toFile);
    const normal = new THREE.Triangle(corner(0), corner(1), corner(2)).getNormal(
      new THREE.Vector3(),
    );
    parts.select([part]);
    if (normal.lengthSq() > 0) brush.layOn(part, normal.toArray());
  }

  /** The gesture for a press at this place. */
  function begin(at: THREE.Vector2, addsToSelection: boolean): Gesture {
    const hit = view.hit(rayAt(at));
    if (!hit) return { end: (wasClick) => wasClick && !addsToSelection && parts.select([]) };
    job.preview.show.value = "model";
    if (brush.tool.value === "face")
      return { end: (wasClick) => wasClick && layOn(hit.shown, hit.triangle) };
    controls.enabled = false;
    return brush.tool.value === "move"
      ? drag(hit.shown, hit.point, addsToSelection)
      : paint(hit.shown, at);
  }

  let press: { gesture: Gesture; from: THREE.Vector2; isClick: boolean } | undefined;
  const placeOf = ({ offsetX, offsetY }: PointerEvent): THREE.Vector2 =>
    new THREE.Vector2(offsetX, offsetY);
  const down = (event: PointerEvent): void => {
    if (!job.isEditingParts || event.button !== 0 || !event.isPrimary) return;
    const addsToSelection = event.shiftKey || event.ctrlKey || event.metaKey;
    press = {
      gesture: dragVolume(placeOf(event)) ?? begin(placeOf(event), addsToSelection),
      from: placeOf(event),
      isClick: true,
    };
    canvas.setPointerCapture(event.pointerId);
  };
  const move = (event: PointerEvent): void => {
    if (!press || !event.isPrimary) return;
    press.isClick &&= press.from.distanceTo(placeOf(event)) < CLICK_PIXELS;
    if (!press.isClick) press.gesture.move?.(placeOf(event));
  };
  const up = (): void => {
    const ended = press;
    press = undefined;
    controls.enabled = true;
    ended?.gesture.end(ended.isClick);
  };

  const listening = new AbortController();
  const { signal } = listening;
  // Captured, so that a grab is known before the camera's controls see the press.
  canvas.addEventListener("pointerdown", down, { signal, capture: true });
  canvas.addEventListener("pointermove", move, { signal });
  for (const type of ["pointerup", "pointercancel"]) canvas.addEventListener(type, up, { signal });
  return () => {
    listening.abort();
    controls.enabled = true;
  };
}
