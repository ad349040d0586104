//! The printer's keys: its bed, firmware, limits and retraction.

use super::carrier::Carrier;
use super::config::number;
use crate::geometry::{Bounds, Point, signed_area};
use crate::message::{Result, fail};
use crate::settings::{Resolve, Settings};
use serde_json::{Value, json};

/// A bed that starts within so many mm of the origin is taken to start at it.
const MARGIN: f64 = 10.0;

pub fn carry(carrier: &mut Carrier) -> Result<()> {
    if carrier.word("printer_technology").is_some_and(|technology| technology == "sla") {
        fail!(UnknownFormat, "The profile is for a resin printer. Only those of filament printers can be imported.");
    }
    carrier.copy(&[("nozzle_diameter", "printer.nozzle"), ("max_print_height", "printer.height")]);
    if carrier.entry("nozzle_diameter").is_some_and(|nozzles| nozzles.items().count() > 1)
        && carrier.value("printer.nozzle").is_some()
    {
        carrier.warn("The profile has several extruders. The first one's values were taken.".to_owned());
    }
    bed(carrier);
    firmware(carrier);
    known_machine(carrier);
    thumbnails(carrier);
    retraction(carrier);
    for key in ["machine_max_feedrate_z", "travel_speed_z"] {
        let fastest = carrier.value("printer.zSpeed").and_then(Value::as_f64).unwrap_or(300.0);
        let speed = carrier.unless_zero(key, None);
        carrier.set("printer.zSpeed", key, speed.map(|speed| speed.min(fastest)));
    }
    if carrier.unless_zero("z_offset", None).is_some() {
        carrier.refuse("z_offset", "Beadwork has no Z offset. Set it on the printer before you print.");
    }
    if carrier.flag("use_volumetric_e") == Some(true) {
        carrier.refuse("use_volumetric_e", "Beadwork gives E in mm of filament. Turn volumetric E off with M200 D0.");
    }
    if carrier.entry("bed_exclude_area").is_some_and(|area| area.items().count() > 2) {
        carrier.refuse("bed_exclude_area", "Keep the print and the priming line out of this area yourself.");
    }
    Ok(())
}

fn bed(carrier: &mut Carrier) {
    const KEY: &str = "bed_shape";
    if carrier.word(KEY).is_none() {
        return;
    }
    let corners = carrier.config().bed().unwrap_or_default();
    let bounds = Bounds::of(corners.iter().copied());
    let (size, centre) = (bounds.size(), bounds.min.midpoint(bounds.max));
    let radius = corners.iter().map(|corner| corner.distance(centre)).fold(0.0, f64::max);
    let is_round = corners.len() >= 8 && corners.iter().all(|corner| corner.distance(centre) > 0.98 * radius);
    // Clipped or rounded corners are let pass.
    let is_rectangle = corners.len() >= 4 && signed_area(&corners).abs() > 0.97 * size.x * size.y;
    let is_centred = centre.length() < 1.0;
    if !is_round && !is_rectangle {
        return carrier.refuse(KEY, "It is neither a rectangle nor a circle. Enter the bed's size yourself.");
    }
    let is_at_corner = bounds.min.max_element() <= MARGIN && bounds.min.min_element() >= -0.1 * size.min_element();
    if !is_centred && !(is_at_corner && (is_rectangle || bounds.min.length() < 1.0)) {
        return carrier
            .refuse(KEY, "Its origin is neither at a corner nor at the centre. Enter the bed's size yourself.");
    }
    let size = if is_centred { 2.0 * bounds.max.min(-bounds.min) } else { bounds.max };
    let size = if is_rectangle { size } else { Point::splat((size.min_element() * 10.0).round() / 10.0) };
    carrier.set("printer.shape", KEY, Some(if is_rectangle { "rectangle" } else { "round" }));
    carrier.set("printer.origin", KEY, Some(if is_centred { "centre" } else { "corner" }));
    carrier.set("printer.width", KEY, Some(size.x));
    carrier.set("printer.depth", KEY, Some(size.y));
    if !is_centred && bounds.min.abs().max_element() > 0.5 {
        let Point { x, y } = bounds.min;
        carrier.leave(KEY, format!("The bed starts at X{x} Y{y}, and Beadwork's at X0 Y0. Its far edges were kept."));
    }
}

fn firmware(carrier: &mut Carrier) {
    const KEY: &str = "gcode_flavor";
    let is_prusa = carrier.entry("printer_notes").is_some_and(|notes| notes.value.contains("PRINTER_VENDOR_PRUSA3D"));
    let flavour = match carrier.word(KEY).as_deref() {
        None => None,
        Some("marlin" | "marlin2") if is_prusa => Some("prusa"),
        // PrusaSlicer's "reprap" is Sprinter, from which Marlin comes.
        Some("marlin" | "marlin2" | "reprap") => Some("marlin"),
        Some("klipper") => Some("klipper"),
        Some("reprapfirmware") => Some("reprap"),
        Some(_) => return carrier.refuse(KEY, "Beadwork does not write for this firmware. Check gcode.flavour."),
    };
    carrier.set("gcode.flavour", KEY, flavour);
    carrier.copy_flag("remaining_times", "gcode.progress");
    let no_progress = carrier.flag("disable_m73");
    carrier.set("gcode.progress", "disable_m73", no_progress.map(|off| !off));
    carrier.word("use_relative_e_distances");
}

/// Starts from the same printer in our database, which then supplies what the profile lacks or cannot give.
fn known_machine(carrier: &mut Carrier) {
    let stated = ["printer_model", "printer_settings_id"].into_iter().filter_map(|key| carrier.entry(key));
    let names: Vec<&str> =
        stated.map(|entry| entry.value.as_str()).chain(carrier.printer_names().iter().map(String::as_str)).collect();
    if names.is_empty() && carrier.entry("bed_shape").is_none() {
        return;
    }
    let schema = Settings::schema();
    let [ids, labels] =
        ["enum", "labels"].map(|key| schema["properties"]["machine"][key].as_array().into_iter().flatten());
    let machines: Vec<(&str, &str)> =
        ids.zip(labels).filter_map(|(id, label)| id.as_str().zip(label.as_str())).collect();
    let is_called = |&&(id, label): &&(&str, &str), name: &str| {
        [id, label].iter().any(|ours| model_of(ours) == model_of(name))
            || id.strip_prefix("prusa-").is_some_and(|model| is_prusas(model, name))
    };
    let found = names.iter().find_map(|name| machines.iter().find(|machine| is_called(machine, name)));
    // The start code of a printer's stock firmware is of no use once it has been given another.
    let family = |flavour: &Value| if flavour == "prusa" { json!("marlin") } else { flavour.clone() };
    let suits = |id: &&str| {
        let stock = Settings::resolve(&json!({ "machine": id })).map(|stock| json!(stock)).unwrap_or_default();
        let flavour = carrier.value("gcode.flavour");
        stock["printer"]["process"] == "filament"
            && flavour.is_none_or(|flavour| family(flavour) == family(&stock["gcode"]["flavour"]))
    };
    let machine = found.map(|&(id, _)| id).filter(suits).unwrap_or("generic");
    let nozzle = names.iter().find_map(|name| nozzle_in(name)).filter(|_| carrier.entry("nozzle_diameter").is_none());
    carrier.set("printer.nozzle", "nozzle_diameter", nozzle);
    carrier.set("machine", "printer_model", Some(machine));
    if machine.starts_with("prusa-") && carrier.value("gcode.flavour").is_some() {
        carrier.set("gcode.flavour", "gcode_flavor", Some("prusa"));
    }
}

/// Prusa's names end in "IS" for input shaping, and in "S" for a later revision.
fn is_prusas(model: &str, name: &str) -> bool {
    let name = model_of(name);
    name.trim_start_matches("prusa").strip_prefix(model).is_some_and(|rest| ["", "is", "s"].contains(&rest))
}

fn words(name: &str) -> Vec<String> {
    let parts = name.split(|c: char| !c.is_alphanumeric() && c != '.');
    parts.filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
}

/// The diameter in a name such as "Sovol SV06 0.6 nozzle".
fn nozzle_in(name: &str) -> Option<f64> {
    let words = words(name);
    let before = words[..words.iter().position(|word| word == "nozzle")?].iter().rfind(|word| *word != "mm")?;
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

fn thumbnails(carrier: &mut Carrier) {
    const KEY: &str = "thumbnails";
    let usual = carrier.word("thumbnails_format").unwrap_or_else(|| "png".to_owned());
    let Some(entry) = carrier.config().get(KEY) else { return };
    let picture = |item: &str| {
        let item = item.to_lowercase();
        let (size, format) = item.split_once('/').unwrap_or((&item, &usual));
        let (width, height) = size.split_once('x')?;
        let (width, height) = (number(width)?, number(height)?);
        ["png", "qoi"]
            .contains(&format)
            .then(|| json!({ "width": width as u32, "height": height as u32, "format": format }))
    };
    let pictures: Vec<Option<Value>> = entry.items().filter(|item| !item.is_empty()).map(picture).collect();
    carrier.word(KEY);
    if pictures.contains(&None) {
        carrier.leave(KEY, "Only PNG and QOI thumbnails are written.");
    }
    carrier.set("gcode.thumbnails", KEY, Some(pictures.into_iter().flatten().collect::<Vec<_>>()));
}

fn retraction(carrier: &mut Carrier) {
    // A filament's own value goes over the printer's.
    carrier.copy(&[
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
    carrier.covered_by("retraction.speed", &["deretract_speed", "filament_deretract_speed"]);
    let (printers, filaments) = (carrier.flag("wipe"), carrier.flag("filament_wipe"));
    match filaments.or(printers) {
        Some(false) => carrier.set("travel.wipe", "wipe", Some(0)),
        Some(true) if carrier.value("travel.wipe").is_none() => {
            carrier.set("travel.wipe", "wipe", Some(Settings::default().travel.wipe));
        }
        _ => {}
    }
    if carrier.flag("use_firmware_retraction") == Some(true) {
        carrier.refuse("use_firmware_retraction", "Beadwork retracts by itself. Check retraction.length.");
    }
}
