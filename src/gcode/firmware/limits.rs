//! The limits that hold at one line of a file. They start as the printer's settings, with a usual
//! value for each that is left empty, and the file's commands change them.

use crate::settings::{AxisLimits, MotionLimits, Planner};
use glam::DVec4;

/// Stands for a speed or an acceleration that has no limit. It is finite, so that it can be
/// multiplied by zero.
const UNLIMITED: f64 = 1e9;
/// In mm/s², for a file that sets none on a printer that states none.
const USUAL_ACCELERATION: f64 = 1000.0;
/// In mm/s², as in Marlin's example configuration.
const USUAL_RETRACT_ACCELERATION: f64 = 3000.0;
/// Of X, Y, Z and E in mm/s, as in Marlin's example configuration.
const MARLIN_JERK: DVec4 = DVec4::new(10.0, 10.0, 0.3, 5.0);
/// The same, as is usual in a Duet's `config.g`.
const REPRAP_JERK: DVec4 = DVec4::new(15.0, 15.0, 1.0, 2.0);

/// In mm and seconds. A vector has X, Y, Z and E.
pub struct Limits {
    pub planner: Planner,
    /// Of the nozzle, in any direction.
    pub speed: f64,
    pub axis_speed: DVec4,
    pub axis_acceleration: DVec4,
    pub jerk: DVec4,
    /// Klipper has only this one.
    pub print_acceleration: f64,
    pub travel_acceleration: f64,
    pub retract_acceleration: f64,
    pub junction_deviation: f64,
    pub corner_speed: f64,
    pub extruder_corner_speed: f64,
    /// On Klipper, at least this share of a move from rest to rest is at an even speed.
    pub cruise_ratio: f64,
    pub arc_segment: f64,
    pub jerk_everywhere: bool,
    /// What G10 and G11 do.
    pub retract_length: f64,
    pub retract_speed: f64,
    /// What M220 multiplies every feed by.
    pub speed_factor: f64,
}

impl Limits {
    /// As the printer has them when it is switched on.
    pub fn of(settings: &MotionLimits) -> Self {
        let of_axes = |limit: fn(&AxisLimits) -> Option<f64>, usual: DVec4| {
            let axes = settings.axes();
            DVec4::from_array(std::array::from_fn(|axis| limit(axes[axis]).unwrap_or(usual[axis])))
        };
        let usual_jerk =
            if settings.planner == Planner::RepRap { REPRAP_JERK } else { MARLIN_JERK };
        let acceleration = settings.acceleration.unwrap_or(USUAL_ACCELERATION);
        Self {
            planner: settings.planner,
            speed: settings.speed.unwrap_or(UNLIMITED),
            axis_speed: of_axes(|axis| axis.speed, DVec4::splat(UNLIMITED)),
            axis_acceleration: of_axes(|axis| axis.acceleration, DVec4::splat(UNLIMITED)),
            jerk: of_axes(|axis| axis.jerk, usual_jerk),
            print_acceleration: acceleration,
            travel_acceleration: acceleration,
            retract_acceleration: settings
                .retract_acceleration
                .unwrap_or(USUAL_RETRACT_ACCELERATION),
            junction_deviation: settings.junction_deviation,
            corner_speed: settings.corner_speed,
            extruder_corner_speed: settings.extruder_corner_speed,
            cruise_ratio: settings.cruise_ratio / 100.0,
            arc_segment: settings.arc_segment,
            jerk_everywhere: settings.jerk_everywhere,
            retract_length: settings.retract_length,
            retract_speed: settings.retract_speed,
            speed_factor: 1.0,
        }
    }

    /// Sets the acceleration of beads and travels alike.
    pub fn set_acceleration(&mut self, acceleration: f64) {
        self.print_acceleration = acceleration;
        self.travel_acceleration = acceleration;
    }
}
