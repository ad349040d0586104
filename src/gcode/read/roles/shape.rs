//! A path of beads whose role is being guessed, and how near it runs to other paths.
//!
//! Nearness is judged at a few sample points, which is enough for a guess and keeps it quick.

use crate::geometry::{Bounds, EdgeGrid, Point};
use crate::toolpath::{BeadPath, Move, Role, bead_paths};
use glam::Vec3;

/// A loop or an open line, with the best guess so far.
pub struct Shape {
    pub path: BeadPath,
    pub bounds: Bounds,
    pub role: Role,
}

/// The shapes of a layer's moves, in print order. All are outer walls to begin with.
pub fn shapes_of(start: Vec3, moves: &[Move]) -> Vec<Shape> {
    let shape = |path: BeadPath| {
        let bounds = Bounds::of(path.points.iter().copied());
        Shape { path, bounds, role: Role::OuterWall }
    };
    bead_paths(start, moves).into_iter().map(shape).collect()
}

/// The segments of some shapes, for finding the nearest.
pub fn edge_grid<'a>(shapes: impl IntoIterator<Item = &'a Shape>) -> EdgeGrid {
    let segments = shapes.into_iter().flat_map(|shape| shape.path.points.windows(2));
    EdgeGrid::new(segments.map(|pair| (pair[0], pair[1])).collect())
}

impl Shape {
    /// Up to nine places, spread over the path.
    pub fn samples(&self) -> impl Iterator<Item = Point> + '_ {
        let points = &self.path.points;
        points.windows(2).step_by(points.len() / 9 + 1).map(|pair| pair[0].midpoint(pair[1]))
    }

    /// The share of the path that is within so many of its own `widths` of the edges.
    pub fn share_near(&self, edges: &EdgeGrid, widths: f64) -> f64 {
        let reach = widths * self.path.width;
        let near = self.samples().filter(|&at| edges.nearest(at, reach).is_some());
        near.count() as f64 / self.samples().count() as f64
    }
}
