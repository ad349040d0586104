//! Closes the contours of a broken mesh: open chains go in, and rings come out. Loose ends are
//! joined in pairs, the nearest first, with a reach that doubles until none is left.
//!
//! End `2c` is the start of chain `c`, and end `2c + 1` its finish, so `end ^ 1` is the other end.

use crate::geometry::{Bounds, Point};
use glam::{IVec2, ivec2};
use rustc_hash::FxHashMap;

/// Ends closer than this, in mm, lie on a crack, and are joined even if one chain has to be turned
/// round. A wider gap is a hole, where only the chains' directions tell which side is solid.
const CRACK: f64 = 0.02;
/// Joins are chosen among so many neighbours of each end at a time, which bounds the memory.
const CANDIDATES: usize = 8;

/// Two ends that could be joined.
struct Gap {
    width: f64,
    ends: [usize; 2],
}

pub fn stitch(chains: &[Vec<Point>]) -> Vec<Vec<Point>> {
    let ends_of = |chain: &Vec<Point>| [chain[0], chain[chain.len() - 1]];
    let ends: Vec<Point> = chains.iter().flat_map(ends_of).collect();
    let mut partners = vec![None; ends.len()];
    let span = Bounds::of(ends.iter().copied()).size().length();
    join(&ends, &mut partners, CRACK, false);
    join(&ends, &mut partners, CRACK, true);
    let mut reach = CRACK;
    while partners.contains(&None) {
        reach *= 2.0;
        // Turning chains over cracks can leave only starts or only finishes, which then have to
        // meet each other.
        join(&ends, &mut partners, reach, reach > 4.0 * span);
    }
    rings(chains, &partners)
}

/// Follows the chains from each end to its partner.
fn rings(chains: &[Vec<Point>], partners: &[Option<usize>]) -> Vec<Vec<Point>> {
    let mut used = vec![false; chains.len()];
    let mut rings = Vec::new();
    for first in 0..chains.len() {
        let mut ring = Vec::new();
        let mut forward_length = 0.0;
        // The end by which the next chain is entered.
        let mut entry = 2 * first;
        while !used[entry / 2] {
            used[entry / 2] = true;
            let chain = &chains[entry / 2];
            let length: f64 = chain.windows(2).map(|pair| pair[0].distance(pair[1])).sum();
            if entry % 2 == 0 {
                ring.extend(chain);
                forward_length += length;
            } else {
                ring.extend(chain.iter().rev());
                forward_length -= length;
            }
            entry = partners[entry ^ 1].unwrap_or(entry);
        }
        // The ring runs the way that most of its length did.
        if forward_length < 0.0 {
            ring.reverse();
        }
        if ring.len() > 2 {
            rings.push(ring);
        }
    }
    rings
}

/// Pairs free ends that are within `reach`: a finish with a start, or any two if `either_way`.
fn join(ends: &[Point], partners: &mut [Option<usize>], reach: f64, either_way: bool) {
    // With cells as wide as the reach, an end's partner is in one of the nine round it.
    let cell = |end: usize| (ends[end] / reach).floor().as_ivec2();
    let free: Vec<usize> = (0..ends.len()).filter(|&end| partners[end].is_none()).collect();
    let mut cells: FxHashMap<IVec2, Vec<usize>> = FxHashMap::default();
    for &end in &free {
        cells.entry(cell(end)).or_default().push(end);
    }

    let by_width = |a: &Gap, b: &Gap| a.width.total_cmp(&b.width);
    let mut gaps = Vec::new();
    for &end in &free {
        let around = (0..9).map(|index| cell(end) + ivec2(index % 3 - 1, index / 3 - 1));
        let mut near = Vec::new();
        for &other in around.filter_map(|cell| cells.get(&cell)).flatten() {
            if other > end && (either_way || other % 2 != end % 2) {
                // A short chain must not close on itself while a neighbour is as near.
                let penalty = if other == end ^ 1 { CRACK / 2.0 } else { 0.0 };
                let width = ends[end].distance(ends[other]) + penalty;
                if width <= reach {
                    near.push(Gap { width, ends: [end, other] });
                }
            }
        }
        near.sort_by(by_width);
        gaps.extend(near.into_iter().take(CANDIDATES));
    }
    gaps.sort_by(by_width);
    for Gap { ends: [a, b], .. } in gaps {
        if partners[a].is_none() && partners[b].is_none() {
            partners[a] = Some(b);
            partners[b] = Some(a);
        }
    }
}
