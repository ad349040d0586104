//! Sleeve G-code, measured on its cylinder.

use super::printed::Step;
use super::{Printed, Value};
use beadwork::settings::Resolve;
use beadwork::{Progress, Result};
use glam::{DVec2, Vec3Swizzles};
use std::f64::consts::PI;

/// Of the default bead, 0.2 × 0.4 mm.
pub const BEAD_AREA: f64 = PI * 0.01 + 0.2 * 0.2;
/// The size, in mm, of the cells of `Sleeve::plastic`.
pub const CELL: f64 = 0.1;

pub fn try_sleeve(settings: Value, relief: Option<&[u8]>) -> Result<beadwork::Sleeve> {
    beadwork::sleeve_gcode(
        &Resolve::resolve(&settings)?,
        relief.map(|bytes| (bytes, "relief")),
        Progress::SILENT,
    )
}

pub struct Sleeve {
    pub printed: Printed,
    diameter: f64,
}

impl Sleeve {
    pub fn of(settings: Value) -> Self {
        Self::with_relief(settings, None)
    }

    pub fn with_relief(settings: Value, relief: Option<&[u8]>) -> Self {
        let diameter = settings["diameter"].as_f64().unwrap_or(79.0);
        Self { printed: Printed::of(try_sleeve(settings, relief).unwrap().print), diameter }
    }

    pub fn layer(&self, layer: usize) -> Vec<&Step> {
        self.printed.layer(layer)
    }

    pub fn girth(&self, layer: usize) -> f64 {
        PI * (self.diameter + 0.4 * (layer - 1) as f64)
    }

    pub fn true_shift(&self, bead: &Step) -> DVec2 {
        (bead.to - bead.from).xy() * DVec2::new(self.girth(bead.layer) / self.girth(1), 1.0)
    }

    /// Whether a layer has plastic, by row along Y from 0 and by column round the bare mandrel.
    pub fn plastic(&self, layer: usize, rows: usize) -> Vec<Vec<bool>> {
        let columns = (self.girth(1) / CELL).round() as i64;
        let cell = DVec2::new(self.girth(layer) / columns as f64, CELL);
        let mut plastic = vec![vec![false; columns as usize]; rows];
        for bead in self.layer(layer) {
            let (from, shift) = (
                bead.from.xy() * DVec2::new(self.girth(layer) / self.girth(1), 1.0),
                self.true_shift(bead),
            );
            let radius = (bead.volume() / shift.length() / 0.2 + 0.2 * (1.0 - PI / 4.0)) / 2.0;
            let steps = (shift.length() / 0.05).ceil();
            for at in (0..=steps as usize).map(|step| from + shift * step as f64 / steps) {
                for near in (0..49).map(|index| {
                    (at / cell).round()
                        + DVec2::new(f64::from(index % 7 - 3), f64::from(index / 7 - 3))
                }) {
                    if (near * cell).distance(at) <= radius {
                        plastic[near.y as usize][(near.x as i64).rem_euclid(columns) as usize] =
                            true;
                    }
                }
            }
        }
        plastic
    }
}
