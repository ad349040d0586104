//! Sets of lines that lie side by side (Shigueoka and Volpato, 2022; see "RP3", section 2.5).

use super::{Field, Fill};
use crate::filament::path::Path;

pub const FILL: Fill =
    Fill { lay, pore: |field| field.settings().gap_between_sets, follows_density: false, follows_height: false };

fn lay(field: &Field) -> Vec<Path> {
    let (infill, width) = (field.settings(), field.bead().width);
    let within = width + infill.gap_in_set;
    let period = f64::from(infill.set_size - 1) * within + width + infill.gap_between_sets;
    let (axes, shift) = (field.axes(field.angle().rem_euclid(180.0)), field.stagger().rem_euclid(period));
    let set = |row: f64| (0..infill.set_size).map(move |line| row * period + shift + f64::from(line) * within);
    field.weave(
        axes.rows(period).flat_map(set).map(|y| axes.line(y, width)),
        within.max(width + infill.gap_between_sets),
    )
}
