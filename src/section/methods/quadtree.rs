//! The first step of the `grid` method: the segments of loose triangles, with their ends matched in
//! a quadtree. The ends are halved by X, each half is halved by Y, and so on until a rectangle
//! holds one pair.

use super::cut::Cut;
use super::soup::{self, Successors};
use crate::geometry::{Edge, Point};
use crate::scene::Model;
use glam::DVec3;

/// Coordinates this close, in mm, differ only by rounding, and no side of a rectangle passes
/// between them.
const ROUNDING: f64 = 1e-6;
/// Ends farther apart than this, in mm, share a rectangle only because the mesh has holes. They are
/// left to `stitch`.
const FARTHEST_MATCH: f64 = 1e-3;

/// The start or the finish of a segment.
#[derive(Clone, Copy)]
struct End {
    at: Point,
    segment: usize,
    is_start: bool,
}

pub fn cut(model: &Model, vertices: &[DVec3], planes: &[f64]) -> Vec<Cut> {
    soup::cut(model, vertices, planes, successors)
}

fn successors(segments: &[Edge]) -> Successors {
    let mut ends = Vec::with_capacity(2 * segments.len());
    for (segment, &(start, finish)) in segments.iter().enumerate() {
        ends.push(End { at: start, segment, is_start: true });
        ends.push(End { at: finish, segment, is_start: false });
    }
    let mut successors = vec![None; segments.len()];
    // The ends in each rectangle that is left, and the axis to try first.
    let mut rectangles = vec![(&mut ends[..], 0)];
    while let Some((ends, axis)) = rectangles.pop() {
        match [axis, 1 - axis].into_iter().find_map(|axis| Some((halve(ends, axis)?, axis))) {
            Some((middle, axis)) => {
                let (low, high) = ends.split_at_mut(middle);
                rectangles.extend([(low, 1 - axis), (high, 1 - axis)]);
            }
            None => pair(ends, &mut successors),
        }
    }
    successors
}

/// Sorts the ends along an axis, and finds the gap between them that is nearest to the middle.
fn halve(ends: &mut [End], axis: usize) -> Option<usize> {
    if ends.len() <= 2 {
        return None;
    }
    ends.sort_by(|a, b| a.at[axis].total_cmp(&b.at[axis]));
    let follows_gap = |&index: &usize| ends[index].at[axis] - ends[index - 1].at[axis] > ROUNDING;
    (1..ends.len()).filter(follows_gap).min_by_key(|index| index.abs_diff(ends.len() / 2))
}

/// Matches the finishes in a rectangle with its starts. It holds more than one pair where contours
/// touch, and any pairing there encloses the same area.
fn pair(ends: &[End], successors: &mut Successors) {
    let finishes = ends.iter().filter(|end| !end.is_start);
    let starts = ends.iter().filter(|end| end.is_start);
    for (finish, start) in finishes.zip(starts) {
        if finish.at.distance(start.at) < FARTHEST_MATCH {
            successors[finish.segment] = Some(start.segment);
        }
    }
}
