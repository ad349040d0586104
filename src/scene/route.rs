//! Leads the nozzle round the excluded areas of a bed: two places go in, and the corners of the
//! shortest way between them come out.
//!
//! That way turns only at the areas' outer corners, so Dijkstra's search over those finds it. They
//! are taken a little outside the areas. A bed is convex, so the way stays on it.

use super::bed::Bed;
use crate::geometry::{Boundary, Join, Point};
use std::sync::OnceLock;

/// How far a way's turns keep from the areas, in mm. The second is for narrow passages.
const CLEARANCES: [f64; 2] = [1.0, 0.02];
/// Moves are rounded, so one that comes less far than this into an area, in mm, only touches it.
const TOUCH: f64 = 0.002;

pub struct Router {
    bed: Bed,
    areas: Boundary,
    /// For each of the `CLEARANCES`. They are worked out when they are first needed.
    corners: [OnceLock<Vec<Corner>>; 2],
}

/// A place where a way may turn.
struct Corner {
    at: Point,
    /// The indices of those that a straight move from it reaches.
    in_sight: Vec<usize>,
}

impl Router {
    pub fn of(bed: Bed) -> Self {
        let areas = Boundary::of(&bed.excluded.offset(-TOUCH, Join::Sharp));
        Self { bed, areas, corners: Default::default() }
    }

    /// The place itself if the nozzle may be there, or else the nearest one where it may.
    pub fn nearest_free(&self, place: Point) -> Option<Point> {
        let [clearance, _] = CLEARANCES;
        if self.bed.beyond(place) <= -clearance {
            return Some(place);
        }
        Boundary::of(&self.bed.area(clearance)).nearest(place, self.bed.bounds.size().length())
    }

    /// The turns between two places: none if the straight move is clear. `None` if there is no way.
    /// A nozzle that starts in an area may leave it in any direction.
    pub fn turns(&self, from: Point, to: Point) -> Option<Vec<Point>> {
        if !self.areas.enters((from, to)) {
            return Some(Vec::new());
        }
        self.corners.iter().zip(CLEARANCES).find_map(|(corners, clearance)| {
            self.search(from, to, corners.get_or_init(|| self.find_corners(clearance)))
        })
    }

    fn search(&self, from: Point, to: Point, corners: &[Corner]) -> Option<Vec<Point>> {
        let first_leg = |corner: &Corner| {
            if self.areas.enters((from, corner.at)) {
                f64::INFINITY
            } else {
                from.distance(corner.at)
            }
        };
        let mut distances: Vec<f64> = corners.iter().map(first_leg).collect();
        let mut previous = vec![None; corners.len()];
        let mut open: Vec<usize> = (0..corners.len()).collect();
        // With the straight distance that is left counted in, the first way that is found is the
        // shortest.
        let last = loop {
            let least_total = |index: usize| distances[index] + corners[index].at.distance(to);
            let best = (0..open.len())
                .min_by(|&a, &b| least_total(open[a]).total_cmp(&least_total(open[b])))?;
            let index = open.swap_remove(best);
            if distances[index].is_infinite() {
                return None;
            }
            if !self.areas.crosses((corners[index].at, to)) {
                break index;
            }
            for &next in &corners[index].in_sight {
                let distance = distances[index] + corners[index].at.distance(corners[next].at);
                if distance < distances[next] {
                    distances[next] = distance;
                    previous[next] = Some(index);
                }
            }
        };
        let backward = std::iter::successors(Some(last), |&index| previous[index]);
        let mut turns: Vec<Point> = backward.map(|index| corners[index].at).collect();
        turns.reverse();
        Some(turns)
    }

    fn find_corners(&self, clearance: f64) -> Vec<Corner> {
        let grown = self.bed.excluded.offset(clearance, Join::Sharp);
        let places: Vec<Point> = grown.corners().filter(|&at| self.bed.beyond(at) < 0.0).collect();
        let corner = |&at: &Point| {
            let is_in_sight = |&other: &usize| !self.areas.crosses((at, places[other]));
            Corner { at, in_sight: (0..places.len()).filter(is_in_sight).collect() }
        };
        places.iter().map(corner).collect()
    }
}
