//! Growing and shrinking regions.
//!
//! Each ring is shifted edge by edge into a raw curve that may cross itself, and the result is what that curve winds
//! round a positive number of times (Chen and McMains, "Polygon offsetting by computing winding numbers", 2005).

use super::{Point, Region, Winding, ring_edges};

/// How the gap that opens at a corner is closed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Join {
    /// Keeps the corner, unless it is sharper than 50°.
    Sharp,
    /// Goes round the corner on tangents, at most 0.035 mm too far from it.
    Round,
}

impl Join {
    /// The cosine of the greatest turn that one new corner may make.
    fn least_cosine(self, distance: f64) -> f64 {
        match self {
            Self::Sharp => -0.643,
            Self::Round => (2.0 * (distance.abs() / (distance.abs() + 0.035)).powi(2) - 1.0).max(0.5),
        }
    }
}

impl Region {
    /// Grows the region by `distance`, or shrinks it if that is negative.
    pub fn offset(&self, distance: f64, join: Join) -> Self {
        if self.is_empty() || distance == 0.0 {
            return self.clone();
        }
        Self::enclosed_by(self.rings().map(|ring| raw_curve(&ring, distance, join)), Winding::Positive)
    }

    /// Removes the parts that are narrower than `width`.
    pub fn opened(&self, width: f64) -> Self {
        self.offset(-width / 2.0, Join::Sharp).offset(width / 2.0, Join::Sharp)
    }

    /// Fills the gaps that are narrower than `width`.
    pub fn closed(&self, width: f64) -> Self {
        self.offset(width / 2.0, Join::Sharp).offset(-width / 2.0, Join::Sharp)
    }
}

fn raw_curve(ring: &[Point], distance: f64, join: Join) -> Vec<Point> {
    let edges: Vec<(Point, Point, f64)> = ring_edges(ring)
        .filter(|(a, b)| a != b)
        .map(|(a, b)| {
            let length = a.distance(b);
            (a, (a - b).perp() / length, length)
        })
        .collect();
    let mut curve = Vec::with_capacity(edges.len() * 3 / 2);
    let mut has_detour = false;
    for ((_, before, length_before), (corner, after, length_after)) in ring_edges(&edges) {
        let (sine, cosine) = (before.perp_dot(after), before.dot(after));
        if sine * distance >= 0.0 {
            round_corner(corner, (before, after), distance, join.least_cosine(distance), &mut curve);
            continue;
        }
        // The shifted edges overlap. Cutting them at their crossing is exact if both are long enough, and saves the
        // boolean most of its work. Where cuts overlap, one corner keeps its detour through the original point, or a
        // ring that shrinks to nothing could come back inside out.
        let cut = (distance * sine).abs() / (1.0 + cosine.min(0.0));
        let room = length_before.min(length_after);
        if cut <= if has_detour { room } else { room / 2.0 } {
            curve.push(mitre(corner, (before, after), distance));
        } else {
            has_detour = true;
            curve.extend([corner + before * distance, corner, corner + after * distance]);
        }
    }
    curve
}

/// Where two edges meet after each is shifted along its unit normal.
pub(super) fn mitre(corner: Point, (before, after): (Point, Point), distance: f64) -> Point {
    corner + (before + after) * (distance / (1.0 + before.dot(after)))
}

fn round_corner(
    corner: Point,
    (before, after): (Point, Point),
    distance: f64,
    least_cosine: f64,
    curve: &mut Vec<Point>,
) {
    if before.dot(after) >= least_cosine {
        return curve.push(mitre(corner, (before, after), distance));
    }
    // Unlike the sum of the normals, their difference is well defined at a full reversal.
    let halfway = (before - after).perp().normalize() * distance.signum();
    round_corner(corner, (before, halfway), distance, least_cosine, curve);
    round_corner(corner, (halfway, after), distance, least_cosine, curve);
}
