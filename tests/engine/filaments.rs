//! Materials and their types, pressure advance, retraction, and the heaters' limits.
//! The profiles here were written for these tests.

use crate::common::*;
use beadwork::settings::{LayeredSettings, Resolve, Settings, SettingsLayer, merge};

fn block(settings: Value) -> Printed {
    print(&Shape::block(5.0, 5.0, 0.6), settings)
}

fn advances(settings: Value) -> String {
    block(settings).lines_starting(&["M900", "M572", "SET_PRESSURE_ADVANCE"]).join("|")
}

#[test]
fn pressure_advance_is_written_in_each_firmwares_command() {
    let with =
        |gcode: Value| advances(json!({"filament": {"pressureAdvance": 0.035}, "gcode": gcode}));
    assert_eq!(with(json!({"flavour": "marlin"})), "M900 K0.035");
    assert_eq!(with(json!({"flavour": "klipper"})), "SET_PRESSURE_ADVANCE ADVANCE=0.035");
    assert_eq!(with(json!({"flavour": "reprap"})), "M572 D0 S0.035");
    assert_eq!(with(json!({"flavour": "prusa", "advanceCommand": "M572"})), "M572 S0.035");
    assert_eq!(with(json!({"advanceCommand": "bambu"})), "M900 K0.035 L1000 M10");
    assert_eq!(with(json!({"flavour": "makerbot"})), "");
}

#[test]
fn a_built_in_material_sets_an_advance_only_where_the_printer_states_one() {
    assert_eq!(advances(json!({"machine": "voron-0.1", "material": "PETG"})), "");
    assert_eq!(advances(json!({"machine": "prusa-mk3s", "gcode": {"flavour": "klipper"}})), "");
    let mut settings = json!({"material": "PETG", "printer": {"pressureAdvance": 0.5}});
    assert_eq!(advances(settings.clone()), "M900 K0.7");
    settings["printer"]["nozzle"] = json!(1.6);
    assert_eq!(advances(settings.clone()), "M900 K0.0875");
    settings["gcode"] = json!({"start": "G28\nM900 K0.1 ; tuned"});
    assert_eq!(advances(settings), "M900 K0.1 ; tuned");
}

#[test]
fn a_profiles_advance_is_written_once_and_never_over_its_filaments_code() {
    let settings = |start: &str, keys: Value| {
        let printer =
            json!({"type": "machine", "gcode_flavor": "marlin", "machine_start_gcode": start});
        let mut filament = json!({"type": "filament", "pressure_advance": ["0.03"],
            "enable_pressure_advance": ["1"]});
        merge(&mut filament, &keys);
        from_profiles(&[&printer.to_string(), &filament.to_string()], json!({}))
    };
    assert_eq!(advances(settings("G28", json!({}))), "M900 K0.03");
    assert_eq!(advances(settings("G28", json!({"enable_pressure_advance": ["0"]}))), "");
    assert_eq!(advances(settings("G28\nM900 K[pressure_advance]", json!({}))), "M900 K0.03");
    assert_eq!(advances(settings("G28\nM900 K0", json!({}))), "M900 K0|M900 K0.03");
    let own_code = settings("G28", json!({"filament_start_gcode": ["M572 S0.05"]}));
    assert_eq!(advances(own_code.clone()), "M572 S0.05");
    assert!(block(own_code).warns_of("is not used"));
}

#[test]
fn a_filaments_retraction_never_ruins_another_kind_of_extruder() {
    let length = |settings: Value| Settings::resolve(&settings).unwrap().retraction.length;
    assert_eq!(length(json!({"machine": "ender-3", "material": "PA"})), 5.4);
    assert_eq!(length(json!({"machine": "prusa-mk3s", "material": "PA"})), 1.2);
    assert_eq!(length(json!({"material": "PA", "retraction": {"length": 1}})), 1.0);

    let on = |machine: &str, own: f64| {
        let profile = format!("filament_type = PETG\nfilament_retract_length = {own}");
        from_profiles(&[&profile], json!({"machine": machine}))
    };
    assert_eq!([length(on("prusa-mk3s", 1.4)), length(on("ender-3", 6.0))], [1.4, 6.0]);
    assert_eq!([length(on("prusa-mk3s", 6.0)), length(on("ender-3", 1.4))], [0.8, 5.0]);
    assert!(block(on("ender-3", 1.4)).warns_of("another kind of extruder"));
    assert!(!block(on("ender-3", 6.0)).warns_of("extruder"));
}

#[test]
fn a_filaments_retraction_over_an_own_printers_survives_being_made_one_layer() {
    let mut layers = LayeredSettings::default();
    layers.set(SettingsLayer::Printer, "retraction.length", json!(6));
    layers.set(SettingsLayer::Filament, "filament.retraction", json!(7));
    let resolved = layers.resolve::<Settings>().unwrap();
    assert_eq!(resolved.settings.retraction.length, 7.0);
    assert_eq!(Settings::resolve(&resolved.given()).unwrap(), resolved.settings);
}

/// What the start code is told, and what the file says at its end.
fn types(settings: Value, language: &str) -> String {
    let mut all = json!({"gcode": {"flavour": "prusa", "language": language,
        "start": "G28\nM117 {filament_type[0]}"}});
    merge(&mut all, &settings);
    let printed = block(all);
    let lines = printed.lines_starting(&["M117", "; filament_type"]);
    lines.join("|").replace("M117 ", "").replace("; filament_type = ", "")
}

#[test]
fn makers_code_and_hosts_are_told_each_materials_type() {
    for material in ["PLA", "PETG", "ABS", "TPU", "ASA", "PA", "PC", "PLA-CF", "PETG-CF", "PVA"] {
        assert_eq!(types(json!({"material": material}), "orca"), format!("{material}|{material}"));
    }
    assert_eq!(types(json!({"material": "PLA-silk"}), "orca"), "PLA|PLA");
    assert_eq!(types(json!({"material": "TPU"}), "prusaslicer"), "FLEX|TPU");
    assert_eq!(types(json!({"material": "PETG-CF"}), "prusaslicer"), "PETG|PETG-CF");
    assert_eq!(types(json!({"filament": {"typeName": "A\nM112"}}), "orca").lines().count(), 1);
}

#[test]
fn no_imported_type_is_taken_for_pla() {
    for (name, material) in [
        ("PC", "PC"),
        ("PC-CF", "PC"),
        ("PA6-GF", "PA"),
        ("PCTG", "PETG"),
        ("PLA-CF", "PLA-CF"),
        ("FLEX", "TPU"),
        ("PP", "other"),
        ("PEEK", "other"),
        ("尼龙", "other"),
    ] {
        let settings = from_profiles(&[&format!("filament_type = {name}")], json!({}));
        assert_eq!(settings["material"], material);
        assert_eq!(
            types(settings, "prusaslicer").to_uppercase(),
            format!("{name}|{name}").replace("PLA-CF|", "PLA|")
        );
    }
    let orphan = r#"{"type": "filament", "name": "Mine", "inherits": "Generic PC @System"}"#;
    assert_eq!(from_profiles(&[orphan], json!({}))["material"], "PC");
    assert_eq!(from_profiles(&["temperature = 280"], json!({}))["material"], "other");
}

#[test]
fn a_temperature_that_the_printer_cannot_reach_gets_a_warning() {
    let config = "[printer]\nkinematics: none\nmax_velocity: 300\nmax_accel: 3000
[extruder]\nnozzle_diameter: 0.4\nfilament_diameter: 1.75\nmax_temp: 260
[heater_bed]\nmax_temp: 100\n[heater_generic chamber]\nmax_temp: 55";
    let warnings = |changes: Value| block(from_profiles(&[config], changes)).summary.warnings;
    assert_eq!(warnings(json!({"material": "ASA"})), [""; 0]);
    let [nozzle, bed] = &warnings(json!({"material": "PC"}))[..] else { panic!() };
    assert!(nozzle.contains("(275 °C)") && nozzle.contains("is 260 °C"), "{nozzle}");
    assert!(bed.contains("(105 °C)") && bed.contains("is 100 °C"), "{bed}");
    assert!(warnings(json!({"temperature": {"chamber": 60}}))[0].contains("is 55 °C"));
    let tower = json!({"parts": [{"ranges": [{"from": 0.4, "temperature": {"nozzle": 270}}]}]});
    assert!(warnings(tower)[0].contains("(270 °C)"));
}
