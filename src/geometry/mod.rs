//! Plane geometry. Regions keep integer coordinates inside; every argument and result is in millimetres.

mod bit_grid;
mod boundary;
mod bounds;
pub mod chessboard;
mod edge_grid;
mod hatch;
mod hull;
mod medial;
mod offset;
mod overlay;
mod point_grid;
mod region;
mod simplify;
mod stroke;
mod weave;

pub use bit_grid::{BitGrid, Lattice};
pub use boundary::Boundary;
pub use bounds::Bounds;
pub use edge_grid::{Edge, EdgeGrid};
pub use hatch::{Lines, Sweep, hatch_lines, solid_zigzag, swept_zigzag, zigzag};
pub use hull::convex_hull;
pub use medial::medial_axis;
pub use offset::Join;
pub use point_grid::PointGrid;
pub use region::{Region, Winding};
pub use simplify::{simplify_line, simplify_ring};
pub use stroke::{Stroke, StrokePoint};
pub use weave::{clip, link};

pub type Point = glam::DVec2;

/// The point of the segment from `a` to `b` that is nearest to `point`, as a share of the way along.
pub fn nearest_on_segment(point: Point, a: Point, b: Point) -> f64 {
    let along = b - a;
    let length_squared = along.length_squared();
    if length_squared > 0.0 { ((point - a).dot(along) / length_squared).clamp(0.0, 1.0) } else { 0.0 }
}

/// Each corner of a closed ring with the one after it.
pub fn ring_edges<T: Copy>(ring: &[T]) -> impl Iterator<Item = (T, T)> + '_ {
    ring.iter().copied().zip(ring.iter().skip(1).chain(ring.first()).copied())
}

/// Whether a point is inside closed rings, by the parity of the edges to its right.
fn encloses(edges: impl Iterator<Item = Edge>, point: Point) -> bool {
    let is_to_the_right =
        |&(a, b): &Edge| (a.y > point.y) != (b.y > point.y) && ((b - a).perp_dot(point - a) > 0.0) == (b.y > a.y);
    edges.filter(is_to_the_right).count() % 2 == 1
}

pub fn ring_contains(ring: &[Point], point: Point) -> bool {
    encloses(ring_edges(ring), point)
}

/// Positive for a counter-clockwise ring.
pub fn signed_area(ring: &[Point]) -> f64 {
    ring_edges(ring).map(|(a, b)| a.perp_dot(b)).sum::<f64>() / 2.0
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
