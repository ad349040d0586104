//! Puts the planned objects together on the bed, schedules their islands, and makes the moves.
//!
//! Up to here each object is planned on its own. This is the one step that sees them all, so it
//! also adds what they share: rafts, the skirt or brim, the priming line and the pauses.

use super::adhesion::{self, raft};
use super::motion_settings::{MotionSettings, MotionSpec};
use super::path::{Island, Islands, PlacedIsland, ShiftedIslands};
use super::schedule::{self, Pass, Schedule};
use super::{deposition, motion, paste, review, workload};
use crate::geometry::{Bounds, Point, Region, Stroke};
use crate::message::{Message, Result, whole_engine};
use crate::scene::head::Head;
use crate::section::SlicedObject;
use crate::settings::{AdhesionStyle, Pause, Process};
use crate::toolpath::{Toolpath, pauses_by_layer};
use crate::work::cache::Shared;
use crate::work::parallel;
use crate::work::progress::Progress;

/// All that is on the plate, with its paths.
#[derive(PartialEq)]
pub struct Build {
    pub objects: Vec<PlannedObject>,
    pub pauses: Vec<Pause>,
    /// Only if the objects are printed one by one, and it must keep clear of those before.
    pub head: Option<Head>,
    /// The job's. Each layer of an object has its own.
    pub settings: MotionSettings,
}

#[derive(PartialEq)]
pub struct PlannedObject {
    /// In its place on the bed.
    pub object: SlicedObject<MotionSettings>,
    /// It takes the paths of the regions, which lie round the origin, to that place.
    pub shift: Point,
    pub regions: Vec<PlannedRegion>,
    pub supports: Option<ShiftedIslands>,
}

#[derive(PartialEq)]
pub struct PlannedRegion {
    pub filament: u8,
    pub specs: Vec<MotionSpec>,
    pub islands: Islands,
}

/// Every move but for its temperature, and the warnings.
pub fn assemble(build: &Build, progress: Progress) -> Result<(Shared<Toolpath>, Vec<Message>)> {
    let settings = &build.settings;
    let mut warnings = Vec::new();
    let mut islands = all_islands(&build.objects, &mut warnings)?;
    if settings.adhesion.style == AdhesionStyle::Raft {
        raft::put_on_rafts(&mut islands, settings)?;
    }

    let stacks = match build.head {
        Some(_) => whole_engine!(Ok(schedule::stack_each_object(islands, build.objects.len())))?,
        None => vec![schedule::stack_by_height(islands)],
    };
    let mut passes = Vec::new();
    let mut taken = Vec::new();
    for (index, layers) in stacks.into_iter().enumerate() {
        let aids = adhesion::adhesion(&layers, settings, &mut warnings);
        let first_spec = &build.objects[index].object.specs[0];
        let skirt = PlacedIsland::adhesion(index as u16, first_spec, Region::EMPTY, aids.skirt);
        passes.push(Pass { layers, skirt });
        taken.extend([aids.taken.min, aids.taken.max].into_iter().filter(|at| at.is_finite()));
    }
    let priming = adhesion::priming(Bounds::of(taken), settings, &mut warnings);
    if let Some(head) = &build.head {
        passes = whole_engine!(in_order(passes, head, build, &mut warnings))?;
    }

    let mut at = priming.as_ref().map_or(Point::ZERO, Stroke::end);
    let mut routed = Vec::new();
    for pass in passes {
        routed.push(route_pass(pass, &mut at, settings, progress)?);
    }

    let mut pause_warnings = Vec::new();
    let tops: Vec<f64> = routed.iter().flatten().map(|layer| layer[0].spec.span.top).collect();
    let pauses = pauses_by_layer(&build.pauses, &tops, &mut pause_warnings);
    let schedule = Schedule::of_passes(routed, &pauses);
    let toolpath = match settings.printer.process {
        Process::Deposition => whole_engine!(Ok(deposition::motion(&schedule, settings)))?,
        Process::Paste => whole_engine!(Ok(paste::motion(&schedule, settings, &mut warnings)))?,
        _ => motion::motion(priming.as_ref(), &schedule, settings, progress, &mut warnings)?,
    };
    warnings.extend(pause_warnings);
    // Freeing every path takes long enough to be worth sharing out.
    parallel::each(schedule.entries, drop);
    workload::check_moves(toolpath.runs().map(|run| run.len() as f64).sum())?;
    Ok((Shared::new(toolpath), warnings))
}

/// Orders the passes of single objects. A warning about a layer of one then counts that layer
/// among those of the whole print.
fn in_order<'a>(
    passes: Vec<Pass<'a>>,
    head: &Head,
    build: &Build,
    warnings: &mut [Message],
) -> Result<Vec<Pass<'a>>> {
    let settings = &build.settings;
    let names: Vec<&str> =
        build.objects.iter().map(|planned| planned.object.model.name()).collect();
    let adhesion_top = settings.adhesion.top(settings.first_layer_height, settings.layer_height);
    let passes = schedule::order_objects(passes, &names, head, adhesion_top)?;
    for Message { subject, .. } in warnings {
        let is_another = |pass: &&Pass| subject.object != Some(pass.skirt.object.into());
        let before: usize =
            passes.iter().take_while(is_another).map(|pass| pass.layers.len()).sum();
        subject.layer = subject.layer.map(|layer| before + layer);
    }
    Ok(passes)
}

/// The layers of a pass in the order of printing, with its skirt. The nozzle comes from `at`.
fn route_pass<'a>(
    Pass { mut layers, mut skirt }: Pass<'a>,
    at: &mut Point,
    settings: &MotionSettings,
    progress: Progress,
) -> Result<Vec<Vec<PlacedIsland<'a>>>> {
    schedule::order_paths(&mut skirt.island, at, settings.travel.order);
    schedule::route(&mut layers, *at, settings.travel.order, progress)?;
    if skirt.island.has_paths() {
        // A tip too fine to print leaves the first layer to the skirt alone.
        if layers[0][0].spec.number > 0 {
            layers.insert(0, Vec::new());
        }
        layers[0].insert(0, skirt);
    }
    if settings.printer.process == Process::Paste {
        schedule::order_for_paste(&mut layers);
    }
    Ok(layers)
}

/// The islands of all supports, and then those of all objects, each of which is reviewed.
fn all_islands<'a>(
    objects: &'a [PlannedObject],
    warnings: &mut Vec<Message>,
) -> Result<Vec<PlacedIsland<'a>>> {
    let mut all = Vec::new();
    for (index, planned) in objects.iter().enumerate() {
        if let Some(ShiftedIslands { islands, shift }) = &planned.supports {
            all.extend(place_islands(index, 0, &planned.object.specs, islands, *shift, None));
        }
    }
    let sliced: Vec<_> = objects.iter().map(|planned| &planned.object).collect();
    for (index, PlannedObject { object, shift, regions, .. }) in objects.iter().enumerate() {
        let prints = review::layers_with_paths(regions.iter().map(|region| &region.islands));
        review::review(index, &sliced, &prints, warnings)?;
        let sections = Some(&object.sections[..]);
        for PlannedRegion { filament, specs, islands } in regions {
            all.extend(place_islands(index, *filament, specs, islands, *shift, sections));
        }
    }
    Ok(all)
}

/// Moves islands to their place on the bed, from the lowest layer up. `sections` are those that
/// their walls may hang over; a support has none.
pub fn place_islands<'a>(
    object: usize,
    filament: u8,
    specs: &[MotionSpec],
    islands: &Islands,
    shift: Point,
    sections: Option<&'a [Region]>,
) -> impl Iterator<Item = PlacedIsland<'a>> + use<'a> {
    let layers = parallel::map(islands.len(), |layer| {
        let below = sections.and_then(|sections| sections.get(layer.checked_sub(1)?));
        let place = |island: &Island| PlacedIsland {
            island: island.shifted(shift),
            object: object as u16,
            filament,
            spec: specs[layer].clone(),
            below,
        };
        islands[layer].iter().map(place).collect::<Vec<_>>()
    });
    layers.into_iter().flatten()
}
