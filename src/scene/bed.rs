//! The area that a machine can print on: a rectangle or a disc, in the machine's coordinates.
//!
//! Layout, supports and adhesion ask it what fits, and need not know which shape it has.

use crate::geometry::{Bounds, Point, Region, Winding};
use crate::settings::{BedShape, Origin, Printer};
use std::f64::consts::TAU;

/// Corners of the polygon that stands for a round bed. On a 300 mm bed it loses 0.05 mm.
const ROUND_CORNERS: u32 = 120;

#[derive(Clone, Copy, PartialEq)]
pub struct Bed {
    /// A round bed is the largest disc within them.
    pub bounds: Bounds,
    is_round: bool,
}

impl Bed {
    /// Larger than any machine, for planning what does not depend on the bed.
    pub const ENDLESS: Self = Self {
        bounds: Bounds { min: Point::splat(-2e4), max: Point::splat(2e4) },
        is_round: false,
    };

    pub fn of(printer: &Printer) -> Self {
        let size = Point::new(printer.width, printer.depth);
        let min = if printer.origin == Origin::Centre { -size / 2.0 } else { Point::ZERO };
        Self { bounds: Bounds { min, max: min + size }, is_round: printer.shape == BedShape::Round }
    }

    pub fn shifted(self, shift: Point) -> Self {
        Self { bounds: self.bounds.shifted(shift), ..self }
    }

    /// Whether all of a rectangle lies on the bed.
    pub fn holds(self, bounds: Bounds) -> bool {
        bounds.corners().into_iter().all(|corner| self.beyond(corner) <= 0.0)
    }

    pub fn centre(self) -> Point {
        self.bounds.min.midpoint(self.bounds.max)
    }

    /// The radius, if the bed is round.
    pub fn radius(self) -> Option<f64> {
        self.is_round.then(|| self.bounds.size().min_element() / 2.0)
    }

    /// How far a point lies outside the bed. It is negative inside.
    pub fn beyond(self, point: Point) -> f64 {
        match self.radius() {
            Some(radius) => point.distance(self.centre()) - radius,
            None => (self.bounds.min - point).max(point - self.bounds.max).max_element(),
        }
    }

    /// What lies at least `margin` inside the edge.
    pub fn area(self, margin: f64) -> Region {
        let Some(radius) = self.radius() else {
            return Region::rectangle(self.bounds.grown(-margin));
        };
        let radius = (radius - margin).max(0.0);
        let corner = |index: u32| {
            let angle = TAU * f64::from(index) / f64::from(ROUND_CORNERS);
            self.centre() + Point::from_angle(angle) * radius
        };
        let ring: Vec<Point> = (0..ROUND_CORNERS).map(corner).collect();
        Region::enclosed_by([ring], Winding::Positive)
    }
}
