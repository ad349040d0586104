//! Notices a model that was saved in metres or inches, and suggests the scale that mends it.
//!
//! STL, OBJ and PLY state no unit and are read as millimetres, so such a model comes out tiny.

use super::messages;
use crate::io::text::rounded;
use crate::message::{Message, in_english};
use crate::scene::layout::poses;
use crate::scene::{Model, Part};
use crate::settings::{Placement, Settings};
use glam::DAffine3;
use serde::Serialize;

/// In mm. Hardly any real part is smaller along its longest side.
const SMALLEST_PART: f64 = 5.0;
/// In mm³. A longer model is suspect if it has less volume, as a thin plate in inches has.
const SMALLEST_VOLUME: f64 = 9.0;

/// A unit in which a tiny model would have a usual size.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct LikelyUnit {
    /// "metres" or "inches".
    pub name: &'static str,
    /// The value for `placement.scale`, in percent.
    pub scale: f64,
}

const METRES: LikelyUnit = LikelyUnit { name: "metres", scale: 100_000.0 };
const INCHES: LikelyUnit = LikelyUnit { name: "inches", scale: 2540.0 };

/// For a tiny model, the larger of the units in which it fits the machine. A model that was scaled
/// is taken to be as it is meant.
pub fn likely_unit(
    model: &Model,
    placement: &Placement,
    settings: &Settings,
) -> Option<LikelyUnit> {
    if placement.scale != 100.0 {
        return None;
    }
    let mesh = model.mesh();
    let (low, high) = mesh.bounds(DAffine3::IDENTITY);
    let longest = (high - low).max_element();
    let printer = &settings.printer;
    let room = printer.width.max(printer.depth).max(printer.height);
    let unit = [METRES, INCHES].into_iter().find(|unit| longest * unit.scale / 100.0 <= room)?;

    let volumes = (0..mesh.triangles.len()).map(|triangle| mesh.volume_under(triangle, low));
    let is_tiny = longest < SMALLEST_PART || volumes.sum::<f64>() < SMALLEST_VOLUME;
    is_tiny.then_some(unit)
}

/// A warning for each model that looks saved in another unit. Copies that follow one another share
/// one, which is about the first of them.
pub fn unit_messages(parts: &[Part], settings: &Settings) -> Vec<Message> {
    let mut warnings = Vec::new();
    for (index, (part, pose)) in parts.iter().zip(poses(parts, settings)).enumerate() {
        let Some(unit) = likely_unit(part.model, &pose, settings) else { continue };
        let (low, high) = part.model.mesh().bounds(DAffine3::IDENTITY);
        let size = rounded((high - low).max_element());
        let warning = if unit == METRES {
            messages::maybe_in_metres(part.model.name(), size, unit.scale)
        } else {
            messages::maybe_in_inches(part.model.name(), size, unit.scale)
        };
        warnings.push(warning.for_object(index));
    }
    warnings.dedup_by(|a, b| a.id == b.id && a.arguments == b.arguments);
    warnings
}

/// As `unit_messages`, in English.
pub fn unit_warnings(parts: &[Part], settings: &Settings) -> Vec<String> {
    in_english(&unit_messages(parts, settings))
}
