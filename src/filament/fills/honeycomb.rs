//! Hexagons, made of waves that touch along their crests.
//!
//! ```text
//!    __    __
//!   /  \__/  \__
//!   \__/  \__/
//! ```

use super::{Field, Fill};
use crate::filament::path::Path;
use crate::geometry::Point;

pub const FILL: Fill =
    Fill { lay, pore: |field| across(field) - field.bead().width, follows_density: true, follows_height: false };

/// From one side of a hexagon to the opposite one. Two waves cross it, each 4/3 as long as its course.
fn across(field: &Field) -> f64 {
    8.0 / 3.0 * field.pitch
}

fn lay(field: &Field) -> Vec<Path> {
    let (axes, bead) = (field.axes(field.settings().angle), field.bead());
    let (rise, side) = (across(field) / 2.0, across(field) / 3f64.sqrt());
    let wave = |row: f64| {
        let (low, high) = (row * rise + bead.spacing() / 2.0, (row + 1.0) * rise - bead.spacing() / 2.0);
        let (first, second) = if row.rem_euclid(2.0) == 0.0 { (low, high) } else { (high, low) };
        let period = [(0.0, first), (1.0, first), (1.5, second), (2.5, second)];
        let corners = |column: f64| period.map(|(x, y)| Point::new((3.0 * column + x) * side, y));
        axes.curve(axes.columns(3.0 * side).flat_map(corners), bead.width)
    };
    field.weave(axes.rows(rise).map(wave), rise)
}
