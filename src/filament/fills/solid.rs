//! Covers an area with no air between the beads, for skins and for infill of 100%.
//!
//! A whole number of lines is fitted to each patch. Their beads are then made a little thicker or
//! thinner, so that the patch gets just its own volume of plastic.

use crate::filament::walls::loops::{WallBeads, walls};
use crate::geometry::{Join, Lines, Region, Stroke, Sweep, solid_zigzag};
use crate::section::Bead;

/// How far a solid fill reaches into its walls, in spacings, to close the notches between the ends
/// of its lines.
const OVERLAP: f64 = 0.27;
/// The thinnest and the thickest that a bead is made, as shares of the usual one.
const LEAST_FLOW: f64 = 0.7;
const MOST_FLOW: f64 = 1.1;

/// Walls all the way in, which leave no gap in the middle.
pub fn loops(area: &Region, bead: Bead) -> Vec<Stroke> {
    walls(area, false, usize::MAX, WallBeads::uniform(bead)).levels.concat()
}

/// A zigzag at an angle in degrees. With a `sweep`, its strokes come in that order.
pub fn lines(area: &Region, angle: f64, sweep: Option<Sweep>, bead: Bead) -> Vec<Stroke> {
    let hatch = |centres: &Region, lines: Lines| {
        let width = lines.spacing + bead.overlap();
        solid_zigzag(centres, lines, sweep, width)
    };
    area.islands().flat_map(|patch| cover(&patch, angle, bead, hatch)).collect()
}

/// Fits lines to a patch, and lays its volume along the strokes that `hatch` makes of them.
pub fn cover(
    patch: &Region,
    angle: f64,
    bead: Bead,
    hatch: impl FnOnce(&Region, Lines) -> Vec<Stroke>,
) -> Vec<Stroke> {
    let spacing = bead.spacing();
    let centres = patch.offset((OVERLAP - 0.5) * spacing, Join::Round).simplified(spacing / 20.0);
    if centres.is_empty() {
        return Vec::new();
    }
    let mut strokes = hatch(&centres, Lines::at_angle(angle, spacing).fitted_to(&centres));

    // The overlap must not add plastic, so the beads narrow until they hold the patch's volume.
    let covered: f64 = strokes.iter().map(|stroke| bead.area_of(stroke)).sum();
    let flow = (patch.area() / covered).clamp(LEAST_FLOW, MOST_FLOW);
    strokes.retain(|stroke| stroke.length() > spacing / 2.0);
    for stroke in &mut strokes {
        bead.scale_flow(stroke, flow);
    }
    strokes
}
