// The pointer's tools for a part: laying it on a face, and marking where support or the seam is
// blocked or forced. The view turns presses into points on a part, and this turns those into the
// part's settings.

import { batch, type ReadonlySignal, signal } from "@preact/signals";
import { layOnFace, type Mark, type MarkKind, type PlacedPart } from "beadwork";
import type { Form } from "./form";
import { type Part, type Parts, placementOf, withOwn, withPlacement } from "./parts";
import type { Workspace } from "./workspace";

export type Vector3 = [number, number, number];

/** What a press on a part does. */
export type PointerTool = "move" | "face" | "paint" | "box" | "erase";

/** What marks steer, and the setting that holds them. */
export const MARK_PATHS = { support: "support.marks", seam: "walls.seamMarks" } as const;
export type MarkPurpose = keyof typeof MARK_PATHS;

/** The size of a mark that states none. */
export const MARK_SIZE = 10;

/** Six digits are enough, and keep a saved project short. */
const rounded = (value: number): number => Number(value.toPrecision(6));

/** The middle of a part, where a new mark can be seen. */
export function middleInFile({ max, matrix }: PlacedPart): Mark {
  const { x, y, z } = new DOMMatrix(matrix).inverse().transformPoint({ z: max[2] / 2 });
  return { x: Number(x.toFixed(3)), y: Number(y.toFixed(3)), z: Number(z.toFixed(3)) };
}

/** What the brush needs of its job. */
interface BrushTarget extends Pick<Workspace, "mesh" | "preview"> {
  readonly settings: Form;
  readonly parts: Parts;
  readonly problem: ReadonlySignal<Error | undefined>;
}

interface Stroke {
  part: Part;
  purpose: MarkPurpose;
  marks: Mark[];
}

/** The pointer's tools. Points and directions are in the coordinates of a part's file. */
export class Brush {
  readonly tool = signal<PointerTool>("move");
  /** Whose marks the tool makes or erases. */
  readonly purpose = signal<MarkPurpose>("support");
  /** The kind of new marks, and their size in mm on the bed. */
  readonly styles = {
    support: { kind: signal<MarkKind>("blocker"), size: signal(6) },
    seam: { kind: signal<MarkKind>("enforcer"), size: signal(3) },
  };
  /**
   * The part that is being painted, with its marks so far. They become one step when the pointer
   * lifts.
   */
  readonly #stroke = signal<Stroke | undefined>(undefined);
  readonly #job: BrushTarget;

  constructor(job: BrushTarget) {
    this.#job = job;
  }

  /** Switches tool, and shows the parts so that it can be used. */
  choose(tool: PointerTool, purpose: MarkPurpose = "support"): void {
    batch(() => {
      this.tool.value = tool;
      this.purpose.value = purpose;
      this.#job.mesh.value = undefined;
      this.#job.preview.show.value = "model";
    });
  }

  /** A part's marks, with those of a stroke that is under way. */
  marksOf(part: Part, purpose: MarkPurpose): Mark[] {
    const stroke = this.#stroke.value;
    if (stroke?.part.id === part.id && stroke.purpose === purpose) return stroke.marks;
    const path = MARK_PATHS[purpose];
    return (part.own[path] as Mark[]) ?? this.#job.settings.get(path);
  }

  /** Turns a part so that the face with this normal lies on the bed. */
  layOn(part: Part, normal: Vector3): void {
    this.tool.value = "move";
    if (this.#job.problem.value) return;
    this.#job.parts.change([part], (present) =>
      withPlacement(present, layOnFace(placementOf(present), normal)),
    );
  }

  /**
   * Uses the tool at one point of a stroke. `scale` is how much larger the part is on the bed than
   * in its file.
   */
  dab(part: Part, point: Vector3, scale: number): void {
    const purpose = this.purpose.value;
    const marks = this.marksOf(part, purpose);
    const width = rounded(this.styles[purpose].size.value / scale);
    const kind = this.styles[purpose].kind.value;
    const [x, y, z] = point.map(rounded) as Vector3;
    const distance = (mark: Mark): number =>
      Math.hypot((mark.x ?? 0) - x, (mark.y ?? 0) - y, (mark.z ?? 0) - z);
    const last = marks.at(-1);
    let next = marks;
    if (this.tool.value === "erase") {
      next = marks.filter((mark) => distance(mark) > Math.max(width, mark.width ?? MARK_SIZE) / 2);
    } else if (this.tool.value === "box") {
      // One press places one box, however far the pointer is dragged.
      const box: Mark = { kind, shape: "box", x, y, z, width, depth: width, height: width };
      if (!this.#stroke.value) next = [...marks, box];
    } else if (!last || last.kind !== kind || last.width !== width || distance(last) > width / 4) {
      // Paint is a row of balls. A quarter of a width apart, they make a smooth stroke.
      next = [...marks, { kind, shape: "ball", x, y, z, width }];
    }
    this.#stroke.value = { part, purpose, marks: next };
  }

  /** Makes the stroke the part's setting, as one step to undo. */
  endStroke(): void {
    const stroke = this.#stroke.value;
    if (!stroke) return;
    batch(() => {
      this.#stroke.value = undefined;
      const { purpose, marks } = stroke;
      if (marks.length === this.marksOf(stroke.part, purpose).length) return;
      const path = MARK_PATHS[purpose];
      this.#job.parts.change([stroke.part], (part) => withOwn(part, { [path]: marks }));
    });
  }
}
