//! How far each stretch of a wall hangs over air.

use crate::geometry::{Boundary, Stroke, StrokePoint};

/// The grade of a bead that is wholly over air. At 0 more than half of it rests on the layer below.
pub const IN_AIR: u8 = 3;
/// A wall is judged in pieces of this length, in mm.
const STEP: f64 = 0.8;

/// The segments of a wall with their grades. They are cut only where the grade changes.
pub fn graded(wall: &Stroke, below: &Boundary) -> Vec<(StrokePoint, StrokePoint, u8)> {
    let mut graded: Vec<(StrokePoint, StrokePoint, u8)> = Vec::with_capacity(wall.points.len());
    let mut is_inside = below.contains(wall.start());
    for (a, b) in wall.segments() {
        if is_inside && !below.crosses((a.at, b.at)) {
            graded.push((a, b, 0));
            continue;
        }
        let (length, first) = (a.at.distance(b.at), graded.len());
        let pieces = (length / STEP).ceil().max(1.0);
        for piece in (0..pieces as u32).map(f64::from) {
            let middle = a.lerp(b, (piece + 0.5) / pieces);
            let beyond = -below.depth(middle.at, middle.width) / middle.width;
            is_inside = piece + 1.0 == pieces && beyond < 0.0 && !below.crosses((middle.at, b.at));
            let grade = [0.05, 0.25, 0.5].iter().filter(|&&limit| beyond > limit).count() as u8;
            let to = a.lerp(b, (piece + 1.0) / pieces);
            match graded[first..].last_mut().filter(|last| last.2 == grade) {
                Some(last) => last.1 = to,
                None => graded.push((a.lerp(b, piece / pieces), to, grade)),
            }
        }
    }
    graded
}
