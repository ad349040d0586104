//! The keys of the fans, and of the time that a layer gets to set. They are the filament's, but for
//! the one that says whether the printer has an auxiliary fan.

use super::importer::Importer;

/// The writer reads these from the filament's variables, as the maker's code does.
const EXHAUST_KEYS: [&str; 4] = [
    "support_air_filtration",
    "activate_air_filtration",
    "during_print_exhaust_fan_speed",
    "complete_print_exhaust_fan_speed",
];

pub fn import(importer: &mut Importer) {
    importer.copy(&[
        // A lone greatest speed serves for all layers.
        ("max_fan_speed", "cooling.fan"),
        ("min_fan_speed", "cooling.fan"),
        ("max_fan_speed", "cooling.maxFan"),
        ("fan_below_layer_time", "cooling.fanTime"),
        ("fan_cooling_layer_time", "cooling.fanTime"),
        ("disable_fan_first_layers", "cooling.offLayers"),
        ("full_fan_speed_layer", "cooling.fullFanLayer"),
        ("slowdown_below_layer_time", "cooling.minLayerTime"),
        ("min_print_speed", "cooling.minSpeed"),
        ("additional_cooling_fan_speed", "cooling.auxiliaryFan"),
        ("close_additional_fan_first_x_layers", "cooling.auxiliaryOffLayers"),
    ]);
    importer.copy_flag("fan_always_on", "cooling.alwaysOn");
    importer.copy_flag("auxiliary_fan", "printer.auxiliaryFan");
    switches(importer);
    over_air(importer);
    for key in EXHAUST_KEYS {
        importer.word(key);
    }
}

fn switches(importer: &mut Importer) {
    // Orca's switch stops only the slowing down. The fan still follows the layer's time.
    if importer.flag("slow_down_for_layer_cooling") == Some(false) {
        let quick = importer.number_at("cooling.minLayerTime");
        importer.set("cooling.maxFanTime", "slowdown_below_layer_time", quick);
        importer.set("cooling.minLayerTime", "slow_down_for_layer_cooling", Some(0));
    }
    // PrusaSlicer's stops both.
    if importer.flag("cooling") == Some(false) {
        importer.set("cooling.minLayerTime", "cooling", Some(0));
        importer.set("cooling.fanTime", "cooling", Some(0));
        if importer.flag("fan_always_on") == Some(false) {
            importer.set("cooling.fan", "fan_always_on", Some(0));
        }
    }
}

fn over_air(importer: &mut Importer) {
    importer.copy(&[("bridge_fan_speed", "bridges.fan")]);
    let threshold = importer.number_or_percent("overhang_fan_threshold", Some(100.0));
    importer.set("bridges.fanThreshold", "overhang_fan_threshold", threshold);
    if importer.flag("enable_overhang_bridge_fan") == Some(false) {
        importer.set("bridges.fan", "enable_overhang_bridge_fan", Some(0));
    }
    // The first of PrusaSlicer's four speeds is for a wall that is wholly in the air.
    if importer.flag("enable_dynamic_fan_speeds") == Some(true) {
        importer.copy(&[("overhang_fan_speed_0", "bridges.overhangFan")]);
    }
}
