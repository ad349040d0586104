//! Which option of a Klipper config becomes which setting. An option that is left out has the
//! default that Klipper's `Config_Reference` gives it.

use super::config::Config;
use super::messages;
use crate::formats::profile::report::{Import, NotCarried};
use crate::io::text;
use crate::message::Result;
use crate::settings::{MotionLimits, merge};
use serde_json::{Value, json};
use std::f64::consts::FRAC_PI_4;

/// The ends of the ranges of `printer.acceleration` and `printer.zSpeed`. A printer may allow more.
const HIGHEST_ACCELERATION: f64 = 50_000.0;
const HIGHEST_Z_SPEED: f64 = 300.0;
/// An axis that goes below zero by this share of what it goes above has its origin in the middle.
/// Less is room for purging or for a probe.
const CENTRED_SHARE: f64 = 0.8;
/// In mm. An axis that stops short of zero by more cannot reach the priming line.
const REACH_MARGIN: f64 = 2.0;
/// The names that people give the macro that starts a print.
const START_MACROS: [&str; 2] = ["PRINT_START", "START_PRINT"];

/// Lays the config's settings over those of `import`, and adds to its report.
pub fn import(config: &Config, import: &mut Import) -> Result<()> {
    let motion = motion(config)?;
    merge(&mut import.settings, &json!({ "gcode": { "flavour": "klipper" } }));
    if !config.missing_files.is_empty() {
        import.messages.push(messages::includes_not_followed(config.missing_files.clone()));
    }
    bed(config, import)?;
    extruder(config, import)?;
    heaters(config, &mut import.settings)?;
    speeds(&motion, &mut import.settings);
    // Nothing is left of a profile's limits.
    import.settings["motion"] = motion;

    let start_code = import.settings["gcode"]["start"].as_str().unwrap_or("").to_uppercase();
    let is_defined =
        |name: &&str| config.has_section(&format!("gcode_macro {}", name.to_lowercase()));
    if let Some(name) = START_MACROS.into_iter().find(is_defined)
        && !START_MACROS.iter().any(|name| start_code.contains(name))
    {
        import.messages.push(messages::macro_not_called(name));
    }
    let reason = messages::left_to_klipper().to_string();
    for section in config.unread_sections() {
        let key = format!("[{}]", text::excerpt(section.as_bytes()));
        import.not_carried.push(NotCarried { key, value: String::new(), reason: reason.clone() });
    }
    Ok(())
}

/// The group `motion`. It states every limit that Klipper reads, so none survives from elsewhere.
fn motion(config: &Config) -> Result<Value> {
    let printer = |option: &str| config.number("printer", option);
    let required = |option: &str| printer(option)?.ok_or_else(|| config.lacks("printer", option));
    let extruder = |option: &str| config.number("extruder", option);
    let retraction = |option: &str| config.number("firmware_retraction", option);
    let speed = required("max_velocity")?;
    let acceleration = required("max_accel")?;
    // Klipper turns the older option into the ratio that has replaced it.
    let implied_ratio =
        printer("max_accel_to_decel")?.map(|smooth| (1.0 - smooth / acceleration).max(0.0));
    let cruise_ratio = printer("minimum_cruise_ratio")?.or(implied_ratio);

    // By default the extruder alone may go as fast as it would for a bead of 4 × nozzle².
    let sizes = extruder("nozzle_diameter")?.zip(extruder("filament_diameter")?);
    let filament_per_mm =
        sizes.map(|(nozzle, filament)| 4.0 * nozzle.powi(2) / (FRAC_PI_4 * filament.powi(2)));
    let as_for_bead = |limit: f64| filament_per_mm.map(|share| rounded(limit * share));
    let extruder_corner_speed = extruder("instantaneous_corner_velocity")?;
    let usual = MotionLimits::default();
    Ok(json!({
        "planner": "klipper",
        "acceleration": acceleration,
        "speed": speed,
        "cornerSpeed": printer("square_corner_velocity")?.unwrap_or(usual.corner_speed),
        "cruiseRatio": cruise_ratio.map_or(usual.cruise_ratio, |ratio| rounded(100.0 * ratio)),
        "extruderCornerSpeed": extruder_corner_speed.unwrap_or(usual.extruder_corner_speed),
        "arcSegment": config.number("gcode_arcs", "resolution")?.unwrap_or(usual.arc_segment),
        "retractLength": retraction("retract_length")?.unwrap_or(usual.retract_length),
        "retractSpeed": retraction("retract_speed")?.unwrap_or(usual.retract_speed),
        "z": {
            "speed": printer("max_z_velocity")?.unwrap_or(speed),
            "acceleration": printer("max_z_accel")?.unwrap_or(acceleration),
        },
        "e": {
            "speed": extruder("max_extrude_only_velocity")?.or(as_for_bead(speed)),
            "acceleration": extruder("max_extrude_only_accel")?.or(as_for_bead(acceleration)),
        },
    }))
}

/// What slicing asks for: the printer's own limits, unless a profile asks for less.
fn speeds(motion: &Value, settings: &mut Value) {
    let acceleration =
        motion["acceleration"].as_f64().map(|limit| limit.floor().min(HIGHEST_ACCELERATION));
    let z_speed = motion["z"]["speed"].as_f64().map(|limit| limit.min(HIGHEST_Z_SPEED));
    for (key, limit) in [("acceleration", acceleration), ("zSpeed", z_speed)] {
        let setting = &mut settings["printer"][key];
        if setting.as_f64().is_none_or(|asked| Some(asked) > limit) {
            *setting = json!(limit);
        }
    }
}

/// The bed is as far as the axes go. A profile's bed stays, since axes often go beyond the bed.
fn bed(config: &Config, import: &mut Import) -> Result<()> {
    if import.settings["printer"]["width"].is_number() {
        return Ok(());
    }
    let kinematics = config
        .word("printer", "kinematics")
        .ok_or_else(|| config.lacks("printer", "kinematics"))?;
    let size = match kinematics.as_str() {
        "delta" => delta_bed(config)?,
        "polar" => {
            let radius = config.number("stepper_arm", "position_max")?;
            round_bed(radius, config.number("stepper_z", "position_max")?)
        }
        _ => rectangular_bed(config, import)?,
    };
    match size {
        Some(size) => merge(&mut import.settings, &json!({ "printer": size })),
        None => import.messages.push(messages::unknown_bed(&text::excerpt(kinematics.as_bytes()))),
    }
    Ok(())
}

fn delta_bed(config: &Config) -> Result<Option<Value>> {
    let radius =
        config.number("printer", "print_radius")?.or(config.number("printer", "delta_radius")?);
    let mut endstops = Vec::new();
    for tower in ["stepper_a", "stepper_b", "stepper_c"] {
        endstops.extend(config.number(tower, "position_endstop")?);
    }
    Ok(round_bed(radius, endstops.into_iter().reduce(f64::min)))
}

fn round_bed(radius: Option<f64>, height: Option<f64>) -> Option<Value> {
    let diameter = 2.0 * radius?;
    Some(json!({
        "shape": "round",
        "origin": "centre",
        "width": diameter,
        "depth": diameter,
        "height": height?,
    }))
}

/// How far an axis goes.
struct Travel {
    least: f64,
    most: f64,
}

impl Travel {
    fn of(axis: &str, config: &Config) -> Result<Option<Self>> {
        let stepper = format!("stepper_{axis}");
        let section =
            if config.has_section(&stepper) { stepper } else { format!("carriage {axis}") };
        let least = config.number(&section, "position_min")?.unwrap_or(0.0);
        Ok(config.number(&section, "position_max")?.map(|most| Self { least, most }))
    }

    fn is_centred(&self) -> bool {
        -self.least >= CENTRED_SHARE * self.most
    }
}

fn rectangular_bed(config: &Config, import: &mut Import) -> Result<Option<Value>> {
    let axes = (Travel::of("x", config)?, Travel::of("y", config)?, Travel::of("z", config)?);
    let (Some(x), Some(y), Some(z)) = axes else { return Ok(None) };
    for (name, axis) in [("X", &x), ("Y", &y)] {
        if axis.least > REACH_MARGIN {
            import.messages.push(messages::bed_out_of_reach(name, axis.least));
        }
    }
    let is_centred = x.is_centred() && y.is_centred();
    let length =
        |axis: &Travel| if is_centred { 2.0 * axis.most.min(-axis.least) } else { axis.most };
    Ok(Some(json!({
        "shape": "rectangle",
        "origin": if is_centred { "centre" } else { "corner" },
        "width": length(&x),
        "depth": length(&y),
        "height": z.most,
    })))
}

fn extruder(config: &Config, import: &mut Import) -> Result<()> {
    let nozzle = config.number("extruder", "nozzle_diameter")?;
    let Some((nozzle, filament)) = nozzle.zip(config.number("extruder", "filament_diameter")?)
    else {
        import.messages.push(messages::unknown_extruder());
        return Ok(());
    };
    let settings = &mut import.settings;
    if let Some(profile) =
        settings["printer"]["nozzle"].as_f64().filter(|&profile| profile != nozzle)
    {
        import.messages.push(messages::other_nozzle(nozzle, profile));
    }
    merge(
        settings,
        &json!({ "printer": { "nozzle": nozzle }, "filament": { "diameter": filament } }),
    );
    Ok(())
}

/// Klipper refuses a target above a heater's `max_temp`.
fn heaters(config: &Config, settings: &mut Value) -> Result<()> {
    for (section, key, highest) in [
        ("extruder", "maxNozzleTemperature", 600.0),
        ("heater_bed", "maxBedTemperature", 300.0),
        ("heater_generic chamber", "maxChamberTemperature", 300.0),
    ] {
        // People give a heater without a sensor limits that mean nothing.
        let limit = config.number(section, "max_temp")?;
        if let Some(limit) = limit.filter(|limit| (0.0..=highest).contains(limit)) {
            settings["printer"][key] = json!(limit as u16);
        }
    }
    Ok(())
}

/// Without the digits that arithmetic leaves and nobody typed.
fn rounded(value: f64) -> f64 {
    (value * 1e3).round() / 1e3
}
