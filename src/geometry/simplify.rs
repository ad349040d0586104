//! Douglas–Peucker simplification.

use super::{Point, nearest_on_segment};

/// Keeps both ends, and the points that stray more than `tolerance` from the line between their kept neighbours.
/// `deviation_squared(point, from, to)` measures that.
pub fn simplify_line<T: Copy>(points: &[T], tolerance: f64, deviation_squared: impl Fn(T, T, T) -> f64) -> Vec<T> {
    if points.len() < 3 {
        return points.to_vec();
    }
    let mut kept = vec![points[0]];
    let (mut first, mut lasts) = (0, vec![points.len() - 1]);
    while let Some(&last) = lasts.last() {
        let mut farthest = (tolerance * tolerance, None);
        for index in first + 1..last {
            let deviation = deviation_squared(points[index], points[first], points[last]);
            if deviation > farthest.0 {
                farthest = (deviation, Some(index));
            }
        }
        if let Some(index) = farthest.1 {
            lasts.push(index);
        } else {
            kept.push(points[last]);
            first = last;
            lasts.pop();
        }
    }
    kept
}

/// The result starts at the ring's least corner, so equal shapes give equal rings wherever they began.
pub fn simplify_ring(ring: &[Point], tolerance: f64) -> Vec<Point> {
    // A slanted direction, so that no edge of an axis-aligned or diagonal shape is level along it.
    let rank = |index: &usize| ring[*index].dot(Point::new(0.8137, 0.2791));
    let Some(start) = (0..ring.len()).min_by(|a, b| rank(a).total_cmp(&rank(b))) else { return Vec::new() };
    let round_trip = [&ring[start..], &ring[..=start]].concat();
    let mut kept = simplify_line(&round_trip, tolerance, |point, from, to| {
        point.distance_squared(from.lerp(to, nearest_on_segment(point, from, to)))
    });
    kept.pop();
    kept
}
