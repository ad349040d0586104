//! The moves before the first layer, between objects that are printed one by one, and after the
//! last layer.
//!
//! The lead-in crosses the bed, lays the priming line and goes to where the print starts. The
//! lead-out lifts the nozzle from the print and parks it.

use crate::filament::motion_settings::MotionSettings;
use crate::filament::schedule::Batch;
use crate::geometry::{Point, Stroke};
use crate::scene::Bed;
use crate::section::LayerPlace;
use crate::toolpath::{Layer, Move, Pen, Role};

/// Height in mm at which the nozzle crosses the bed before the print, clear of clips.
const APPROACH_HEIGHT: f64 = 5.0;
/// How far, in mm, the nozzle lifts from the priming line, so as not to drag its end along.
const PRIMING_LIFT: f64 = 1.0;
/// How far, in mm, the nozzle passes above finished objects.
const PASSING_LIFT: f64 = 2.0;
/// How far, in mm, the nozzle lifts from the finished print.
const PARKING_LIFT: f64 = 10.0;
/// As shares of the bed's size: at the back left, which brings a moving bed forward.
const PARKING_PLACE: Point = Point::new(0.05, 0.95);

/// A pen that goes on from the move `before`.
pub fn pen(before: Move, settings: &MotionSettings) -> Pen<'_> {
    let MotionSettings { printer, filament, retraction, travel_speed, .. } = settings;
    Pen::new(before, printer, filament, retraction, *travel_speed)
}

/// It ends retracted, above `start`.
pub fn lead_in(priming: Option<&Stroke>, start: Point, settings: &MotionSettings) -> Vec<Move> {
    let height = settings.first_layer_height;
    let mut pen = pen(Move::default(), settings);
    pen.set_fan(0, &settings.cooling);
    pen.go_to_height(APPROACH_HEIGHT);
    pen.go_to(priming.map_or(start, Stroke::start));
    if let Some(line) = priming {
        let speed = settings.roles.get(Role::Custom, LayerPlace::BED).speed;
        pen.go_to_height(height);
        for point in &line.points[1..] {
            pen.bead(point.at, Role::Custom, point.width, height, speed);
        }
    }
    pen.retract();
    pen.go_to_height(height + PRIMING_LIFT);
    pen.go_to(start);
    pen.take_moves()
}

/// From the last of the `finished` layers up over all of them, and across to `start`, where `next`
/// begins. It ends retracted. With nothing finished there are no moves.
pub fn arrival(
    finished: &[Layer],
    start: Point,
    next: &Batch,
    settings: &MotionSettings,
) -> Vec<Move> {
    let Some(&last) = finished.iter().rev().find_map(|layer| layer.moves.last()) else {
        return Vec::new();
    };
    let tops = finished.iter().map(|layer| f64::from(layer.z));
    let highest = tops.fold(next.spec.span.top, f64::max);
    let mut pen = pen(last, settings);
    pen.set_acceleration(settings.travel_acceleration);
    pen.retract();
    pen.set_part(next.object);
    pen.set_fan(next.spec.number, &next.spec.settings.cooling);
    pen.go_to_height(highest + PASSING_LIFT);
    pen.go_to(start);
    pen.take_moves()
}

/// `last` is the last move of the print.
pub fn lead_out(last: Move, settings: &MotionSettings) -> Vec<Move> {
    let mut pen = pen(Move { role: Role::Custom, ..last }, settings);
    pen.retract();
    pen.go_to_height(f64::from(last.to.z) + PARKING_LIFT);
    // A delta cannot reach the rim of its round bed near the top, so it stays where it is.
    let bed = Bed::of(&settings.printer);
    if bed.radius().is_none() {
        pen.go_to(bed.bounds.min + PARKING_PLACE * bed.bounds.size());
    }
    pen.take_moves()
}
