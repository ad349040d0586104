//! Refuses a print of too many moves, if it can before the time and the memory are spent on it.
//!
//! The moves are estimated as soon as the sections are cut, and counted when they are made. The
//! estimate leaves out skins and travel, so that it errs on the low side.

use super::messages;
use crate::geometry::Region;
use crate::io::limits::MOVES;
use crate::message::Result;
use crate::section::{FullLayerSpec, SlicedObject};
use crate::settings::Pattern;
use crate::toolpath::Role;
use std::f64::consts::FRAC_2_PI;

/// The sections of an object that are measured.
const SAMPLES: usize = 32;

/// Fails if this many moves are over the limit.
pub fn check_moves(count: f64) -> Result<()> {
    if count > MOVES as f64 {
        return Err(messages::too_many_moves((count / 1e6).ceil(), MOVES / 1_000_000));
    }
    Ok(())
}

/// Fails if the estimate for these objects is over the limit.
pub fn check_expected<'a>(objects: impl Iterator<Item = &'a SlicedObject>) -> Result<()> {
    check_moves(objects.map(expected_moves).sum())
}

/// The layers are taken in stacks, and the middle layer of each stands for all of it.
fn expected_moves(object: &SlicedObject) -> f64 {
    let stride = object.sections.len().div_ceil(SAMPLES).max(1);
    let mut moves = 0.0;
    for (sections, specs) in object.sections.chunks(stride).zip(object.specs.chunks(stride)) {
        let middle = sections.len() / 2;
        moves += sections.len() as f64 * least_moves(&sections[middle], &specs[middle]);
    }
    moves
}

/// Of the walls and the infill of one layer.
fn least_moves(section: &Region, spec: &FullLayerSpec) -> f64 {
    let infill = &spec.settings.infill;
    let bead = spec.bead(Role::Infill);
    let walls = f64::from(spec.settings.walls.count);
    let corners = section.corners().count() as f64;
    let perimeter = section.perimeter();
    let infill_area = section.area() - walls * bead.width * perimeter;
    if infill_area <= 0.0 || spec.is_vase {
        return corners;
    }

    let lines_per_mm = match infill.gap {
        Some(gap) => 1.0 / (bead.width + gap),
        None => infill.density / 100.0 / bead.spacing(),
    };
    // Some patterns bend, or change their width, all along their lines.
    let bends_per_mm2 = match infill.pattern {
        Pattern::VariableWidth => {
            let period = infill.wide_length + infill.narrow_length;
            2.0 / period / infill.wide_width.max(bead.height)
        }
        _ if infill.is_solid() => 0.0,
        Pattern::Gyroid => 1.5 * lines_per_mm * lines_per_mm,
        Pattern::Honeycomb => 0.6 * lines_per_mm * lines_per_mm,
        _ => 0.0,
    };
    // Parallel lines cross an outline this often (Cauchy and Crofton), and a move ends each time.
    let line_ends = match infill.pattern {
        Pattern::Concentric
        | Pattern::Lightning
        | Pattern::VariableGap
        | Pattern::VariableWidth => 0.0,
        _ => FRAC_2_PI * perimeter * lines_per_mm,
    };
    walls * corners / 2.0 + line_ends + infill_area * bends_per_mm2
}
