//! Drops the points of a line that hardly change its shape (Douglas and Peucker, 1973).
//!
//! The chord between a line's ends stands for the whole line, unless a point strays from it by more
//! than the tolerance. Then the farthest point is kept, and both halves are tried in the same way.

use super::point::Point;

/// A straight segment, ready to be measured against many points without a division.
#[derive(Clone, Copy)]
pub struct Chord {
    from: Point,
    along: Point,
    /// `along` over the square of its length.
    scaled: Point,
}

/// How a point lies to a chord.
pub struct Projection {
    pub distance_squared: f64,
    /// The share of the way along the chord at which the point is nearest.
    pub share: f64,
}

impl Chord {
    pub fn new(from: Point, to: Point) -> Self {
        let along = to - from;
        let scaled = if from == to { along } else { along / along.length_squared() };
        Self { from, along, scaled }
    }

    pub fn project(self, point: Point) -> Projection {
        let share = (point - self.from).dot(self.scaled).clamp(0.0, 1.0);
        let distance_squared = (point - self.from - self.along * share).length_squared();
        Projection { distance_squared, share }
    }
}

/// Keeps both ends, and the points that stray more than `tolerance` from the chord between their
/// kept neighbours. `measure_from(a, b)` gives the function that measures the square of that.
pub fn simplify_line<T: Copy, M: Fn(T) -> f64>(
    points: &[T],
    tolerance: f64,
    measure_from: impl Fn(T, T) -> M,
) -> Vec<T> {
    if points.len() < 3 {
        return points.to_vec();
    }
    let mut kept = Vec::with_capacity(points.len().min(256));
    kept.push(points[0]);
    // The chord on trial runs from `first` to the top of a stack of points that are to be kept.
    let mut first = 0;
    let mut ends = Vec::with_capacity(32);
    ends.push(points.len() - 1);
    while let Some(&last) = ends.last() {
        let mut farthest = first;
        if last > first + 1 {
            let deviation_squared = measure_from(points[first], points[last]);
            let mut greatest = tolerance * tolerance;
            for (index, &point) in (first + 1..).zip(&points[first + 1..last]) {
                let deviation = deviation_squared(point);
                if deviation > greatest {
                    greatest = deviation;
                    farthest = index;
                }
            }
        }
        if farthest > first {
            ends.push(farthest);
        } else {
            kept.push(points[last]);
            first = last;
            ends.pop();
        }
    }
    kept
}

/// Simplifies a ring as a line from its most extreme corner round to that corner again. Equal
/// shapes so give equal rings, wherever they began.
pub fn simplify_ring(ring: &[Point], tolerance: f64) -> Vec<Point> {
    /// Slanted, so that no edge of an axis-aligned or diagonal shape is level along it.
    const DIRECTION: Point = Point::new(0.8137, 0.2791);
    let rank = |index: &usize| ring[*index].dot(DIRECTION);
    let Some(start) = (0..ring.len()).min_by(|a, b| rank(a).total_cmp(&rank(b))) else {
        return Vec::new();
    };
    let round_trip = [&ring[start..], &ring[..=start]].concat();
    let mut kept = simplify_line(&round_trip, tolerance, |from, to| {
        let chord = Chord::new(from, to);
        move |point| chord.project(point).distance_squared
    });
    kept.pop();
    kept
}
