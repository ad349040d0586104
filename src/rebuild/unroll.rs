//! Lays a sleeve's beads out on a flat sheet. X runs round the mandrel, and a helix may run on for
//! many turns, so each path is shifted back by whole turns into one. A margin on either side
//! repeats the far edge, so that beads which cross the seam are still joined.

use super::beads::FlatPath;
use crate::geometry::{Bounds, Point, Stroke};
use crate::toolpath::Role;

/// Wide enough, in mm, that the sheet's edges do not disturb what lies within the turn.
const MARGIN: f64 = 8.0;
/// Of the walls that are added down the sheet's edges, in mm. They lie in the margin, so any does.
const WALL_WIDTH: f64 = 0.4;

/// `bare_girth` is the mandrel's circumference, and the paths lie on one `stretch` times as long.
/// The sheet is at that true size.
pub fn unroll(mut paths: Vec<FlatPath>, bare_girth: f64, stretch: f64) -> Vec<FlatPath> {
    if paths.is_empty() {
        return paths;
    }
    let girth = bare_girth * stretch;
    for point in paths.iter_mut().flat_map(|path| &mut path.stroke.points) {
        point.at.x *= stretch;
    }
    let all = Bounds::of(paths.iter().flat_map(|path| &path.stroke.points).map(|point| point.at));
    let window = Bounds {
        min: Point::new(-MARGIN, all.min.y - 1.0),
        max: Point::new(girth + MARGIN, all.max.y + 1.0),
    };
    let mut sheet = Vec::new();
    for FlatPath { stroke, role } in paths {
        let own = stroke.bounds();
        let fewest_turns = ((window.min.x - own.max.x) / girth).ceil() as i32;
        let most_turns = ((window.max.x - own.min.x) / girth).floor() as i32;
        for turns in fewest_turns..=most_turns {
            let mut copy = stroke.clone();
            for point in &mut copy.points {
                point.at.x += f64::from(turns) * girth;
            }
            sheet.extend(copy.clipped(window).into_iter().map(|stroke| FlatPath { stroke, role }));
        }
    }
    // Walls down both edges close the spaces that run round the sleeve, so that they count as
    // voids like any other.
    for x in [window.min.x, window.max.x] {
        let ends = [Point::new(x, all.min.y), Point::new(x, all.max.y)];
        sheet.push(FlatPath { stroke: Stroke::line(ends, WALL_WIDTH), role: Role::OuterWall });
    }
    sheet
}
