//! Plans a print of beads: objects on the bed go in, and every move of the nozzle comes out.
//!
//! ```text
//! sections ─► supports ─┐
//!     └─► walls ─► seams, skins, fills ─► islands ─► adhesion ─► schedule ─► motion ─► temperature
//! ```
//!
//! Each step is a function from one plain type to the next, and is kept in the cache. Paste and
//! metal deposition take the same way, with paths or moves of their own.

mod adhesion;
mod assembly;
mod deposition;
mod fills;
mod grid;
mod islands;
mod messages;
mod motion;
mod motion_settings;
mod paste;
mod path;
mod region_speeds;
mod relief;
mod repeats;
mod review;
mod schedule;
mod skins;
mod supports;
mod temperature;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod walls;
mod workload;

pub use relief::plan_relief;

use crate::geometry::Point;
use crate::message::{Message, Result, whole_engine};
use crate::scene::Bed;
use crate::scene::head::Head;
use crate::scene::placed::{PlacedObject, Resolution, check_fit};
use crate::section::{FullLayerSpec, SlicedObject, WallGroup, by_range, cut_on_bed, regions};
use crate::settings::{Process, Settings};
use crate::toolpath::{Pores, Role, Toolpath};
use crate::work::cache::Cache;
use crate::work::progress::{Progress, Stage};
use assembly::{Build, PlannedObject, PlannedRegion};
use fills::Porosity;
use motion_settings::MotionSettings;

/// Plans every move of a print, from priming the nozzle to parking it. Also returns the air in the
/// infill. `settings` must be those `for_process`.
pub fn plan(
    objects: &[PlacedObject],
    settings: &Settings,
    cache: &Cache,
    progress: Progress,
    warnings: &mut Vec<Message>,
) -> Result<(Toolpath, Option<Pores>)> {
    let least = Resolution { width: settings.line_width, height: settings.first_layer_height };
    check_fit(objects, settings, least)?;
    let (centred, groups) = cut(objects, settings, cache, progress.within(0.0, 0.2), warnings)?;
    let on_bed: Vec<SlicedObject> =
        centred.iter().map(|(object, shift)| object.shifted(*shift, cache)).collect();

    let bed = Bed::of(&settings.printer);
    let supports = supports::supports(&centred, &on_bed, &bed, cache, progress.within(0.2, 0.3))?;

    let mut planned = Vec::new();
    let mut porosity = Porosity::default();
    for (index, supports) in supports.into_iter().enumerate() {
        let (object, shift) = &centred[index];
        let progress = progress.within(0.3, 0.9).nth(index, objects.len());
        let regions = plan_regions(object, &groups[index], &mut porosity, cache, progress)?;
        let object = on_bed[index].narrowed(MotionSettings::of);
        planned.push(PlannedObject { object, shift: *shift, regions, supports });
    }

    progress.report(Stage::Route, 0.9);
    let pauses = settings.gcode.pauses.clone();
    let is_by_object = objects.len() > 1 && settings.is_by_object(settings.plate);
    if is_by_object && settings.head == Default::default() {
        warnings.push(messages::head_unknown(settings.head.radius, settings.head.gantry_height));
    }
    let head = is_by_object.then(|| Head::of(settings));
    let build = Build { objects: planned, pauses, head, settings: MotionSettings::of(settings) };
    let (toolpath, found) = cache.try_step(build, progress, assembly::assemble)?;
    warnings.extend(found);
    Ok((temperature::with_temperatures(&toolpath, &on_bed, settings), porosity.pores()))
}

/// An object that stands on the origin, and the shift to its place on the bed.
type Centred = (SlicedObject, Point);

/// Cuts each object into layers, and those into regions, grouped by their walls.
fn cut(
    objects: &[PlacedObject],
    settings: &Settings,
    cache: &Cache,
    progress: Progress,
    warnings: &mut Vec<Message>,
) -> Result<(Vec<Centred>, Vec<Vec<WallGroup>>)> {
    let mut centred = Vec::new();
    let mut volume_sections = Vec::new();
    for object in objects {
        let progress = progress.nth(object.index, objects.len());
        progress.report(Stage::Sections, 0.0);
        let (transform, shift) = SlicedObject::centring(object, cache);
        let own = object.settings(settings)?;
        let (sliced, volumes) = cut_on_bed(object, transform, own, cache, progress, warnings)?;
        centred.push((sliced, shift));
        volume_sections.push(volumes);
    }
    workload::check_expected(centred.iter().map(|(object, _)| object))?;
    // Before compensation, which may grow objects that only touch into one another.
    review::check_apart(&centred)?;

    let mut all_groups = Vec::new();
    for (index, (sliced, shift)) in centred.iter_mut().enumerate() {
        let bed = Bed::of(&settings.printer).shifted(-*shift);
        sliced.sections = sliced.compensated(&sliced.sections, &bed, cache);
        let volumes = objects[index].volumes;
        let regions = regions(sliced, volumes, &volume_sections[index], &bed, cache)?;
        all_groups.push(WallGroup::all(&sliced.sections, regions, share_walls, cache));
    }
    Ok((centred, all_groups))
}

/// Whether one wall can run round two regions.
fn share_walls(a: &FullLayerSpec, b: &FullLayerSpec) -> bool {
    let have_same_width = |role: Role| a.widths.of(role) == b.widths.of(role);
    if a.settings.printer.process == Process::Deposition {
        return have_same_width(Role::SolidInfill);
    }
    a.settings.walls == b.settings.walls
        && have_same_width(Role::OuterWall)
        && have_same_width(Role::InnerWall)
}

/// The paths of each wall group of an object. Adds the air in their infill to `porosity`.
fn plan_regions(
    object: &SlicedObject,
    groups: &[WallGroup],
    porosity: &mut Porosity,
    cache: &Cache,
    progress: Progress,
) -> Result<Vec<PlannedRegion>> {
    let mut planned = Vec::new();
    for (index, group) in groups.iter().enumerate() {
        let progress = progress.nth(index, groups.len());
        let islands = if object.settings.printer.process == Process::Deposition {
            whole_engine!(deposition::tracks(group, object.bounds.centre(), cache, progress))?
        } else {
            let (islands, own) = islands::islands(object, group, cache, progress)?;
            *porosity = porosity.and(own);
            islands
        };
        let specs = by_range(group.specs(), MotionSettings::of);
        planned.push(PlannedRegion { filament: 0, specs, islands });
    }
    Ok(planned)
}
