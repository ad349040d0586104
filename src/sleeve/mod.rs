//! Sleeves on a rotating mandrel, after Wei, Urban and Ritzmann, "Improving 3D printing methods to create versatile
//! sleeves for the printing industry" (2021).
//!
//! Each layer is planned unrolled at its own true size, on a sheet whose left and right edges are the same line.

mod courses;
mod ducts;
mod lathe;
mod pattern;
mod relief;
mod route;
mod seam;
mod sheet;

pub use relief::place_relief;

use crate::message::Message;
use crate::message::{Result, fail};
use crate::settings::SleeveSettings;
use crate::toolpath::{Mandrel, Toolpath};
use crate::work::progress::{Progress, Stage};

/// A bound on the work, in beads laid side by side.
const MOST_LINES: f64 = 3e6;

pub fn mandrel(settings: &SleeveSettings) -> Mandrel {
    Mandrel { diameter: settings.diameter, first_layer_z: (settings.layer_height * 1000.0).round() / 1000.0 }
}

/// Plans every move. `relief` is a flat print, one turn wide, that goes on top.
pub fn plan(
    settings: &SleeveSettings,
    relief: Option<&Toolpath>,
    progress: Progress,
    warnings: &mut Vec<Message>,
) -> Result<Toolpath> {
    let lines = (settings.length + 3.2 * (settings.diameter + settings.thickness)) / settings.spacing()
        * settings.thickness
        / settings.layer_height;
    if lines > MOST_LINES {
        fail!(LimitExceeded, "This sleeve has too many beads. Raise layerHeight or lineWidth, or lower thickness.");
    }
    let courses = courses::courses(settings, warnings);
    let ducts = ducts::Network::of(settings, warnings)?;
    let mut layers =
        progress.map(Stage::Paths, courses.len(), |layer| pattern::paths(layer, &courses[layer], &ducts, settings));
    if layers.iter().any(Vec::is_empty) {
        fail!(
            NothingToPrint,
            "infill.density or a zone is 0 and closedEnds is off, which leaves layers with nothing in them."
        );
    }
    if let Some(relief) = relief {
        layers.extend(relief::wrap(relief, settings));
    }
    Ok(lathe::turn(layers, settings))
}
