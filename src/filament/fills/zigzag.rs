//! Parallel lines that turn from layer to layer, joined along the walls.
//!
//! It is the plain raster, from which several other patterns borrow.

use super::area::{Fill, FillArea, MAX_LINK};
use crate::filament::grid;
use crate::filament::path::Path;
use crate::geometry::zigzag;

pub const FILL: Fill = Fill {
    lay: |area| raster(area, area.angle(), area.stagger()),
    pore,
    follows_density: true,
    follows_height: false,
};

/// Lines a pitch apart, at an angle in degrees and moved to the side by `shift`.
pub fn raster(area: &FillArea, angle: f64, shift: f64) -> Vec<Path> {
    let lines = area.lines(angle, shift);
    let max_link = MAX_LINK * area.pitch;
    area.paths(match area.layer.settings.grid_step {
        Some(step) => grid::hatch(area.region, lines, max_link, area.bead(), step),
        None => zigzag(&area.centres(), lines, max_link, area.bead().width),
    })
}

/// The air between two lines.
pub fn pore(area: &FillArea) -> f64 {
    area.pitch - area.bead().width
}
