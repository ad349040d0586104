// Keeps the stage in step with the page's state.

import { computed, effect, untracked } from "@preact/signals";
import * as THREE from "three";
import type { Studio } from "../state/studio";
import { theme } from "../state/theme";
import { BedView } from "./bed-view";
import { makeDraggable } from "./drag";
import { MandrelView } from "./mandrel-view";
import { ModelView } from "./model-view";
import { type Angle, Stage } from "./stage";
import { ToolpathView } from "./toolpath-view";

export class Scene {
  readonly stage: Stage;
  readonly #studio: Studio;

  readonly #model = computed(() => {
    const mesh = this.#studio.workspace.value.mesh.value;
    return mesh && new ModelView(mesh);
  });
  readonly #paths = computed(() => {
    const toolpath = this.#studio.workspace.value.preview.toolpath.value;
    return toolpath && new ToolpathView(toolpath);
  });
  /** A sleeve's solid is always round. */
  readonly #unrolled = computed(() => {
    const { unrolled, show, toolpath } = this.#studio.workspace.value.preview;
    return unrolled.value && show.value === "layers" && Boolean(toolpath.value?.mandrel);
  });
  /** The machine's size, as text, so that it only counts as changed when it is. */
  readonly #room = computed(() =>
    ["width", "depth", "height"].map((key) => this.#studio.printing.settings.get(`printer.${key}`)).join(),
  );

  constructor(canvas: HTMLCanvasElement, studio: Studio) {
    this.stage = new Stage(canvas);
    this.#studio = studio;
    effect(() => this.stage.add(this.#ground()));
    effect(() => this.#paths.value && this.stage.add(this.#paths.value));
    effect(() => this.#model.value && this.stage.add(this.#model.value));
    effect(() => this.#allowDragging());
    effect(() => this.#colour());
    effect(() => this.#filter());
    effect(() => {
      studio.workspace.value.preview.subject.value;
      this.#unrolled.value;
      untracked(() => this.frame("corner"));
    });
  }

  frame(angle: Angle): void {
    // From the usual corner, a mandrel is seen nearly end on.
    const isRound = this.#studio.workspace.value.preview.toolpath.value?.mandrel && !this.#unrolled.value;
    const { min, max } = this.#bed();
    const bed = new THREE.Box3(new THREE.Vector3(min.x, min.y, 0), new THREE.Vector3(max.x, max.y, 0));
    this.stage.frame(
      (this.#unrolled.value ? undefined : this.#model.value?.bounds()) ??
        this.#paths.value?.bounds(this.#unrolled.value) ??
        bed,
      isRound && angle === "corner" ? "side" : angle,
    );
  }

  #ground(): BedView | MandrelView {
    const [mandrel, paths] = [this.#studio.workspace.value.preview.toolpath.value?.mandrel, this.#paths.value];
    return mandrel && paths && !this.#unrolled.value
      ? new MandrelView(mandrel.diameter, paths.bounds(false))
      : new BedView(this.#bed(), theme.value);
  }

  #size(): [number, number, number] {
    // A size that is being typed may be anything.
    const sizes = this.#room.value.split(",").map((size) => THREE.MathUtils.clamp(Number(size) || 0, 10, 2000));
    return sizes as [number, number, number];
  }

  #bed(): THREE.Box2 {
    const print = this.#studio.tab.value === "printing" ? undefined : this.#paths.value?.bounds(true);
    if (print && !print.isEmpty()) {
      // Where no machine gives its size, the bed is drawn round the print.
      const corner = (point: THREE.Vector3, margin: number) =>
        new THREE.Vector2(point.x, point.y).addScalar(margin).divideScalar(10).round().multiplyScalar(10);
      return new THREE.Box2(corner(print.min, -40), corner(print.max, 40));
    }
    return new THREE.Box2(new THREE.Vector2(), new THREE.Vector2().fromArray(this.#size()));
  }

  #allowDragging(): (() => void) | undefined {
    const { settings, preview } = this.#studio.printing;
    if (this.#studio.tab.value !== "printing" || !this.#model.value || preview.show.value !== "model") return undefined;
    const moved = (path: string, by: number) => ({ [path]: Math.round(10 * (Number(settings.get(path)) + by)) / 10 });
    return makeDraggable(this.stage, this.#model.value, (x, y) =>
      settings.set({ ...moved("placement.x", x), ...moved("placement.y", y) }),
    );
  }

  #colour(): void {
    const colouring = this.#studio.workspace.value.preview.colouring.value;
    if (colouring) this.#paths.value?.setColouring(colouring);
    this.stage.redraw();
  }

  #filter(): void {
    const { show, range, hiddenRoles, travels, retractions, cutAway } = this.#studio.workspace.value.preview;
    const [model, paths] = [this.#model.value, this.#paths.value];
    if (paths) {
      paths.visible = show.value === "layers";
      paths.setFilter({
        range: range.value,
        hiddenRoles: hiddenRoles.value,
        travels: travels.value,
        retractions: retractions.value,
        unrolled: this.#unrolled.value,
        cutAway: cutAway.value,
      });
    }
    if (model) {
      model.visible = !paths?.visible;
      if (this.#studio.tab.value === "printing") model.setRoom(this.#size());
    }
    this.stage.redraw();
  }
}
