// Cuts a toolpath's moves into the straight segments that the view draws. On a flat bed a move is
// one segment. On a mandrel it is curved, so it is cut wherever it crosses the edge of a facet.

import type { Toolpath } from "beadwork";
import { countUpTo } from "../common/numbers";

/**
 * Facets in a turn. They end at the same angles in every layer, or the layers' facets would cut
 * through each other.
 */
const FACETS = 72;
/** A sleeve that would need more gets wider facets. */
const MOST_SEGMENTS = 6_000_000;
/** Of a facet. An edge this near to a move's end does not cut it. */
const SLACK = 1e-3;

/** Takes the end of a segment, and the move that it is a part of. */
type Visit = (move: number, x: number, y: number, z: number) => void;

/** The segments of one toolpath. They are worked out as they are visited, and not kept. */
export class Segments {
  readonly count: number;
  readonly #positions: Float32Array;
  /** On a mandrel, the first segment of each move, and after those the number of segments. */
  readonly #starts?: Uint32Array;
  /** The width of a facet, in mm round the mandrel. */
  readonly #facet: number = Number.POSITIVE_INFINITY;

  constructor({ positions, kinds, kindNames, mandrel }: Toolpath) {
    this.#positions = positions;
    this.count = kinds.length;
    if (!mandrel) return;
    const reset = kindNames.indexOf("reset");
    const girth = Math.PI * mandrel.diameter;
    // How far a move goes round. A reset only renumbers the axis.
    const run = (move: number): number =>
      kinds[move] === reset ? 0 : this.#end(move, 0) - this.#end(move - 1, 0);
    let distance = 0;
    for (let move = 0; move < kinds.length; move++) distance += Math.abs(run(move));
    this.#facet = girth / Math.min(FACETS, (MOST_SEGMENTS * girth) / distance);

    this.#starts = new Uint32Array(kinds.length + 1);
    this.count = 0;
    for (let move = 0; move < kinds.length; move++) {
      const direction = Math.sign(run(move));
      const cuts =
        Math.ceil((direction * this.#end(move, 0)) / this.#facet - SLACK) -
        this.#firstEdge(move, direction);
      this.count += Math.max(cuts, 0) + 1;
      this.#starts[move + 1] = this.count;
    }
  }

  /** The first segment of a move. */
  startOf(move: number): number {
    return this.#starts ? (this.#starts[move] ?? this.count) : move;
  }

  /** Visits the end of each segment from `first` up to `end`. */
  each(first: number, end: number, visit: Visit): void {
    let move = this.#starts ? countUpTo(this.#starts, first) - 1 : first;
    for (let segment = first; segment < end; segment++) {
      if (segment === this.startOf(move + 1) - 1) {
        visit(move, this.#end(move, 0), this.#end(move, 1), this.#end(move, 2));
        move++;
      } else this.#visitCut(move, segment - this.startOf(move), visit);
    }
  }

  /** Visits the point where a move crosses its edge number `cut`. */
  #visitCut(move: number, cut: number, visit: Visit): void {
    const run = this.#end(move, 0) - this.#end(move - 1, 0);
    const x = Math.sign(run) * (this.#firstEdge(move, Math.sign(run)) + cut) * this.#facet;
    const left = (this.#end(move, 0) - x) / run;
    const along = (axis: number): number =>
      (1 - left) * this.#end(move, axis) + left * this.#end(move - 1, axis);
    visit(move, x, along(1), along(2));
  }

  /** The first edge of a facet that a move may cross, counted in the direction that it goes. */
  #firstEdge(move: number, direction: number): number {
    return Math.floor((direction * this.#end(move - 1, 0)) / this.#facet + SLACK) + 1;
  }

  /** One coordinate of a move's end. */
  #end(move: number, axis: number): number {
    return move < 0 ? 0 : (this.#positions[3 * move + axis] as number);
  }
}
