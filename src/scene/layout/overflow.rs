//! Columns to the right of the bed, for the objects that do not fit on it. Each one's size goes in,
//! and its place comes out.

use super::room::ROOMY_GAP;
use crate::geometry::Point;

pub struct Overflow {
    /// Of the bed, and so of a column.
    depth: f64,
    /// The front left of the next object, from the middle of the bed's front edge.
    corner: Point,
    /// The right edge of all so far.
    right: f64,
}

impl Overflow {
    pub fn new(bed: Point) -> Self {
        Self { depth: bed.y, corner: Point::new(bed.x / 2.0 + ROOMY_GAP, 0.0), right: 0.0 }
    }

    /// Where the middle of the next object goes.
    pub fn next(&mut self, size: Point) -> Point {
        if self.corner.y > 0.0 && self.corner.y + size.y > self.depth {
            self.corner = Point::new(self.right + ROOMY_GAP, 0.0);
        }
        let middle = self.corner + size / 2.0 - Point::Y * self.depth / 2.0;
        self.right = self.right.max(self.corner.x + size.x);
        self.corner.y += size.y + ROOMY_GAP;
        middle
    }
}
