//! Joins strokes that were cut at the two edges of an unrolled layer, so that nothing shows where
//! the sleeve was opened. A joined stroke runs on in X for as many turns as it takes.
//!
//! ```text
//!   |     __--|           |         |     __--|
//!   A__--'  __A    ->     |       __A__--'    |      A is one point of the sleeve.
//!   |___--''  |           |___--''  |         |
//!   0       1 turn        0       1 turn    2 turns
//! ```
//!
//! Ends are numbered: `2s` is the start of stroke `s`, and `2s + 1` its finish.

use crate::geometry::{Point, Stroke};

/// Ends that are nearer than this, in mm, are one point.
const SAME_POINT: f64 = 0.005;

/// The whole strokes that the cut ones make up.
pub fn stitch(cut: Vec<Stroke>, circumference: f64) -> Vec<Stroke> {
    let partners = pair_ends(&cut, circumference);
    let mut used = vec![false; cut.len()];
    let mut joined = Vec::new();
    // Open lines come first, from their loose ends. What is left then is closed loops.
    let loose_ends = (0..partners.len()).filter(|&end| partners[end].is_none());
    let starts = (0..partners.len()).step_by(2);
    for first in loose_ends.chain(starts) {
        let mut stroke = Stroke { points: Vec::new() };
        let mut next = Some(first);
        while let Some(end) = next.filter(|end| !used[end / 2]) {
            used[end / 2] = true;
            append(&mut stroke, &cut[end / 2], end % 2 == 1, circumference);
            next = partners[end ^ 1];
        }
        if stroke.length() > SAME_POINT {
            joined.push(stroke.simplified(SAME_POINT));
        }
    }
    joined
}

fn end_point(strokes: &[Stroke], end: usize) -> Point {
    let points = &strokes[end / 2].points;
    if end.is_multiple_of(2) { points[0].at } else { points[points.len() - 1].at }
}

/// For each end, the end that meets it from the opposite edge, if any does.
fn pair_ends(strokes: &[Stroke], circumference: f64) -> Vec<Option<usize>> {
    let y = |end: usize| end_point(strokes, end).y;
    let ends_on_edge = |x: f64| {
        let is_on_edge = |&end: &usize| (end_point(strokes, end).x - x).abs() < SAME_POINT / 10.0;
        let mut ends: Vec<usize> = (0..2 * strokes.len()).filter(is_on_edge).collect();
        ends.sort_by(|&a, &b| y(a).total_cmp(&y(b)));
        ends
    };
    // Both edges are walked together, in the order of Y.
    let mut partners = vec![None; 2 * strokes.len()];
    let mut rights = ends_on_edge(circumference).into_iter().peekable();
    for left in ends_on_edge(0.0) {
        while rights.next_if(|&right| y(right) < y(left) - SAME_POINT).is_some() {}
        if let Some(right) = rights.next_if(|&right| y(right) <= y(left) + SAME_POINT) {
            partners[left] = Some(right);
            partners[right] = Some(left);
        }
    }
    partners
}

/// Continues a stroke with another, which is moved by whole turns to where the first one ends.
fn append(stroke: &mut Stroke, next: &Stroke, is_reversed: bool, circumference: f64) {
    let mut points = next.points.clone();
    if is_reversed {
        points.reverse();
    }
    let turns = match stroke.points.pop() {
        Some(shared) => ((shared.at.x - points[0].at.x) / circumference).round(),
        None => 0.0,
    };
    for point in &mut points {
        point.at.x += turns * circumference;
    }
    stroke.points.extend(points);
}
