//! Finds a way for the nozzle that stays inside an island.

use crate::geometry::{Boundary, Point, Region};
use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A way round may be this many times as long as the straight one, and `DETOUR_EXTRA` mm more.
const DETOUR_FACTOR: f64 = 2.5;
const DETOUR_EXTRA: f64 = 8.0;
/// The search gives up after looking along this many lines.
const MOST_SIGHTINGS: usize = 600;

pub struct Comb<'a> {
    outline: &'a Region,
    boundary: Boundary,
    /// How far from the outline the way turns.
    clearance: f64,
    turns: OnceCell<Vec<Point>>,
}

impl<'a> Comb<'a> {
    pub fn new(outline: &'a Region, clearance: f64) -> Self {
        Self { outline, boundary: Boundary::of(outline), clearance, turns: OnceCell::new() }
    }

    /// The shortest way bends only at inner corners of the outline.
    fn turns(&self) -> &[Point] {
        self.turns.get_or_init(|| {
            let mut turns = Vec::new();
            for ring in self.outline.simplified(self.clearance / 3.0).rings() {
                for (index, &corner) in ring.iter().enumerate() {
                    let arriving = (corner - ring[(index + ring.len() - 1) % ring.len()]).normalize_or_zero();
                    let leaving = (ring[(index + 1) % ring.len()] - corner).normalize_or_zero();
                    if arriving.perp_dot(leaving) < 0.0 {
                        turns.push(corner + (arriving - leaving).normalize_or_zero() * self.clearance);
                    }
                }
            }
            turns
        })
    }

    /// The corners between two points of the island, by A*. A line is checked for walls only when its turn comes.
    pub fn way(&self, from: Point, to: Point, may_turn: bool) -> Option<Vec<Point>> {
        if !self.boundary.contains(from) {
            return None;
        } else if !self.boundary.crosses((from, to)) {
            return Some(Vec::new());
        } else if !may_turn {
            return None;
        }
        let longest = DETOUR_FACTOR * from.distance(to) + DETOUR_EXTRA;
        let mut nodes = vec![from, to];
        nodes.extend(self.turns().iter().filter(|turn| from.distance(**turn) + turn.distance(to) < longest));
        // For each node that is reached: the way's length, and the node before it.
        let mut reached: Vec<Option<(f64, usize)>> = vec![None; nodes.len()];
        let mut open = BinaryHeap::from([(Reverse(0), 0, 0)]);
        let mut sightings = 0;
        while let Some((_, node, before)) = open.pop().filter(|_| sightings < MOST_SIGHTINGS) {
            if reached[node].is_some() {
                continue;
            }
            sightings += 1;
            if self.boundary.crosses((nodes[before], nodes[node])) {
                continue;
            }
            let length = reached[before].map_or(0.0, |way| way.0) + nodes[before].distance(nodes[node]);
            reached[node] = Some((length, before));
            if node == 1 {
                let back = std::iter::successors(Some(before), |&node| reached[node].map(|way| way.1));
                let mut corners: Vec<Point> = back.take_while(|&node| node != 0).map(|node| nodes[node]).collect();
                corners.reverse();
                return Some(corners);
            }
            for (next, &at) in nodes.iter().enumerate().filter(|&(next, _)| reached[next].is_none()) {
                let least = length + nodes[node].distance(at) + at.distance(to);
                if least < longest {
                    open.push((Reverse((least * 1000.0) as u64), next, node));
                }
            }
        }
        None
    }
}
