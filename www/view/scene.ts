// Keeps the 3D stage in step with a workspace. Each thing that is drawn is computed from the
// workspace's signals, and an effect adds it to the stage and frees it when it is replaced.

import { computed, effect, type ReadonlySignal, untracked } from "@preact/signals";
import * as THREE from "three";
import { PrintJob } from "../state/print-job";
import { theme } from "../state/theme";
import type { Workspace } from "../state/workspace";
import { BedView } from "./bed-view";
import { MandrelView } from "./mandrel-view";
import { type BuildVolume, ModelView } from "./model-view";
import { PartsView } from "./parts-view";
import { followPointer } from "./pointer";
import { type Angle, Stage } from "./stage";
import { ToolpathView } from "./toolpath-view";

/** Of the bed that is drawn where there is no machine, in mm. */
const DEFAULT_SIZE = 220;

export class Scene {
  readonly stage: Stage;
  readonly #workspace: ReadonlySignal<Workspace>;
  readonly #stops: (() => void)[];

  readonly #job = computed(() =>
    this.#workspace.value instanceof PrintJob ? this.#workspace.value : undefined,
  );
  readonly #parts = computed(() => this.#job.value && new PartsView(this.#job.value));
  /** A rebuilt solid, or a model coloured by its distance from the print. */
  readonly #model = computed(() => {
    const mesh = this.#workspace.value.mesh.value;
    return mesh && new ModelView(mesh);
  });
  /** A resin print has layer images in place of paths. */
  readonly #paths = computed(() => {
    const toolpath = this.#workspace.value.preview.toolpath.value;
    return toolpath && !this.#workspace.value.result.peek()?.images
      ? new ToolpathView(toolpath)
      : undefined;
  });
  /** The mesh of a resin print's supports. */
  readonly #supports = computed(() => {
    const supports = this.#workspace.value.result.value?.supports;
    return supports ? new ModelView(supports) : undefined;
  });
  /** A sleeve's solid is always round. */
  readonly #unrolled = computed(() => {
    const { unrolled, show, toolpath } = this.#workspace.value.preview;
    return unrolled.value && show.value === "layers" && Boolean(toolpath.value?.mandrel);
  });
  /** The machine's size and shape, as text, so that it only counts as changed when it is. */
  readonly #machine = computed(() =>
    ["width", "depth", "height", "origin", "shape", "offsetX", "offsetY"]
      .map((key) => this.#job.value?.settings.get(`printer.${key}`))
      .join(),
  );
  readonly #volume = computed((): BuildVolume => {
    const [width, depth, height, origin, shape, ...offsets] = this.#machine.value.split(",");
    // A size that is being typed may be anything.
    const sizes = [width, depth, height].map((size) =>
      THREE.MathUtils.clamp(Number(size) || DEFAULT_SIZE, 10, 3000),
    );
    const box = new THREE.Box3(new THREE.Vector3(), new THREE.Vector3(...sizes));
    if (origin === "centre")
      box.translate(new THREE.Vector3(box.max.x, box.max.y, 0).divideScalar(-2));
    const [x = 0, y = 0] = offsets.map((offset) => Number(offset) || 0);
    box.translate(new THREE.Vector3(x, y, 0).clampScalar(-1000, 1000));
    return { box, isRound: shape === "round" };
  });
  /** As text, for the same reason. */
  readonly #excluded = computed(() => {
    const settings = this.#job.value?.settings;
    const hasAreas = settings?.hasEffect("printer.excluded");
    return JSON.stringify(hasAreas ? settings?.get("printer.excluded") : []);
  });

  constructor(context: WebGL2RenderingContext, workspace: ReadonlySignal<Workspace>) {
    this.stage = new Stage(context);
    this.#workspace = workspace;
    this.#stops = [
      effect(() => this.stage.add(this.#bedOrMandrel())),
      ...[this.#paths, this.#model, this.#parts, this.#supports].map((view) =>
        effect(() => view.value && this.stage.add(view.value)),
      ),
      effect(() => {
        this.#parts.value?.update(this.#volume.value);
        this.stage.redraw();
      }),
      effect(() => {
        const job = this.#job.value;
        const parts = this.#parts.value;
        return job && parts && followPointer(this.stage, parts, job);
      }),
      effect(() => this.#applyColours()),
      effect(() => this.#applyFilter()),
      effect(() => {
        // A slider that is dragged moves the print as the camera does, and a new print is on the
        // screen sooner.
        workspace.value.preview.range.value;
        this.stage.markMoving();
      }),
      effect(() => {
        // Point the camera afresh when one of these changes, and only then.
        workspace.value.preview.subject.value;
        this.#unrolled.value;
        this.#volume.value;
        untracked(() => this.frame("corner"));
      }),
    ];
  }

  release(): void {
    for (const stop of this.#stops) stop();
    this.stage.release();
  }

  /** Points the camera at the parts, or else the model, the paths or the bed. */
  frame(angle: Angle): void {
    // From the usual corner, a mandrel is seen nearly end on.
    const isRound = this.#workspace.value.preview.toolpath.value?.mandrel && !this.#unrolled.value;
    const { min, max } = this.#bedBounds();
    const bed = new THREE.Box3(
      new THREE.Vector3(min.x, min.y, 0),
      new THREE.Vector3(max.x, max.y, 0),
    );
    this.#parts.value?.update(this.#volume.value);
    this.stage.frame(
      this.#parts.value?.bounds() ??
        (this.#unrolled.value ? undefined : this.#model.value?.bounds()) ??
        this.#paths.value?.bounds(this.#unrolled.value) ??
        bed,
      isRound && angle === "corner" ? "side" : angle,
    );
  }

  #bedOrMandrel(): BedView | MandrelView {
    const mandrel = this.#workspace.value.preview.toolpath.value?.mandrel;
    const paths = this.#paths.value;
    if (mandrel && paths && !this.#unrolled.value) {
      return new MandrelView(mandrel.diameter, paths.bounds(false));
    }
    const excluded = JSON.parse(this.#excluded.value);
    return new BedView(this.#bedBounds(), theme.value, this.#volume.value.isRound, excluded);
  }

  #bedBounds(): THREE.Box2 {
    const print = this.#job.value ? undefined : this.#paths.value?.bounds(true);
    if (print && !print.isEmpty()) {
      // Where no machine gives its size, the bed is drawn round the print.
      const corner = (point: THREE.Vector3, margin: number) =>
        new THREE.Vector2(point.x, point.y)
          .addScalar(margin)
          .divideScalar(10)
          .round()
          .multiplyScalar(10);
      return new THREE.Box2(corner(print.min, -40), corner(print.max, 40));
    }
    const { min, max } = this.#volume.value.box;
    return new THREE.Box2(new THREE.Vector2(min.x, min.y), new THREE.Vector2(max.x, max.y));
  }

  #applyColours(): void {
    const colouring = this.#workspace.value.preview.colouring.value;
    if (colouring) this.#paths.value?.setColouring(colouring);
    this.stage.redraw();
  }

  /** Shows either the layers or the meshes, and of the layers what the preview asks for. */
  #applyFilter(): void {
    const { show, range, hiddenRoles, travels, retractions, cutAway, imageHeight } =
      this.#workspace.value.preview;
    const model = this.#model.value;
    const paths = this.#paths.value;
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
    const supports = this.#supports.value;
    if (supports) {
      supports.visible = show.value === "layers";
      supports.setLook("support");
      supports.setBuilt(imageHeight.value);
    }
    if (model) model.visible = !paths?.visible;
    if (this.#parts.value) this.#parts.value.visible = !paths?.visible && !model;
    this.stage.redraw();
  }
}
