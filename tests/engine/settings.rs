use crate::common::*;
use beadwork::settings::{Resolve, Settings, SleeveSettings, parse_file};
use beadwork::{ErrorCode, Model, Part, Progress};

#[test]
fn an_unknown_key_gets_the_nearest_name() {
    let cases = [
        (json!({"layerHight": 0.2}), "layerHeight"),
        (json!({"layer_height": 0.2}), "layerHeight"),
        (json!({"infill": {"densty": 5}}), "infill.density"),
        (json!({"zHop": 1}), "retraction.zHop"),
    ];
    for (given, meant) in cases {
        let error = Settings::resolve(&given).unwrap_err();
        assert!(
            error.code == ErrorCode::UnknownSetting
                && error.message.ends_with(&format!("\"{meant}\"?")),
            "{error}"
        );
    }
}

#[test]
fn a_wrong_value_is_told_what_would_be_right() {
    let cases = [
        (
            json!({"infill": {"density": 150}}),
            "infill.density is 150, but must be a number from 0 to 100 %",
        ),
        (json!({"infill": {"angles": [0, "steep"]}}), "infill.angles is \"steep\""),
        (json!({"walls": {"count": 1.5}}), "a whole number"),
        (json!({"machine": "ender5"}), "nearest are: ender-5"),
        (json!({"speed": 50}), "speed.print"),
        (json!({"layerHeight": 0.6}), "printer.nozzle"),
        (json!({"version": 2}), "Update Beadwork"),
    ];
    for (given, words) in cases {
        let error = Settings::resolve(&given).unwrap_err();
        assert!(
            error.code == ErrorCode::InvalidSetting && error.message.contains(words),
            "{error}"
        );
    }
}

#[test]
fn given_values_beat_the_material_which_beats_the_machine() {
    let settings = Settings::resolve(
        &json!({"version": 1, "machine": "ender-5", "material": "tpu", "cooling": {"fan": 5}}),
    )
    .unwrap();
    assert_eq!(
        (settings.retraction.length, settings.retraction.speed, settings.cooling.fan),
        (5.0, 20.0, 5.0)
    );
}

#[test]
fn a_settings_file_is_read_as_any_editor_saves_it() {
    let text = "{\n  \"layerHeight\": 0.1,\n  \"gcode\": {\"end\": \"M117 // 90° #1\"}\n}\n";
    let utf16 = |order: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}").encode_utf16().flat_map(order).collect()
    };
    let forms: [Vec<u8>; 8] = [
        format!("\u{feff}{text}").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        text.chars().map(|letter| letter as u8).collect(),
        text.replace('\n', "\r").into(),
        text.replace("  ", "\u{a0}\t").into(),
        text.replace("}\n}", ",},\n}").into(),
        format!("# mine\n/* fine */{}", text.replace(",\n", ", // thin\r\n")).into(),
    ];
    for form in forms {
        assert_eq!(
            parse_file(&form, "s.json").unwrap(),
            json!({"layerHeight": 0.1, "gcode": {"end": "M117 // 90° #1"}})
        );
    }
}

#[test]
fn a_slip_in_a_settings_file_is_named_with_its_line() {
    let cases = [
        ("“layerHeight”: 0.1}", "straight double quotes"),
        ("'layerHeight': 0.1}", "single ones"),
        ("layerHeight: 0.1}", "in double quotes"),
        ("\"layerHeight\": 0,1}", "decimal comma"),
        ("\"layerHeight\": 0.1mm}", "without its unit"),
        ("\"layerHeight\": .1}", "as in 0.5"),
        ("\"a\": True}", "lower case"),
        ("\"a\": 1 \"b\": 2}", "comma"),
        ("\"a\": 1, \"a\": 2}", "duplicate key"),
        ("\"a\": {}", "not closed"),
    ];
    for (rest, words) in cases {
        let message = parse_file(format!("{{\n{rest}").as_bytes(), "s.json").unwrap_err().message;
        assert!(
            message.starts_with("s.json") && message.contains("line 2") && message.contains(words),
            "{message}"
        );
    }
}

#[test]
fn every_preset_is_within_the_limits() {
    fn check<S: Resolve>() {
        for key in ["machine", "material"] {
            for name in S::schema()["properties"][key]["enum"].as_array().unwrap() {
                S::resolve(&json!({key: name})).unwrap().validate().unwrap();
            }
        }
    }
    check::<Settings>();
    check::<SleeveSettings>();
}

#[test]
fn fields_set_in_rust_are_checked_too() {
    let model = Model::read(&Shape::block(5.0, 5.0, 5.0).binary_stl(), "part").unwrap();
    let mut settings = Settings::default();
    settings.layer_height = 0.0;
    let error =
        beadwork::slice(&[Part { model: &model, placement: None }], &settings, Progress::SILENT)
            .unwrap_err();
    assert_eq!(error.code, ErrorCode::InvalidSetting);
}
