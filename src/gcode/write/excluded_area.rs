//! Warns of a print that comes into the part of the bed that its profile excludes.
//!
//! The area is one polygon, which may double back on itself to make a frame or several patches. A
//! point is in it if a ray from there crosses an odd number of its edges.

use super::messages;
use crate::geometry::{Bounds, Point};
use crate::message::Message;
use crate::toolpath::{MoveKind, Toolpath};
use glam::Vec3Swizzles;

/// Real areas have about a dozen. The test takes time in proportion to them.
const MOST_CORNERS: usize = 256;
/// A bead is tested at points that are this far apart, in mm.
const STEP: f64 = 1.0;

/// `coordinates` are X and Y of each corner in turn.
pub fn warning(toolpath: &Toolpath, coordinates: &[f64]) -> Option<Message> {
    let pairs = coordinates.as_chunks().0.iter().take(MOST_CORNERS);
    let corners: Vec<Point> = pairs.map(|&pair| Point::from_array(pair)).collect();
    if corners.len() < 3 {
        return None;
    }
    let edges: Vec<[Point; 2]> = (0..corners.len())
        .map(|index| [corners[index], corners[(index + 1) % corners.len()]])
        .collect();
    let edge_bounds: Vec<Bounds> = edges.iter().map(|&edge| Bounds::of(edge)).collect();
    for (from, bead) in toolpath.moves().filter(|(_, step)| step.kind == MoveKind::Bead) {
        let start = from.xy().as_dvec2();
        let end = bead.to.xy().as_dvec2();
        // A bead that comes near no edge is wholly inside or wholly outside.
        let bounds = Bounds::of([start, end]).grown(STEP);
        let is_near_edge = edge_bounds.iter().any(|&edge| edge.overlaps(bounds));
        let steps = if is_near_edge { (start.distance(end) / STEP).ceil() as u32 } else { 0 };
        let mut points =
            (0..=steps).map(|step| start.lerp(end, f64::from(step) / f64::from(steps.max(1))));
        if let Some(inside) = points.find(|&point| is_inside(point, &edges)) {
            return Some(messages::in_excluded_area(inside.x.round(), inside.y.round()));
        }
    }
    None
}

fn is_inside(point: Point, edges: &[[Point; 2]]) -> bool {
    let is_crossed = |[a, b]: &&[Point; 2]| {
        (a.y > point.y) != (b.y > point.y)
            && point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x)
    };
    edges.iter().filter(is_crossed).count() % 2 == 1
}
