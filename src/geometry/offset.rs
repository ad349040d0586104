//! Grows and shrinks regions, and gives the area under strokes.
//!
//! Each ring is shifted edge by edge into a raw curve that may cross itself. The result is what
//! that curve winds round a positive number of times (Chen and McMains, "Polygon offsetting by
//! computing winding numbers", 2005). At a corner, the shifted edges either part or overlap:
//!
//! ```text
//!   they part: a join closes the gap      they overlap: they are cut, or the
//!                                         curve takes a detour through the corner
//!     - - - - - - . .                       ----------+
//!     ----------+   .                       - - - - x-|
//!               |   :                               : |
//!               |   :                               : |
//! ```

use super::point::Point;
use super::region::{Region, Winding};
use super::ring::ring_edges;
use super::stroke::Stroke;

/// The cosine of the turn at a corner of 50°. A sharper one's mitre would reach out more than
/// 2.4 times the offset.
const MITRE_LIMIT_COSINE: f64 = -0.643;
/// How far, in mm, a round join may lie outside the true arc. Less would give more corners for
/// every later step to work through.
const ROUND_TOLERANCE: f64 = 0.035;
/// A turn whose cosine is less than this is a full reversal, as at the end of a line.
const REVERSAL_COSINE: f64 = -0.9999;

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
            Self::Sharp => MITRE_LIMIT_COSINE,
            Self::Round => {
                // Tangents that turn by θ meet d / cos(θ/2) from the centre of a circle of radius
                // d, and cos θ = 2 cos²(θ/2) − 1. Even the smallest circle turns by 60° at most.
                let half_cosine = distance.abs() / (distance.abs() + ROUND_TOLERANCE);
                (2.0 * half_cosine.powi(2) - 1.0).clamp(0.5, 1.0)
            }
        }
    }
}

impl Region {
    /// Grows the region by `distance`, or shrinks it if that is negative.
    pub fn offset(&self, distance: f64, join: Join) -> Self {
        if self.is_empty() || distance == 0.0 {
            return self.clone();
        }
        let curves = self.rings().map(|ring| raw_curve(&ring, |_| distance, join));
        Self::enclosed_by(curves, Winding::Positive)
    }

    /// The area under the strokes. Their ends are round.
    pub fn under<'a>(strokes: impl IntoIterator<Item = (&'a Stroke, Join)>) -> Self {
        let mut curves = Vec::new();
        for (stroke, join) in strokes {
            // Each side of a loop is a ring of its own. A line is a ring that goes there and back.
            let there = stroke.points.iter().skip(1);
            let back = stroke.points.iter().rev().skip(1);
            let rings: Vec<Vec<_>> = if stroke.is_closed() {
                vec![there.collect(), back.collect()]
            } else {
                vec![there.chain(back).collect()]
            };
            for ring in rings {
                let corners: Vec<Point> = ring.iter().map(|point| point.at).collect();
                curves.push(raw_curve(&corners, |corner| ring[corner].width / 2.0, join));
            }
        }
        Self::enclosed_by(curves, Winding::Positive)
    }

    /// Removes the parts that are narrower than `width`: a morphological opening.
    pub fn opened(&self, width: f64) -> Self {
        self.offset(-width / 2.0, Join::Sharp).offset(width / 2.0, Join::Sharp)
    }

    /// Fills the gaps that are narrower than `width`: a morphological closing.
    pub fn closed(&self, width: f64) -> Self {
        self.offset(width / 2.0, Join::Sharp).offset(-width / 2.0, Join::Sharp)
    }
}

/// An edge of the ring that is being shifted.
#[derive(Clone, Copy)]
struct RingEdge {
    /// The index of the corner at which it starts.
    start: usize,
    /// The unit vector to its right, which is outward.
    normal: Point,
    length: f64,
}

/// The ring with each corner shifted outward by `distance_at(its index)`.
fn raw_curve(ring: &[Point], distance_at: impl Fn(usize) -> f64, join: Join) -> Vec<Point> {
    let mut edges = Vec::with_capacity(ring.len());
    for (start, (a, b)) in ring_edges(ring).enumerate() {
        if a != b {
            let length = a.distance(b);
            edges.push(RingEdge { start, normal: (a - b).perp() / length, length });
        }
    }
    let mut curve = Vec::with_capacity(edges.len() * 3 / 2);
    let mut has_detour = false;
    for (before, after) in ring_edges(&edges) {
        let corner = ring[after.start];
        let distance = distance_at(after.start);
        let normals = [before.normal, after.normal];
        let sine = before.normal.perp_dot(after.normal);
        let cosine = before.normal.dot(after.normal);
        if sine * distance >= 0.0 {
            // The shifted edges part. The end of a line has no corner to keep.
            let join = if cosine < REVERSAL_COSINE { Join::Round } else { join };
            let least_cosine = join.least_cosine(distance);
            if cosine >= least_cosine {
                curve.push(mitre(corner, normals, distance));
            } else {
                round_corner(corner, normals, distance, least_cosine, &mut curve);
            }
            continue;
        }
        // The shifted edges overlap. Cutting them at their crossing is exact if both are long
        // enough, and saves the boolean most of its work. Where cuts overlap, one corner keeps its
        // detour, or a ring that shrinks to nothing could come back inside out.
        let cut = (distance * sine).abs() / if cosine < 0.0 { 1.0 + cosine } else { 1.0 };
        let shorter = if before.length < after.length { before.length } else { after.length };
        let room = if has_detour { shorter } else { shorter / 2.0 };
        if cut <= room {
            curve.push(mitre(corner, normals, distance));
        } else {
            has_detour = true;
            let [leave, resume] = normals.map(|normal| corner + normal * distance);
            curve.extend([leave, corner, resume]);
        }
    }
    curve
}

/// Where two edges meet after each is shifted along its unit normal.
fn mitre(corner: Point, [before, after]: [Point; 2], distance: f64) -> Point {
    corner + (before + after) * (distance / (1.0 + before.dot(after)))
}

/// Halves the turn between two normals until each part is gentle enough for one mitre.
fn round_corner(
    corner: Point,
    [before, after]: [Point; 2],
    distance: f64,
    least_cosine: f64,
    curve: &mut Vec<Point>,
) {
    if before.dot(after) >= least_cosine {
        curve.push(mitre(corner, [before, after], distance));
        return;
    }
    // Unlike the sum of the normals, their difference is well defined at a full reversal.
    let halfway = (before - after).perp().normalize() * distance.signum();
    round_corner(corner, [before, halfway], distance, least_cosine, curve);
    round_corner(corner, [halfway, after], distance, least_cosine, curve);
}
