//! The filament's keys: its flow, temperatures and pressure advance, and through `material` and
//! `cooling` its type and its fans.

use super::importer::Importer;
use super::{cooling, material, plates};

pub fn import(importer: &mut Importer) {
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
    material::import(importer);
    cooling::import(importer);
    pressure_advance(importer);
    // Without its printer, nothing says which extruder a filament's retraction is for.
    if importer.entry("retract_length").is_none() {
        let length = importer.take("retraction.length");
        importer.set("filament.retraction", "filament_retract_length", length);
    }
}

/// Only Orca has keys for it. PrusaSlicer's profiles set it in the filament's code.
fn pressure_advance(importer: &mut Importer) {
    // A value that is switched off is not lost: its slicer does not write it either.
    let advance = importer.number("pressure_advance");
    if importer.flag("enable_pressure_advance") == Some(true) {
        importer.set("filament.pressureAdvance", "pressure_advance", advance);
    }
    if importer.is_made_by("bambu") {
        importer.set("gcode.advanceCommand", "printer_model", Some("bambu"));
    }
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
    plates::import_temperatures(importer, plate);
}
