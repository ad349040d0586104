//! The commands with which a file changes the firmware's limits, as each firmware reads them.
//!
//! A value that the firmware would refuse, such as a speed of zero, changes nothing.

use super::limits::Limits;
use crate::gcode::read::line::{Words, parameter};
use crate::settings::Planner;
use glam::DVec4;

/// Whether a firmware sets limits with this M code.
pub fn sets_limits(code: u32, planner: Planner) -> bool {
    match code {
        204 | 220 => true,
        201 | 203 | 205 | 207 => planner != Planner::Klipper,
        566 => planner == Planner::RepRap,
        _ => false,
    }
}

/// Runs an M code for which `sets_limits` holds. `unit` is the millimetres in the file's unit.
pub fn run_m_code(code: u32, words: &Words, unit: f64, limits: &mut Limits) {
    let positive = |letter: u8| words.get(letter).filter(|&value| value > 0.0);
    let length = |letter: u8| positive(letter).map(|value| value * unit);
    let per_minute = unit / 60.0;
    let is_reprap = limits.planner == Planner::RepRap;
    match code {
        201 => set_axes(&mut limits.axis_acceleration, positive, unit),
        203 => {
            set_axes(&mut limits.axis_speed, positive, if is_reprap { per_minute } else { unit })
        }
        204 if limits.planner == Planner::Klipper => {
            // It has one acceleration, and passes over a P or a T that comes alone.
            let lower = positive(b'P').zip(positive(b'T')).map(|(print, travel)| print.min(travel));
            set(&mut limits.print_acceleration, positive(b'S').or(lower));
        }
        204 => {
            set(&mut limits.print_acceleration, length(b'P').or(length(b'S')));
            set(&mut limits.travel_acceleration, length(b'T').or(length(b'S')));
            set(&mut limits.retract_acceleration, length(b'R'));
        }
        205 => {
            set_axes(&mut limits.jerk, |letter| words.get(letter).filter(is_not_negative), unit);
            set(&mut limits.junction_deviation, length(b'J'));
        }
        207 => {
            let retraction = words.get(b'S').filter(is_not_negative);
            set(&mut limits.retract_length, retraction.map(|length| length * unit));
            set(&mut limits.retract_speed, positive(b'F').map(|feed| feed * per_minute));
        }
        220 => set(&mut limits.speed_factor, positive(b'S').map(|percent| percent / 100.0)),
        // M566.
        _ => {
            set_axes(
                &mut limits.jerk,
                |letter| words.get(letter).filter(is_not_negative),
                per_minute,
            );
            set(&mut limits.jerk_everywhere, words.get(b'P').map(|policy| policy != 0.0));
        }
    }
}

/// Runs one of Klipper's own commands, whose `name` is in upper case. Returns whether it is one
/// that sets limits.
pub fn run_named(name: &str, parameters: &[u8], limits: &mut Limits) -> bool {
    let positive = |key: &[u8]| parameter(parameters, key).filter(|&value| value > 0.0);
    let not_negative = |key: &[u8]| parameter(parameters, key).filter(is_not_negative);
    match name {
        "SET_VELOCITY_LIMIT" => {
            set(&mut limits.speed, positive(b"VELOCITY="));
            set(&mut limits.print_acceleration, positive(b"ACCEL="));
            set(&mut limits.corner_speed, not_negative(b"SQUARE_CORNER_VELOCITY="));
            // The older way to give the ratio.
            let smooth = positive(b"ACCEL_TO_DECEL=");
            let implied = smooth.map(|smooth| (1.0 - smooth / limits.print_acceleration).max(0.0));
            let ratio = not_negative(b"MINIMUM_CRUISE_RATIO=").or(implied);
            set(&mut limits.cruise_ratio, ratio.filter(|&ratio| ratio < 1.0));
        }
        "SET_RETRACTION" => {
            set(&mut limits.retract_length, not_negative(b"RETRACT_LENGTH="));
            set(&mut limits.retract_speed, positive(b"RETRACT_SPEED="));
        }
        _ => return false,
    }
    true
}

fn is_not_negative(value: &f64) -> bool {
    *value >= 0.0
}

fn set<T>(limit: &mut T, given: Option<T>) {
    if let Some(value) = given {
        *limit = value;
    }
}

/// Sets each axis whose letter has a value, times `scale`.
fn set_axes(limits: &mut DVec4, value_of: impl Fn(u8) -> Option<f64>, scale: f64) {
    for (axis, &letter) in b"XYZE".iter().enumerate() {
        set(&mut limits[axis], value_of(letter).map(|value| value * scale));
    }
}
