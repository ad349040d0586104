//! Refuses a print of too many moves, if it can before the time and the memory are spent on it.

use super::messages;
use crate::geometry::Region;
use crate::io::limits::MOVES;
use crate::message::Result;
use crate::section::{FullLayerSpec, SlicedObject};
use crate::settings::Pattern;
use crate::toolpath::Role;
use std::f64::consts::FRAC_2_PI;

pub fn check_moves(count: f64) -> Result<()> {
    if count > MOVES as f64 {
        let (count, most) = ((count / 1e6).ceil(), MOVES / 1_000_000);
        return Err(messages::too_many_moves(count, most));
    }
    Ok(())
}

/// Judges by a sample of the sections. It leaves out skins and travel, so that it errs on the low side.
pub fn check_expected<'a>(solids: impl Iterator<Item = &'a SlicedObject>) -> Result<()> {
    const SAMPLES: usize = 32;
    let of_solid = |solid: &SlicedObject| {
        let stride = solid.sections.len().div_ceil(SAMPLES).max(1);
        let runs = solid.sections.chunks(stride).zip(solid.specs.chunks(stride));
        let of_run = |(sections, specs): (&[Region], &[FullLayerSpec])| {
            sections.len() as f64 * least_moves(&sections[sections.len() / 2], &specs[sections.len() / 2])
        };
        runs.map(of_run).sum::<f64>()
    };
    check_moves(solids.map(of_solid).sum())
}

fn least_moves(section: &Region, spec: &FullLayerSpec) -> f64 {
    let (infill, bead, walls) = (&spec.settings.infill, spec.bead(Role::Infill), f64::from(spec.settings.walls.count));
    let (corners, perimeter) = (section.corners().count() as f64, section.perimeter());
    let inside = section.area() - walls * bead.width * perimeter;
    if inside <= 0.0 || spec.is_vase {
        return corners;
    }
    let lines_per_mm = infill.gap.map_or(infill.density / 100.0 / bead.spacing(), |gap| 1.0 / (bead.width + gap));
    let per_mm2 = match infill.pattern {
        Pattern::VariableWidth => {
            2.0 / (infill.wide_length + infill.narrow_length) / infill.wide_width.max(bead.height)
        }
        _ if infill.is_solid() => 0.0,
        Pattern::Gyroid => 1.5 * lines_per_mm * lines_per_mm,
        Pattern::Honeycomb => 0.6 * lines_per_mm * lines_per_mm,
        _ => 0.0,
    };
    // Parallel lines cross an outline this often (Cauchy and Crofton), and a move ends at each crossing.
    let ends = match infill.pattern {
        Pattern::Concentric | Pattern::Lightning | Pattern::VariableGap | Pattern::VariableWidth => 0.0,
        _ => FRAC_2_PI * perimeter * lines_per_mm,
    };
    walls * corners / 2.0 + ends + inside * per_mm2
}
