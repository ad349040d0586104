//! Bounding boxes: a cheap first test of whether things can meet, before their edges are looked at.
//! A box includes its own boundary.

use super::point::Point;

/// An axis-aligned rectangle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub min: Point,
    pub max: Point,
}

impl Bounds {
    /// With no points, the result contains and overlaps nothing.
    pub fn of(points: impl IntoIterator<Item = Point>) -> Self {
        let empty = Self { min: Point::INFINITY, max: Point::NEG_INFINITY };
        points.into_iter().fold(empty, Self::including)
    }

    fn including(self, point: Point) -> Self {
        Self { min: self.min.min(point), max: self.max.max(point) }
    }

    /// With `margin` added on every side.
    pub fn grown(self, margin: f64) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    pub fn shifted(self, shift: Point) -> Self {
        Self { min: self.min + shift, max: self.max + shift }
    }

    pub fn size(self) -> Point {
        self.max - self.min
    }

    pub fn centre(self) -> Point {
        self.min.midpoint(self.max)
    }

    pub fn contains(self, point: Point) -> bool {
        point.cmpge(self.min).all() && point.cmple(self.max).all()
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.min.cmple(other.max).all() && other.min.cmple(self.max).all()
    }

    /// Zero for a point inside.
    pub fn distance_squared(self, point: Point) -> f64 {
        (self.min - point).max(point - self.max).max(Point::ZERO).length_squared()
    }

    /// Counter-clockwise from the front left.
    pub fn corners(self) -> [Point; 4] {
        [self.min, Point::new(self.max.x, self.min.y), self.max, Point::new(self.min.x, self.max.y)]
    }
}
