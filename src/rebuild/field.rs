//! A stack of slabs on a lattice: which points are inside, and where and how the surface passes between them.
//!
//! Each slab is sampled at its middle, where slicers cut. Between two slabs the signed distances to their outlines are
//! interpolated, which turns steps back into the slope that they came from.

use super::stack::Slab;
use crate::geometry::{BitGrid, Bounds, EdgeGrid, Join, Lattice, Point, Region};
use crate::io::text::rounded;
use crate::message::Message;
use crate::message::{Result, fail};
use crate::work::parallel;
use glam::{DVec3, USizeVec3};
use std::ops::Range;

/// Steps wider than this, in mm, are flat faces.
const WIDEST_STEP: f64 = 5.0;
/// Bounds on the work and the memory: lattice edges that the surface crosses, and lattice points.
const USUAL_CROSSINGS: f64 = 2e6;
const MOST_CROSSINGS: f64 = 5e6;
const MOST_POINTS: f64 = 2e9;

pub struct Field {
    pub lattice: Lattice,
    pub slabs: Vec<Slab>,
    /// On a mandrel, the columns of one turn. The column on either side of them repeats the far one.
    pub turn: Option<Range<usize>>,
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

impl Field {
    pub fn sample(
        mut slabs: Vec<Slab>,
        bead_width: f64,
        resolution: Option<f64>,
        girth: Option<f64>,
        warnings: &mut Vec<Message>,
    ) -> Result<Self> {
        let bounds = Bounds::of(slabs.iter().flat_map(|slab| slab.region.corners()));
        let sides: f64 = slabs.iter().map(|slab| slab.region.perimeter()).sum();
        let faces: f64 = slabs.windows(2).map(|pair| (pair[0].region.area() - pair[1].region.area()).abs()).sum();
        let points = bounds.grown(1.0).size().element_product() * slabs.len() as f64;
        let fits = |step: f64, crossings: f64| {
            1.3 * sides / step + faces / (step * step) <= crossings && points / (step * step) <= MOST_POINTS
        };

        let mut steps =
            std::iter::successors(Some(bead_width / 2.0), |step| Some(step * 1.05)).take_while(|&step| step < 20.0);
        let chosen = resolution.or_else(|| steps.find(|&step| fits(step, USUAL_CROSSINGS)));
        let Some(step) = chosen.filter(|&step| fits(step, MOST_CROSSINGS)) else {
            fail!(LimitExceeded, "is too large to rebuild this finely. Raise solid.resolution.");
        };
        // A wall that could slip between the points of the lattice would get holes.
        let growth = (1.1 * step - bead_width) / 2.0;
        if growth > 0.0 {
            warnings.push(Message::unnamed(format!(
                "is rebuilt at a resolution of {} mm, so its thinnest walls are thickened to that.",
                rounded(step)
            )));
            let thicken = |region: &Region| {
                region.union(
                    &region.difference(&region.opened(1.1 * step)).opened(bead_width / 2.0).offset(growth, Join::Round),
                )
            };
            parallel::each(&mut slabs, |slab| slab.region = thicken(&slab.region));
        }
        let bounds = bounds.grown(3.0 * growth.max(0.0));
        let Some(girth) = girth else { return Ok(Self::new(slabs, Lattice::around(bounds, step))) };

        let columns = (girth / step).ceil().max(8.0);
        let lattice = Lattice::around(
            Bounds::of([bounds.min, bounds.max, bounds.min.with_x(0.0), bounds.max.with_x(girth)]).grown(step),
            girth / columns,
        );
        let first = (-lattice.origin.x / lattice.step) as usize;
        let turn = first..first + columns as usize;
        let mut field = Self { turn: Some(turn.clone()), ..Self::new(slabs, lattice) };
        for grid in &mut field.inside {
            grid.copy_column(turn.start, turn.end);
            grid.copy_column(turn.end - 1, turn.start - 1);
        }
        Ok(field)
    }

    pub fn new(slabs: Vec<Slab>, lattice: Lattice) -> Self {
        let sample = |slab: &Slab| (BitGrid::of(&slab.region, &lattice), EdgeGrid::new(slab.region.edges().collect()));
        let (inside, outlines) = parallel::each(&slabs, sample).into_iter().unzip();
        Self { lattice, slabs, turn: None, inside, outlines }
    }

    pub fn is_inside(&self, point: USizeVec3) -> bool {
        self.inside[point.z].get(point.x, point.y)
    }

    /// Right for any place that is not within a step of the outline.
    pub fn is_roughly_inside(&self, slab: usize, at: Point) -> bool {
        let [column, row] =
            ((at - self.lattice.origin) / self.lattice.step).round().to_array().map(|index| index as usize);
        self.inside[slab].get(column.min(self.lattice.columns - 1), row.min(self.lattice.rows - 1))
    }

    pub fn position(&self, point: USizeVec3) -> DVec3 {
        self.lattice.point(point.x, point.y).extend(self.slabs[point.z].middle())
    }

    pub fn distance(&self, slab: usize, at: Point, reach: f64) -> Option<Distance> {
        let nearest = self.outlines.get(slab)?.nearest(at, reach)?;
        let normal = (nearest.edge.0 - nearest.edge.1).perp().normalize_or_zero();
        let sign = normal.dot(at - nearest.point).signum();
        let outward = if nearest.distance > 1e-6 { (at - nearest.point) / nearest.distance * sign } else { normal };
        Some(Distance { value: nearest.distance * sign, outward })
    }

    /// The crossings within a slab, and those between it and the next. Unless `smooth`, slabs keep their steps.
    pub fn crossings(&self, slab: usize, smooth: bool) -> Vec<Crossing> {
        let point = |(column, row)| USizeVec3::new(column, row, slab);
        let grid = &self.inside[slab];
        let mut all: Vec<Crossing> = grid.changes_along_rows().map(|at| self.side(point(at), 0, smooth)).collect();
        all.extend(grid.changes_along_columns().map(|at| self.side(point(at), 1, smooth)));
        if let Some(above) = self.inside.get(slab + 1) {
            all.extend(grid.changes_to(above).map(|at| self.face(point(at), smooth)));
        }
        all.retain(|crossing| self.turn.as_ref().is_none_or(|turn| turn.contains(&crossing.from.x)));
        all
    }

    fn side(&self, from: USizeVec3, axis: usize, smooth: bool) -> Crossing {
        let (start, along) = (self.lattice.point(from.x, from.y), Point::AXES[axis]);
        let leaving = if self.is_inside(from) { 1.0 } else { -1.0 };
        let mut found = (start + along * self.lattice.step / 2.0, along * leaving);
        self.outlines[from.z].near((start, start + along * self.lattice.step), 0.0, |(a, b)| {
            let (near, far) = (along.perp_dot(a - start), along.perp_dot(b - start));
            let (at, normal) = (a.lerp(b, near / (near - far)), (a - b).perp());
            if (near > 0.0) != (far > 0.0)
                && normal.dot(along) * leaving > 0.0
                && (0.0..=self.lattice.step).contains(&(at - start).dot(along))
            {
                found = (at, normal.normalize());
            }
        });
        let ((at, outward), z) = (found, self.slabs[from.z].middle());
        let slope_to = |other: usize| {
            let distance =
                self.distance(other, at, WIDEST_STEP).filter(|distance| distance.outward.dot(outward) > 0.3)?;
            Some(distance.value / (self.slabs[other].middle() - z))
        };
        // The gentler of the two slopes: the other may belong to a face beyond an edge.
        let slope = match if smooth { [slope_to(from.z - 1), slope_to(from.z + 1)] } else { Default::default() } {
            [Some(a), Some(b)] if a * b > 0.0 => a.abs().min(b.abs()).copysign(a),
            [Some(only), None] | [None, Some(only)] if only.abs() < 3.0 => only,
            _ => 0.0,
        };
        Crossing { from, axis, at: at.extend(z), normal: outward.extend(slope).normalize() }
    }

    fn face(&self, from: USizeVec3, smooth: bool) -> Crossing {
        let at = self.lattice.point(from.x, from.y);
        let flat = (self.slabs[from.z].top, DVec3::Z * if self.is_inside(from) { 1.0 } else { -1.0 });
        let (z, normal) = smooth.then(|| self.slope(from.z, at)).flatten().unwrap_or(flat);
        Crossing { from, axis: 2, at: at.extend(z), normal }
    }

    /// The height and the normal between two slabs, if their step is one of a flight. A lone step is a flat face.
    fn slope(&self, lower: usize, at: Point) -> Option<(f64, DVec3)> {
        let distance = |slab: usize, reach: f64| self.distance(slab, at, reach);
        let (below, above) = (distance(lower, WIDEST_STEP)?, distance(lower + 1, WIDEST_STEP)?);
        let step = above.value - below.value;
        let carries_on = |other: usize, near: Distance, sign: f64| {
            let far =
                distance(other, near.value.abs() + 3.0 * step.abs()).filter(|far| far.outward.dot(near.outward) > 0.3);
            far.is_some_and(|far| sign * (far.value - near.value) / step > 0.3)
        };
        let is_slight = step.abs() < self.lattice.step / 2.0;
        let is_flight = || {
            below.outward.dot(above.outward) > 0.3
                && (carries_on(lower + 2, above, 1.0) || carries_on(lower.wrapping_sub(1), below, -1.0))
        };
        let (bottom, top) = (self.slabs[lower].middle(), self.slabs[lower + 1].middle());
        let normal =
            (below.outward + above.outward).normalize_or_zero().extend(step / (top - bottom)).try_normalize()?;
        (below.value * above.value < 0.0 && (is_slight || is_flight()))
            .then(|| (bottom - below.value / step * (top - bottom), normal))
    }
}
