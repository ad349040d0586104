//! Slicing: a plate and settings go in, and the file for the machine comes out.
//!
//! The plate is checked and laid out here. The machine's process then picks the planner: resin,
//! powder, or the one for all that lay beads.

use super::finish::finish;
use super::plate::{print_some, printed_parts};
use super::slice_messages as messages;
use crate::message::{Message, Result, whole_engine};
#[cfg(not(core_only))]
use crate::rebuild::{self, Deviation};
use crate::scene::layout::layout;
use crate::scene::placed::{PlacedObject, place};
use crate::scene::{Model, Part, Plate};
use crate::settings::{Process, Settings};
use crate::toolpath::Toolpath;
use crate::toolpath::print::Print;
use crate::work::cache::Cache;
use crate::work::progress::{Progress, Stopwatch};
use crate::{filament, gcode};
#[cfg(not(core_only))]
use crate::{powder, resin};

/// Slices one plate of a scene into a file for the machine: G-code, layer images or scan vectors.
/// It redoes only the steps whose input differs from that of the last slice with this `cache`.
pub fn slice_plate(
    plate: &Plate,
    settings: &Settings,
    cache: &Cache,
    progress: Progress,
) -> Result<Print> {
    let settings = plate.checked_settings(settings)?;
    let is_printable = |&index: &usize| settings.plate_of(index).is_some();
    let printed: Vec<usize> = (0..plate.objects.len()).filter(is_printable).collect();
    slice_objects(&plate.reshaped(&settings)?, &printed, &settings, cache, progress)
}

/// Slices the objects with these indices. `settings` have been checked.
fn slice_objects(
    plate: &Plate,
    printed: &[usize],
    settings: &Settings,
    cache: &Cache,
    progress: Progress,
) -> Result<Print> {
    settings.check_start_code()?;
    if plate.cell.is_some() && settings.printer.process != Process::Resin {
        return Err(messages::cell_needs_resin());
    }
    let watch = Stopwatch::default();
    let print = print_some(plate, settings, printed, |plate, settings| {
        print_plate(plate, settings, cache, progress.timed(&watch))
    });
    cache.finish(print.is_ok());
    let mut print = print?;
    print.summary.steps = watch.steps();
    // Copies of an object have the same faults.
    print.summary.drop_repeated_warnings();
    Ok(print)
}

/// As `slice_plate`, for those of the parts that stand on the plate that `settings` choose.
pub fn slice_again(
    parts: &[Part],
    cell: Option<&Model>,
    settings: &Settings,
    cache: &Cache,
    progress: Progress,
) -> Result<Print> {
    let plate = Plate::of_parts(parts, cell, settings)?;
    let settings = plate.checked_settings(settings)?;
    let printed = printed_parts(parts.len(), &settings)?;
    let settings = settings.for_plate(settings.plate)?;
    slice_objects(&plate, &printed, &settings, cache, progress)
}

fn print_plate(
    plate: &Plate,
    settings: &Settings,
    cache: &Cache,
    progress: Progress,
) -> Result<Print> {
    let own_settings = settings.for_process();
    let objects = place(plate, &own_settings, cache);
    let mut warnings = reading_warnings(&objects);
    warnings.extend(settings.review());
    // The first tenth of the progress is the caller's, for reading the models.
    let after_reading = progress.within(0.1, 1.0);
    match settings.printer.process {
        Process::Resin => {
            whole_engine!(resin::print(
                &objects,
                plate.cell.as_ref(),
                settings,
                cache,
                after_reading,
                warnings
            ))
        }
        Process::Powder => {
            whole_engine!(powder::print(&objects, settings, cache, after_reading, warnings))
        }
        Process::Filament | Process::Paste | Process::Deposition => {
            let planning = progress.within(0.1, 0.9);
            let (toolpath, pores) =
                filament::plan(&objects, &own_settings, cache, planning, &mut warnings)?;
            let names: Vec<&str> = objects.iter().map(|object| object.model.name()).collect();
            let job = gcode::Job { settings, names: &names, rotary: None };
            let mut print = finish(toolpath, &job, warnings, progress)?;
            print.summary.pores = pores;
            Ok(print)
        }
    }
}

/// What was repaired or left out when the objects' meshes were read.
fn reading_warnings(objects: &[PlacedObject]) -> Vec<Message> {
    let mut warnings = Vec::new();
    for object in objects {
        for warning in object.volumes.iter().flat_map(|volume| volume.model.messages()) {
            warnings.push(warning.clone().for_object(object.index));
        }
    }
    warnings
}

/// Refuses the machines whose prints have no beads for `check_print` to measure.
pub fn can_check_print(settings: &Settings) -> Result<()> {
    if matches!(settings.printer.process, Process::Resin | Process::Powder) {
        return Err(messages::no_beads_to_check());
    }
    Ok(())
}

/// Measures how far the models are from the part that `slice` made of them with these settings.
#[cfg(not(core_only))]
pub fn check_print(
    parts: &[Part],
    settings: &Settings,
    toolpath: &Toolpath,
    progress: Progress,
) -> Result<Deviation> {
    let mut models = Vec::new();
    for (index, transform) in layout(parts, settings).into_iter().enumerate() {
        if settings.plate_of(index) == Some(settings.plate) {
            models.push((parts[index].model.mesh(), transform));
        }
    }
    rebuild::deviation(&models, toolpath, progress)
}
