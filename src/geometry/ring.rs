//! Rings: closed lists of corners, which do not repeat the first corner at the end.

use super::point::{Edge, Point};

/// Each corner of a ring with the one after it.
pub fn ring_edges<T: Copy>(ring: &[T]) -> impl Iterator<Item = (T, T)> + '_ {
    let after = |index: usize| *ring.get(index + 1).unwrap_or(&ring[0]);
    ring.iter().enumerate().map(move |(index, &corner)| (corner, after(index)))
}

/// Whether a point is inside the rings that the edges form. It is if a ray from it to the right
/// crosses an odd number of them.
pub(super) fn encloses(edges: impl Iterator<Item = Edge>, point: Point) -> bool {
    let crosses_ray = |&(a, b): &Edge| {
        let passes_height = (a.y > point.y) != (b.y > point.y);
        // The point is on the left hand of a rising edge, or on the right hand of a falling one.
        passes_height && ((b - a).perp_dot(point - a) > 0.0) == (b.y > a.y)
    };
    edges.filter(crosses_ray).count() % 2 == 1
}

/// Whether a point is inside a ring, whichever way that runs.
pub fn ring_contains(ring: &[Point], point: Point) -> bool {
    encloses(ring_edges(ring), point)
}

/// The area by the shoelace formula, ½ Σ aᵢ × aᵢ₊₁. It is positive for a counter-clockwise ring.
pub fn signed_area(ring: &[Point]) -> f64 {
    ring_edges(ring).map(|(a, b)| a.perp_dot(b)).sum::<f64>() / 2.0
}
