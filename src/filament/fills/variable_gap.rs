//! A raster whose gap is a function of the place across the part (Shigueoka and Volpato, 2022; see "RP3", section 2.5).

use super::{Field, Fill};
use crate::filament::path::Path;
use crate::geometry::Point;
use crate::settings::GapPoint;

pub const FILL: Fill = Fill { lay, pore, follows_density: false, follows_height: false };

fn lay(field: &Field) -> Vec<Path> {
    let (axes, width, levels) = (field.axes(field.angle().rem_euclid(180.0)), field.bead().width, levels(field));
    let widest = levels.windows(2).map(|pair| pair[1] - pair[0]).fold(width, f64::max);
    // Lines that the stagger pushes out of the part come in again on its other side.
    let (low, span) = (levels[0], levels[levels.len() - 1] - levels[0]);
    let shift = field.stagger();
    let mut shifted: Vec<f64> =
        levels[..levels.len() - 1].iter().map(|y| low + (y - low + shift).rem_euclid(span)).collect();
    shifted.sort_by(f64::total_cmp);
    field.weave(shifted.into_iter().map(|y| axes.line(y, width)), widest)
}

/// The mean gap.
fn pore(field: &Field) -> f64 {
    let levels = levels(field);
    (levels[levels.len() - 1] - levels[0]) / (levels.len() - 1) as f64 - field.bead().width
}

/// The places of the lines, from one side of the part to just beyond the other. There are at least two.
fn levels(field: &Field) -> Vec<f64> {
    let (low, high) = field.frame.reach(Point::from_angle(field.angle().rem_euclid(180.0).to_radians()).perp());
    let mut curve = field.settings().gap_curve.clone();
    curve.sort_by(|a, b| a.at.total_cmp(&b.at));
    let next =
        |&y: &f64| (y <= high).then(|| y + field.bead().width + gap_at(&curve, 100.0 * (y - low) / (high - low)));
    std::iter::successors(Some(low), next).collect()
}

/// Beyond its ends the curve stays level.
fn gap_at(curve: &[GapPoint], at: f64) -> f64 {
    let after = curve.partition_point(|point| point.at <= at);
    match (after.checked_sub(1).map(|before| &curve[before]), curve.get(after)) {
        (Some(a), Some(b)) => a.gap + (b.gap - a.gap) * (at - a.at) / (b.at - a.at),
        (before, after) => before.or(after).map_or(0.0, |point| point.gap),
    }
}
