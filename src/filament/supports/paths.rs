//! What every style of support builds: islands, most of them filled with sparse lines.
//!
//! Rafts take the same lines.

use super::settings::TOLERANCE;
use crate::filament::path::{Island, Path, Start};
use crate::geometry::{Join, Lines, Region, Stroke, zigzag};
use crate::section::Bead;

/// The share of an interface layer that is plastic. A solid one would not let go of the object.
pub const INTERFACE_DENSITY: f64 = 0.7;
/// The longest way along the edge that joins two lines, in distances between lines.
const MAX_LINK: f64 = 4.0;

/// An island of support whose paths may still be trimmed.
pub struct SupportIsland {
    pub outline: Region,
    pub paths: Vec<Path>,
}

impl SupportIsland {
    /// None if trimming left nothing.
    pub fn finished(mut self) -> Option<Island> {
        if self.paths.is_empty() {
            return None;
        }
        // Trimming has left each loop with a start that is held.
        for path in self.paths.iter_mut().filter(|path| path.stroke.is_closed()) {
            path.start = Start::AtFirstPoint;
        }
        Some(Island { outline: self.outline, groups: vec![self.paths] })
    }
}

/// A zigzag that covers this share of an area. Its lines are fixed to the bed, so that they stand
/// on those of the layers below.
pub fn lines(area: &Region, angle: f64, density: f64, bead: Bead) -> Vec<Stroke> {
    let centres = area.offset(-bead.width / 2.0, Join::Round).simplified(TOLERANCE / 2.0);
    let pitch = bead.spacing() / density;
    let mut strokes = zigzag(&centres, Lines::at_angle(angle, pitch), MAX_LINK * pitch, bead.width);
    strokes.retain(|stroke| stroke.length() > bead.width);
    strokes
}
