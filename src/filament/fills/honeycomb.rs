//! Hexagons, made of waves that touch along their crests.
//!
//! ```text
//!    __    __
//!   /  \__/  \__
//!   \__/  \__/
//! ```

use super::area::{Fill, FillArea};
use crate::filament::path::Path;
use crate::geometry::Point;

pub const FILL: Fill = Fill {
    lay,
    pore: |area| across_flats(area) - area.bead().width,
    follows_density: true,
    follows_height: false,
};

/// From one side of a hexagon to the opposite one. Two waves cross it, each 4/3 as long as a
/// straight line.
fn across_flats(area: &FillArea) -> f64 {
    8.0 / 3.0 * area.pitch
}

fn lay(area: &FillArea) -> Vec<Path> {
    let axes = area.axes(area.settings().angle);
    let bead = area.bead();
    let row_height = across_flats(area) / 2.0;
    let side = across_flats(area) / 3f64.sqrt();
    let wave = |row: f64| {
        // The crests of neighbours lie side by side, and every other wave is upside down.
        let low = row * row_height + bead.spacing() / 2.0;
        let high = (row + 1.0) * row_height - bead.spacing() / 2.0;
        let [first, second] = if row.rem_euclid(2.0) == 0.0 { [low, high] } else { [high, low] };
        let period = [(0.0, first), (1.0, first), (1.5, second), (2.5, second)];
        let corners = |column: f64| period.map(|(x, y)| Point::new((3.0 * column + x) * side, y));
        axes.curve(axes.columns(3.0 * side).flat_map(corners), bead.width)
    };
    area.clip_and_link(axes.rows(row_height).map(wave), row_height)
}
