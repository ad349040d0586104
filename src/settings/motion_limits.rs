//! The limits within which a printer's firmware plans its moves. Slicing and decoding share them.
//!
//! `planner` names the firmware, and so says which of the others are read. `gcode/firmware` turns
//! them into the time of each move.

choice! {
    /// The firmware whose planning the time estimate follows.
    Planner {
        Simple = "simple" "Not known",
        Klipper = "klipper" "Klipper",
        Marlin = "marlin" "Marlin with junction deviation",
        MarlinJerk = "marlin-jerk" "Marlin with jerk",
        RepRap = "reprap" "RepRapFirmware",
    }
}

group! {
    /// The firmware's limits, for the time estimate.
    MotionLimits {
        /// The time follows this firmware's planning, within the limits below.
        "Planner" planner: Planner = Planner::Simple;
        /// Holds until a file sets another. On Klipper it is `max_accel`, which slicing keeps to.
        "Firmware's acceleration" acceleration: Option<f64>, 1..=1000000 "mm/s²"
            => when "motion.planner" ["klipper", "marlin", "marlin-jerk", "reprap"];
        /// `max_velocity`.
        "Top speed" speed: Option<f64>, 0.1..=100000 "mm/s" => when "motion.planner" ["klipper"];
        /// `square_corner_velocity`.
        "Corner speed" corner_speed: f64 = 5.0, 0..=1000 "mm/s"
            => when "motion.planner" ["klipper"];
        /// `minimum_cruise_ratio`.
        "Cruise ratio" cruise_ratio: f64 = 50.0, 0..=99.9 "%" => when "motion.planner" ["klipper"];
        /// `instantaneous_corner_velocity`.
        "Extruder's corner speed" extruder_corner_speed: f64 = 1.0, 0..=1000 "mm/s"
            => when "motion.planner" ["klipper"];
        /// The `resolution` of `[gcode_arcs]`.
        "Arc segment" arc_segment: f64 = 1.0, 0.001..=100 "mm" => when "motion.planner" ["klipper"];
        /// `M205 J`.
        "Junction deviation" junction_deviation: f64 = 0.013, 0.001..=1 "mm"
            => when "motion.planner" ["marlin"];
        /// `M204 R`.
        "Retraction's acceleration" retract_acceleration: Option<f64>, 1..=1000000 "mm/s²"
            => when "motion.planner" ["marlin", "marlin-jerk"];
        /// `M566 P1`. Without it, the nozzle stops between a bead and a travel.
        "Jerk between all moves" jerk_everywhere: bool => when "motion.planner" ["reprap"];
        /// What `G10` pulls back.
        "Firmware retraction" retract_length: f64 = 0.0, 0..=100 "mm"
            => when "motion.planner" ["klipper", "marlin", "marlin-jerk", "reprap"];
        /// Of `G10` and `G11`.
        "Firmware retraction's speed" retract_speed: f64 = 20.0, 1..=1000 "mm/s"
            => when "motion.planner" ["klipper", "marlin", "marlin-jerk", "reprap"];
        /// Slicing writes them before the start code, in place of the printer's own.
        "Send the limits" send: bool => when "motion.planner" ["marlin", "marlin-jerk", "reprap"];
        "X axis" x: AxisLimits => when "motion.planner" ["marlin", "marlin-jerk", "reprap"];
        "Y axis" y: AxisLimits => when "motion.planner" ["marlin", "marlin-jerk", "reprap"];
        "Z axis" z: AxisLimits
            => when "motion.planner" ["klipper", "marlin", "marlin-jerk", "reprap"];
        "Extruder" e: AxisLimits
            => when "motion.planner" ["klipper", "marlin", "marlin-jerk", "reprap"];
    }
}

group! {
    /// The limits of one axis.
    AxisLimits {
        /// Left empty, there is no limit.
        "Top speed" speed: Option<f64>, 0.1..=100000 "mm/s";
        /// Left empty, there is no limit.
        "Top acceleration" acceleration: Option<f64>, 1..=1000000 "mm/s²";
        /// The change of speed that needs no ramp. Left empty, it is the firmware's default.
        "Jerk" jerk: Option<f64>, 0..=1000 "mm/s"
            => when "motion.planner" ["marlin-jerk", "reprap"];
    }
}

impl MotionLimits {
    /// X, Y, Z and E.
    pub(crate) fn axes(&self) -> [&AxisLimits; 4] {
        [&self.x, &self.y, &self.z, &self.e]
    }
}
