//! The last stage of every print of beads: a planned toolpath goes in, and its G-code comes out.

use crate::gcode;
use crate::message::{Message, Result};
use crate::toolpath::print::Print;
use crate::toolpath::{Toolpath, pauses_by_layer};
use crate::work::progress::{Progress, Stage};

/// Finishes a toolpath and writes it. `warnings` are those of planning.
pub(super) fn finish(
    mut toolpath: Toolpath,
    job: &gcode::Job,
    mut warnings: Vec<Message>,
    progress: Progress,
) -> Result<Print> {
    progress.report(Stage::Writing, 0.9);

    // TEMPORARY: until the schedule sets `pause_before`.
    let pauses = pauses_by_layer(&job.settings.gcode.pauses, toolpath.layers.len(), &mut warnings);
    for (layer, pause) in toolpath.layers.iter_mut().zip(pauses) {
        layer.pause_before = pause;
    }

    let (file, summary) = gcode::write(&mut toolpath, job, warnings)?;
    progress.report(Stage::Writing, 1.0);
    Ok(Print { file, extension: "gcode", summary, toolpath, supports: None, elevations: Vec::new() })
}
