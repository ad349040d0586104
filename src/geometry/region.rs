//! Areas with holes, and the booleans between them.
//!
//! A region keeps its corners on a grid of whole numbers, where a test of which side a point lies
//! on is exact, and equal shapes compare equal. Millimetres are converted on the way in and out.

use super::bounds::Bounds;
use super::overlay::{self, GridPoint, Polygon, Ring, Rings, Rule, Side};
use super::point::{Edge, Point};
use super::ring::{encloses, ring_edges};
use super::simplify::simplify_ring;
use glam::IVec2;

/// A tenth of the G-code's resolution, which leaves a range of 100 m.
const UNITS_PER_MM: f64 = 10_000.0;

pub(super) fn to_grid(point: Point) -> GridPoint {
    let scaled = point * UNITS_PER_MM;
    GridPoint::new(overlay::nearest_whole(scaled.x), overlay::nearest_whole(scaled.y))
}

pub(super) fn to_mm(point: GridPoint) -> Point {
    Point::new(point.x.into(), point.y.into()) * (1.0 / UNITS_PER_MM)
}

/// Which points a set of crossing rings encloses, by how often they wind round the point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Winding {
    /// Those that they go round counter-clockwise more often than clockwise.
    Positive,
    /// Those that they go round at all, either way.
    NonZero,
}

/// Islands that do not overlap. Each is a counter-clockwise outline followed by its clockwise
/// holes, so the inside is always to the left of an edge.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Region {
    islands: Vec<Polygon>,
}

impl Region {
    pub const EMPTY: Self = Self { islands: Vec::new() };

    /// The area enclosed by rings that may cross themselves and one another.
    pub fn enclosed_by<R: AsRef<[Point]>>(
        rings: impl IntoIterator<Item = R>,
        winding: Winding,
    ) -> Self {
        let rule = if winding == Winding::Positive { Rule::Positive } else { Rule::NonZero };
        Self::solve(rule, |all| {
            for ring in rings {
                all.add(ring.as_ref().iter().map(|&point| to_grid(point)), Side::Subject);
            }
        })
    }

    pub fn rectangle(bounds: Bounds) -> Self {
        Self::enclosed_by([bounds.corners()], Winding::Positive)
    }

    pub fn union_of<'a>(regions: impl IntoIterator<Item = &'a Self>) -> Self {
        Self::solve(Rule::Positive, |all| {
            for region in regions {
                region.add_to(all);
            }
        })
    }

    fn solve(rule: Rule, add: impl FnOnce(&mut Rings)) -> Self {
        Self { islands: overlay::solve(rule, add) }
    }

    /// Makes this region part of the subject of a boolean.
    fn add_to(&self, all: &mut Rings) {
        for ring in self.islands.iter().flatten() {
            all.add(ring.iter().copied(), Side::Subject);
        }
    }

    fn combine(&self, other: &Self, rule: Rule) -> Self {
        // Rings far from the subject cannot change the result, and there may be thousands.
        let reach = self.bounds();
        Self::solve(rule, |all| {
            self.add_to(all);
            for ring in other.islands.iter().flatten() {
                if ring_bounds(ring).overlaps(reach) {
                    all.add(ring.iter().copied(), Side::Clip);
                }
            }
        })
    }

    pub fn union(&self, other: &Self) -> Self {
        if self.is_empty() {
            other.clone()
        } else if other.is_empty() {
            self.clone()
        } else {
            Self::union_of([self, other])
        }
    }

    pub fn intersection(&self, other: &Self) -> Self {
        if self.is_empty() || other.is_empty() {
            Self::EMPTY
        } else if self == other {
            self.clone()
        } else {
            self.combine(other, Rule::Intersection)
        }
    }

    pub fn difference(&self, other: &Self) -> Self {
        if self.is_empty() || other.is_empty() {
            self.clone()
        } else {
            self.combine(other, Rule::Difference)
        }
    }

    /// Drops the corners that matter less than `tolerance`. Rings that nearly touch may come to
    /// cross by that much, which the next boolean or offset resolves.
    pub fn simplified(&self, tolerance: f64) -> Self {
        let simplify = |ring: &Ring| -> Ring {
            let corners = simplify_ring(&ring_in_mm(ring), tolerance);
            corners.into_iter().map(to_grid).collect()
        };
        let mut islands = Vec::with_capacity(self.islands.len());
        for island in &self.islands {
            let mut rings: Polygon = island.iter().map(simplify).collect();
            // An outline or a hole that is thinner than the tolerance collapses.
            if ring_area(&rings[0]) > 0.0 {
                rings.retain(|ring| ring.len() > 2);
                islands.push(rings);
            }
        }
        Self { islands }
    }

    /// The region after a change that keeps the sense of its rings, such as a shift or a stretch.
    pub fn mapped(&self, change: impl Fn(Point) -> Point) -> Self {
        let changed = |ring: Vec<Point>| ring.into_iter().map(&change).collect::<Vec<_>>();
        Self::enclosed_by(self.rings().map(changed), Winding::Positive)
    }

    /// The shift by which `shifted` really moves a region: the nearest on the grid.
    pub fn exact_shift(shift: Point) -> Point {
        to_mm(to_grid(shift))
    }

    pub fn shifted(&self, shift: Point) -> Self {
        let shift = to_grid(shift);
        let mut region = self.clone();
        for corner in region.islands.iter_mut().flatten().flatten() {
            *corner = GridPoint::new(corner.x + shift.x, corner.y + shift.y);
        }
        region
    }

    /// Drops the islands whose area is less than `min_area`.
    pub fn without_specks(mut self, min_area: f64) -> Self {
        let area = |rings: &Polygon| rings.iter().map(|ring| ring_area(ring)).sum::<f64>();
        self.islands.retain(|rings| area(rings) >= min_area);
        self
    }

    /// All that lies within the outlines. An island in a hole merges with the one round it.
    pub fn without_holes(&self) -> Self {
        Self::solve(Rule::Positive, |all| {
            for rings in &self.islands {
                all.add(rings[0].iter().copied(), Side::Subject);
            }
        })
    }

    /// What lies within the region's outlines but not in it: each hole, less the islands that stand
    /// in it.
    pub fn voids(&self) -> Self {
        self.without_holes().difference(self)
    }

    pub fn is_empty(&self) -> bool {
        self.islands.is_empty()
    }

    /// Each connected part, with its holes, as a region of its own.
    pub fn islands(&self) -> impl Iterator<Item = Self> + '_ {
        self.islands.iter().map(|rings| Self { islands: vec![rings.clone()] })
    }

    /// Island by island, the outline and then its holes.
    pub fn rings(&self) -> impl Iterator<Item = Vec<Point>> + '_ {
        self.islands.iter().flatten().map(|ring| ring_in_mm(ring))
    }

    pub fn corners(&self) -> impl Iterator<Item = Point> + '_ {
        self.islands.iter().flatten().flatten().map(|&point| to_mm(point))
    }

    pub fn edges(&self) -> impl Iterator<Item = Edge> + '_ {
        let on_grid = self.islands.iter().flatten().flat_map(|ring| ring_edges(ring));
        on_grid.map(|(a, b)| (to_mm(a), to_mm(b)))
    }

    pub fn area(&self) -> f64 {
        self.islands.iter().flatten().map(|ring| ring_area(ring)).sum()
    }

    pub fn perimeter(&self) -> f64 {
        self.edges().map(|(a, b)| a.distance(b)).sum()
    }

    pub fn bounds(&self) -> Bounds {
        let of_outlines = self.islands.iter().map(|rings| ring_bounds(&rings[0]));
        Bounds::of(of_outlines.flat_map(|bounds| [bounds.min, bounds.max]))
    }

    /// Whether they share any area, or perhaps only touch.
    pub fn overlaps(&self, other: &Self) -> bool {
        self.reaches_into(other) || other.reaches_into(self) || !self.intersection(other).is_empty()
    }

    /// Tries a few scattered corners. That finds most overlaps, for far less than a boolean costs.
    fn reaches_into(&self, other: &Self) -> bool {
        self.corners().step_by(7).take(3).any(|corner| other.contains(corner))
    }

    /// Looks at every edge. For many points, a `Boundary` is faster.
    pub fn contains(&self, point: Point) -> bool {
        encloses(self.edges(), point)
    }
}

/// Gathers regions that are known not to overlap.
impl FromIterator<Region> for Region {
    fn from_iter<I: IntoIterator<Item = Region>>(regions: I) -> Self {
        Self { islands: regions.into_iter().flat_map(|region| region.islands).collect() }
    }
}

fn ring_in_mm(ring: &[GridPoint]) -> Vec<Point> {
    ring.iter().map(|&point| to_mm(point)).collect()
}

fn ring_bounds(ring: &[GridPoint]) -> Bounds {
    let mut min = IVec2::MAX;
    let mut max = IVec2::MIN;
    for corner in ring {
        let corner = IVec2::new(corner.x, corner.y);
        min = min.min(corner);
        max = max.max(corner);
    }
    Bounds { min: to_mm(GridPoint::new(min.x, min.y)), max: to_mm(GridPoint::new(max.x, max.y)) }
}

/// In mm², and negative for a hole.
fn ring_area(ring: &[GridPoint]) -> f64 {
    ring_edges(ring).map(|(a, b)| to_mm(a).perp_dot(to_mm(b))).sum::<f64>() / 2.0
}
