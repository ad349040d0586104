//! The family of parallel lines that a hatch is cut from. The lines are tied to the origin and not
//! to the region, so the infill of one layer lies on that of the last.

use crate::geometry::point::Point;
use crate::geometry::region::Region;

/// Evenly spaced parallel lines that cover the plane.
#[derive(Clone, Copy, Debug)]
pub struct Lines {
    /// A unit vector along the lines.
    pub direction: Point,
    pub spacing: f64,
    /// How far to the left of the origin one of the lines passes. That is line 0, and the numbers
    /// rise to its left.
    pub phase: f64,
}

impl Lines {
    /// Angles that differ by 180° give the very same lines.
    pub fn at_angle(degrees: f64, spacing: f64) -> Self {
        let direction = Point::from_angle(degrees.rem_euclid(180.0).to_radians());
        Self { direction, spacing, phase: 0.0 }
    }

    /// Moves and stretches the lines, so that the first and last lie just inside the region's
    /// extremes. A region narrower than half the spacing gets one line through its middle.
    pub fn fitted_to(self, region: &Region) -> Self {
        /// In mm. A line exactly on an edge would be in or out by the luck of rounding.
        const INSIDE: f64 = 0.002;
        let mut low = f64::MAX;
        let mut high = f64::MIN;
        for corner in region.corners() {
            let across = self.direction.perp_dot(corner);
            low = low.min(across);
            high = high.max(across);
        }
        let gaps = ((high - low) / self.spacing).round();
        if gaps >= 1.0 {
            Self { spacing: (high - low - 2.0 * INSIDE) / gaps, phase: low + INSIDE, ..self }
        } else {
            Self { phase: (low + high) / 2.0, ..self }
        }
    }

    /// The number of the line through a point, with a fraction if it lies between two.
    pub fn number_at(self, point: Point) -> f64 {
        (self.direction.perp_dot(point) - self.phase) / self.spacing
    }
}
