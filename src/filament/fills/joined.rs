//! Sets of lines that lie side by side (Shigueoka and Volpato, 2022; see "RP3", section 2.5).
//!
//! ```text
//!   │││    │││    │││
//! ```

use super::area::{Fill, FillArea};
use crate::filament::path::Path;

pub const FILL: Fill = Fill {
    lay,
    pore: |area| area.settings().gap_between_sets,
    follows_density: false,
    follows_height: false,
};

fn lay(area: &FillArea) -> Vec<Path> {
    let infill = area.settings();
    let width = area.bead().width;
    let step_in_set = width + infill.gap_in_set;
    let widest_step = step_in_set.max(width + infill.gap_between_sets);
    let period = f64::from(infill.set_size - 1) * step_in_set + width + infill.gap_between_sets;

    let axes = area.axes(area.angle().rem_euclid(180.0));
    let shift = area.stagger().rem_euclid(period);
    let set = |row: f64| {
        let first = row * period + shift;
        (0..infill.set_size)
            .map(move |line| axes.line(first + f64::from(line) * step_in_set, width))
    };
    area.clip_and_link(axes.rows(period).flat_map(set), widest_step)
}
