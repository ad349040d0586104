//! The last stage of every print of beads: a planned toolpath goes in, and its G-code comes out.
//!
//! The toolpath is fitted to the machine, given the moves of the user's start and end code, timed
//! and added up. Only then is it written, because the file begins with its totals.

use crate::gcode::{self, Target, Thumbnails};
use crate::message::{Message, Result, whole_engine};
use crate::settings::{Container, Planner};
use crate::toolpath::finish::fit_to_machine;
use crate::toolpath::print::Print;
use crate::toolpath::{Summary, Toolpath, estimate_times};
use crate::work::parallel;
use crate::work::progress::{Progress, Stage};

/// Finishes a toolpath and writes it. `warnings` are those of planning.
pub(super) fn finish(
    mut toolpath: Toolpath,
    job: &gcode::Job,
    warnings: Vec<Message>,
    progress: Progress,
) -> Result<Print> {
    progress.report(Stage::Writing, 0.9);
    let target = Target::new(job)?;
    // One thread draws the thumbnails, which takes about as long as all the rest.
    let thumbnails = Thumbnails::of(&toolpath, &target.settings)?;
    let (written, pictures) = parallel::both(
        || finish_and_write(&mut toolpath, &target, warnings, progress),
        || thumbnails.draw(),
    );
    let (sections, summary) = written?;
    let pictures = pictures?;
    let file = sections.join(pictures.comments, &mut toolpath);
    let mut print = Print {
        file,
        extension: "gcode",
        text: None,
        summary,
        toolpath,
        supports: None,
        elevations: Vec::new(),
    };
    if target.settings.container() != Container::Text {
        print = whole_engine!(gcode::pack(print, &pictures.files, &target, progress))?;
    }
    progress.report(Stage::Writing, 1.0);
    Ok(print)
}

/// Everything but the thumbnails.
fn finish_and_write(
    toolpath: &mut Toolpath,
    target: &Target,
    mut warnings: Vec<Message>,
    progress: Progress,
) -> Result<(gcode::Sections, Summary)> {
    let settings = &target.settings;
    fit_to_machine(toolpath, settings, &mut warnings)?;
    progress.check_stop()?;

    // The user's code may quote the time of the planned moves, and then adds moves of its own.
    if target.user_code_mentions("seconds") {
        time(toolpath, None, target, progress)?;
    }
    let ends = gcode::Ends::write(toolpath, target, &mut warnings)?;
    time(toolpath, Some(&ends), target, progress)?;
    ends.add_seconds(toolpath);

    let summary = Summary::of(toolpath, &settings.filament, target.melts_filament(), warnings);
    let sections = gcode::Sections::write(toolpath, ends, &summary, target, progress)?;
    Ok((sections, summary))
}

/// Times every move: by the firmware's own planner if that is known, and by a simple one if not.
fn time(
    toolpath: &mut Toolpath,
    ends: Option<&gcode::Ends>,
    target: &Target,
    progress: Progress,
) -> Result<()> {
    let limits = &target.settings.motion;
    if limits.planner == Planner::Simple {
        estimate_times(toolpath);
        return Ok(());
    }
    whole_engine!(gcode::time_planned(toolpath, ends.map(gcode::Ends::texts), limits, progress))
}
