//! Points and half-planes in whole numbers. The edge that closes a pocket must fall exactly on its
//! hull's edge, or a line of stray pixels would be left between them.

use crate::geometry::Point;
use glam::I64Vec2;

/// The unit of regions, so that their corners come through unchanged.
const UNITS_PER_MM: f64 = 10_000.0;

/// A point in fixed-point coordinates.
pub type Fixed = I64Vec2;

pub fn units(mm: f64) -> i64 {
    (mm * UNITS_PER_MM).round() as i64
}

pub fn to_fixed(point: Point) -> Fixed {
    Fixed::new(units(point.x), units(point.y))
}

pub fn to_mm(point: Fixed) -> Point {
    point.as_dvec2() / UNITS_PER_MM
}

/// What lies to the left of a directed line: the points p with `inward` · p ≥ `threshold`.
#[derive(Clone, Copy, Debug)]
pub struct HalfPlane {
    inward: Fixed,
    threshold: i64,
}

impl HalfPlane {
    pub fn left_of(from: Fixed, to: Fixed) -> Self {
        let inward = (to - from).perp();
        // A point on the line counts as lying a hair farther along X, and far less along Y. So of
        // two half-planes that share a line and face opposite ways, just one holds it.
        let holds_its_line = (inward.x, inward.y) > (0, 0);
        Self { inward, threshold: inward.dot(from) + i64::from(!holds_its_line) }
    }

    pub fn contains(self, point: Fixed) -> bool {
        self.inward.dot(point) >= self.threshold
    }

    /// Whether a rectangle is wholly inside or wholly outside, if it is either. Two of its corners
    /// decide.
    pub fn covers(self, min: Fixed, max: Fixed) -> Option<bool> {
        let rises = self.inward.cmpgt(Fixed::ZERO);
        let holds_deepest = self.contains(Fixed::select(rises, max, min));
        let holds_shallowest = self.contains(Fixed::select(rises, min, max));
        (holds_deepest == holds_shallowest).then_some(holds_deepest)
    }

    /// A bit for each of 64 points that lie `step` apart along X, from `first` on.
    pub fn row(self, first: Fixed, step: i64) -> u64 {
        // Point n is inside if depth + n · gain ≥ 0, so the bits change once at most.
        let depth = self.inward.dot(first) - self.threshold;
        let gain = self.inward.x * step;
        match (depth >= 0, depth + 63 * gain >= 0) {
            (true, true) => !0,
            (false, false) => 0,
            (true, false) => !(!1 << (depth / -gain)),
            (false, true) => !1 << ((-depth - 1) / gain),
        }
    }
}
