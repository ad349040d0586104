//! Lines and layers follow the nozzle, and a width that does not suit it is reported.
//! Klipper's limit on a bead is its default `max_extrude_cross_section`, 4 × nozzle².

use crate::common::*;
use beadwork::settings::{LayeredSettings, Resolve, Settings, SettingsLayer, SleeveSettings};

fn sizes(given: Value) -> [f64; 3] {
    let settings = Settings::resolve(&given).unwrap();
    [settings.line_width, settings.layer_height, settings.first_layer_height]
}

#[test]
fn what_is_not_stated_follows_the_nozzle() {
    let with = |nozzle: f64| sizes(json!({"printer": {"nozzle": nozzle}}));
    assert_eq!(with(0.4), [0.45, 0.2, 0.2]);
    assert_eq!(with(0.8), [0.9, 0.2, 0.2]);
    assert_eq!(with(0.3)[1..], [0.2, 0.2]);
    assert_eq!(with(0.2), [0.225, 0.1, 0.1]);
    assert_eq!(with(0.1), [0.113, 0.05, 0.05]);
    assert_eq!(with(10.0)[0], 10.0);
    let stated = json!({"printer": {"nozzle": 0.2}, "lineWidth": 0.25, "layerHeight": 0.14});
    assert_eq!(sizes(stated), [0.25, 0.14, 0.1]);
    assert_eq!(
        sizes(json!({"machine": "ceramic-delta", "printer": {"nozzle": 4}})),
        [4.4, 1.0, 1.0]
    );
    let sleeve = SleeveSettings::resolve(&json!({"printer": {"nozzle": 0.8}})).unwrap();
    assert_eq!(sleeve.line_width, 0.8);
}

#[test]
fn a_width_that_follows_lies_in_the_nozzles_layer_and_is_not_given() {
    let mut layers = LayeredSettings::default();
    layers.set(SettingsLayer::Printer, "printer.nozzle", json!(0.6));
    let resolved = layers.resolve::<Settings>().unwrap();
    assert_eq!(resolved.origin("lineWidth"), Some(SettingsLayer::Nozzle));
    assert_eq!(resolved.given(), json!({"printer": {"nozzle": 0.6}}));
}

#[test]
fn an_imported_printer_without_widths_follows_a_later_nozzle() {
    let changes = json!({"printer": {"nozzle": 0.8}});
    assert_eq!(sizes(from_profiles(&["nozzle_diameter = 0.2"], changes)), [0.9, 0.2, 0.2]);
}

#[test]
fn no_bead_of_any_nozzle_is_too_large_for_klipper() {
    for nozzle in [0.15, 0.2, 0.25, 0.4, 0.6, 1.0] {
        let settings = json!({"machine": "voron-0.1", "printer": {"nozzle": nozzle}});
        let printed = print(&Shape::block(6.0, 6.0, 0.6), settings);
        assert!(!printed.role("Custom").is_empty(), "there is a priming line");
        for bead in printed.beads().filter(|bead| bead.length() > 0.1) {
            assert!(bead.volume() / bead.length() < 4.0 * nozzle * nozzle, "{nozzle}: {bead:?}");
        }
        assert_eq!(printed.summary.warnings, [""; 0]);
    }
}

#[test]
fn a_stated_width_that_does_not_suit_the_nozzle_gets_a_warning() {
    let printed = |nozzle: f64, mut settings: Value| {
        settings["printer"] = json!({"nozzle": nozzle});
        print(&Shape::block(6.0, 6.0, 0.6), settings)
    };
    assert!(printed(0.8, json!({"lineWidth": 0.45})).warns_of("about 0.9 mm"));
    assert!(printed(0.6, json!({"lineWidth": 0.45})).warns_of("does not suit"));
    assert!(printed(0.8, json!({"width": {"infill": 0.45}})).warns_of("width.infill"));
    assert!(
        printed(0.8, json!({"parts": [{"ranges": [{"lineWidth": 0.4}]}]})).warns_of("not suit")
    );
    assert!(!printed(0.4, json!({"lineWidth": 0.8, "width": {"support": 0.3}})).warns_of("suit"));

    let wide = json!({"machine": "voron-0.1", "lineWidth": 0.45, "firstLayerHeight": 0.2});
    let wide = printed(0.2, wide);
    assert!(wide.warns_of("does not suit") && wide.warns_of("above 0.16 mm²"));
}
