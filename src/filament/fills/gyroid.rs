//! Sections of Schoen's gyroid, in its usual approximation:
//! sin x cos y + sin y cos z + sin z cos x = 0.
//!
//! A layer cuts each row of cells in two waves. One period of each is worked out, and repeated.

use super::area::{Fill, FillArea};
use crate::filament::path::Path;
use crate::geometry::{Point, Stroke, StrokePoint};
use std::f64::consts::{FRAC_PI_2, TAU};

/// The side of the unit cell, in pitches. The sections of a cell of side 1 are 2.43 long on
/// average.
const CELL: f64 = 2.43;
/// The points of one period, before it is simplified.
const SAMPLES: u32 = 48;
/// How far a wave may stray from the surface, in bead widths.
const TOLERANCE: f64 = 0.1;

pub const FILL: Fill = Fill {
    lay,
    // The widest ball that passes through the gyroid's channels is about 0.41 of its cell.
    pore: |area| 0.41 * CELL * area.pitch - area.bead().width,
    follows_density: true,
    follows_height: true,
};

fn lay(area: &FillArea) -> Vec<Path> {
    let cell = CELL * area.pitch;
    let width = area.bead().width;
    let (sin_z, cos_z) = (TAU * area.z() / cell).sin_cos();
    let waves = Waves { sin_z, cos_z };
    let turn = if waves.run_along_x() { 0.0 } else { 90.0 };
    let axes = area.axes(area.settings().angle + turn);

    let periods = [-1.0, 1.0].map(|sign| waves.period(sign, cell, width));
    let wave = |row: f64, period: &[StrokePoint]| {
        let in_cell =
            |column: f64| period.iter().map(move |point| point.at + Point::new(column, row) * cell);
        axes.curve(axes.columns(cell).flat_map(in_cell), width)
    };
    let curves =
        axes.rows(cell).flat_map(|row| periods.iter().map(move |period| wave(row, period)));
    area.clip_and_link(curves, cell / 2.0)
}

/// The section of the gyroid at one height.
struct Waves {
    sin_z: f64,
    cos_z: f64,
}

impl Waves {
    /// If not, they run along Y.
    fn run_along_x(&self) -> bool {
        self.cos_z.abs() >= self.sin_z.abs()
    }

    /// One period, in mm, of the wave with this sign. It lacks its last point, which is the first
    /// of the next.
    fn period(&self, sign: f64, cell: f64, width: f64) -> Vec<StrokePoint> {
        let point = |sample: u32| {
            let along = TAU * f64::from(sample) / f64::from(SAMPLES);
            Point::new(along, self.across(along, sign)) * cell / TAU
        };
        let mut points =
            Stroke::line((0..=SAMPLES).map(point), width).simplified(TOLERANCE * width).points;
        points.pop();
        points
    }

    /// Across the waves the equation has the form a cos v + b sin v = c, whose solutions are
    /// atan2(b, a) ± acos(c / √(a² + b²)).
    fn across(&self, along: f64, sign: f64) -> f64 {
        let Self { sin_z, cos_z } = *self;
        let swing = |a: f64, b: f64, c: f64| sign * (c / a.hypot(b)).clamp(-1.0, 1.0).acos();
        if self.run_along_x() {
            cos_z.atan2(along.sin()) + swing(along.sin(), cos_z, -sin_z * along.cos())
        } else {
            // The turned axes count X backward.
            -(FRAC_PI_2 - sin_z.atan2(along.cos())
                + swing(sin_z, along.cos(), -cos_z * along.sin()))
        }
    }
}
