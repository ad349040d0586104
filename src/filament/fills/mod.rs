//! The infill. Each pattern is a file with a `FILL`; docs/fills.md shows how to add one.

mod best_angle;
mod concentric;
pub mod cooling_limited;
mod cubic;
mod density;
#[cfg(test)]
mod example;
mod field;
mod grid;
mod gyroid;
mod honeycomb;
mod joined;
mod lightning;
mod lines;
mod settle;
pub mod solid;
mod triangles;
mod variable_gap;
mod variable_width;
mod zigzag;

pub use field::Field;
pub use settle::{may_settle, settle};

use super::path::Path;
use super::repeats::{self, RASTER_PERIOD};
use super::walls::shell::Shells;
use crate::geometry::Stroke;
use crate::geometry::{Point, Region, convex_hull};
use crate::message::Result;
use crate::section::Bead;
use crate::section::{Sections, ranges};
use crate::settings::{Infill, Pattern, Settings, SlicingMethod};
use crate::toolpath::{Pores, Role};
use crate::work::cache::Shared;
use crate::work::progress::Progress;
use density::Dose;
use std::sync::{Arc, OnceLock};

#[derive(PartialEq)]
pub struct FillSettings {
    infill: Infill,
    has_walls: bool,
    /// Only for the grid method.
    grid_step: Option<f64>,
    timing: Option<cooling_limited::Timing>,
}

impl FillSettings {
    pub fn of(all: &Settings) -> Self {
        Self {
            infill: all.infill.clone(),
            has_walls: all.walls.count > 0,
            grid_step: (all.slicing.method == SlicingMethod::Grid).then_some(all.slicing.grid_step),
            timing: cooling_limited::Timing::of(all),
        }
    }
}

type LayerSpec = crate::section::LayerSpec<Arc<FillSettings>>;

/// A pattern that fills each layer on its own.
pub struct Fill {
    /// The paths in a field.
    pub lay: fn(&Field) -> Vec<Path>,
    /// The width of the air between its beads, in mm.
    pub pore: fn(&Field) -> f64,
    /// Whether `Field::pitch` decides how much it lays. If not, it has gaps of its own and ignores the density.
    pub follows_density: bool,
    /// Whether it reads `Field::z`. If not, a layer that repeats an earlier one gets a copy.
    pub follows_height: bool,
}

/// Lightning has none, since each of its layers grows from the one above.
fn fill_of(pattern: Pattern) -> Option<Fill> {
    Some(match pattern {
        Pattern::Zigzag => zigzag::FILL,
        Pattern::Lines => lines::FILL,
        Pattern::Grid => grid::FILL,
        Pattern::Triangles => triangles::FILL,
        Pattern::Honeycomb => honeycomb::FILL,
        Pattern::Cubic => cubic::FILL,
        Pattern::Gyroid => gyroid::FILL,
        Pattern::Concentric => concentric::FILL,
        Pattern::BestAngle => best_angle::FILL,
        Pattern::CoolingLimited => cooling_limited::FILL,
        Pattern::Joined => joined::FILL,
        Pattern::VariableGap => variable_gap::FILL,
        Pattern::VariableWidth => variable_width::FILL,
        Pattern::Lightning => return None,
    })
}

/// The direction, in degrees, of a layer's infill if it leaves long gaps that all run one way.
pub fn ribs(infill: &Infill, layer: usize) -> Option<f64> {
    match infill.pattern {
        Pattern::Joined | Pattern::VariableGap => Some(infill.angle_of_layer(layer)),
        Pattern::Zigzag | Pattern::Lines | Pattern::CoolingLimited if !infill.is_solid() => {
            Some(infill.angle_of_layer(layer))
        }
        _ => None,
    }
}

/// Sums over the space that infill was asked to fill.
#[derive(Clone, Copy, Default)]
pub struct Porosity {
    space: f64,
    plastic: f64,
    /// The pore size times the space that has it.
    weighted_pore: f64,
}

impl Porosity {
    pub fn and(self, other: Self) -> Self {
        let weighted_pore = self.weighted_pore + other.weighted_pore;
        Self { space: self.space + other.space, plastic: self.plastic + other.plastic, weighted_pore }
    }

    pub fn pores(self) -> Option<Pores> {
        let porosity_percent = 100.0 * (1.0 - self.plastic / self.space).max(0.0);
        (self.plastic > 0.0).then(|| Pores { porosity_percent, size_mm: self.weighted_pore / self.space })
    }
}

/// What the patterns know of the part as a whole.
pub struct Frame<'a> {
    centre: Point,
    sections: &'a [Region],
    hull: OnceLock<Vec<Point>>,
}

impl<'a> Frame<'a> {
    fn new(centre: Point, sections: &'a [Region]) -> Self {
        Self { centre, sections, hull: OnceLock::new() }
    }

    /// How far the part reaches from its centre, against and along a direction.
    fn reach(&self, direction: Point) -> (f64, f64) {
        let hulls = || self.sections.iter().flat_map(|section| convex_hull(section.corners()));
        field::extent(self.hull.get_or_init(|| convex_hull(hulls())).iter().map(|&at| at - self.centre), direction)
    }
}

/// All that the infill of one layer depends on, apart from the `Frame`, which all layers share.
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
        self.angle.rem_euclid(360.0) == other.angle.rem_euclid(360.0) && self.stagger == other.stagger
    }
}

impl Raster {
    /// The lines are staggered once for each layer below that has the same direction.
    fn of(infill: &Infill, layer: usize) -> Self {
        let angle = infill.angle_of_layer(layer);
        if infill.stagger <= 0.0 {
            return Self { angle, stagger: 0.0 };
        }
        let is_parallel = |&below: &usize| (infill.angle_of_layer(below) - angle).to_radians().sin().abs() < 1e-6;
        Self { angle, stagger: infill.stagger * (0..layer).filter(is_parallel).count() as f64 }
    }
}

impl<'a> LayerInput<'a> {
    fn of(spec: &'a LayerSpec, areas: &'a [Region]) -> Self {
        let infill = &spec.settings.infill;
        // Solid lines are fitted to their area, where the rounding of a whole turn can move one.
        let needs_z = infill.is_solid() || fill_of(infill.pattern).is_some_and(|fill| fill.follows_height);
        Self {
            settings: &spec.settings,
            bead: spec.bead(Role::Infill),
            is_base: spec.index == 0,
            raster: Raster::of(infill, spec.index),
            z: needs_z.then(|| spec.span.middle()),
            areas,
        }
    }
}

/// A layer, with what was worked out for it from other layers.
#[derive(PartialEq)]
struct DosedLayer<'a> {
    input: &'a LayerInput<'a>,
    /// That of its height range, or none if the range stays hollow.
    dose: Option<Shared<Dose>>,
    /// The lightning in each area.
    branches: &'a [Vec<Stroke>],
}

/// The paths of each island of each layer.
pub type InfillPaths = Shared<Vec<Vec<Vec<Path>>>>;

/// The infill of an object with this centre, and the air in it.
pub fn infill(
    (shells, sections, centre, specs): &(Shells, Sections, Point, Vec<LayerSpec>),
    progress: Progress,
) -> Result<(InfillPaths, Porosity)> {
    let areas: Vec<Vec<Region>> =
        shells.iter().map(|layer| layer.iter().map(|shell| shell.sparse.clone()).collect()).collect();
    let frame = Frame::new(*centre, sections);
    let inputs: Vec<LayerInput> = specs.iter().zip(&areas).map(|(spec, areas)| LayerInput::of(spec, areas)).collect();

    let mut doses = Vec::with_capacity(specs.len());
    for range in ranges(specs) {
        let dose = density::dose(&inputs[range[0].index..][..range.len()], &frame);
        doses.extend(vec![dose.map(Shared::new); range.len()]);
    }
    let branches = lightning::lightning(&inputs, &doses);
    let mut layers = Vec::with_capacity(specs.len());
    for ((input, dose), branches) in inputs.iter().zip(doses).zip(&branches) {
        layers.push(DosedLayer { input, dose, branches });
    }

    let filled = repeats::map_layers(&layers, &frame, RASTER_PERIOD, progress, fill_layer)?;
    let (paths, sums): (Vec<_>, Vec<_>) = filled.into_iter().unzip();
    Ok((Shared::new(paths), sums.into_iter().flatten().fold(Porosity::default(), Porosity::and)))
}

/// The paths and the porosity of each island.
fn fill_layer(layer: &DosedLayer, frame: &Frame) -> (Vec<Vec<Path>>, Vec<Porosity>) {
    let LayerInput { settings, bead, areas, .. } = *layer.input;
    let is_solid = settings.infill.is_solid();
    let shared = &OnceLock::new();
    let of_area = |(index, area): (usize, &Region)| {
        let space = area.area() * bead.height;
        let Some(dose) = layer.dose.as_ref().filter(|_| !area.is_empty()) else {
            return (Vec::new(), Porosity { space, ..Porosity::default() });
        };
        let field = Field { area, layer: layer.input, shared, frame, pitch: dose.pitch };
        let (mut paths, pore) = match fill_of(settings.infill.pattern) {
            Some(fill) if !fill.follows_density || !is_solid => ((fill.lay)(&field), (fill.pore)(&field)),
            None if !is_solid => {
                let branches = &layer.branches[index];
                (Path::all(Role::Infill, branches.clone()), lightning::pore(&field, branches))
            }
            _ => (solid::infill(&field), 0.0),
        };
        if dose.flow != 1.0 {
            for path in &mut paths {
                bead.scale_flow(&mut path.stroke, dose.flow);
            }
        }
        let plastic = covered(&paths, bead) * bead.height;
        (paths, Porosity { space, plastic, weighted_pore: pore.max(0.0) * space })
    };
    areas.iter().enumerate().map(of_area).unzip()
}

fn covered(paths: &[Path], bead: Bead) -> f64 {
    paths.iter().map(|path| bead.area_of(&path.stroke)).sum()
}
