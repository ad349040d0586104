//! A sleeve's beads on a flat sheet, one turn wide with a margin that repeats its other edge.

use super::stack::Line;
use crate::geometry::{Bounds, Point, Stroke};
use crate::toolpath::Role;

/// Wide enough, in mm, that the sheet's edges do not disturb what lies within the turn.
const MARGIN: f64 = 8.0;

/// `lines` are at their true size, and `girth` is the true circumference.
pub fn unroll(lines: Vec<Line>, girth: f64) -> Vec<Line> {
    let along = Bounds::of(lines.iter().flat_map(|line| &line.stroke.points).map(|point| point.at));
    let window =
        Bounds { min: Point::new(-MARGIN, along.min.y - 1.0), max: Point::new(girth + MARGIN, along.max.y + 1.0) };
    let mut sheet = Vec::new();
    for Line { stroke, role } in &lines {
        let reach = stroke.bounds();
        for turns in
            ((window.min.x - reach.max.x) / girth).ceil() as i32..=((window.max.x - reach.min.x) / girth).floor() as i32
        {
            let mut copy = stroke.clone();
            copy.points.iter_mut().for_each(|point| point.at.x += f64::from(turns) * girth);
            sheet.extend(copy.clipped(window).into_iter().map(|stroke| Line { stroke, role: *role }));
        }
    }
    // Bars down both edges close the spaces that run round the sleeve, so that they count as voids like any other.
    let bar = |x: f64| Line {
        stroke: Stroke::line([Point::new(x, along.min.y), Point::new(x, along.max.y)], 0.4),
        role: Role::OuterWall,
    };
    if !lines.is_empty() {
        sheet.extend([window.min.x, window.max.x].map(bar));
    }
    sheet
}
