//! Links the segments of a hatch into chains. From the end of a segment, a link follows the
//! boundary to the neighbouring crossing, if that is near, unused and on the next line.

use super::crossings::{self, Crossing, Segment};
use super::lines::Lines;
use crate::geometry::point::Point;
use crate::geometry::region::Region;

/// The lines inside a region, cut at its boundary and chained along it.
pub struct Hatch {
    rings: Vec<Vec<Point>>,
    pub lines: Lines,
    /// The longest link, in mm along the boundary.
    pub max_link: f64,
    pub crossings: Vec<Crossing>,
    /// Each chain lists the crossings at which its segments start.
    pub chains: Vec<Vec<usize>>,
    /// For each crossing, the side on which a link leaves or reaches it.
    pub links: Vec<Option<usize>>,
}

impl Hatch {
    /// A hatch with no chains yet, and the segments that are to be chained.
    pub fn cut(region: &Region, lines: Lines, max_link: f64) -> (Self, Vec<Segment>) {
        let rings: Vec<Vec<Point>> = region.rings().collect();
        let mut crossings = crossings::find(&rings, lines);
        let segments = crossings::segments(&crossings, lines);
        for &[a, b] in &segments {
            crossings[a].partner = b;
            crossings[b].partner = a;
        }
        let links = vec![None; crossings.len()];
        (Self { rings, lines, max_link, crossings, chains: Vec::new(), links }, segments)
    }

    /// Starts a chain at each segment that is still free, and follows it as far as it goes.
    pub fn chain_greedily(&mut self, segments: &[Segment]) {
        let mut used = vec![false; self.crossings.len()];
        for &[left, right] in segments {
            if used[left] {
                continue;
            }
            // Start from the end that lets the chain go on.
            let mut start = if self.onward(right, &used).is_some() { left } else { right };
            let mut chain = Vec::new();
            loop {
                let end = self.crossings[start].partner;
                used[start] = true;
                used[end] = true;
                chain.push(start);
                let Some(side) = self.onward(end, &used) else { break };
                start = self.link(end, side);
            }
            self.chains.push(chain);
        }
    }

    /// Links a crossing to its neighbour on one side, and returns that neighbour.
    pub fn link(&mut self, from: usize, side: usize) -> usize {
        let to = self.crossings[from].neighbours[side];
        self.links[from] = Some(side);
        self.links[to] = Some(1 - side);
        to
    }

    /// The side on which the boundary soon leads to an unused segment of the next line.
    pub fn onward(&self, from: usize, used: &[bool]) -> Option<usize> {
        let here = &self.crossings[from];
        (0..2).find(|&side| {
            let to = here.neighbours[side];
            let is_free = !used[to] && self.crossings[to].line == here.line + 1;
            is_free && self.link_length(from, side) <= self.max_link
        })
    }

    fn link_length(&self, from: usize, side: usize) -> f64 {
        let here = &self.crossings[from];
        let mut length = 0.0;
        let mut at = here.at;
        for corner in self.corners_toward(from, side) {
            length += at.distance(corner);
            at = corner;
        }
        length + at.distance(self.crossings[here.neighbours[side]].at)
    }

    /// The ring's corners between a crossing and its neighbour, in that order.
    pub fn corners_toward(&self, from: usize, side: usize) -> impl Iterator<Item = Point> + '_ {
        let from = &self.crossings[from];
        let to = &self.crossings[from.neighbours[side]];
        let ring = &self.rings[from.ring];
        let is_forward = side == 1;
        let first = if is_forward { from.corner } else { to.corner };
        let last = if is_forward { to.corner } else { from.corner };
        let count = (last + ring.len() - first) % ring.len();
        (0..count).map(move |step| {
            let after_first = if is_forward { step + 1 } else { count - step };
            ring[(first + after_first) % ring.len()]
        })
    }
}
