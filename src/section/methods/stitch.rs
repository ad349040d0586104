//! Closes the contours of a broken mesh by joining loose ends, the nearest first.

use crate::geometry::{Bounds, Point};
use rustc_hash::FxHashMap;

/// Ends closer than this, in mm, lie on a crack, and are joined even if one chain has to be turned round. A wider gap
/// is a hole, where only the chains' directions tell which side is solid.
const CRACK: f64 = 0.02;
/// Joins are chosen among so many neighbours of each end at a time, which bounds the memory.
const CANDIDATES: usize = 8;

/// End `2c` is the start of chain `c`, and `2c + 1` its finish.
pub fn stitch(chains: &[Vec<Point>]) -> Vec<Vec<Point>> {
    let ends: Vec<Point> = chains.iter().flat_map(|chain| [chain[0], chain[chain.len() - 1]]).collect();
    let mut partners = vec![None; ends.len()];
    let span = Bounds::of(ends.iter().copied()).size().length();
    join(&ends, &mut partners, CRACK, false);
    join(&ends, &mut partners, CRACK, true);
    let mut reach = CRACK;
    while partners.contains(&None) {
        reach *= 2.0;
        // Turning chains over cracks can leave only starts or only finishes, which then have to meet each other.
        join(&ends, &mut partners, reach, reach > 4.0 * span);
    }

    let mut used = vec![false; chains.len()];
    let mut rings = Vec::new();
    for first in 0..chains.len() {
        let (mut ring, mut forward_length, mut entry) = (Vec::new(), 0.0, 2 * first);
        while !std::mem::replace(&mut used[entry / 2], true) {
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
        if forward_length < 0.0 {
            ring.reverse();
        }
        rings.extend((ring.len() > 2).then_some(ring));
    }
    rings
}

/// Pairs free ends that are within `reach`: a finish with a start, or any two if `either_way`.
fn join(ends: &[Point], partners: &mut [Option<usize>], reach: f64, either_way: bool) {
    let cell = |end: usize| (ends[end] / reach).floor().as_ivec2();
    let free: Vec<usize> = (0..ends.len()).filter(|&end| partners[end].is_none()).collect();
    let mut cells: FxHashMap<_, Vec<usize>> = FxHashMap::default();
    free.iter().for_each(|&end| cells.entry(cell(end)).or_default().push(end));

    let mut gaps = Vec::new();
    for &end in &free {
        let around = (0..9).filter_map(|index| cells.get(&(cell(end) + glam::ivec2(index % 3 - 1, index / 3 - 1))));
        let others = around.flatten().filter(|&&other| other > end && (either_way || other % 2 != end % 2));
        // A short chain must not close on itself while a neighbour is as near.
        let gap = |other: usize| ends[end].distance(ends[other]) + if other == end ^ 1 { CRACK / 2.0 } else { 0.0 };
        let mut near: Vec<_> = others.map(|&other| (gap(other), end, other)).filter(|found| found.0 <= reach).collect();
        near.sort_by(|a, b| a.0.total_cmp(&b.0));
        gaps.extend(near.into_iter().take(CANDIDATES));
    }
    gaps.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (_, a, b) in gaps {
        if partners[a].is_none() && partners[b].is_none() {
            (partners[a], partners[b]) = (Some(b), Some(a));
        }
    }
}
