//! A region's edges, indexed for many questions about points and lines. `Region` answers the same
//! questions by looking at every edge, which is cheaper if there are only a few to ask.

use super::edge_grid::EdgeGrid;
use super::point::{Edge, Point};
use super::region::Region;
use super::ring::ring_edges;

pub struct Boundary {
    pub(super) rings: Vec<Vec<Point>>,
    /// For each edge of `grid`, the corner at which it starts.
    pub(super) edge_starts: Vec<RingCorner>,
    pub(super) grid: EdgeGrid,
}

/// The index of a ring, and of a corner in it. They sort in the order of the boundary.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct RingCorner {
    pub ring: usize,
    pub corner: usize,
}

impl Boundary {
    pub fn of(region: &Region) -> Self {
        let rings: Vec<Vec<Point>> = region.rings().collect();
        let mut edge_starts = Vec::new();
        for (ring, corners) in rings.iter().enumerate() {
            edge_starts.extend((0..corners.len()).map(|corner| RingCorner { ring, corner }));
        }
        let grid = EdgeGrid::new(rings.iter().flat_map(|ring| ring_edges(ring)).collect());
        Self { rings, edge_starts, grid }
    }

    pub fn contains(&self, point: Point) -> bool {
        self.grid.encloses(point)
    }

    pub fn crosses(&self, segment: Edge) -> bool {
        self.grid.crosses(segment)
    }

    /// Whether a segment passes from the outside to the inside anywhere.
    pub fn enters(&self, segment: Edge) -> bool {
        self.crosses(segment) && self.grid.crossings(segment).iter().any(|crossing| crossing.enters)
    }

    /// If a segment leaves and comes back, the share of its way at which it is outside in between.
    pub fn first_outside(&self, segment: Edge) -> Option<f64> {
        let crossings = self.grid.crossings(segment);
        let outing = crossings.windows(2).find(|pair| !pair[0].enters && pair[1].enters)?;
        Some(outing[0].share.midpoint(outing[1].share))
    }

    /// The nearest point of the boundary, if that is within `reach`.
    pub fn nearest(&self, point: Point, reach: f64) -> Option<Point> {
        self.grid.nearest(point, reach).map(|nearest| nearest.point)
    }

    /// How far inside a point lies, up to `reach`. It is negative outside.
    pub fn depth(&self, point: Point, reach: f64) -> f64 {
        match self.grid.nearest(point, reach) {
            Some(nearest) => {
                // The inside is on the left of every edge.
                let (a, b) = nearest.edge;
                nearest.distance.copysign((b - a).perp_dot(point - a))
            }
            None if self.contains(point) => reach,
            None => -reach,
        }
    }

    /// The nearest place that is not inside, if that is within `reach`.
    pub fn way_out(&self, point: Point, reach: f64) -> Option<Point> {
        /// How far past the boundary, in mm: more than rounding to micrometres can undo.
        const CLEARANCE: f64 = 0.002;
        if !self.contains(point) {
            return Some(point);
        }
        let on_edge = self.nearest(point, reach)?;
        Some(on_edge + (on_edge - point).normalize_or_zero() * CLEARANCE)
    }
}
