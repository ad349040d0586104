//! Stores the profile's values that its code reads, as lines of `name = value`.
//!
//! Those that stand for a setting of ours are left out: the code gets the setting. The rest are
//! sorted into the printer's and the filament's, so that each goes when another is chosen.

use super::config::{Config, Entry, number};
use super::importer::{Importer, is_secret};
use super::orca_keys::prusa_name;
use super::plates;
use crate::io::limits::CODE_BYTES;
use crate::io::template::Value;
use crate::settings::Settings;
use std::collections::BTreeSet;

/// A printer's keys that are kept even if its code does not read them. The writer does, or a
/// variable that is derived from them, or the code of a filament that is imported later.
const PRINTER_KEYS: &str = "\
    printer_model printer_notes printer_settings_id print_settings_id nozzle_high_flow \
    use_relative_e_distances autoemit_temperature_commands \
    support_air_filtration support_chamber_temp_control \
    bed_mesh_min bed_mesh_max bed_mesh_probe_distance adaptive_bed_mesh_margin \
    long_retractions_when_cut retraction_distances_when_cut head_wrap_detect_zone \
    physical_extruder_map";

/// The keys from which `curr_y_acceleration_limit` is worked out.
const BED_INERTIA_KEYS: [&str; 3] =
    ["machine_max_force_Y", "machine_bed_mass_Y", "machine_max_acceleration_y"];

/// The same for a filament, whose keys the code of a printer that is imported apart may read.
const FILAMENT_KEYS: &str = "\
    filament_settings_id filament_notes filament_abrasive filament_cost \
    filament_flush_temp filament_flush_volumetric_speed idle_temperature \
    nozzle_temperature_range_high temperature_vitrification \
    chamber_minimal_temperature activate_chamber_temp_control \
    pressure_advance activate_air_filtration \
    activate_air_filtration_during_print activate_air_filtration_on_completion \
    during_print_exhaust_fan_speed complete_print_exhaust_fan_speed \
    first_x_layer_fan_speed \
    long_retractions_when_ec retraction_distances_when_ec";

// A profile does not say of what type a key is, so its name must.
const STARTS_OF_SWITCHES: &[&str] =
    &["enable_", "activate_", "support_air", "support_chamber", "use_", "long_"];
const PARTS_OF_WHOLE_NUMBERS: &[&str] = &["temp", "_fan_speed", "layers", "_type", "loops", "_map"];
/// The keys whose percentages are of nothing else, so that code reads them as plain numbers.
const PARTS_OF_PLAIN_PERCENTAGES: &[&str] = &["density", "wipe", "overlap", "flow", "shrink"];

/// `names` are those that the code reads. Without printer code, all belong to the filament.
pub fn import(importer: &mut Importer, mut names: BTreeSet<String>, has_printer_code: bool) {
    // `temperature_0` is the first item of `temperature`.
    let list_of = |name: &String| {
        Some(name.rsplit_once('_').filter(|(_, end)| number(end).is_some())?.0.to_owned())
    };
    names.extend(names.iter().filter_map(list_of).collect::<Vec<_>>());
    if names.contains("curr_y_acceleration_limit") {
        names.extend(BED_INERTIA_KEYS.map(str::to_owned));
    }
    for name in &names {
        if stated_value(name, importer.config()).is_some() {
            importer.keep_for_code(prusa_name(name));
        }
    }
    let printer_keys = PRINTER_KEYS.split(' ').filter(|_| has_printer_code);
    let kept =
        FILAMENT_KEYS.split(' ').chain(printer_keys).filter(|key| importer.entry(key).is_some());
    names.extend(kept.map(str::to_owned));
    for (name, _) in Settings::default().variables() {
        names.remove(name);
    }

    let mut printer = Vec::new();
    let mut filament = Vec::new();
    for name in names.iter().filter(|name| *name != "filament_type") {
        let Some(value) = stated_value(name, importer.config()) else { continue };
        let is_filaments =
            name.starts_with("filament_") || FILAMENT_KEYS.split(' ').any(|key| key == name);
        let lines = if is_filaments || !has_printer_code { &mut filament } else { &mut printer };
        lines.push(line(name, &value));
    }
    if !filament.is_empty() {
        importer.set("gcode.filamentVariables", "filament_type", Some(filament.join("\n")));
    }
    if has_printer_code {
        let extruders =
            importer.entry("nozzle_diameter").map_or(1, |nozzles| nozzles.items().count());
        printer.push(line("num_extruders", &Value::Whole(extruders as i64)));
        if importer.is_from_orca() {
            plates::import_choice(importer);
        }
        importer.set("gcode.variables", "start_gcode", Some(printer.join("\n")));
    }
}

fn line(name: &str, value: &Value) -> String {
    format!("{name} = {}", value.literal())
}

/// `None` if the profile does not give it, or it is a secret, or it may be misread.
fn stated_value(name: &str, config: &Config) -> Option<Value> {
    let entry = config.get(prusa_name(&name.to_lowercase()))?;
    if is_secret(name) || name.contains("host") || entry.value.len() > CODE_BYTES / 16 {
        return None;
    }
    if ["notes", "settings_id", "gcode", "printer_model"].iter().any(|end| name.ends_with(end)) {
        return Some(Value::text(&entry.value));
    }
    if name.starts_with("bed_") && name != "bed_type" || name == "head_wrap_detect_zone" {
        return coordinates(entry).filter(|_| !entry.is_blank());
    }
    if config.has_doubtful_comma(entry) {
        return None;
    }
    Some(Value::List(entry.items().map(|item| typed(name, item)).collect::<Option<_>>()?))
}

/// A point or a polygon, such as `0x0,18x0,18x28`, as the X and Y of each corner in turn.
fn coordinates(entry: &Entry) -> Option<Value> {
    let numbers = entry.items().flat_map(|corner| corner.split(['x', 'X'])).map(plain_number);
    Some(Value::decimals(&numbers.collect::<Option<Vec<f64>>>()?))
}

/// A number that is not too large for the template language.
fn plain_number(text: &str) -> Option<f64> {
    number(text).filter(|number| number.abs() < 1e12)
}

fn typed(name: &str, item: &str) -> Option<Value> {
    let has_any = |parts: &[&str]| parts.iter().any(|part| name.contains(part));
    if let Some(percent) = item.strip_suffix('%').and_then(plain_number) {
        return has_any(PARTS_OF_PLAIN_PERCENTAGES).then_some(Value::Decimal(percent));
    }
    let is_switch = STARTS_OF_SWITCHES.iter().any(|start| name.starts_with(start));
    let is_whole = has_any(PARTS_OF_WHOLE_NUMBERS) || name.ends_with("_layer");
    Some(match (item, plain_number(item)) {
        ("nil", _) => Value::Nil,
        ("true" | "false", _) => Value::Bool(item == "true"),
        ("0" | "1", _) if is_switch => Value::Bool(item == "1"),
        (_, Some(number)) if is_whole && number.fract() == 0.0 => Value::Whole(number as i64),
        (_, Some(number)) => Value::Decimal(number),
        (_, None) => Value::text(item),
    })
}
