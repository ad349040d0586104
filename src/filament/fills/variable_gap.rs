//! A raster whose gap is a function of the place across the object (Shigueoka and Volpato, 2022;
//! see "RP3", section 2.5).
//!
//! ```text
//!   ││ │  │   │    │   │  │ ││
//!   0%          50%       100%     of the way across
//! ```

use super::area::{Fill, FillArea};
use super::input::Interval;
use crate::filament::path::Path;
use crate::geometry::Point;
use crate::settings::GapPoint;

pub const FILL: Fill = Fill { lay, pore, follows_density: false, follows_height: false };

fn lay(area: &FillArea) -> Vec<Path> {
    let axes = area.axes(area.angle().rem_euclid(180.0));
    let width = area.bead().width;
    let offsets = line_offsets(area);
    let widest_step = offsets.windows(2).map(|pair| pair[1] - pair[0]).fold(width, f64::max);

    // Lines that the stagger pushes out of the object come in again on its other side.
    let last = offsets.len() - 1;
    let low = offsets[0];
    let period = offsets[last] - low;
    let staggered = |y: &f64| low + (y - low + area.stagger()).rem_euclid(period);
    let mut rows: Vec<f64> = offsets[..last].iter().map(staggered).collect();
    rows.sort_by(f64::total_cmp);
    area.clip_and_link(rows.into_iter().map(|y| axes.line(y, width)), widest_step)
}

/// The mean gap.
fn pore(area: &FillArea) -> f64 {
    let offsets = line_offsets(area);
    let last = offsets.len() - 1;
    (offsets[last] - offsets[0]) / last as f64 - area.bead().width
}

/// How far each line lies from the object's centre, from one side to just beyond the other. There
/// are at least two.
fn line_offsets(area: &FillArea) -> Vec<f64> {
    let across = Point::from_angle(area.angle().rem_euclid(180.0).to_radians()).perp();
    let Interval { low, high } = area.object.along(across);
    let mut curve = area.settings().gap_curve.clone();
    curve.sort_by(|a, b| a.at.total_cmp(&b.at));

    let mut offsets = vec![low];
    let mut y = low;
    while y <= high {
        let percent = 100.0 * (y - low) / (high - low);
        y = y + area.bead().width + gap_at(&curve, percent);
        offsets.push(y);
    }
    offsets
}

/// The curve is straight between its points, and flat beyond its ends.
fn gap_at(curve: &[GapPoint], percent: f64) -> f64 {
    let next = curve.partition_point(|point| point.at <= percent);
    match (curve[..next].last(), curve.get(next)) {
        (Some(a), Some(b)) => a.gap + (b.gap - a.gap) * (percent - a.at) / (b.at - a.at),
        (Some(end), None) | (None, Some(end)) => end.gap,
        (None, None) => 0.0,
    }
}
