//! Combing: finds a way for the nozzle that stays inside an island.
//!
//! Two points go in, and the corners of the way between them come out. The shortest way bends only
//! at inner corners of the outline, so a waypoint is set a little off each, and A* searches those.
//!
//! ```text
//!   ┌─────┐   ┌─────┐
//!   │ a   │   │   b │
//!   │  ╲  └───┘  ╱  │
//!   │   ●───────●   │     ● waypoints
//!   └───────────────┘
//! ```

use crate::geometry::{Boundary, Point, Region};
use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A way round may be this many times as long as the straight one, and `DETOUR_EXTRA` mm more.
const DETOUR_FACTOR: f64 = 2.5;
const DETOUR_EXTRA: f64 = 8.0;
/// The search gives up after checking this many lines for walls.
const MOST_CHECKS: usize = 600;

/// The first two nodes of a search. The waypoints follow.
const START: usize = 0;
const GOAL: usize = 1;

/// The ways within one island.
pub struct Comb<'a> {
    outline: &'a Region,
    boundary: Boundary,
    /// How far from the outline the way turns.
    clearance: f64,
    /// Found when a way first has to turn.
    waypoints: OnceCell<Vec<Point>>,
}

/// A line that the search may take next. The greatest is the most promising.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    /// The least that a whole way along it can measure, in micrometres.
    estimate: Reverse<u64>,
    node: usize,
    previous: usize,
}

/// The shortest way to a node.
#[derive(Clone, Copy)]
struct Arrival {
    length: f64,
    previous: usize,
}

impl<'a> Comb<'a> {
    pub fn new(outline: &'a Region, clearance: f64) -> Self {
        Self { outline, boundary: Boundary::of(outline), clearance, waypoints: OnceCell::new() }
    }

    /// The corners between two points of the island. A straight way has none.
    pub fn way(&self, from: Point, to: Point, may_turn: bool) -> Option<Vec<Point>> {
        if !self.boundary.contains(from) {
            None
        } else if !self.boundary.crosses((from, to)) {
            Some(Vec::new())
        } else if may_turn {
            self.search(from, to)
        } else {
            None
        }
    }

    fn find_waypoints(&self) -> Vec<Point> {
        let mut waypoints = Vec::new();
        for ring in self.outline.simplified(self.clearance / 3.0).rings() {
            let count = ring.len();
            for (index, &corner) in ring.iter().enumerate() {
                let arriving = (corner - ring[(index + count - 1) % count]).normalize_or_zero();
                let leaving = (ring[(index + 1) % count] - corner).normalize_or_zero();
                // The island lies to the left, so a right turn is an inner corner.
                if arriving.perp_dot(leaving) < 0.0 {
                    waypoints
                        .push(corner + (arriving - leaving).normalize_or_zero() * self.clearance);
                }
            }
        }
        waypoints
    }

    /// A*. Checking a line for walls is the dear part, so it waits until that line's turn comes.
    fn search(&self, from: Point, to: Point) -> Option<Vec<Point>> {
        let longest = DETOUR_FACTOR * from.distance(to) + DETOUR_EXTRA;
        let waypoints = self.waypoints.get_or_init(|| self.find_waypoints());
        let mut nodes = vec![from, to];
        nodes.extend(waypoints.iter().filter(|&&at| from.distance(at) + at.distance(to) < longest));

        let mut arrivals: Vec<Option<Arrival>> = vec![None; nodes.len()];
        let mut open =
            BinaryHeap::from([Candidate { estimate: Reverse(0), node: START, previous: START }]);
        let mut checks = 0;
        while checks < MOST_CHECKS {
            let Candidate { node, previous, .. } = open.pop()?;
            if arrivals[node].is_some() {
                continue;
            }
            checks += 1;
            if self.boundary.crosses((nodes[previous], nodes[node])) {
                continue;
            }
            let so_far = arrivals[previous].map_or(0.0, |arrival| arrival.length);
            let length = so_far + nodes[previous].distance(nodes[node]);
            arrivals[node] = Some(Arrival { length, previous });
            if node == GOAL {
                return Some(corners_up_to(previous, &nodes, &arrivals));
            }
            for (next, &at) in
                nodes.iter().enumerate().filter(|&(next, _)| arrivals[next].is_none())
            {
                let least = length + nodes[node].distance(at) + at.distance(to);
                if least < longest {
                    let estimate = Reverse((least * 1000.0) as u64);
                    open.push(Candidate { estimate, node: next, previous: node });
                }
            }
        }
        None
    }
}

/// The waypoints on the shortest way to `last`, which is one of them.
fn corners_up_to(last: usize, nodes: &[Point], arrivals: &[Option<Arrival>]) -> Vec<Point> {
    let back = std::iter::successors(Some(last), |&node| Some(arrivals[node]?.previous));
    let mut corners: Vec<Point> =
        back.take_while(|&node| node != START).map(|node| nodes[node]).collect();
    corners.reverse();
    corners
}
