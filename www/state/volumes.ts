// The volumes of a job's parts. They are entries in a part's `volumes` setting, so undo and storage
// need to know nothing of them. This reads and changes those entries, and keeps the chosen one.

import { computed, signal } from "@preact/signals";
import type { ListedVolume, VolumeKeys, VolumeKind } from "beadwork";
import { flatten } from "../common/flat";
import type { Engine } from "../engine/client";
import type { HeldFile } from "../engine/read";
import { isZip } from "./files";
import { type Part, type Parts, statedVolumes, withOwn } from "./parts";

export const VOLUME_COLOURS: Record<VolumeKind, string> = {
  solid: "#f59a52",
  negative: "#5b6470",
  modifier: "#17b26a",
  supportBlocker: "#e5304f",
  supportEnforcer: "#1f7ff0",
};

const SHAPE_KEY = /^(kind|shape|mesh|[xyz]|size[XYZ]|rotate[XYZ]|scale)$/;

/** Whether a key of a volume says what and where it is, and not how it is printed. */
export const isOfShape = (key: string): boolean => SHAPE_KEY.test(key);

export const isSolid = ({ kind = "solid" }: VolumeKeys): boolean => kind === "solid";

/** Only the whole engine lists volumes, and a plain model should not have to wait for it. */
export const mayHaveVolumes = async (file: HeldFile): Promise<boolean> =>
  /\.(amf|step|stp)$/i.test(file.name) || isZip(file);

function isPlain({ entry, paint }: ListedVolume): boolean {
  const isPainted = Object.values(paint).some((corners) => corners.length > 0);
  return !isPainted && Object.keys(flatten(entry)).every((key) => key === "name" || isOfShape(key));
}

/**
 * States the volumes that the parts' files hold, unless a file is one plain mesh. Settings that
 * stayed in a file would be hidden from the form, and from a site's locks.
 */
export async function withVolumesStated(engine: Engine, parts: readonly Part[]): Promise<Part[]> {
  const byFile = new Map<Blob, ListedVolume[]>();
  const stated: Part[] = [];
  for (const part of parts) {
    const { file } = part;
    if (statedVolumes(part) || !(await mayHaveVolumes(file))) {
      stated.push(part);
      continue;
    }
    const listed = byFile.get(file.blob) ?? (await engine.volumes(file));
    byFile.set(file.blob, listed);
    const isSimple = listed.length === 1 && listed.every(isPlain);
    stated.push(isSimple ? part : withOwn(part, { volumes: listed.map(({ entry }) => entry) }));
  }
  return stated;
}

export class Volumes {
  readonly #parts: Parts;
  readonly #listed: (part: Part) => ListedVolume[] | undefined;
  readonly #asked = signal<{ partId: string; index: number } | undefined>(undefined);
  /** The volume that is being worked on, while its part alone is selected. */
  readonly chosen = computed(() => {
    const asked = this.#asked.value;
    const [part, other] = this.#parts.selected.value;
    if (!asked || part?.id !== asked.partId || other) return undefined;
    const entry = this.of(part)[asked.index];
    return entry && { part, index: asked.index, entry };
  });

  constructor(parts: Parts, listed: (part: Part) => ListedVolume[] | undefined) {
    this.#parts = parts;
    this.#listed = listed;
  }

  of(part: Part): VolumeKeys[] {
    const inFile = this.#listed(part)?.map(({ entry }) => entry);
    return (
      statedVolumes(part) ?? inFile ?? [{ name: part.file.name, kind: "solid", shape: "mesh" }]
    );
  }

  choose(part: Part, index: number): void {
    this.#asked.value = { partId: part.id, index };
  }

  chooseNone(): void {
    this.#asked.value = undefined;
  }

  set(part: Part, volumes: VolumeKeys[]): void {
    this.#parts.change([part], (present) => withOwn(present, { volumes }));
  }

  /** A part cannot do without a solid. */
  isLastSolid(part: Part, index: number): boolean {
    return !this.of(part).toSpliced(index, 1).some(isSolid);
  }

  remove(part: Part, index: number): void {
    if (this.isLastSolid(part, index)) return;
    this.set(part, this.of(part).toSpliced(index, 1));
    this.chooseNone();
  }

  /** The shift is in the coordinates of the part's file. */
  moveChosen(shift: { x: number; y: number; z: number }): void {
    if (!this.chosen.value) return;
    const { part, index, entry } = this.chosen.value;
    const moved = { ...entry };
    for (const axis of ["x", "y", "z"] as const)
      moved[axis] = Number(((Number(entry[axis]) || 0) + shift[axis]).toPrecision(5));
    this.set(part, this.of(part).with(index, moved));
  }
}
