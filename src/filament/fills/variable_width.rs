//! Lines of wide stretches, which touch those of their neighbours, and narrow ones, which leave
//! pores between them (Di Nisio et al., 2022; see "RP3", section 2.5).
//!
//! ```text
//!   ####--####--####
//!   ####--####--####
//! ```

use super::area::{Fill, FillArea};
use crate::filament::path::Path;
use crate::geometry::{Point, Stroke, StrokePoint};

pub const FILL: Fill = Fill {
    lay,
    pore: |area| pitch(area) - narrow_width(area),
    follows_density: false,
    follows_height: false,
};

/// No bead is narrower than it is high.
fn wide_width(area: &FillArea) -> f64 {
    area.settings().wide_width.max(area.bead().height)
}

fn narrow_width(area: &FillArea) -> f64 {
    area.settings().narrow_width.max(area.bead().height)
}

/// The distance at which the wide stretches just meet.
fn pitch(area: &FillArea) -> f64 {
    wide_width(area) - area.bead().overlap()
}

fn lay(area: &FillArea) -> Vec<Path> {
    let axes = area.axes(area.angle().rem_euclid(180.0));
    let pitch = pitch(area);
    let shift = area.stagger().rem_euclid(pitch);
    let wide = wide_width(area);
    let narrow = narrow_width(area);
    let wide_length = area.settings().wide_length;
    let period = wide_length + area.settings().narrow_length;

    // The width changes in a step, so each end of a wide stretch is two points.
    let wide_stretch = |row: f64, column: f64| {
        let point = |x: f64, width: f64| {
            let at = axes.on_bed(Point::new(column * period + x, row * pitch + shift));
            StrokePoint { at, width }
        };
        [point(0.0, narrow), point(0.0, wide), point(wide_length, wide), point(wide_length, narrow)]
    };
    let line = |row: f64| {
        let points = axes.columns(period).flat_map(|column| wide_stretch(row, column));
        Stroke { points: points.collect() }
    };
    area.clip_and_link(axes.rows(pitch).map(line), pitch)
}
