//! Sleeves printed on a turning mandrel: settings go in, and a toolpath comes out.
//!
//! Each layer is planned flat, unrolled at its own true size, and is then wound back onto the
//! mandrel. The method is that of Wei, Urban and Ritzmann, "Improving 3D printing methods to
//! create versatile sleeves for the printing industry" (2021).

mod bands;
mod ducts;
mod messages;
mod moves;
mod order;
mod pattern;
mod relief;
mod stitch;
mod unrolled;

pub use relief::place_relief;
pub use unrolled::mandrel;

use crate::message::{Message, Result};
use crate::settings::SleeveSettings;
use crate::toolpath::Toolpath;
use crate::work::progress::{Progress, Stage};
use ducts::DuctNetwork;

/// A bound on the work, in beads laid side by side.
const MOST_LINES: f64 = 3e6;

/// Plans every move. `relief` is a flat print, one turn wide, that goes on top.
pub fn plan(
    settings: &SleeveSettings,
    relief: Option<&Toolpath>,
    progress: Progress,
    warnings: &mut Vec<Message>,
) -> Result<Toolpath> {
    if estimated_lines(settings) > MOST_LINES {
        return Err(messages::too_many_beads());
    }
    let fills = bands::layer_fills(settings, warnings);
    let ducts = DuctNetwork::of(settings, warnings)?;
    let mut layers = progress.try_map(Stage::Paths, fills.len(), |layer| {
        pattern::layer_strokes(layer, &fills[layer], &ducts, settings)
    })?;
    if let Some(layer) = layers.iter().position(Vec::is_empty) {
        return Err(messages::empty_layers(layer));
    }
    if let Some(relief) = relief {
        layers.extend(relief::wrap(relief, settings));
    }
    moves::toolpath(layers, settings, progress)
}

/// More lines than the sleeve can have: as if every layer were solid both round it and along it.
fn estimated_lines(settings: &SleeveSettings) -> f64 {
    let extent = settings.length + 3.2 * (settings.diameter + settings.thickness);
    extent / settings.spacing() * settings.thickness / settings.layer_height
}
