//! Sleeves: plans the relief flat, wraps it round the mandrel, and writes the G-code.
//!
//! The relief goes through the ordinary filament planner, as a flat model that repeats along X. The
//! sleeve's own layers are planned straight from the settings.

use super::finish::finish;
use crate::formats::project::Project;
use crate::message::{Message, Result};
use crate::scene::Model;
use crate::settings::{self, SleeveSettings};
use crate::toolpath::Toolpath;
use crate::toolpath::print::Print;
use crate::work::progress::Progress;
use crate::{filament, gcode, sleeve};

/// A sleeve's G-code, and the resolution of the axis that turns it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sleeve {
    pub print: Print,
    /// In a millimetre of the bare mandrel's surface.
    pub steps_per_mm: f64,
    pub steps_per_degree: f64,
}

/// Makes the G-code of a sleeve. `relief` is the bytes and the name of a model or an image to wrap
/// round it.
pub fn sleeve_gcode(
    settings: &SleeveSettings,
    relief: Option<(&[u8], &str)>,
    progress: Progress,
) -> Result<Sleeve> {
    settings::validate(settings)?;
    let mut warnings = Vec::new();
    let flat_relief = match relief {
        Some((bytes, name)) => {
            Some(plan_relief(bytes, name, settings, progress.within(0.1, 0.7), &mut warnings)?)
        }
        None => None,
    };
    let toolpath =
        sleeve::plan(settings, flat_relief.as_ref(), progress.within(0.7, 0.9), &mut warnings)?;

    let drive = gcode::Drive::new(sleeve::mandrel(settings), &settings.rotary);
    let job = gcode::Job {
        settings: &settings.for_writing(),
        names: &[],
        rotary: Some((drive, &settings.rotary)),
    };
    let steps_per_mm = drive.steps_per_unit(&settings.rotary) * drive.units_per_mm();
    Ok(Sleeve {
        print: finish(toolpath, &job, warnings, progress)?,
        steps_per_mm,
        steps_per_degree: steps_per_mm * drive.mandrel.girth() / 360.0,
    })
}

/// The relief's toolpath, as if it were printed flat on the unrolled sleeve.
fn plan_relief(
    bytes: &[u8],
    name: &str,
    settings: &SleeveSettings,
    progress: Progress,
    warnings: &mut Vec<Message>,
) -> Result<Toolpath> {
    let (model, is_image) =
        Model::read_relief(bytes, name, &settings.relief, Project::read_as_model)?;
    warnings.extend_from_slice(model.messages());
    let (transform, girth) = sleeve::place_relief(&model, is_image, settings)?;
    filament::plan_relief(&model, transform, girth, &settings.for_relief(), progress, warnings)
}
