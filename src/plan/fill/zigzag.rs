//! Parallel lines, joined along the edge of the area.

use super::Cover;
use crate::geometry::{Join, Lines, Region, Stroke, solid_zigzag, zigzag};
use crate::plan::Bead;

/// How far a solid fill reaches into its walls, in spacings, to close the notches between the ends of its lines.
const SOLID_OVERLAP: f64 = 0.2;

pub fn cover(area: &Region, Cover { bead, angle, pitch }: Cover) -> Vec<Stroke> {
    let spacing = bead.spacing();
    let mut strokes = match pitch {
        Some(pitch) => {
            // The lines are fixed to the bed, so that they stand on those of the layers below.
            let centres = area.offset(-spacing / 2.0, Join::Round).simplified(spacing / 10.0);
            zigzag(&centres, Lines::at_angle(angle, pitch), 4.0 * pitch, bead.width)
        }
        None => area.islands().flat_map(|patch| solid(&patch, angle, bead)).collect(),
    };
    strokes.retain(|stroke| stroke.length() > spacing / 2.0);
    strokes
}

fn solid(patch: &Region, angle: f64, bead: Bead) -> Vec<Stroke> {
    let centres = patch.offset((SOLID_OVERLAP - 0.5) * bead.spacing(), Join::Round).simplified(bead.spacing() / 20.0);
    if centres.is_empty() {
        return Vec::new();
    }
    let lines = Lines::at_angle(angle, bead.spacing()).fitted_to(&centres);
    let mut strokes = solid_zigzag(&centres, lines, lines.spacing);
    // The overlap must not add plastic, so the beads narrow until they hold exactly the patch's volume.
    let laid: f64 =
        strokes.iter().flat_map(Stroke::segments).map(|(a, b)| a.at.distance(b.at) * a.width.midpoint(b.width)).sum();
    let share = (patch.area() / laid).clamp(0.7, 1.1);
    for point in strokes.iter_mut().flat_map(|stroke| &mut stroke.points) {
        point.width = (point.width * share + bead.overlap()).max(bead.height);
    }
    strokes
}
