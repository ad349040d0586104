//! How far each stretch of a wall hangs over air.
//!
//! A wall and the layer below go in, and its segments come out with a grade each. That depends on
//! how far the middle of the bead lies beyond the edge below, in bead widths:
//!
//! ```text
//!    (===)       (===)        (===)         (===)
//!   ██████     █████        ████         ███
//!   0: to 0.05   1: to 0.25   2: to 0.5     3: in the air
//! ```

use crate::geometry::{Boundary, Stroke, StrokePoint};

/// Each of these that the middle of a bead lies beyond the layer below adds one to its grade.
const GRADE_LIMITS: [f64; 3] = [0.05, 0.25, 0.5];
/// The grade of a bead that is wholly over air.
pub const IN_AIR: u8 = GRADE_LIMITS.len() as u8;
/// A wall is judged in steps of this length, in mm.
const STEP: f64 = 0.8;

/// The lowest grade at which at least this percentage of a bead is over air.
pub fn grade_from(percent: f64) -> u8 {
    let too_low = GRADE_LIMITS.iter().filter(|&limit| 100.0 * (0.5 + limit) < percent);
    too_low.count() as u8 + 1
}

/// A straight stretch of a wall that hangs over evenly.
pub struct GradedSegment {
    pub from: StrokePoint,
    pub to: StrokePoint,
    /// From 0 to `IN_AIR`.
    pub grade: u8,
}

/// The segments of a wall with their grades. They are cut only where the grade changes.
pub fn graded(wall: &Stroke, below: &Boundary) -> Vec<GradedSegment> {
    let mut segments: Vec<GradedSegment> = Vec::with_capacity(wall.points.len());
    let mut is_inside = below.contains(wall.start());
    for (start, end) in wall.segments() {
        // Most segments never leave the layer below, and need no measuring.
        if is_inside && !below.crosses((start.at, end.at)) {
            segments.push(GradedSegment { from: start, to: end, grade: 0 });
            continue;
        }
        let first = segments.len();
        let steps = (start.at.distance(end.at) / STEP).ceil().max(1.0);
        for step in (0..steps as u32).map(f64::from) {
            let middle = start.lerp(end, (step + 0.5) / steps);
            let beyond = -below.depth(middle.at, middle.width) / middle.width;
            let is_last = step + 1.0 == steps;
            is_inside = is_last && beyond < 0.0 && !below.crosses((middle.at, end.at));

            let grade = GRADE_LIMITS.iter().filter(|&&limit| beyond > limit).count() as u8;
            let to = start.lerp(end, (step + 1.0) / steps);
            match segments[first..].last_mut() {
                Some(last) if last.grade == grade => last.to = to,
                _ => {
                    segments.push(GradedSegment { from: start.lerp(end, step / steps), to, grade })
                }
            }
        }
    }
    segments
}
