//! One layer of the sleeve, unrolled at its true size.

use crate::geometry::{Bounds, Point, Stroke};
use crate::settings::SleeveSettings;
use crate::toolpath::Role;

#[derive(Clone, Copy)]
pub struct Sheet {
    /// The layer's true circumference.
    pub girth: f64,
    /// Y of the centres of the first and the last bead.
    pub near: f64,
    pub far: f64,
}

impl Sheet {
    pub fn of(layer: usize, settings: &SleeveSettings) -> Self {
        let (near, far) =
            (settings.start + settings.line_width / 2.0, settings.start + settings.length - settings.line_width / 2.0);
        Self {
            girth: std::f64::consts::PI * (settings.diameter + 2.0 * settings.layer_height * layer as f64),
            near,
            far,
        }
    }

    /// One turn, drawn in by `inset` at both ends.
    pub fn window(self, inset: f64) -> Bounds {
        Bounds { min: Point::new(0.0, self.near + inset), max: Point::new(self.girth, self.far - inset) }
    }

    /// The shorter way round.
    pub fn way(self, from: Point, to: Point) -> Point {
        Point::new(to.x - from.x - ((to.x - from.x) / self.girth).round() * self.girth, to.y - from.y)
    }
}

/// Strokes of one role on a sheet. X may run on for many turns.
pub struct Group {
    pub role: Role,
    pub strokes: Vec<Stroke>,
    /// Ends that face each other within this distance are joined by a bead.
    pub link: f64,
}
