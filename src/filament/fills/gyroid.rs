//! Sections of Schoen's gyroid, in its usual approximation: sin x cos y + sin y cos z + sin z cos x = 0.

use super::{Field, Fill};
use crate::filament::path::Path;
use crate::geometry::{Point, Stroke};
use std::f64::consts::{FRAC_PI_2, TAU};

/// The side of the unit cell, in pitches. The sections of a cell of side 1 are 2.43 long on average.
const CELL: f64 = 2.43;
const SAMPLES: u32 = 48;
/// How far a wave may stray from the surface, in bead widths.
const TOLERANCE: f64 = 0.1;

/// The widest ball that passes through the gyroid's channels is about 0.41 of its cell.
pub const FILL: Fill = Fill {
    lay,
    pore: |field| 0.41 * CELL * field.pitch - field.bead().width,
    follows_density: true,
    follows_height: true,
};

fn lay(field: &Field) -> Vec<Path> {
    let (cell, width) = (CELL * field.pitch, field.bead().width);
    let (sin_z, cos_z) = (TAU * field.z() / cell).sin_cos();
    // The waves run along X while |cos z| is the greater, and along Y otherwise. Across them the equation has the
    // form a cos v + b sin v = c, whose solutions are atan2(b, a) ± acos(c / √(a² + b²)).
    let along_x = cos_z.abs() >= sin_z.abs();
    let across = |along: f64, sign: f64| {
        let swing = |a: f64, b: f64, c: f64| sign * (c / a.hypot(b)).clamp(-1.0, 1.0).acos();
        if along_x {
            cos_z.atan2(along.sin()) + swing(along.sin(), cos_z, -sin_z * along.cos())
        } else {
            // The turned axes count X backward.
            -(FRAC_PI_2 - sin_z.atan2(along.cos()) + swing(sin_z, along.cos(), -cos_z * along.sin()))
        }
    };
    let axes = field.axes(field.settings().angle + if along_x { 0.0 } else { 90.0 });
    let periods = [-1.0, 1.0].map(|sign| {
        let point = |sample: u32| TAU * f64::from(sample) / f64::from(SAMPLES);
        let points = (0..=SAMPLES).map(point).map(|along| Point::new(along, across(along, sign)) * cell / TAU);
        let mut period = Stroke::line(points, width).simplified(TOLERANCE * width).points;
        period.pop();
        period
    });
    let waves = axes.rows(cell).flat_map(|row| periods.iter().map(move |period| (row, period))).map(|(row, period)| {
        let shifted = |column: f64| period.iter().map(move |point| point.at + Point::new(column, row) * cell);
        axes.curve(axes.columns(cell).flat_map(shifted), width)
    });
    field.weave(waves, cell / 2.0)
}
