//! Parallel lines that turn from layer to layer, joined along the walls.

use super::field::MAX_LINK;
use super::{Field, Fill};
use crate::filament::grid;
use crate::filament::path::Path;
use crate::geometry::zigzag;

pub const FILL: Fill = Fill {
    lay: |field| raster(field, field.angle(), field.stagger()),
    pore,
    follows_density: true,
    follows_height: false,
};

pub fn raster(field: &Field, angle: f64, shift: f64) -> Vec<Path> {
    let (lines, max_link) = (field.lines(angle, shift), MAX_LINK * field.pitch);
    field.paths(match field.layer.settings.grid_step {
        Some(step) => grid::hatch(field.area, lines, max_link, field.bead(), step),
        None => zigzag(&field.centres(), lines, max_link, field.bead().width),
    })
}

pub fn pore(field: &Field) -> f64 {
    field.pitch - field.bead().width
}
