//! The commands that give Marlin or RepRapFirmware the printer's limits of motion, so that it plans
//! with those that the time estimate has assumed. Only the limits that are stated are sent.

use crate::gcode::text::Text;
use crate::settings::{AxisLimits, Flavour, Planner, Settings};

/// Writes nothing unless the settings ask for it.
pub fn send(text: &mut Text, settings: &Settings) {
    let limits = &settings.motion;
    let is_reprap = match (limits.planner, settings.gcode.flavour) {
        (Planner::Marlin | Planner::MarlinJerk, Flavour::Marlin | Flavour::Prusa) => false,
        (Planner::RepRap, Flavour::RepRap) => true,
        // The firmwares differ in their units, so neither may get the other's commands.
        _ => return,
    };
    if !limits.send {
        return;
    }
    let mut send_axes = |command: &str, limit: fn(&AxisLimits) -> Option<f64>, scale: f64| {
        let values = limits.axes().map(limit);
        if values.iter().any(Option::is_some) {
            text.put(command);
            for (letter, value) in [" X", " Y", " Z", " E"].into_iter().zip(values) {
                if let Some(value) = value {
                    text.word(letter, value * scale, 2);
                }
            }
            text.end();
        }
    };
    send_axes("M201", |axis| axis.acceleration, 1.0);
    if is_reprap {
        // It takes speeds in mm/min.
        send_axes("M203", |axis| axis.speed, 60.0);
        send_axes("M566", |axis| axis.jerk, 60.0);
        return;
    }
    send_axes("M203", |axis| axis.speed, 1.0);
    if limits.planner == Planner::MarlinJerk {
        send_axes("M205", |axis| axis.jerk, 1.0);
    } else {
        text.word("M205 J", limits.junction_deviation, 3).end();
    }
    if let Some(acceleration) = limits.retract_acceleration {
        text.word("M204 R", acceleration, 0).end();
    }
}
