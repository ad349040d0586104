//! Two families of lines that cross at right angles in every layer.
//!
//! Each lays half of the plastic, so its lines are two pitches apart.

use super::area::{Fill, FillArea};
use crate::filament::path::Path;

pub const FILL: Fill = Fill {
    lay,
    pore: |area| 2.0 * area.pitch - area.bead().width,
    follows_density: true,
    follows_height: false,
};

fn lay(area: &FillArea) -> Vec<Path> {
    let step = 2.0 * area.pitch;
    let family = |turn: f64| area.parallel_lines(area.settings().angle + turn, step, 0.0);
    area.clip_and_link([0.0, 90.0].into_iter().flat_map(family), step)
}
