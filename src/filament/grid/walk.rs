//! From pixels back to rings. Each boundary is walked pixel by pixel, as with one hand on a wall,
//! and its stairs are then straightened.

use super::pixels::{Pixel, Pixels};
use crate::geometry::{Point, simplify_ring};
use rustc_hash::FxHashSet;

/// Pixels within so many steps of a straight line are taken to lie on it. Any less would keep their
/// stairs.
const STRAIGHT: f64 = 1.01;

/// The rings round the pixels that are set, with those on their left. A speck's ring may have only
/// one corner.
pub fn boundary(pixels: &Pixels, step: f64) -> Vec<Vec<Point>> {
    let mut walked = FxHashSet::default();
    let mut rings = Vec::new();
    for first in pixels.front_edges() {
        if !walked.contains(&first) {
            rings.push(simplify_ring(&walk(pixels, first, &mut walked), STRAIGHT * step));
        }
    }
    rings
}

/// Goes from one boundary pixel to the next, with the outside on the right hand. The true edge lies
/// somewhere between such a pixel and its missing neighbour, so the path runs halfway.
fn walk(pixels: &Pixels, first: Pixel, walked: &mut FxHashSet<Pixel>) -> Vec<Point> {
    let mut pixel = first;
    let mut heading = Pixel::X;
    let mut ring = Vec::new();
    loop {
        let right = -heading.perp();
        ring.push(pixels.centre(pixel).midpoint(pixels.centre(pixel + right)));
        if heading == Pixel::X {
            // This is a front edge, from which no other walk need start.
            walked.insert(pixel);
        }
        // Turn right if possible, else go straight on, else turn left on the spot.
        if pixels.get(pixel + heading + right) {
            pixel += heading + right;
            heading = right;
        } else if pixels.get(pixel + heading) {
            pixel += heading;
        } else {
            heading = -right;
        }
        if pixel == first && heading == Pixel::X {
            return ring;
        }
    }
}
