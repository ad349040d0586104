//! The filament's keys: temperatures, flow and cooling.

use super::carrier::Carrier;

const MATERIALS: &[(&str, &[&str])] =
    &[("PLA", &["pla"]), ("PETG", &["petg", "pet"]), ("ABS", &["abs", "asa"]), ("TPU", &["tpu", "flex"])];

/// Orca has a bed temperature for each kind of plate. Those of the hot plate go by PrusaSlicer's names.
const PLATES: &[(&str, [&str; 2])] = &[
    ("cool plate", ["cool_plate_temp", "cool_plate_temp_initial_layer"]),
    ("engineering plate", ["eng_plate_temp", "eng_plate_temp_initial_layer"]),
    ("textured pei plate", ["textured_plate_temp", "textured_plate_temp_initial_layer"]),
];

pub fn carry(carrier: &mut Carrier) {
    carrier.choose("filament_type", "material", MATERIALS);
    carrier.copy(&[("filament_diameter", "filament.diameter")]);
    let density = carrier.unless_zero("filament_density", None);
    carrier.set("filament.density", "filament_density", density);
    let flow = carrier.share("extrusion_multiplier", Some(1.0));
    carrier.set("filament.flow", "extrusion_multiplier", flow.map(|ratio| 100.0 * ratio));
    let limits = ["filament_max_volumetric_speed", "max_volumetric_speed"]
        .map(|key| carrier.unless_zero(key, None).map(|limit| (key, limit)));
    if let Some((key, limit)) = limits.into_iter().flatten().min_by(|a, b| a.1.total_cmp(&b.1)) {
        carrier.set("filament.maxFlow", key, Some(limit));
    }
    temperatures(carrier);
    cooling(carrier);
}

fn temperatures(carrier: &mut Carrier) {
    const HOT_PLATE: [&str; 2] = ["bed_temperature", "first_layer_bed_temperature"];
    let named = carrier.word("curr_bed_type").or_else(|| carrier.word("default_bed_type"));
    let is_given = |keys: &[&str; 2]| keys.iter().any(|key| carrier.entry(key).is_some());
    let in_use = PLATES.iter().filter(|(plate, _)| Some(*plate) == named.as_deref()).map(|&(_, keys)| keys);
    let others = PLATES.iter().rev().map(|&(_, keys)| keys);
    let plate = in_use.chain([HOT_PLATE]).chain(others).find(is_given).unwrap_or(HOT_PLATE);
    carrier.copy(&[
        ("temperature", "temperature.nozzle"),
        ("first_layer_temperature", "temperature.firstLayerNozzle"),
        (plate[0], "temperature.bed"),
        (plate[1], "temperature.firstLayerBed"),
    ]);
    // One temperature of a pair must not be joined by another material's default.
    for (key, [usual, first]) in [
        ("temperature", ["temperature.nozzle", "temperature.firstLayerNozzle"]),
        (plate[0], ["temperature.bed", "temperature.firstLayerBed"]),
    ] {
        match (carrier.value(usual).cloned(), carrier.value(first).cloned()) {
            (given @ Some(_), None) => carrier.set(first, key, given),
            (None, given @ Some(_)) => carrier.set(usual, key, given),
            _ => {}
        }
    }
    for keys in PLATES.iter().map(|&(_, keys)| keys).chain([HOT_PLATE]).filter(|&keys| keys != plate) {
        carrier.covered_by("temperature.bed", &keys[..1]);
        carrier.covered_by("temperature.firstLayerBed", &keys[1..]);
    }
}

fn cooling(carrier: &mut Carrier) {
    carrier.copy(&[
        // The least speed is the one for all but the quickest layers, so it goes over the greatest.
        ("max_fan_speed", "cooling.fan"),
        ("min_fan_speed", "cooling.fan"),
        ("disable_fan_first_layers", "cooling.offLayers"),
        ("bridge_fan_speed", "bridges.fan"),
        ("slowdown_below_layer_time", "cooling.minLayerTime"),
        ("min_print_speed", "cooling.minSpeed"),
    ]);
    let (is_automatic, is_always_on) = (carrier.flag("cooling"), carrier.flag("fan_always_on"));
    if is_automatic == Some(false) || carrier.flag("slow_down_for_layer_cooling") == Some(false) {
        carrier.set("cooling.minLayerTime", "cooling", Some(0));
    }
    if (is_automatic, is_always_on) == (Some(false), Some(false)) {
        carrier.set("cooling.fan", "fan_always_on", Some(0));
    }
    carrier.covered_by("cooling.fan", &["max_fan_speed"]);
}
