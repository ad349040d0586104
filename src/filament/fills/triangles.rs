//! Three families of lines, 60° apart.

use super::{Field, Fill};
use crate::filament::path::Path;

/// The pore is the circle inside a triangle, two thirds of its height.
pub const FILL: Fill = Fill {
    lay: |field| lay(field, 0.0),
    pore: |field| 2.0 * field.pitch - field.bead().width,
    follows_density: true,
    follows_height: false,
};

/// `shift` moves each family to its left.
pub fn lay(field: &Field, shift: f64) -> Vec<Path> {
    let (angle, step) = (field.settings().angle, 3.0 * field.pitch);
    field.weave([0.0, 120.0, 240.0].into_iter().flat_map(|turn| field.family(angle + turn, step, shift)), step)
}
