//! Fills every layer of a wall group: shells go in, and the infill of each island comes out.
//!
//! What depends on several layers is worked out first: the pitch of each height range, and the
//! branches of lightning. After that each layer is filled on its own, or copied from an equal one.

use super::area::FillArea;
use super::density::{Calibration, calibrate};
use super::input::{FillSettings, LayerInput, ObjectExtent, Raster};
use super::lightning;
use super::patterns::{fill_of, solid_infill};
use super::porosity::{Porosity, covered_area};
use super::zoning::{Division, divide};
use crate::filament::path::Path;
use crate::filament::repeats::{self, RASTER_PERIOD};
use crate::filament::walls::shell::Shells;
use crate::geometry::{Point, Region, Stroke};
use crate::message::Result;
use crate::section::{LayerSpec, Sections, Zones, ranges};
use crate::toolpath::Role;
use crate::work::cache::Shared;
use crate::work::parallel;
use crate::work::progress::Progress;
use std::sync::{Arc, OnceLock};

type FillSpec = LayerSpec<Arc<FillSettings>>;

/// The paths of each island of each layer.
pub type InfillPaths = Shared<Vec<Vec<Vec<Path>>>>;

/// A layer, with what was worked out for it from other layers.
#[derive(PartialEq)]
struct PreparedLayer<'a> {
    input: &'a LayerInput<'a>,
    /// That of its height range, or none if the range stays hollow.
    calibration: Option<Shared<Calibration>>,
    /// The lightning in each area.
    branches: &'a [Vec<Stroke>],
}

/// The infill of an object with this centre, and the air in it.
pub fn infill(
    (shells, sections, centre, zones): &(Shells, Sections, Point, Zones<Arc<FillSettings>>),
    progress: Progress,
) -> Result<(InfillPaths, Porosity)> {
    let object = ObjectExtent::new(*centre, sections);
    let mut divisions: Vec<Vec<Division>> = parallel::map(shells.len(), |layer| {
        shells[layer].iter().map(|shell| divide(&shell.sparse, zones, layer)).collect()
    });
    let count = 1 + zones.others.len();
    let mut fill = |zone: usize, specs: &[FillSpec]| {
        let take = |division: &mut Division| std::mem::take(&mut division.shares[zone]);
        let areas: Vec<Vec<Region>> =
            divisions.iter_mut().map(|layer| layer.iter_mut().map(take).collect()).collect();
        fill_zone(&areas, specs, &object, progress.nth(zone, count))
    };
    let (mut paths, mut porosity) = fill(0, &zones.main)?;
    for (index, zone) in zones.others.iter().enumerate() {
        let (own, air) = fill(1 + index, &zone.specs)?;
        for (island, own) in paths.iter_mut().flatten().zip(own.into_iter().flatten()) {
            island.extend(own);
        }
        porosity = porosity.and(air);
    }
    for (island, division) in paths.iter_mut().flatten().zip(divisions.into_iter().flatten()) {
        island.extend(Path::all(Role::Infill, division.ribs));
    }
    Ok((Shared::new(paths), porosity))
}

/// `areas` has the zone's share of each island of each layer.
fn fill_zone(
    areas: &[Vec<Region>],
    specs: &[FillSpec],
    object: &ObjectExtent,
    progress: Progress,
) -> Result<(Vec<Vec<Vec<Path>>>, Porosity)> {
    let inputs: Vec<LayerInput> =
        specs.iter().zip(areas).map(|(spec, areas)| layer_input(spec, areas)).collect();

    let mut calibrations = Vec::with_capacity(specs.len());
    for range in ranges(specs) {
        progress.check_stop()?;
        let calibration = calibrate(&inputs[range[0].index..][..range.len()], object);
        calibrations.extend(vec![calibration.map(Shared::new); range.len()]);
    }
    let branches = lightning::lightning(&inputs, &calibrations, progress)?;
    let mut layers = Vec::with_capacity(specs.len());
    for ((input, calibration), branches) in inputs.iter().zip(calibrations).zip(&branches) {
        layers.push(PreparedLayer { input, calibration, branches });
    }

    let filled = repeats::map_layers(&layers, object, RASTER_PERIOD, progress, fill_layer)?;
    let (paths, porosities): (Vec<_>, Vec<_>) = filled.into_iter().unzip();
    let porosity = porosities.into_iter().flatten().fold(Porosity::default(), Porosity::and);
    Ok((paths, porosity))
}

fn layer_input<'a>(spec: &'a FillSpec, areas: &'a [Region]) -> LayerInput<'a> {
    let infill = &spec.settings.infill;
    let follows_height = fill_of(infill.pattern).is_some_and(|fill| fill.follows_height);
    // Solid lines are fitted to their area, where the rounding of a whole turn can move one.
    let needs_z = follows_height || infill.is_solid();
    LayerInput {
        settings: &spec.settings,
        bead: spec.bead(Role::Infill),
        is_base: spec.index == 0,
        raster: Raster::of(infill, spec.index),
        z: needs_z.then(|| spec.span.middle()),
        areas,
    }
}

/// The paths and the porosity of each island.
fn fill_layer(layer: &PreparedLayer, object: &ObjectExtent) -> (Vec<Vec<Path>>, Vec<Porosity>) {
    let once_per_layer = OnceLock::new();
    let islands = 0..layer.input.areas.len();
    islands.map(|island| fill_island(layer, island, object, &once_per_layer)).unzip()
}

fn fill_island(
    layer: &PreparedLayer,
    island: usize,
    object: &ObjectExtent,
    once_per_layer: &OnceLock<f64>,
) -> (Vec<Path>, Porosity) {
    let LayerInput { settings, bead, areas, .. } = *layer.input;
    let region = &areas[island];
    let space = region.area() * bead.height;
    let Some(calibration) = layer.calibration.as_ref().filter(|_| !region.is_empty()) else {
        return (Vec::new(), Porosity::hollow(space));
    };

    let area =
        FillArea { region, layer: layer.input, object, pitch: calibration.pitch, once_per_layer };
    let is_solid = settings.infill.is_solid();
    let (mut paths, pore) = match fill_of(settings.infill.pattern) {
        Some(fill) if !fill.follows_density || !is_solid => ((fill.lay)(&area), (fill.pore)(&area)),
        None if !is_solid => {
            let branches = &layer.branches[island];
            (Path::all(Role::Infill, branches.clone()), lightning::pore(region, branches))
        }
        _ => (solid_infill(&area), 0.0),
    };
    if calibration.flow != 1.0 {
        for path in &mut paths {
            bead.scale_flow(&mut path.stroke, calibration.flow);
        }
    }
    let plastic = covered_area(&paths, bead) * bead.height;
    (paths, Porosity::new(space, plastic, pore))
}
