//! Notices a model that was saved in metres or inches. STL and OBJ state no unit, and are read as millimetres.

use crate::io::text::rounded;
use crate::scene::layout::poses;
use crate::scene::{Model, Part};
use crate::settings::{Placement, Settings};
use glam::DAffine3;
use serde::Serialize;

/// In mm. Hardly any real part is smaller along its longest side.
const SMALLEST_PART: f64 = 5.0;
/// A longer model must also have less volume than this, in mm³, which is what a thin plate in inches has.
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

/// The larger of the units in which the model fits the machine. A model that was scaled is taken to be as it is meant.
pub fn likely_unit(model: &Model, placement: &Placement, settings: &Settings) -> Option<LikelyUnit> {
    if placement.scale != 100.0 {
        return None;
    }
    let (mesh, printer) = (model.mesh(), &settings.printer);
    let (low, high) = mesh.bounds(DAffine3::IDENTITY);
    let longest = (high - low).max_element();
    let fits = |unit: &LikelyUnit| longest * unit.scale / 100.0 <= printer.width.max(printer.depth).max(printer.height);
    let volume = || (0..mesh.triangles.len()).map(|triangle| mesh.volume_under(triangle, low)).sum::<f64>();
    [METRES, INCHES].into_iter().find(fits).filter(|_| longest < SMALLEST_PART || volume() < SMALLEST_VOLUME)
}

/// A warning for each model that looks saved in another unit.
pub fn unit_warnings(parts: &[Part], settings: &Settings) -> Vec<String> {
    let warning = |(part, pose): (&Part, Placement)| {
        let LikelyUnit { name: unit, scale } = likely_unit(part.model, &pose, settings)?;
        let (low, high) = part.model.mesh().bounds(DAffine3::IDENTITY);
        let (name, size) = (part.model.name(), rounded((high - low).max_element()));
        Some(format!("{name} is only {size} mm across. If it was saved in {unit}, set placement.scale to {scale}%."))
    };
    let mut warnings: Vec<String> = parts.iter().zip(poses(parts, settings)).filter_map(warning).collect();
    warnings.dedup();
    warnings
}
