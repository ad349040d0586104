//! The moves before the first layer and after the last.

use super::pen;
use crate::filament::motion_settings::MotionSettings;
use crate::geometry::{Point, Stroke};
use crate::scene::Bed;
use crate::section::LayerPlace;
use crate::toolpath::{Move, Role};

/// Height in mm at which the nozzle crosses the bed before the print, clear of clips.
const APPROACH_HEIGHT: f64 = 5.0;
/// How far, in mm, the nozzle lifts from the priming line, so as not to drag its end along.
const PRIMING_LIFT: f64 = 1.0;
/// How far, in mm, the nozzle lifts from the finished print.
const PARKING_LIFT: f64 = 10.0;

/// It ends retracted, above `start`.
pub fn lead_in(priming: Option<&Stroke>, start: Point, settings: &MotionSettings) -> Vec<Move> {
    let (mut pen, height) = (pen(Move::default(), settings), settings.first_layer_height);
    pen.set_fan(0, &settings.cooling);
    pen.go_to_height(APPROACH_HEIGHT);
    pen.go_to(priming.map_or(start, Stroke::start));
    if let Some(line) = priming {
        pen.go_to_height(height);
        for point in &line.points[1..] {
            pen.bead(
                point.at,
                Role::Custom,
                point.width,
                height,
                settings.roles.get(Role::Custom, LayerPlace::BED).speed,
            );
        }
    }
    pen.retract();
    pen.go_to_height(height + PRIMING_LIFT);
    pen.go_to(start);
    pen.take_moves()
}

pub fn lead_out(last: Move, settings: &MotionSettings) -> Vec<Move> {
    let (mut pen, bed) = (pen(Move { role: Role::Custom, ..last }, settings), Bed::of(&settings.printer));
    pen.retract();
    pen.go_to_height(f64::from(last.to.z) + PARKING_LIFT);
    // To the back left, which brings a moving bed forward. A delta cannot reach the rim of its bed near the top.
    if bed.radius().is_none() {
        pen.go_to(bed.bounds.min + Point::new(0.05, 0.95) * bed.bounds.size());
    }
    pen.take_moves()
}
