import * as THREE from "three";
import type { Stage } from "./stage";

/** Lets the pointer slide a model over the bed. Returns a function that ends that. */
export function makeDraggable(
  stage: Stage,
  model: THREE.Object3D,
  onMoved: (x: number, y: number) => void,
): () => void {
  const { canvas, camera, controls } = stage;
  const caster = new THREE.Raycaster();
  const aim = ({ offsetX, offsetY }: PointerEvent): void =>
    caster.setFromCamera(
      new THREE.Vector2((2 * offsetX) / canvas.clientWidth - 1, 1 - (2 * offsetY) / canvas.clientHeight),
      camera,
    );
  let grip: { point: THREE.Vector3; start: THREE.Vector3 } | undefined;

  const grab = (event: PointerEvent): void => {
    if (!model.visible || event.button !== 0 || !event.isPrimary || event.target !== canvas) return;
    aim(event);
    const point = caster.intersectObject(model)[0]?.point;
    if (!point) return;
    grip = { point, start: model.position.clone() };
    controls.enabled = false;
    canvas.setPointerCapture(event.pointerId);
  };
  const slide = (event: PointerEvent): void => {
    if (!grip || !event.isPrimary) return;
    aim(event);
    const under = caster.ray.intersectPlane(
      new THREE.Plane(new THREE.Vector3(0, 0, 1), -grip.point.z),
      new THREE.Vector3(),
    );
    if (under) model.position.copy(under.sub(grip.point).add(grip.start).clampScalar(-1000, 1000));
    stage.redraw();
  };
  const drop = (): void => {
    if (!grip) return;
    const shift = model.position.clone().sub(grip.start);
    grip = undefined;
    controls.enabled = true;
    if (shift.length() > 0) onMoved(shift.x, shift.y);
  };

  const listening = new AbortController();
  const { signal } = listening;
  // Captured, so that a grab is known before the camera's controls see the press.
  canvas.addEventListener("pointerdown", grab, { signal, capture: true });
  canvas.addEventListener("pointermove", slide, { signal });
  canvas.addEventListener("lostpointercapture", drop, { signal });
  return () => {
    listening.abort();
    controls.enabled = true;
  };
}
