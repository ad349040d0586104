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
use super::walls::shell::Shells;
use crate::geometry::{Point, Region, convex_hull};
use crate::section::{Sections, ranges};
use crate::settings::{Infill, Pattern, Settings, SlicingMethod};
use crate::toolpath::{Pores, Role};
use crate::work::cache::Shared;
use crate::work::progress::{Progress, Stage};
use density::Dose;
use std::sync::{Arc, OnceLock};

/// Lines that turn by a quarter or a half from each layer to the next repeat after this many.
const PERIOD: usize = 4;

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
            timing: cooling_limited::timing(all),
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

/// The infill of each island of each layer, in a part with this centre.
pub fn infill(
    (shells, sections, centre, specs): &(Shells, Sections, Point, Vec<LayerSpec>),
    progress: Progress,
) -> (Shared<Vec<Vec<Vec<Path>>>>, Porosity) {
    let areas: &Vec<Vec<Region>> =
        &shells.iter().map(|layer| layer.iter().map(|shell| shell.sparse.clone()).collect()).collect();
    let frame = Frame::new(*centre, sections);
    let doses: Vec<Option<Dose>> =
        ranges(specs).flat_map(|range| vec![density::dose(range, areas, &frame); range.len()]).collect();
    let branches = lightning::lightning(specs, areas, &doses);

    // Ribs depend on the layer only for the way that they run.
    let facts = |layer: usize| {
        let LayerSpec { settings, .. } = &specs[layer];
        let angle = ribs(&settings.infill, layer).filter(|_| settings.infill.stagger == 0.0)?.rem_euclid(360.0);
        Some((Arc::as_ptr(settings), angle, specs[layer].bead(), &areas[layer]))
    };
    let repeats = |layer: usize| layer > PERIOD && facts(layer).is_some_and(|own| Some(own) == facts(layer - PERIOD));
    let layers = progress.map_distinct(Stage::Paths, areas.len(), PERIOD, repeats, |layer| {
        let (spec, shared) = (&specs[layer], &OnceLock::new());
        let of_area = |(index, area): (usize, &Region)| {
            let Some(dose) = doses[layer].filter(|_| !area.is_empty()) else {
                return (Vec::new(), Porosity { space: area.area() * spec.span.height, ..Porosity::default() });
            };
            let field = Field { area, layer: &areas[layer], shared, spec, frame: &frame, pitch: dose.pitch };
            let (mut paths, pore) = match fill_of(spec.settings.infill.pattern) {
                Some(fill) if !fill.follows_density || !spec.settings.infill.is_solid() => {
                    ((fill.lay)(&field), (fill.pore)(&field))
                }
                None if !spec.settings.infill.is_solid() => (
                    Path::all(Role::Infill, branches[layer][index].clone()),
                    lightning::pore(&field, &branches[layer][index]),
                ),
                _ => (solid::infill(&field), 0.0),
            };
            if dose.flow != 1.0 {
                paths.iter_mut().for_each(|path| spec.bead().scale_flow(&mut path.stroke, dose.flow));
            }
            let space = area.area() * spec.span.height;
            let plastic = covered(&paths, spec) * spec.span.height;
            (paths, Porosity { space, plastic, weighted_pore: pore.max(0.0) * space })
        };
        areas[layer].iter().enumerate().map(of_area).unzip::<_, _, Vec<_>, Vec<_>>()
    });
    let (paths, sums): (Vec<_>, Vec<_>) = layers.into_iter().unzip();
    (Shared::new(paths), sums.into_iter().flatten().fold(Porosity::default(), Porosity::and))
}

fn covered(paths: &[Path], spec: &LayerSpec) -> f64 {
    paths.iter().map(|path| spec.bead().area_of(&path.stroke)).sum()
}
