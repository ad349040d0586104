//! Works out a bead's filament from its size, or its size from its filament.
//!
//! A file states one or the other, and seldom both; a zero in a move stands for "not stated".
//! Reading a file and finishing a laser's toolpath share this, so both get the same numbers.

use super::mandrel::{Mandrel, true_shift};
use super::moves::{Move, MoveKind};
use crate::settings::{Filament, bead};
use glam::{Vec3, Vec3Swizzles};

/// In mm, for machines that only switch the extruder on and off.
const UNMETERED_WIDTH: f32 = 0.5;
/// Below this length, in mm, the rounding of a move's numbers swamps its width.
const SHORT_BEAD: f32 = 0.1;
/// In mm. Anything more is a purge into the air, not a bead.
pub(crate) const WIDEST_BEAD: f64 = 20.0;

/// Completes beads on a flat bed that are in no layer, or whose sizes are known.
pub(crate) fn meter(start: Vec3, moves: &mut [Move], filament: &Filament) {
    complete_beads(start, moves, None, filament, None);
}

/// Fills in whatever is zero of each bead's height, width and filament.
pub(crate) fn complete_beads(
    start: Vec3,
    moves: &mut [Move],
    layer_height: Option<f32>,
    filament: &Filament,
    mandrel: Option<Mandrel>,
) {
    let filament_area = filament.area();
    let mut position = start;
    let mut last_width = None;
    for step in moves {
        let to = step.to;
        let from = std::mem::replace(&mut position, to);
        if step.kind != MoveKind::Bead {
            last_width = None;
            continue;
        }
        // Most beads need no length, so it is worked out on demand.
        let length = || true_shift(mandrel, from, to).xy().length();
        if step.height == 0.0 {
            // A bead outside the layers is a priming line, which lies on the bed.
            step.height = layer_height.unwrap_or(to.z.clamp(0.1, 0.6));
        }
        if step.filament == 0.0 {
            let is_stated = step.width > 0.0;
            if !is_stated {
                step.width = UNMETERED_WIDTH.max(step.height);
            }
            let full_area = bead::area(step.width.into(), step.height.into()).max(0.0);
            let area = full_area * filament.flow / 100.0;
            step.filament = (area * f64::from(length()) / filament_area) as f32;
        } else if step.width == 0.0 {
            let area = f64::from(step.filament) * filament_area / f64::from(length());
            step.width = match last_width {
                Some(width) if length() < SHORT_BEAD => width,
                _ => bead::width(area, step.height.into()).min(WIDEST_BEAD) as f32,
            };
        }
        last_width = Some(step.width);
    }
}
