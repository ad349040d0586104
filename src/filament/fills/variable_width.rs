//! Lines of wide sections, which touch those of their neighbours, and narrow ones, which leave pores between them
//! (Di Nisio et al., 2022; see "RP3", section 2.5).
//!
//! ```text
//!   ####--####--####
//!   ####--####--####
//! ```

use super::{Field, Fill};
use crate::filament::path::Path;
use crate::geometry::{Point, Stroke, StrokePoint};

pub const FILL: Fill =
    Fill { lay, pore: |field| pitch(field) - widths(field).1, follows_density: false, follows_height: false };

/// The wide and the narrow one. No bead is narrower than it is high.
fn widths(field: &Field) -> (f64, f64) {
    (field.settings().wide_width.max(field.bead().height), field.settings().narrow_width.max(field.bead().height))
}

fn pitch(field: &Field) -> f64 {
    widths(field).0 - field.bead().overlap()
}

fn lay(field: &Field) -> Vec<Path> {
    let (axes, pitch, (wide, narrow)) = (field.axes(field.angle().rem_euclid(180.0)), pitch(field), widths(field));
    let (wide_length, shift) = (field.settings().wide_length, field.stagger().rem_euclid(pitch));
    let period = wide_length + field.settings().narrow_length;
    let line = |row: f64| {
        let sections = |column: f64| {
            let at = |x: f64| axes.on_bed(Point::new(column * period + x, row * pitch + shift));
            [(0.0, narrow), (0.0, wide), (wide_length, wide), (wide_length, narrow)]
                .map(|(x, width)| StrokePoint { at: at(x), width })
        };
        Stroke { points: axes.columns(period).flat_map(sections).collect() }
    };
    field.weave(axes.rows(pitch).map(line), pitch)
}
