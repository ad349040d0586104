//! A profile's `machine_max_*` keys, which become the limits of the time estimate.
//!
//! The firmware's flavour picks the planner. A key's first value counts, which is that of the
//! printer's normal mode.

use super::importer::Importer;
use serde_json::Value;

/// Each key with its setting, for the limits that every firmware has.
const Z_AND_EXTRUDER: [(&str, &str); 4] = [
    ("machine_max_feedrate_z", "motion.z.speed"),
    ("machine_max_acceleration_z", "motion.z.acceleration"),
    ("machine_max_feedrate_e", "motion.e.speed"),
    ("machine_max_acceleration_e", "motion.e.acceleration"),
];
/// Those of all but Klipper. A Klipper profile's acceleration may be far above the owner's
/// `max_accel`, so it is not taken for that.
const NOT_KLIPPER: [(&str, &str); 6] = [
    ("machine_max_feedrate_x", "motion.x.speed"),
    ("machine_max_feedrate_y", "motion.y.speed"),
    ("machine_max_acceleration_x", "motion.x.acceleration"),
    ("machine_max_acceleration_y", "motion.y.acceleration"),
    ("machine_max_acceleration_extruding", "motion.acceleration"),
    ("machine_max_acceleration_retracting", "motion.retractAcceleration"),
];
const JERKS: [(&str, &str); 4] = [
    ("machine_max_jerk_x", "motion.x.jerk"),
    ("machine_max_jerk_y", "motion.y.jerk"),
    ("machine_max_jerk_z", "motion.z.jerk"),
    ("machine_max_jerk_e", "motion.e.jerk"),
];
/// A profile that has none of these has not stated its printer's limits.
const TELLING_KEYS: [&str; 3] =
    ["machine_max_feedrate_x", "machine_max_acceleration_x", "machine_max_jerk_x"];
const DEVIATION: &str = "machine_max_junction_deviation";
const USAGE: &str = "machine_limits_usage";

/// The flavour must have been imported.
pub fn import(importer: &mut Importer) {
    let usage = importer.word(USAGE);
    let Some(key) = TELLING_KEYS.into_iter().find(|key| importer.entry(key).is_some()) else {
        return;
    };
    if usage.as_deref() == Some("ignore") {
        return;
    }
    copy_limits(importer, &Z_AND_EXTRUDER);
    let planner = match importer.value("gcode.flavour").and_then(Value::as_str) {
        Some("klipper") => {
            klipper(importer);
            return importer.set("motion.planner", key, Some("klipper"));
        }
        Some("reprap") => "reprap",
        _ => match importer.unless_zero(DEVIATION, None) {
            Some(deviation) => {
                importer.set("motion.junctionDeviation", DEVIATION, Some(deviation));
                "marlin"
            }
            None => "marlin-jerk",
        },
    };
    importer.set("motion.planner", key, Some(planner));
    copy_limits(importer, &NOT_KLIPPER);
    importer.copy(&JERKS);

    // Orca sends them unless it is told not to, and PrusaSlicer only if it is told to.
    let orca_sends =
        importer.flag("emit_machine_limits_to_gcode").unwrap_or(importer.is_from_orca());
    let sends = usage.map_or(orca_sends, |usage| usage == "emit_to_gcode");
    // To other firmware, such as Repetier, these commands mean something else.
    let is_known = importer.entry("gcode_flavor").is_none() || importer.is_carried("gcode_flavor");
    importer.set("motion.send", USAGE, Some(sends && is_known));
}

/// Klipper has one top speed for X and Y, and profiles give its corner speed as their jerk.
fn klipper(importer: &mut Importer) {
    if let Some((key, speed)) =
        importer.least_of(["machine_max_feedrate_x", "machine_max_feedrate_y"])
    {
        importer.set("motion.speed", key, Some(speed));
    }
    if let Some((key, speed)) = importer.least_of(["machine_max_jerk_x", "machine_max_jerk_y"]) {
        importer.set("motion.cornerSpeed", key, Some(speed));
    }
}

/// A limit of 0 is one that is not set.
fn copy_limits(importer: &mut Importer, pairs: &[(&'static str, &'static str)]) {
    for &(key, path) in pairs {
        let limit = importer.unless_zero(key, None);
        importer.set(path, key, limit);
    }
}
