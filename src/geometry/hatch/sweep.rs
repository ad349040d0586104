//! Chains the segments of a hatch in monotonic order: each is laid after all that lie beside it on
//! the line before. Every bead then leans on its neighbour from the same side, and a top surface
//! has an even sheen.
//!
//! ```text
//!   ========= 6 =========      6 waits for 3 and 5
//!   == 3 ==       == 5 ==
//!   == 2 ==  hole == 4 ==
//!   ========= 1 =========
//! ```
//!
//! It is a topological sort that, of the segments which wait for nothing, takes the nearest.

use super::chains::Hatch;
use super::crossings::Segment;

/// How far a sweep may run ahead in one place before it catches up elsewhere.
#[derive(Clone, Copy, Debug)]
pub struct Sweep {
    /// This many lines are finished across the whole region before any later one is begun.
    pub band: usize,
    /// Every segment runs the same way, and none is joined to the next.
    pub one_way: bool,
}

impl Sweep {
    /// Runs ahead as far as it can.
    pub const MONOTONIC: Self = Self { band: usize::MAX, one_way: false };

    pub(super) fn chain(self, hatch: &mut Hatch, segments: &[Segment]) {
        let Precedence { followers, mut waits } = precedence(hatch, segments);
        let mut segment_at = vec![0; hatch.crossings.len()];
        for (segment, &[a, b]) in segments.iter().enumerate() {
            segment_at[a] = segment;
            segment_at[b] = segment;
        }
        let line = |segment: usize| hatch.crossings[segments[segment][0]].line;
        let band_of = |segment: usize| (line(segment) - line(0)) as usize / self.band;
        let bands: Vec<usize> = (0..segments.len()).map(band_of).collect();

        let mut ready: Vec<usize> = (0..segments.len()).filter(|&at| waits[at] == 0).collect();
        let mut used = vec![false; hatch.crossings.len()];
        // The crossing at which the last segment ended.
        let mut last: Option<usize> = None;
        while let Some(band) = ready.iter().map(|&segment| bands[segment]).min() {
            let is_due = |segment: usize| waits[segment] == 0 && bands[segment] == band;
            let start = if let Some(end) = last
                && !self.one_way
                && let Some(side) = hatch.onward(end, &used)
                && is_due(segment_at[hatch.crossings[end].neighbours[side]])
            {
                hatch.link(end, side)
            } else {
                // No link leads on, so a new chain starts.
                let due = ready.iter().filter(|&&segment| is_due(segment));
                let ends = if self.one_way { 1 } else { 2 };
                let starts = due.flat_map(|&segment| &segments[segment][..ends]);
                let cost = |start: usize| {
                    if self.one_way && self.band == 1 {
                        // As in a scan, each segment follows its neighbour after one line's time.
                        segment_at[start] as f64
                    } else {
                        jump_cost(hatch, last, start, &used)
                    }
                };
                let cheapest = starts.min_by(|&&a, &&b| cost(a).total_cmp(&cost(b)));
                let Some(&start) = cheapest else { break };
                hatch.chains.push(Vec::new());
                start
            };

            // Lay the segment, and release those that waited for it.
            if let Some(chain) = hatch.chains.last_mut() {
                chain.push(start);
            }
            let end = hatch.crossings[start].partner;
            used[start] = true;
            used[end] = true;
            last = Some(end);
            let segment = segment_at[start];
            ready.retain(|&other| other != segment);
            for &follower in &followers[segment] {
                waits[follower] -= 1;
                if waits[follower] == 0 {
                    ready.push(follower);
                }
            }
        }
    }
}

/// The distance to a new chain's start, with a penalty if its first segment is a dead end.
fn jump_cost(hatch: &Hatch, last: Option<usize>, start: usize, used: &[bool]) -> f64 {
    let start = &hatch.crossings[start];
    let distance = last.map_or(0.0, |end| hatch.crossings[end].at.distance(start.at));
    let is_dead_end = hatch.onward(start.partner, used).is_none();
    distance + if is_dead_end { hatch.max_link } else { 0.0 }
}

/// Which segments must wait for which.
struct Precedence {
    /// For each segment, those beside it on the next line.
    followers: Vec<Vec<usize>>,
    /// For each segment, how many lie beside it on the line before.
    waits: Vec<usize>,
}

fn precedence(hatch: &Hatch, segments: &[Segment]) -> Precedence {
    let line = |segment: usize| hatch.crossings[segments[segment][0]].line;
    let along = |crossing: usize| hatch.crossings[crossing].at.dot(hatch.lines.direction);
    let start = |segment: usize| along(segments[segment][0]);
    let end = |segment: usize| along(segments[segment][1]);
    let mut followers = vec![Vec::new(); segments.len()];
    let mut waits = vec![0; segments.len()];
    // Segments are sorted, so the first one that can be a follower only ever moves on.
    let mut first = 0;
    for (segment, own_followers) in followers.iter_mut().enumerate() {
        let next_line = line(segment) + 1;
        while first < segments.len() && (line(first), end(first)) < (next_line, start(segment)) {
            first += 1;
        }
        let is_beside = |&other: &usize| line(other) == next_line && start(other) <= end(segment);
        for follower in (first..segments.len()).take_while(is_beside) {
            own_followers.push(follower);
            waits[follower] += 1;
        }
    }
    Precedence { followers, waits }
}
