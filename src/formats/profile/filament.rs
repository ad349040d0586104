//! The filament's keys: its material, flow, temperatures and cooling. The material also chooses our
//! own preset for it, which fills in what the profile lacks.

use super::importer::Importer;
use super::{messages, plates};

/// Each of our materials, with their types that it stands for.
const MATERIALS: &[(&str, &[&str])] = &[
    ("PLA", &["pla"]),
    ("PETG", &["petg", "pet"]),
    ("ABS", &["abs", "asa"]),
    ("TPU", &["tpu", "flex"]),
];

pub fn import(importer: &mut Importer) {
    importer.choose("filament_type", "material", MATERIALS);
    importer.copy(&[("filament_diameter", "filament.diameter")]);
    let density = importer.unless_zero("filament_density", None);
    importer.set("filament.density", "filament_density", density);
    let flow = importer.number_or_percent("extrusion_multiplier", Some(1.0));
    importer.set("filament.flow", "extrusion_multiplier", flow.map(|ratio| 100.0 * ratio));
    // The filament and the print each have a limit, and the lower holds.
    let limits = ["filament_max_volumetric_speed", "max_volumetric_speed"];
    if let Some((key, limit)) = importer.least_of(limits) {
        importer.set("filament.maxFlow", key, Some(limit));
    }
    temperatures(importer);
    cooling(importer);
}

fn temperatures(importer: &mut Importer) {
    let plate = plates::with_temperatures(importer);
    importer.copy(&[
        ("temperature", "temperature.nozzle"),
        ("first_layer_temperature", "temperature.firstLayerNozzle"),
        (plate.usual, "temperature.bed"),
        (plate.first_layer, "temperature.firstLayerBed"),
        ("chamber_temperature", "temperature.chamber"),
    ]);
    // A zero beside other plates' temperatures means that the filament does not stick to this one.
    let is_heated = |other: &plates::Plate| {
        importer.entry(other.usual).is_some_and(|entry| entry.first() != "0")
    };
    if importer.number_at("temperature.bed") == Some(0.0) && plates::ALL.iter().any(is_heated) {
        importer.warn(messages::plate_unsuited(plate.name));
    }
    // One temperature of a pair must not be joined by another material's default.
    for (key, [usual, first]) in [
        ("temperature", ["temperature.nozzle", "temperature.firstLayerNozzle"]),
        (plate.usual, ["temperature.bed", "temperature.firstLayerBed"]),
    ] {
        match (importer.value(usual).cloned(), importer.value(first).cloned()) {
            (given @ Some(_), None) => importer.set(first, key, given),
            (None, given @ Some(_)) => importer.set(usual, key, given),
            _ => {}
        }
    }
    for other in plates::ALL {
        if other.name != plate.name {
            importer.covered_by("temperature.bed", &[other.usual]);
            importer.covered_by("temperature.firstLayerBed", &[other.first_layer]);
        }
    }
}

fn cooling(importer: &mut Importer) {
    importer.copy(&[
        // The least speed is the one for all but the quickest layers, so it goes over the greatest.
        ("max_fan_speed", "cooling.fan"),
        ("min_fan_speed", "cooling.fan"),
        ("disable_fan_first_layers", "cooling.offLayers"),
        ("bridge_fan_speed", "bridges.fan"),
        ("slowdown_below_layer_time", "cooling.minLayerTime"),
        ("min_print_speed", "cooling.minSpeed"),
    ]);
    let is_automatic = importer.flag("cooling");
    let is_always_on = importer.flag("fan_always_on");
    if is_automatic == Some(false) || importer.flag("slow_down_for_layer_cooling") == Some(false) {
        importer.set("cooling.minLayerTime", "cooling", Some(0));
    }
    if is_automatic == Some(false) && is_always_on == Some(false) {
        importer.set("cooling.fan", "fan_always_on", Some(0));
    }
    importer.covered_by("cooling.fan", &["max_fan_speed"]);
}
