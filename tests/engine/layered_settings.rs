//! The resolver for layers: their order, each value's origin, and its agreement with the other ways in.

use beadwork::ErrorCode;
use beadwork::settings::SettingsLayer::{self, *};
use beadwork::settings::{Layered, LayeredSettings, Resolve, Settings, SleeveSettings};
use serde_json::{Value, json};
use std::path::Path;

fn layered<const N: usize>(keys: [(SettingsLayer, Value); N]) -> LayeredSettings {
    let mut layers = LayeredSettings::default();
    for (layer, keys) in keys {
        layers.replace(layer, keys);
    }
    layers
}

fn choices<S: Resolve>(key: &str) -> Vec<Value> {
    S::schema()["properties"][key]["enum"].as_array().unwrap().clone()
}

#[test]
fn each_layer_goes_over_those_before_it_in_whatever_order_they_are_given() {
    let order =
        [Defaults, Printer, Nozzle, Quality, Filament, Job, Plate, Object, Volume, HeightRange];
    assert_eq!(SettingsLayer::ALL, order);
    for (last, top) in order.into_iter().enumerate() {
        let mut layers = LayeredSettings::default();
        for index in (0..=last).rev() {
            layers.set(order[index], "walls.count", json!(10 + index));
        }
        let resolved = layers.resolve::<Settings>().unwrap();
        assert_eq!(resolved.settings.walls.count as usize, 10 + last);
        assert_eq!(resolved.origin("walls.count"), Some(top));
        assert_eq!(json!(top), top.name());
    }
}

#[test]
fn a_preset_lies_under_its_own_layer_and_over_the_one_before() {
    let printer = json!({"machine": "ender-3", "retraction": {"speed": 45, "length": 4}});
    let filament = json!({"material": "TPU", "cooling": {"fan": 5}});
    let resolved =
        layered([(Printer, printer), (Filament, filament)]).resolve::<Settings>().unwrap();
    let settings = &resolved.settings;
    assert_eq!((settings.retraction.length, settings.retraction.speed), (4.0, 20.0));
    assert_eq!((settings.speed.print, settings.cooling.fan), (50.0, 5.0));

    let origins = resolved.origins();
    assert_eq!(origins["speed.print"], Printer);
    assert_eq!(origins["retraction.speed"], Filament);
    assert_eq!(origins["firstLayerLineWidth"], Defaults);
    assert_eq!((resolved.origin("speed"), resolved.origin("sped.print")), (None, None));
}

#[test]
fn replacing_the_printer_leaves_nothing_of_the_last_one() {
    let klipper = json!({
        "printer": {"width": 300, "nozzle": 0.6},
        "lineWidth": 0.68,
        "gcode": {"flavour": "klipper", "start": "PRINT_START"},
    });
    let mut layers = layered([(Printer, klipper), (Job, json!({"infill": {"density": 35}}))]);
    layers.replace(Printer, json!({"machine": "ender-3"}));
    let stock =
        Settings::resolve(&json!({"machine": "ender-3", "infill": {"density": 35}})).unwrap();
    assert_eq!(layers.resolve::<Settings>().unwrap().settings, stock);
}

#[test]
fn the_given_keys_resolve_to_the_same_settings_for_every_printer_and_material() {
    for machine in choices::<Settings>("machine") {
        for material in choices::<Settings>("material") {
            let printer =
                json!({"machine": machine, "retraction": {"speed": 45}, "gcode": {"end": "M2"}});
            let quality =
                json!({"temperature": {"nozzle": 199}, "cooling": {"fan": 7, "minSpeed": 9}});
            let layers = layered([
                (Printer, printer),
                (Quality, quality),
                (Filament, json!({"material": material})),
            ]);
            let resolved = layers.resolve::<Settings>().unwrap();
            assert_eq!(
                Settings::resolve(&resolved.given()).unwrap(),
                resolved.settings,
                "{machine} {material}"
            );
        }
    }
}

#[test]
fn a_part_resolves_as_an_object_layer_does() {
    let job = json!({"machine": "prusa-mk4", "speed": {"print": 70}, "ranges": [{"to": 3, "lineWidth": 0.5}]});
    let own = json!({"layerHeight": 0.1, "speed": {"outerWall": 20}});
    let mut with_part = job.clone();
    with_part["parts"] = json!([own]);
    let resolved = layered([(Job, job), (Object, own)]).resolve::<Settings>().unwrap();
    assert_eq!(*Settings::resolve(&with_part).unwrap().of_part(0).unwrap(), resolved.settings);
}

#[test]
fn a_fault_in_any_layer_is_refused_and_names_its_setting() {
    let cases = [
        (Printer, json!({"printer": {"width": 5}}), ErrorCode::InvalidSetting, "printer.width"),
        (
            Job,
            json!({"parts": [{"walls": {"count": -1}}]}),
            ErrorCode::InvalidSetting,
            "parts.0.walls.count",
        ),
        (Object, json!({"printer": {"width": 300}}), ErrorCode::UnknownSetting, "printer"),
        (HeightRange, json!({"from": 2, "support": {}}), ErrorCode::UnknownSetting, "support"),
    ];
    for (layer, keys, code, setting) in cases {
        let failure = layered([(layer, keys)]).resolve::<Settings>().unwrap_err();
        assert_eq!(
            (failure.code, failure.message.subject.setting.as_deref()),
            (code, Some(setting))
        );
    }
}

#[test]
fn an_objects_layer_takes_a_whole_entry_of_parts() {
    let entry = json!({"printable": false, "volumes": [{}], "walls": {"count": 7}});
    assert_eq!(layered([(Object, entry)]).resolve::<Settings>().unwrap().settings.walls.count, 7);
}

#[test]
fn layers_that_are_sound_alone_may_conflict() {
    let mut layers = layered([(Quality, json!({"layerHeight": 0.44}))]);
    assert_eq!(layers.resolve::<Settings>().unwrap_err().code, ErrorCode::InvalidSetting);
    layers.set(Nozzle, "printer.nozzle", json!(0.6));
    assert_eq!(layers.resolve::<Settings>().unwrap().settings.layer_height, 0.44);
}

#[test]
fn a_setting_belongs_to_what_its_group_does_unless_it_is_an_exception() {
    let owners = [
        "gcode.start",
        "gcode.pauses",
        "filament.flow",
        "filament.diameter",
        "infill.density",
        "speedy",
    ];
    assert_eq!(owners.map(Settings::owner_of), [Printer, Job, Filament, Printer, Job, Job]);
}

/// A key that is misspelled in a file would be passed over, since a sleeve takes only some of them.
#[test]
fn every_data_file_is_offered_and_holds_only_settings() {
    fn check<S: Resolve>(key: &str, folders: &[&str]) {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/settings");
        let files = folders.iter().flat_map(|name| std::fs::read_dir(root.join(name)).unwrap());
        let files: Vec<_> = files.map(|file| file.unwrap().path()).collect();
        assert_eq!(files.len(), choices::<S>(key).len());
        for path in files {
            let mut keys: Value = serde_json::from_slice(&std::fs::read(&path).unwrap()).unwrap();
            keys.as_object_mut().unwrap().remove("about");
            keys[key] = json!(path.file_stem().unwrap().to_str());
            S::resolve(&keys).map_err(|error| format!("{}: {error}", path.display())).unwrap();
        }
    }
    check::<Settings>("machine", &["machines", "catalogue"]);
    check::<Settings>("material", &["materials"]);
    check::<SleeveSettings>("machine", &["sleeve_machines"]);
}
