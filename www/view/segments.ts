import type { Toolpath } from "beadwork";
import { countUpTo } from "../common/numbers";

/**
 * Pieces in a turn. They end at the same angles in every layer, or the layers' facets would cut
 * through each other.
 */
const FACETS = 72;
const MOST_SEGMENTS = 6_000_000;
/** Of a facet. An edge this near to a move's end does not cut it. */
const SLACK = 1e-3;

type Visit = (move: number, x: number, y: number, z: number) => void;

/**
 * A straight move on a mandrel is curved, so the view draws it in pieces. Without a mandrel, a move
 * is one piece.
 */
export class Segments {
  readonly count: number;
  readonly #positions: Float32Array;
  /** On a mandrel, the first piece of each move, and after those the number of pieces. */
  readonly #starts?: Uint32Array;
  readonly #facet: number = Number.POSITIVE_INFINITY;

  constructor({ positions, kinds, kindNames, mandrel }: Toolpath) {
    this.#positions = positions;
    this.count = kinds.length;
    if (!mandrel) return;
    const reset = kindNames.indexOf("reset");
    const girth = Math.PI * mandrel.diameter;
    const run = (move: number): number => (kinds[move] === reset ? 0 : this.#at(move, 0) - this.#at(move - 1, 0));
    let distance = 0;
    for (let move = 0; move < kinds.length; move++) distance += Math.abs(run(move));
    this.#facet = girth / Math.min(FACETS, (MOST_SEGMENTS * girth) / distance);

    this.#starts = new Uint32Array(kinds.length + 1);
    this.count = 0;
    for (let move = 0; move < kinds.length; move++) {
      const way = Math.sign(run(move));
      const cuts = Math.ceil((way * this.#at(move, 0)) / this.#facet - SLACK) - this.#firstEdge(move, way);
      this.count += Math.max(cuts, 0) + 1;
      this.#starts[move + 1] = this.count;
    }
  }

  /** The first piece of a move. */
  startOf(move: number): number {
    return this.#starts ? (this.#starts[move] ?? this.count) : move;
  }

  /** Visits the end of each piece from `first` up to `end`. */
  each(first: number, end: number, visit: Visit): void {
    let move = this.#starts ? countUpTo(this.#starts, first) - 1 : first;
    for (let segment = first; segment < end; segment++) {
      if (segment === this.startOf(move + 1) - 1) {
        visit(move, this.#at(move, 0), this.#at(move, 1), this.#at(move, 2));
        move++;
      } else this.#visitCut(move, segment - this.startOf(move), visit);
    }
  }

  #visitCut(move: number, cut: number, visit: Visit): void {
    const run = this.#at(move, 0) - this.#at(move - 1, 0);
    const x = Math.sign(run) * (this.#firstEdge(move, Math.sign(run)) + cut) * this.#facet;
    const left = (this.#at(move, 0) - x) / run;
    const along = (axis: number): number => (1 - left) * this.#at(move, axis) + left * this.#at(move - 1, axis);
    visit(move, x, along(1), along(2));
  }

  /** The first edge of a facet that a move may cross, counted the way that it goes. */
  #firstEdge(move: number, way: number): number {
    return Math.floor((way * this.#at(move - 1, 0)) / this.#facet + SLACK) + 1;
  }

  #at(move: number, axis: number): number {
    return move < 0 ? 0 : (this.#positions[3 * move + axis] as number);
  }
}
