//! The last stage of every print of beads: a planned toolpath goes in, and its G-code comes out.

use crate::gcode;
use crate::message::{Message, Result};
use crate::toolpath::Toolpath;
use crate::toolpath::print::Print;
use crate::work::progress::{Progress, Stage};

/// Finishes a toolpath and writes it. `warnings` are those of planning.
pub(super) fn finish(
    mut toolpath: Toolpath,
    job: &gcode::Job,
    warnings: Vec<Message>,
    progress: Progress,
) -> Result<Print> {
    progress.report(Stage::Writing, 0.9);
    let (file, summary) = gcode::write(&mut toolpath, job, warnings)?;
    progress.report(Stage::Writing, 1.0);
    Ok(Print { file, extension: "gcode", summary, toolpath, supports: None, elevations: Vec::new() })
}
