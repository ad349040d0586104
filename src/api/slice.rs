//! Slicing: picks the process of the machine, and writes what it plans.

use super::finish::finish;
use crate::io::limits;
use crate::message::{Message, Result, fail};
use crate::rebuild::{self, Deviation};
use crate::scene::layout::layout;
use crate::scene::{Model, Part};
use crate::settings::{Process, Resolve, Settings};
use crate::toolpath::Toolpath;
use crate::toolpath::print::Print;
use crate::work::cache::Cache;
use crate::work::progress::{Progress, Stopwatch};
use crate::{filament, gcode, powder, resin};

/// As `slice_with_cell`, but redoes only the steps whose input differs from that of the last slice with this `cache`.
pub fn slice_again(
    parts: &[Part],
    cell: Option<&Model>,
    settings: &Settings,
    cache: &Cache,
    progress: Progress,
) -> Result<Print> {
    if !(1..=limits::PARTS).contains(&parts.len()) {
        fail!(InvalidArgument, "Give from 1 to {} models to slice, not {}.", limits::PARTS, parts.len());
    }
    settings.validate()?;
    parts.iter().flat_map(|part| &part.placement).try_for_each(Resolve::validate)?;
    if cell.is_some() && settings.printer.process != Process::Resin {
        fail!(InvalidArgument, "Only a resin machine repeats a unit cell. Choose one, or leave the cell out.");
    }

    let warnings: Vec<Message> = parts.iter().flat_map(|part| part.model.messages()).cloned().collect();
    let watch = Stopwatch::default();
    let progress = progress.timed(&watch);
    let print = match settings.printer.process {
        Process::Resin => resin::print(parts, cell, settings, cache, progress.within(0.1, 1.0), warnings),
        Process::Powder => powder::print(parts, settings, cache, progress.within(0.1, 1.0), warnings),
        Process::Filament | Process::Paste | Process::Deposition => extrude(parts, settings, cache, progress, warnings),
    };
    cache.finish(print.is_ok());
    let mut print = print?;
    print.summary.steps = watch.steps();
    // Copies of a part have the same faults.
    print.summary.drop_repeated_warnings();
    Ok(print)
}

fn extrude(
    parts: &[Part],
    settings: &Settings,
    cache: &Cache,
    progress: Progress,
    mut warnings: Vec<Message>,
) -> Result<Print> {
    let (toolpath, pores) = filament::plan(parts, settings, cache, progress.within(0.1, 0.9), &mut warnings)?;
    let names: Vec<&str> = parts.iter().map(|part| &part.model.name[..]).collect();
    let mut print = finish(toolpath, &gcode::Job { settings, names: &names, rotary: None }, warnings, progress)?;
    print.summary.pores = pores;
    Ok(print)
}

/// Refuses the machines whose prints have no beads for `check_print` to measure.
pub fn can_check_print(settings: &Settings) -> Result<()> {
    if matches!(settings.printer.process, Process::Resin | Process::Powder) {
        fail!(InvalidArgument, "Only a print of beads can be checked against its model, not one of resin or powder.");
    }
    Ok(())
}

/// Measures how far the models are from the part that `slice` made of them with these settings.
pub fn check_print(parts: &[Part], settings: &Settings, toolpath: &Toolpath, progress: Progress) -> Deviation {
    let models: Vec<_> = parts.iter().map(|part| part.model.mesh()).zip(layout(parts, settings)).collect();
    rebuild::deviation(&models, toolpath, progress)
}
