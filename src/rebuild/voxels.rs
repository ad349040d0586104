//! A stack of slices on a lattice: which points are inside, and where and how the surface passes
//! between them. A point is a column, a row and a slice.
//!
//! Each slice is sampled at its middle, where slicers cut. Between two slices the signed distances
//! to their outlines are interpolated, which turns stairs back into the slope that they came from:
//!
//! ```text
//!   ####o           o  the outline at a slice's middle
//!   ####  .         .  the surface between
//!   ########o
//! ```

use super::stack::Slice;
use crate::geometry::{BitGrid, EdgeGrid, Lattice, Point};
use crate::work::parallel;
use glam::{DVec3, USizeVec3};
use std::ops::Range;

/// A stair that is wider than this, in mm, is a flat face. With 0.2 mm layers it is a slope of 2°.
const WIDEST_STAIR: f64 = 5.0;
/// Two outlines belong to one slope if they face within about 70° of each other.
const SAME_FACE_COSINE: f64 = 0.3;

pub struct Voxels {
    pub lattice: Lattice,
    pub slices: Vec<Slice>,
    /// On a mandrel, the columns of one turn. The column on either side of them repeats the far
    /// one.
    pub turn: Option<Range<usize>>,
    /// For each slice, its points that are inside, and its edges.
    inside: Vec<BitGrid>,
    outlines: Vec<EdgeGrid>,
}

/// Where the surface crosses the lattice edge from `from` to the next point along `axis`.
pub struct Crossing {
    pub from: USizeVec3,
    pub axis: usize,
    pub at: DVec3,
    pub normal: DVec3,
}

/// The signed distance to an outline, positive outside, and the direction in which it grows.
#[derive(Clone, Copy)]
pub struct Distance {
    pub value: f64,
    outward: Point,
}

impl Distance {
    fn faces(self, direction: Point) -> bool {
        self.outward.dot(direction) > SAME_FACE_COSINE
    }
}

impl Voxels {
    pub fn new(slices: Vec<Slice>, lattice: Lattice) -> Self {
        let sampled = parallel::each(&slices, |Slice { region, .. }| {
            (BitGrid::of(region, &lattice), EdgeGrid::new(region.edges().collect()))
        });
        let (inside, outlines) = sampled.into_iter().unzip();
        Self { lattice, slices, turn: None, inside, outlines }
    }

    /// Makes these columns one turn of a mandrel, whose ends meet.
    pub fn wrapped(mut self, turn: Range<usize>) -> Self {
        for grid in &mut self.inside {
            grid.copy_column(turn.start, turn.end);
            grid.copy_column(turn.end - 1, turn.start - 1);
        }
        Self { turn: Some(turn), ..self }
    }

    pub fn is_inside(&self, point: USizeVec3) -> bool {
        self.inside[point.z].get(point.x, point.y)
    }

    /// Goes by the nearest point, so it is right for any place that is a step from the outline.
    pub fn is_roughly_inside(&self, slice: usize, at: Point) -> bool {
        let nearest = ((at - self.lattice.origin) / self.lattice.step).round();
        let column = (nearest.x as usize).min(self.lattice.columns - 1);
        let row = (nearest.y as usize).min(self.lattice.rows - 1);
        self.inside[slice].get(column, row)
    }

    pub fn position(&self, point: USizeVec3) -> DVec3 {
        self.lattice.point(point.x, point.y).extend(self.slices[point.z].middle())
    }

    /// To a slice's outline, if there is such a slice and its outline is within `reach`.
    pub fn distance(&self, slice: usize, at: Point, reach: f64) -> Option<Distance> {
        let nearest = self.outlines.get(slice)?.nearest(at, reach)?;
        let (a, b) = nearest.edge;
        let normal = (a - b).perp().normalize_or_zero();
        let away = at - nearest.point;
        let sign = normal.dot(away).signum();
        let outward = if nearest.distance > 1e-6 { away / nearest.distance * sign } else { normal };
        Some(Distance { value: nearest.distance * sign, outward })
    }

    /// The crossings within a slice, and those between it and the next. Unless `smooth`, slices
    /// keep their stairs.
    pub fn crossings(&self, slice: usize, smooth: bool) -> Vec<Crossing> {
        let point = |(column, row)| USizeVec3::new(column, row, slice);
        let grid = &self.inside[slice];
        let mut all = Vec::new();
        all.extend(grid.changes_along_rows().map(|at| self.within_slice(point(at), 0, smooth)));
        all.extend(grid.changes_along_columns().map(|at| self.within_slice(point(at), 1, smooth)));
        if let Some(above) = self.inside.get(slice + 1) {
            all.extend(grid.changes_to(above).map(|at| self.between_slices(point(at), smooth)));
        }
        if let Some(turn) = &self.turn {
            all.retain(|crossing| turn.contains(&crossing.from.x));
        }
        all
    }

    /// 1 if the lattice edge that starts at this point leaves the plastic, and −1 if it enters.
    fn leaving(&self, from: USizeVec3) -> f64 {
        if self.is_inside(from) { 1.0 } else { -1.0 }
    }

    /// The crossing of a level lattice edge, which is where that meets the slice's outline.
    fn within_slice(&self, from: USizeVec3, axis: usize, smooth: bool) -> Crossing {
        let start = self.lattice.point(from.x, from.y);
        let along = Point::AXES[axis];
        let step = self.lattice.step;
        let leaving = self.leaving(from);
        // The middle of the lattice edge has to do if rounding hides the outline's edge.
        let mut at = start + along * step / 2.0;
        let mut outward = along * leaving;
        self.outlines[from.z].near((start, start + along * step), 0.0, |(a, b)| {
            let a_side = along.perp_dot(a - start);
            let b_side = along.perp_dot(b - start);
            let normal = (a - b).perp();
            if (a_side > 0.0) != (b_side > 0.0) && normal.dot(along) * leaving > 0.0 {
                let meeting = a.lerp(b, a_side / (a_side - b_side));
                if (0.0..=step).contains(&(meeting - start).dot(along)) {
                    at = meeting;
                    outward = normal.normalize();
                }
            }
        });
        let lean = if smooth { self.lean(from.z, at, outward) } else { 0.0 };
        let z = self.slices[from.z].middle();
        Crossing { from, axis, at: at.extend(z), normal: outward.extend(lean).normalize() }
    }

    /// How far the side at a point of an outline leans inward for each mm that it rises.
    fn lean(&self, slice: usize, at: Point, outward: Point) -> f64 {
        let lean_toward = |other: usize| {
            let distance = self.distance(other, at, WIDEST_STAIR)?;
            let rise = self.slices[other].middle() - self.slices[slice].middle();
            distance.faces(outward).then(|| distance.value / rise)
        };
        match [lean_toward(slice - 1), lean_toward(slice + 1)] {
            // The lesser of the two: the other may belong to a face beyond an edge.
            [Some(a), Some(b)] if a * b > 0.0 => a.abs().min(b.abs()).copysign(a),
            // One alone is trusted only if it is too steep to be a ledge.
            [Some(only), None] | [None, Some(only)] if only.abs() < 3.0 => only,
            _ => 0.0,
        }
    }

    /// The crossing of an upright lattice edge: on a slope, or on the level face between slices.
    fn between_slices(&self, from: USizeVec3, smooth: bool) -> Crossing {
        let at = self.lattice.point(from.x, from.y);
        if smooth && let Some((z, normal)) = self.slope(from.z, at) {
            return Crossing { from, axis: 2, at: at.extend(z), normal };
        }
        let normal = DVec3::Z * self.leaving(from);
        Crossing { from, axis: 2, at: at.extend(self.slices[from.z].top), normal }
    }

    /// The height and the normal between two slices, if their stair is narrow or one of a flight.
    /// A wide stair on its own is a flat face.
    fn slope(&self, lower: usize, at: Point) -> Option<(f64, DVec3)> {
        let below = self.distance(lower, at, WIDEST_STAIR)?;
        let above = self.distance(lower + 1, at, WIDEST_STAIR)?;
        let stair = above.value - below.value;
        // Whether the next stair goes the same way, and is from about a third to three times as
        // wide.
        let carries_on = |other: usize, near: Distance, sign: f64| {
            let reach = near.value.abs() + 3.0 * stair.abs();
            let Some(far) = self.distance(other, at, reach) else { return false };
            far.faces(near.outward) && sign * (far.value - near.value) / stair > 0.3
        };
        let is_flight = || {
            below.faces(above.outward)
                && (carries_on(lower + 2, above, 1.0)
                    || carries_on(lower.wrapping_sub(1), below, -1.0))
        };
        let is_narrow = stair.abs() < self.lattice.step / 2.0;
        let bottom = self.slices[lower].middle();
        let rise = self.slices[lower + 1].middle() - bottom;
        let outward = (below.outward + above.outward).normalize_or_zero();
        let normal = outward.extend(stair / rise).try_normalize()?;
        // The surface is where the interpolated distance is zero.
        let z = bottom - below.value / stair * rise;
        (below.value * above.value < 0.0 && (is_narrow || is_flight())).then_some((z, normal))
    }
}
