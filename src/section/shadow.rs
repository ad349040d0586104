//! The shadow that a facet casts straight down, of only its share between two heights.
//!
//! A layer's underside is made of such shadows, so they tell where a facet, or the paint on it, is.

use crate::geometry::{Point, ring_edges, signed_area};
use glam::{DVec3, Vec3Swizzles};

/// What lies between two heights of a triangle. It is a convex polygon, or empty.
pub fn between(corners: [DVec3; 3], low: f64, high: f64) -> Vec<DVec3> {
    clipped(&clipped(&corners, |z| z - low), |z| high - z)
}

/// That polygon seen from above, as an anticlockwise ring.
pub fn shadow(corners: [DVec3; 3], low: f64, high: f64) -> Vec<Point> {
    let mut ring: Vec<Point> = between(corners, low, high).iter().map(|at| at.xy()).collect();
    if signed_area(&ring) < 0.0 {
        ring.reverse();
    }
    ring
}

/// The least and the greatest height of a triangle.
pub fn heights([a, b, c]: [DVec3; 3]) -> (f64, f64) {
    (a.z.min(b.z).min(c.z), a.z.max(b.z).max(c.z))
}

/// What is left of a convex polygon at the heights where `side` is not negative.
fn clipped(polygon: &[DVec3], side: impl Fn(f64) -> f64) -> Vec<DVec3> {
    let mut kept = Vec::new();
    for (a, b) in ring_edges(polygon) {
        let from = side(a.z);
        let to = side(b.z);
        if from >= 0.0 {
            kept.push(a);
        }
        if (from < 0.0) != (to < 0.0) {
            kept.push(a.lerp(b, from / (from - to)));
        }
    }
    kept
}
