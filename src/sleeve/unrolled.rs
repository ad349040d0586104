//! One layer of the sleeve, cut open along its length and laid flat at its true size.
//!
//! ```text
//!          Y
//!    far_y +---------------------+
//!          |                     |     The left and the right edge are
//!          |                     |     the same line on the sleeve.
//!   near_y +---------------------+
//!          0               circumference   X
//! ```

use crate::geometry::{Bounds, Point, Stroke};
use crate::settings::SleeveSettings;
use crate::toolpath::{Mandrel, Role};
use std::f64::consts::PI;

/// The mandrel that the settings describe, with its first layer's Z as a file states it.
pub fn mandrel(settings: &SleeveSettings) -> Mandrel {
    let first_layer_z = (settings.layer_height * 1000.0).round() / 1000.0;
    Mandrel { diameter: settings.diameter, first_layer_z }
}

/// The rectangle in which a layer is planned.
#[derive(Clone, Copy)]
pub struct UnrolledLayer {
    /// At the layer's underside. It grows from layer to layer.
    pub circumference: f64,
    /// The centre of the first bead.
    pub near_y: f64,
    /// The centre of the last bead.
    pub far_y: f64,
}

impl UnrolledLayer {
    pub fn of(layer: usize, settings: &SleeveSettings) -> Self {
        let diameter = settings.diameter + 2.0 * settings.layer_height * layer as f64;
        Self {
            circumference: PI * diameter,
            near_y: settings.start + settings.line_width / 2.0,
            far_y: settings.start + settings.length - settings.line_width / 2.0,
        }
    }

    /// One turn, drawn in by `inset` at both ends of the sleeve.
    pub fn bounds(self, inset: f64) -> Bounds {
        Bounds {
            min: Point::new(0.0, self.near_y + inset),
            max: Point::new(self.circumference, self.far_y - inset),
        }
    }

    /// The step from one point to another, the shorter way round.
    pub fn shortest_step(self, from: Point, to: Point) -> Point {
        let step = to - from;
        let turns = (step.x / self.circumference).round();
        Point::new(step.x - turns * self.circumference, step.y)
    }
}

/// Strokes of one role in an unrolled layer, in no order yet. X may run on for many turns.
pub struct StrokeGroup {
    pub role: Role,
    pub strokes: Vec<Stroke>,
    /// Ends that face each other within this distance are linked by a bead, in place of a travel.
    pub longest_link: f64,
}
