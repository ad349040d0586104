// A straight move on a mandrel is curved, so the view draws it in pieces.

import type { Toolpath } from "beadwork";

/** Pieces in a turn. They end at the same angles in every layer, or the layers' facets would cut through each other. */
const FACETS = 72;
const MOST_PIECES = 6_000_000;

/** Visits the end of each piece of each move. Without a mandrel, a move is one piece. */
export function eachPiece(toolpath: Toolpath, visit: (move: number, x: number, y: number, z: number) => void): void {
  const { positions, kinds, kindNames, mandrel } = toolpath;
  const at = (index: number): number => positions[index] ?? 0;
  const reset = kindNames.indexOf("reset");
  let facet = Number.POSITIVE_INFINITY;
  if (mandrel) {
    const distance = kinds.reduce(
      (sum, kind, move) => (kind === reset ? sum : sum + Math.abs(at(3 * move) - at(3 * move - 3))),
      0,
    );
    const girth = Math.PI * mandrel.diameter;
    facet = girth / Math.min(FACETS, (MOST_PIECES * girth) / distance);
  }
  for (let move = 0; move < kinds.length; move++) {
    const [x, y, z] = [at(3 * move), at(3 * move + 1), at(3 * move + 2)];
    if (mandrel && kinds[move] !== reset) {
      const [fromX, fromY, fromZ] = [at(3 * move - 3), at(3 * move - 2), at(3 * move - 1)];
      const way = Math.sign(x - fromX);
      for (
        let edge = Math.floor((way * fromX) / facet + 1e-3) + 1;
        way !== 0 && edge < (way * x) / facet - 1e-3;
        edge++
      ) {
        const share = (way * edge * facet - fromX) / (x - fromX);
        visit(move, way * edge * facet, fromY + (y - fromY) * share, fromZ + (z - fromZ) * share);
      }
    }
    visit(move, x, y, z);
  }
}

/** The first piece of each move, and after those the number of pieces. */
export function pieceStarts(toolpath: Toolpath): (move: number) => number {
  if (!toolpath.mandrel) return (move) => move;
  const starts = new Uint32Array(toolpath.kinds.length + 1);
  let count = 0;
  eachPiece(toolpath, (move) => {
    starts[move + 1] = ++count;
  });
  return (move) => starts[move] ?? count;
}
