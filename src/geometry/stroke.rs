//! Strokes: lines with a width that may change along them. Walls, infill and supports are all
//! planned as strokes, and get their speed and flow later. Between two points, both the place and
//! the width change linearly.

use super::bounds::Bounds;
use super::point::{Point, nearest_on_segment};
use super::simplify::{Chord, Projection, simplify_line};

/// A place on a stroke: the index of a segment, and a share of the way along that.
type Place = (usize, f64);

/// A point of a stroke's centre line, and the stroke's whole width there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StrokePoint {
    pub at: Point,
    pub width: f64,
}

impl StrokePoint {
    /// The point that lies a share of the way to `other`.
    pub fn lerp(self, other: Self, share: f64) -> Self {
        let width = self.width + (other.width - self.width) * share;
        Self { at: self.at.lerp(other.at, share), width }
    }
}

/// A closed stroke repeats its first point at the end.
#[derive(Clone, Debug, PartialEq)]
pub struct Stroke {
    pub points: Vec<StrokePoint>,
}

impl Stroke {
    /// A stroke of one width through the points.
    pub fn line(points: impl IntoIterator<Item = Point>, width: f64) -> Self {
        Self { points: points.into_iter().map(|at| StrokePoint { at, width }).collect() }
    }

    /// A closed stroke of one width.
    pub fn ring(corners: &[Point], width: f64) -> Self {
        Self::line(corners.iter().chain(corners.first()).copied(), width)
    }

    pub fn is_closed(&self) -> bool {
        matches!(self.points[..], [first, _, .., last] if first.at == last.at)
    }

    pub fn start(&self) -> Point {
        self.points[0].at
    }

    pub fn end(&self) -> Point {
        self.points[self.points.len() - 1].at
    }

    /// The place on the stroke that is nearest to a point.
    pub fn nearest(&self, point: Point) -> Place {
        let places = self.segments().enumerate().map(|(index, (a, b))| {
            let share = nearest_on_segment(point, a.at, b.at);
            (point.distance_squared(a.at.lerp(b.at, share)), (index, share))
        });
        let nearest = places.min_by(|(a, _), (b, _)| a.total_cmp(b));
        nearest.map_or((0, 0.0), |(_, place)| place)
    }

    pub fn point_at(&self, (segment, share): Place) -> StrokePoint {
        self.points[segment].lerp(self.points[segment + 1], share)
    }

    /// The place that lies `distance` along the stroke, or its end.
    pub fn place_after(&self, mut distance: f64) -> Place {
        for (index, (a, b)) in self.segments().enumerate() {
            let length = a.at.distance(b.at);
            if distance < length {
                return (index, distance / length);
            }
            distance -= length;
        }
        (self.points.len() - 2, 1.0)
    }

    /// Makes a closed stroke start at a place, or at a corner that is as good as there.
    pub fn start_at(&mut self, (segment, share): Place) {
        /// In mm. A new point that is nearer to a corner would only add a tiny segment.
        const SAME_PLACE: f64 = 0.05;
        let point = self.point_at((segment, share));
        let is_near = |corner: usize| self.points[corner].at.distance(point.at) < SAME_PLACE;
        let first = if is_near(segment) {
            segment
        } else {
            if !is_near(segment + 1) {
                self.points.insert(segment + 1, point);
            }
            segment + 1
        };
        // The repeated point is taken off while the others are rotated.
        self.points.pop();
        let count = self.points.len();
        self.points.rotate_left(first % count);
        self.points.push(self.points[0]);
    }

    /// Cuts segments up until none is longer than `step`.
    pub fn in_steps(&self, step: f64) -> Self {
        self.divided(|a, b| a.at.distance(b.at) / step)
    }

    pub fn segments(&self) -> impl Iterator<Item = (StrokePoint, StrokePoint)> + '_ {
        self.points.windows(2).map(|pair| (pair[0], pair[1]))
    }

    pub fn length(&self) -> f64 {
        self.segments().map(|(a, b)| a.at.distance(b.at)).sum()
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.points.iter().map(|point| point.at))
    }

    /// Drops points while the stroke's edges move by less than about `tolerance`.
    pub fn simplified(&self, tolerance: f64) -> Self {
        let points = simplify_line(&self.points, tolerance, |from, to| {
            let chord = Chord::new(from.at, to.at);
            move |point: StrokePoint| {
                let Projection { distance_squared, share } = chord.project(point.at);
                // Each edge moves by half of the error in the width.
                let width_error = point.width - from.width - (to.width - from.width) * share;
                distance_squared + (width_error / 2.0).powi(2)
            }
        });
        Self { points }
    }

    /// Cuts segments up until none changes its width by more than `step`.
    pub fn with_width_steps(&self, step: f64) -> Self {
        self.divided(|a, b| (b.width - a.width).abs() / step)
    }

    /// Cuts each segment into equal pieces, as many as `pieces_of` says, rounded up.
    fn divided(&self, pieces_of: impl Fn(StrokePoint, StrokePoint) -> f64) -> Self {
        let mut points = Vec::with_capacity(self.points.len());
        for (a, b) in self.segments() {
            points.push(a);
            let pieces = pieces_of(a, b);
            if pieces > 1.0 {
                let count = pieces.ceil();
                let shares = (1..count as u32).map(|piece| f64::from(piece) / count);
                points.extend(shares.map(|share| a.lerp(b, share)));
            }
        }
        points.extend(self.points.last());
        Self { points }
    }

    /// The runs of points that are `kept`, if they have two or more.
    pub fn runs(&self, kept: &[bool]) -> Vec<Self> {
        let count = self.points.len().min(kept.len());
        let mut runs = Vec::new();
        let mut first = 0;
        for run in kept[..count].split(|&is_kept| !is_kept) {
            if run.len() > 1 {
                runs.push(Self { points: self.points[first..first + run.len()].to_vec() });
            }
            first += run.len() + 1;
        }
        runs
    }

    /// The pieces of the centre line that lie within `bounds`.
    pub fn clipped(&self, bounds: Bounds) -> Vec<Self> {
        let mut pieces: Vec<Self> = Vec::new();
        for (a, b) in self.segments() {
            let Some([enter, leave]) = shares_within(bounds, a.at, b.at) else { continue };
            let start = a.lerp(b, enter);
            // Exactly `b`, so that the next segment is seen to go on from it.
            let end = if leave == 1.0 { b } else { a.lerp(b, leave) };
            match pieces.last_mut() {
                Some(piece) if piece.points.last() == Some(&start) => piece.points.push(end),
                _ => pieces.push(Self { points: vec![start, end] }),
            }
        }
        pieces
    }
}

/// The shares of the way from `a` to `b` at which it enters and leaves a box, if it passes through.
/// Each axis narrows the range to where it is between that axis's two sides (Liang and Barsky).
fn shares_within(bounds: Bounds, a: Point, b: Point) -> Option<[f64; 2]> {
    let mut enter = 0.0f64;
    let mut leave = 1.0f64;
    for axis in 0..2 {
        let change = b[axis] - a[axis];
        if change != 0.0 {
            let at_min = (bounds.min[axis] - a[axis]) / change;
            let at_max = (bounds.max[axis] - a[axis]) / change;
            enter = enter.max(at_min.min(at_max));
            leave = leave.min(at_min.max(at_max));
        } else if a[axis] < bounds.min[axis] || a[axis] > bounds.max[axis] {
            return None;
        }
    }
    (enter < leave).then_some([enter, leave])
}
