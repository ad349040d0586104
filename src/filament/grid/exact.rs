//! Points and half-planes in whole numbers. A pocket's lid must fall exactly on its hull's edge, or a line of stray
//! pixels would be left between them.

use crate::geometry::Point;
use glam::I64Vec2;

/// The unit of regions, so that their corners come through unchanged.
const UNITS_PER_MM: f64 = 10_000.0;

pub type Spot = I64Vec2;

pub fn units(mm: f64) -> i64 {
    (mm * UNITS_PER_MM).round() as i64
}

pub fn spot(point: Point) -> Spot {
    Spot::new(units(point.x), units(point.y))
}

pub fn point(spot: Spot) -> Point {
    spot.as_dvec2() / UNITS_PER_MM
}

/// What lies to the left of a directed line.
#[derive(Clone, Copy, Debug)]
pub struct HalfPlane {
    inward: Spot,
    threshold: i64,
}

impl HalfPlane {
    pub fn left_of(from: Spot, to: Spot) -> Self {
        let inward = (to - from).perp();
        // A point on the line counts as lying a hair to the right of itself, and far less than that behind.
        let holds_its_line = (inward.x, inward.y) > (0, 0);
        Self { inward, threshold: inward.dot(from) + i64::from(!holds_its_line) }
    }

    pub fn contains(self, spot: Spot) -> bool {
        self.inward.dot(spot) >= self.threshold
    }

    /// Whether a rectangle is wholly inside or wholly outside, if it is either. Two of its corners decide.
    pub fn covers(self, min: Spot, max: Spot) -> Option<bool> {
        let rises = self.inward.cmpgt(Spot::ZERO);
        let (deepest, shallowest) = (Spot::select(rises, max, min), Spot::select(rises, min, max));
        (self.contains(deepest) == self.contains(shallowest)).then(|| self.contains(deepest))
    }

    /// A bit for each of 64 points that lie `step` apart along X, from `first` on.
    pub fn row(self, first: Spot, step: i64) -> u64 {
        let (depth, gain) = (self.inward.dot(first) - self.threshold, self.inward.x * step);
        match (depth >= 0, depth + 63 * gain >= 0) {
            (true, true) => !0,
            (false, false) => 0,
            (true, false) => !(!1 << (depth / -gain)),
            (false, true) => !1 << ((-depth - 1) / gain),
        }
    }
}
