//! What the infill reads: of the settings, of one layer, and of the object as a whole.
//!
//! A pattern sees nothing else. So a layer whose `LayerInput` equals that of an earlier one can
//! take a copy of its paths.

use super::timing::Timing;
use crate::geometry::{Point, Region, convex_hull};
use crate::section::{Bead, FullLayerSpec};
use crate::settings::{Infill, Settings, SlicingMethod};
use crate::toolpath::Role;
use std::sync::OnceLock;

/// What this step reads of each height range.
#[derive(PartialEq)]
pub struct FillSettings {
    pub infill: Infill,
    pub has_walls: bool,
    /// Only for the grid method.
    pub grid_step: Option<f64>,
    /// Only for the pattern whose cooling time is limited.
    pub timing: Option<Timing>,
}

impl FillSettings {
    pub fn of(all: &Settings) -> Self {
        let is_grid = all.slicing.method == SlicingMethod::Grid;
        Self {
            infill: all.infill.clone(),
            has_walls: all.walls.count > 0,
            grid_step: is_grid.then_some(all.slicing.grid_step),
            timing: Timing::of(all),
        }
    }
}

/// Whether the infill runs on from one region into another.
pub fn is_alike(a: &FullLayerSpec, b: &FullLayerSpec) -> bool {
    FillSettings::of(&a.settings) == FillSettings::of(&b.settings)
        && a.bead(Role::Infill) == b.bead(Role::Infill)
}

/// All that the infill of one layer depends on, apart from the `ObjectExtent`.
#[derive(PartialEq)]
pub struct LayerInput<'a> {
    pub settings: &'a FillSettings,
    pub bead: Bead,
    /// Whether it is the object's lowest layer, which is laid more slowly.
    pub is_base: bool,
    pub raster: Raster,
    /// The height of the layer's middle, for the patterns that ask for it. Theirs never repeat.
    pub z: Option<f64>,
    /// The sparse area of each island.
    pub areas: &'a [Region],
}

/// Where the parallel lines of one layer lie.
#[derive(Clone, Copy)]
pub struct Raster {
    /// In degrees.
    pub angle: f64,
    /// How far the lines lie to the side, in mm.
    pub stagger: f64,
}

/// Whole turns make no difference.
impl PartialEq for Raster {
    fn eq(&self, other: &Self) -> bool {
        let is_same_angle = self.angle.rem_euclid(360.0) == other.angle.rem_euclid(360.0);
        is_same_angle && self.stagger == other.stagger
    }
}

impl Raster {
    /// The lines are staggered once for each layer below that has the same direction.
    pub fn of(infill: &Infill, layer: usize) -> Self {
        let angle = infill.angle_of_layer(layer);
        if infill.stagger <= 0.0 {
            return Self { angle, stagger: 0.0 };
        }
        let is_parallel = |&below: &usize| {
            let turn = infill.angle_of_layer(below) - angle;
            turn.to_radians().sin().abs() < 1e-6
        };
        let parallel_layers = (0..layer).filter(is_parallel).count();
        Self { angle, stagger: infill.stagger * parallel_layers as f64 }
    }
}

/// Where the object lies, seen from above. Patterns are fixed to it, so that their layers line up.
pub struct ObjectExtent<'a> {
    pub centre: Point,
    sections: &'a [Region],
    /// Round all the sections. Few patterns need it.
    hull: OnceLock<Vec<Point>>,
}

impl<'a> ObjectExtent<'a> {
    pub fn new(centre: Point, sections: &'a [Region]) -> Self {
        Self { centre, sections, hull: OnceLock::new() }
    }

    /// How far the object reaches from its centre, against and along a direction.
    pub fn along(&self, direction: Point) -> Interval {
        let hull = self.hull.get_or_init(|| {
            convex_hull(self.sections.iter().flat_map(|section| convex_hull(section.corners())))
        });
        Interval::along(direction, hull.iter().map(|&at| at - self.centre))
    }
}

/// A stretch of an axis.
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    /// From the least to the greatest distance of the points along a direction.
    pub fn along(direction: Point, points: impl Iterator<Item = Point>) -> Self {
        points.fold(Self { low: f64::MAX, high: f64::MIN }, |so_far, point| {
            let distance = point.dot(direction);
            Self { low: so_far.low.min(distance), high: so_far.high.max(distance) }
        })
    }
}
