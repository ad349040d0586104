//! The printer's keys: its firmware, limits and retraction. A printer that Beadwork knows by
//! name is also chosen as the `machine`, so that it fills in what the profile lacks.

use super::bed;
use super::config::number;
use super::importer::Importer;
use super::messages;
use crate::message::Result;
use crate::settings::{Machine, Resolve, Settings};
use serde_json::{Value, json};

/// Fails only for a resin printer.
pub fn import(importer: &mut Importer) -> Result<()> {
    if importer.word("printer_technology").is_some_and(|technology| technology == "sla") {
        return Err(messages::resin_printer());
    }
    importer.copy(&[("nozzle_diameter", "printer.nozzle"), ("max_print_height", "printer.height")]);
    if importer.entry("nozzle_diameter").is_some_and(|nozzles| nozzles.items().count() > 1)
        && importer.value("printer.nozzle").is_some()
    {
        importer.warn(messages::several_extruders());
    }
    bed::import(importer);
    firmware(importer);
    known_machine(importer);
    retraction(importer);
    // Z moves at the slower of the two.
    for key in ["machine_max_feedrate_z", "travel_speed_z"] {
        let fastest = importer.number_at("printer.zSpeed").unwrap_or(300.0);
        let speed = importer.unless_zero(key, None);
        importer.set("printer.zSpeed", key, speed.map(|speed| speed.min(fastest)));
    }
    if importer.unless_zero("z_offset", None).is_some() {
        importer.reject("z_offset", messages::no_z_offset());
    }
    if importer.flag("use_volumetric_e") == Some(true) {
        importer.reject("use_volumetric_e", messages::no_volumetric_e());
    }
    Ok(())
}

/// The flavour of G-code, and whether it reports progress.
fn firmware(importer: &mut Importer) {
    const KEY: &str = "gcode_flavor";
    let is_prusa = importer
        .entry("printer_notes")
        .is_some_and(|notes| notes.value.contains("PRINTER_VENDOR_PRUSA3D"))
        || importer.is_from_orca() && importer.is_made_by("prusa ");
    let flavour = match importer.word(KEY).as_deref() {
        None => None,
        Some("marlin" | "marlin2") if is_prusa => Some("prusa"),
        // PrusaSlicer's "reprap" is Sprinter, from which Marlin comes.
        Some("marlin" | "marlin2" | "reprap") => Some("marlin"),
        Some("klipper") => Some("klipper"),
        Some("reprapfirmware") => Some("reprap"),
        Some(_) => return importer.reject(KEY, messages::unknown_firmware()),
    };
    importer.set("gcode.flavour", KEY, flavour);
    importer.copy_flag("remaining_times", "gcode.progress");
    let no_progress = importer.flag("disable_m73");
    importer.set("gcode.progress", "disable_m73", no_progress.map(|off| !off));
    // This counts as carried over: the profile's code is run in that mode.
    importer.word("use_relative_e_distances");
}

/// Starts from the same printer in our database, which then supplies what the profile lacks or
/// cannot give.
fn known_machine(importer: &mut Importer) {
    let stated =
        ["printer_model", "printer_settings_id"].into_iter().filter_map(|key| importer.entry(key));
    let names: Vec<&str> = stated
        .map(|entry| entry.value.as_str())
        .chain(importer.printer_names().iter().map(String::as_str))
        .collect();
    if names.is_empty() && importer.entry("bed_shape").is_none() {
        return;
    }
    let found = names.iter().find_map(|name| Machine::called(&model_of(name)));
    let model = importer.entry("printer_model").map_or("", |entry| entry.value.as_str());
    // The start code of a printer's stock firmware is of no use once it has been given another.
    let family =
        |flavour: &Value| if flavour == "prusa" { json!("marlin") } else { flavour.clone() };
    let suits = |machine: &Machine| {
        let stock = Settings::resolve(&json!({ "machine": machine }))
            .map(|stock| json!(stock))
            .unwrap_or_default();
        let flavour = importer.value("gcode.flavour");
        stock["printer"]["process"] == "filament"
            && flavour.is_none_or(|flavour| family(flavour) == family(&stock["gcode"]["flavour"]))
            && machine.takes_code_of(model)
    };
    let machine = json!(found.filter(suits).unwrap_or(Machine::Generic));
    let is_prusa = machine.as_str().is_some_and(|machine| machine.starts_with("prusa-"));
    // A preset without its parents may still have the nozzle in its name.
    let nozzle = names
        .iter()
        .find_map(|name| nozzle_in(name))
        .filter(|_| importer.entry("nozzle_diameter").is_none());
    importer.set("printer.nozzle", "nozzle_diameter", nozzle);
    importer.set("machine", "printer_model", Some(machine));
    if is_prusa && importer.value("gcode.flavour").is_some() {
        importer.set("gcode.flavour", "gcode_flavor", Some("prusa"));
    }
}

/// A name's words in lower case. A number keeps its decimal point.
fn words(name: &str) -> Vec<String> {
    let parts = name.split(|c: char| !c.is_alphanumeric() && c != '.');
    parts.filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
}

/// The diameter in a name such as "Sovol SV06 0.6 nozzle".
fn nozzle_in(name: &str) -> Option<f64> {
    let words = words(name);
    let before = words[..words.iter().position(|word| word == "nozzle")?]
        .iter()
        .rfind(|word| *word != "mm")?;
    number(before.trim_end_matches("mm"))
}

/// The letters and digits of a printer's name, without its nozzle.
fn model_of(name: &str) -> String {
    let mut words = words(name);
    words.retain(|word| !["original", "nozzle", "mm"].contains(&word.as_str()));
    if nozzle_in(name).is_some() {
        words.pop();
    }
    words.concat()
}

fn retraction(importer: &mut Importer) {
    // A filament's own value goes over the printer's.
    importer.copy(&[
        ("retract_length", "retraction.length"),
        ("filament_retract_length", "retraction.length"),
        ("retract_speed", "retraction.speed"),
        ("filament_retract_speed", "retraction.speed"),
        ("retract_before_travel", "retraction.minTravel"),
        ("filament_retract_before_travel", "retraction.minTravel"),
        ("retract_lift", "retraction.zHop"),
        ("filament_retract_lift", "retraction.zHop"),
        ("wipe_distance", "travel.wipe"),
        ("filament_wipe_distance", "travel.wipe"),
    ]);
    importer.covered_by("retraction.speed", &["deretract_speed", "filament_deretract_speed"]);
    let printer_wipes = importer.flag("wipe");
    let filament_wipes = importer.flag("filament_wipe");
    match filament_wipes.or(printer_wipes) {
        Some(false) => importer.set("travel.wipe", "wipe", Some(0)),
        Some(true) if importer.value("travel.wipe").is_none() => {
            importer.set("travel.wipe", "wipe", Some(Settings::default().travel.wipe));
        }
        _ => {}
    }
    if importer.flag("use_firmware_retraction") == Some(true) {
        importer.reject("use_firmware_retraction", messages::no_firmware_retraction());
    }
}
