//! Two families of lines that cross at right angles in every layer.

use super::{Field, Fill};
use crate::filament::path::Path;

pub const FILL: Fill =
    Fill { lay, pore: |field| 2.0 * field.pitch - field.bead().width, follows_density: true, follows_height: false };

fn lay(field: &Field) -> Vec<Path> {
    let step = 2.0 * field.pitch;
    field.weave([0.0, 90.0].into_iter().flat_map(|turn| field.family(field.settings().angle + turn, step, 0.0)), step)
}
