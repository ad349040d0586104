//! The area that a machine can print on, in the machine's coordinates: a rectangle or a disc, less
//! the areas that the printer excludes.
//!
//! Layout, supports and adhesion ask it what fits, and need not know which shape it has.

use crate::geometry::{Boundary, Bounds, Join, Point, Region, Winding};
use crate::geometry::{nearest_on_segment, ring_contains, ring_edges};
use crate::settings::{BedArea, BedShape, Printer};
use std::f64::consts::TAU;

/// Corners of the polygon that stands for a round bed. On a 300 mm bed it loses 0.05 mm.
const ROUND_CORNERS: u32 = 120;
/// What comes less far than this into an excluded area, in mm, only touches it.
const TOUCH: f64 = 0.002;

#[derive(Clone, PartialEq)]
pub struct Bed {
    /// A round bed is the largest disc within them.
    pub bounds: Bounds,
    is_round: bool,
    /// Where the nozzle must not go, at any height.
    pub excluded: Region,
}

impl Bed {
    /// Larger than any machine, for planning what does not depend on the bed.
    pub const ENDLESS: Self = Self {
        bounds: Bounds { min: Point::splat(-2e4), max: Point::splat(2e4) },
        is_round: false,
        excluded: Region::EMPTY,
    };

    pub fn of(printer: &Printer) -> Self {
        let min = Point::from_array(printer.front_left());
        let areas: Vec<Region> = printer.excluded.iter().map(region_of).collect();
        Self {
            bounds: Bounds { min, max: min + Point::new(printer.width, printer.depth) },
            is_round: printer.shape == BedShape::Round,
            excluded: if areas.is_empty() { Region::EMPTY } else { Region::union_of(&areas) },
        }
    }

    pub fn shifted(&self, shift: Point) -> Self {
        Self { bounds: self.bounds.shifted(shift), excluded: self.excluded.shifted(shift), ..*self }
    }

    /// Whether all of a rectangle lies on the bed, and outside the excluded areas.
    pub fn holds(&self, bounds: Bounds) -> bool {
        bounds.corners().into_iter().all(|corner| self.beyond_edge(corner) <= 0.0)
            && (self.excluded.is_empty() || !self.excluded.overlaps(&Region::rectangle(bounds)))
    }

    pub fn centre(&self) -> Point {
        self.bounds.min.midpoint(self.bounds.max)
    }

    /// The radius, if the bed is round.
    pub fn radius(&self) -> Option<f64> {
        self.is_round.then(|| self.bounds.size().min_element() / 2.0)
    }

    /// How far a point lies outside the bed's rectangle or disc. It is negative inside.
    pub fn beyond_edge(&self, point: Point) -> f64 {
        match self.radius() {
            Some(radius) => point.distance(self.centre()) - radius,
            None => (self.bounds.min - point).max(point - self.bounds.max).max_element(),
        }
    }

    /// How far a point lies outside the bed, or inside an excluded area. Elsewhere it is negative.
    pub fn beyond(&self, point: Point) -> f64 {
        let to_edge =
            |(a, b): (Point, Point)| point.distance(a.lerp(b, nearest_on_segment(point, a, b)));
        let distance = self.excluded.edges().map(to_edge).fold(f64::INFINITY, f64::min);
        let depth = if self.excluded.contains(point) { distance } else { -distance };
        self.beyond_edge(point).max(depth)
    }

    /// The box round the first excluded area that lies under any of the triangles.
    pub fn excluded_under(
        &self,
        triangles: impl Iterator<Item = [Point; 3]> + Clone,
    ) -> Option<Bounds> {
        let is_covered = |area: &Region| {
            let inner = area.offset(-TOUCH, Join::Round);
            let Some(inner_corner) = inner.corners().next() else { return false };
            let bounds = inner.bounds();
            let boundary = Boundary::of(&inner);
            let mut near = triangles.clone().filter(|&near| Bounds::of(near).overlaps(bounds));
            near.any(|triangle| {
                boundary.contains(triangle[0])
                    || ring_edges(&triangle).any(|edge| boundary.crosses(edge))
                    || ring_contains(&triangle, inner_corner)
            })
        };
        self.excluded.islands().find(is_covered).map(|area| area.bounds())
    }

    /// What lies at least `margin` inside the edge, and as far from the excluded areas.
    pub fn area(&self, margin: f64) -> Region {
        let whole = self.whole_area(margin);
        if self.excluded.is_empty() {
            return whole;
        }
        whole.difference(&self.excluded.offset(margin, Join::Round))
    }

    /// What lies at least `margin` inside the edge, excluded or not.
    pub fn whole_area(&self, margin: f64) -> Region {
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

fn region_of(area: &BedArea) -> Region {
    let pairs = area.corners.as_chunks().0.iter();
    let corners: Vec<Point> = pairs.map(|&pair| Point::from_array(pair)).collect();
    match corners.len() {
        2 => Region::rectangle(Bounds::of(corners)),
        _ => Region::enclosed_by([corners], Winding::NonZero),
    }
}
