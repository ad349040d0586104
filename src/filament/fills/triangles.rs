//! Three families of lines, 60° apart.
//!
//! Each lays a third of the plastic, so its lines are three pitches apart.

use super::area::{Fill, FillArea};
use crate::filament::path::Path;

pub const FILL: Fill = Fill {
    lay: |area| lay(area, 0.0),
    // The circle inside a triangle is two thirds of its height.
    pore: |area| 2.0 * area.pitch - area.bead().width,
    follows_density: true,
    follows_height: false,
};

/// `shift` moves each family to its left.
pub fn lay(area: &FillArea, shift: f64) -> Vec<Path> {
    let step = 3.0 * area.pitch;
    let family = |turn: f64| area.parallel_lines(area.settings().angle + turn, step, shift);
    area.clip_and_link([0.0, 120.0, 240.0].into_iter().flat_map(family), step)
}
