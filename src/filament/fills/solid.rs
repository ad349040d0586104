//! Covers an area with no air between the beads.

use super::{Field, best_angle, cooling_limited};
use crate::filament::path::Path;
use crate::filament::walls::loops::{WallBeads, walls};
use crate::geometry::{Join, Lines, Region, Stroke, Sweep, solid_zigzag};
use crate::section::Bead;
use crate::settings::Pattern;
use crate::toolpath::Role;

/// How far a solid fill reaches into its walls, in spacings, to close the notches between the ends of its lines.
const OVERLAP: f64 = 0.27;

/// Infill of 100%. Patterns whose lines cross would pile up there, so they become a raster.
pub fn infill(field: &Field) -> Vec<Path> {
    let raster = |angle: f64| Path::all(Role::Infill, lines(field.area, angle, None, field.bead()));
    match field.settings().pattern {
        Pattern::Concentric => Path::all(Role::Infill, loops(field.area, field.bead())),
        Pattern::BestAngle => raster(best_angle::best_angle(&Field { pitch: field.bead().spacing(), ..*field })),
        Pattern::CoolingLimited => {
            cooling_limited::skin(field.area, field.angle(), &cooling_limited::infill_timing(field))
        }
        _ => raster(field.angle()),
    }
}

/// Walls all the way in, which leave no gap in the middle.
pub fn loops(area: &Region, bead: Bead) -> Vec<Stroke> {
    walls(area, false, usize::MAX, WallBeads::uniform(bead)).levels.concat()
}

pub fn lines(area: &Region, angle: f64, sweep: Option<Sweep>, bead: Bead) -> Vec<Stroke> {
    let hatch = |centres: &Region, lines: Lines| solid_zigzag(centres, lines, sweep, lines.spacing + bead.overlap());
    area.islands().flat_map(|patch| cover(&patch, angle, bead, hatch)).collect()
}

/// Fits lines to a patch, and lays its volume along the strokes that `hatch` makes of them.
pub fn cover(patch: &Region, angle: f64, bead: Bead, hatch: impl FnOnce(&Region, Lines) -> Vec<Stroke>) -> Vec<Stroke> {
    let centres = patch.offset((OVERLAP - 0.5) * bead.spacing(), Join::Round).simplified(bead.spacing() / 20.0);
    if centres.is_empty() {
        return Vec::new();
    }
    let mut strokes = hatch(&centres, Lines::at_angle(angle, bead.spacing()).fitted_to(&centres));
    // The overlap must not add plastic, so the beads narrow until they hold exactly the patch's volume.
    let share = patch.area() / strokes.iter().map(|stroke| bead.area_of(stroke)).sum::<f64>();
    strokes.retain(|stroke| stroke.length() > bead.spacing() / 2.0);
    strokes.iter_mut().for_each(|stroke| bead.scale_flow(stroke, share.clamp(0.7, 1.1)));
    strokes
}
