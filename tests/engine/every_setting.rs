//! A setting that changes nothing is a fault. This turns each one that a filament printer reads.
//! Those of other machines are turned in the tests of those machines. The firmware's limits change
//! times too little for a file to show it, and are turned in `timing`.

use crate::common::*;
use beadwork::settings::{Resolve, Settings, merge};
use rayon::prelude::*;

/// A gate on a hollow foot, with a slope, a ledge over the foot and over the bed, and pegs.
fn sampler() -> Shape {
    let foot = Shape::stack(&[[26.0, 16.0, 0.0], [26.0, 16.0, 2.4], [22.0, 10.0, 3.0]]);
    let post = |x: f32| Shape::block(3.0, 6.0, 4.2).moved(x, 0.0, 2.8);
    let lintel =
        Shape::stack(&[[17.0, 6.0, 7.0], [17.0, 8.0, 7.6], [17.0, 22.0, 7.6], [17.0, 22.0, 8.2]]);
    let wing =
        Shape::stack(&[[3.0, 3.0, 0.0], [3.0, 3.0, 3.0], [8.0, 8.0, 4.8]]).moved(20.0, 3.0, 0.0);
    let pegs =
        [(-20.0, 9.0), (-17.0, -8.0), (18.0, -9.0), (-3.0, 16.0), (6.0, -15.0), (-24.0, 1.0)];
    let pegs = pegs.map(|(x, y)| Shape::block(2.0, 2.0, 0.6).moved(x, y, 0.0));
    [post(-7.0), post(7.0), lintel, wing, Shape::block(6.0, 6.0, 2.4).inside_out()]
        .into_iter()
        .chain(pegs)
        .fold(foot, Shape::and)
}

struct Turn {
    key: String,
    /// What must be set for the key to be read.
    context: Value,
    values: Vec<Value>,
}

/// Settings that show only in some company, or with a value that cannot be derived from the default.
fn special(key: &str) -> (Value, Option<Value>) {
    let value = match key {
        "infill.angles" => json!([10, 70]),
        "infill.gapCurve" => json!([{"at": 0, "gap": 2}]),
        "infill.angleStep" => json!(50),
        "infill.coolingLimit" => json!(0.3),
        "support.marks" => json!([{"width": 100, "depth": 100, "height": 100}]),
        "walls.seamMarks" => json!([{"y": 50, "width": 100, "depth": 100, "height": 100}]),
        "slicing.layerProfile" => json!([{"z": 0, "height": 0.1}, {"z": 8, "height": 0.3}]),
        "support.zGap" => json!(0.6),
        "support.angle" => json!(20),
        "ranges" => json!([{"from": 1, "to": 2, "walls": {"count": 1}}]),
        "parts" => json!([{"walls": {"count": 1}}]),
        "gcode.printerModel" => json!("MK4S"),
        "gcode.thumbnails" => json!([{"width": 8, "height": 8}]),
        "gcode.pauses" => json!([{"layer": 3}]),
        "gcode.variables" | "gcode.filamentVariables" => json!("idle_temperature = 90"),
        "filament.maxFlow" => json!(2),
        "cooling.minLayerTime" => json!(20),
        "slicing.maxLayerHeight" | "slicing.minLayerHeight" => json!(0.15),
        "retraction.minTravel" => json!(20),
        "temperature.plates" => {
            json!([{"plate": "cool", "bed": 60}, {"plate": "textured", "bed": 70}])
        }
        "printer.excluded" => json!([{"corners": [0, 0, 18, 28]}]),
        "printer.height" => json!(12),
        "cooling.maxFan" | "bridges.overhangFan" | "cooling.auxiliaryFan" => json!(70),
        "cooling.fullFanLayer" | "cooling.auxiliaryOffLayers" => json!(5),
        "cooling.maxFanTime" | "bridges.fanThreshold" => json!(30),
        "filament.retraction" => json!(1),
        "firstLayerLineWidth" => json!(0.6),
        _ if key.starts_with("width.") => json!(0.6),
        _ => Value::Null,
    };
    let context = match key {
        "cooling.minSpeed" => json!({"cooling": {"minLayerTime": 100}}),
        "width.support" | "flow.support" | "speed.support" => {
            json!({"support": {"style": "block"}})
        }
        "speed.gapFill" => json!({"walls": {"count": 2}, "lineWidth": 0.42}),
        "gcode.advanceCommand" => json!({"filament": {"pressureAdvance": 0.04}}),
        "bridges.fan" | "bridges.overhangFan" | "bridges.fanThreshold" | "cooling.maxFan" => {
            json!({"cooling": {"fan": 10}})
        }
        "cooling.fanTime" | "cooling.maxFanTime" => json!({"cooling": {"fan": 10, "maxFan": 90}}),
        "cooling.alwaysOn" => json!({"cooling": {"fanTime": 0}}),
        "printer.auxiliaryFan" | "cooling.auxiliaryOffLayers" => {
            json!({"cooling": {"auxiliaryFan": 50}})
        }
        "filament.advanceShare" => json!({"printer": {"pressureAdvance": 0.04}}),
        "filament.typeName" | "material" => json!({"gcode": {"flavour": "prusa"}}),
        "printer.nozzle" => json!({"slicing": {"adaptive": true}}),
        "infill.stagger" => json!({"infill": {"rotation": 0}}),
        "gcode.language" => json!({"material": "TPU", "gcode": {"start": "M117 [filament_type]"}}),
        "gcode.buildPlate" => json!({"gcode": {"end": "M117 [curr_bed_type]"}}),
        "gcode.pauseCode" | "gcode.colourChange" => {
            json!({"gcode": {"pauses": [{"layer": 3, "kind": "filamentChange"}]}})
        }
        "temperature.chamber" => json!({"machine": "qidi-q1-pro"}),
        "gcode.variables" | "gcode.filamentVariables" => {
            json!({"gcode": {"end": "M117 {is_nil(idle_temperature)}"}})
        }
        _ => json!({}),
    };
    (context, Some(value).filter(|value| !value.is_null()))
}

fn other_value(schema: &Value) -> Value {
    let (least, most) =
        (schema["minimum"].as_f64().unwrap_or(0.0), schema["maximum"].as_f64().unwrap_or(0.0));
    match &schema["default"] {
        Value::Bool(default) => json!(!default),
        Value::String(default) => json!(format!("{default}\nM117 Turned")),
        Value::Number(default) if default.is_u64() => {
            let default = default.as_u64().unwrap();
            json!(default + 1 + default / 20)
        }
        Value::Number(default) => match default.as_f64().unwrap() {
            0.0 => json!(most / 20.0_f64.max(most / 7.0)),
            default => json!(if default * 1.25 <= most { default * 1.25 } else { default * 0.75 }),
        },
        Value::Null => json!(least + 2.0),
        other => panic!("give {other} another value in `special`"),
    }
}

fn turns(schema: &Value, key: &str, mut context: Value, all: &mut Vec<Turn>) {
    match (schema["when"]["key"].as_str(), schema["when"]["values"].as_array()) {
        (Some("printer.process"), Some(values)) if !values.contains(&json!("filament")) => return,
        (Some(other), Some(values)) if other != "printer.process" => {
            merge(&mut context, &nested(other, values[0].clone()))
        }
        _ => {}
    }
    if let Some(properties) = schema["properties"].as_object() {
        for (name, inner) in properties {
            turns(inner, format!("{key}.{name}").trim_start_matches('.'), context.clone(), all);
        }
        return;
    }
    let (company, value) = special(key);
    merge(&mut context, &company);
    let values = match schema["enum"].as_array() {
        // Each printer and process has tests of its own.
        Some(_) if key == "machine" => vec![json!("generic"), json!("prusa-mk3s")],
        Some(_) if key == "printer.process" => return,
        // They take several parts, and are turned in `sequence`.
        Some(_) if key == "sequence" => return,
        None if key.starts_with("head.") => return,
        Some(choices) => choices.clone(),
        // A print has one filament, so this is only kept.
        None if key == "gcode.toolChange" || key == "projectColours" => return,
        // The sampler is one object.
        None if key == "gcode.betweenObjects" => return,
        // They take several parts, and are turned in `plates`.
        None if key == "plate" || key == "plates" => return,
        None => vec![schema["default"].clone(), value.unwrap_or_else(|| other_value(schema))],
    };
    all.push(Turn { key: key.to_owned(), context, values });
}

#[test]
fn every_setting_changes_the_file() {
    let (mut all, model) = (Vec::new(), sampler().binary_stl());
    let base = json!({"gcode": {"thumbnails": []}, "skin": {"top": 2, "bottom": 2}, "adhesion": {"style": "skirt"}});
    turns(&Settings::schema(), "", base, &mut all);
    all.retain(|turn| !turn.key.starts_with("motion."));
    // These change only the warnings, and are turned in `filaments`.
    all.retain(|turn| !turn.key.starts_with("printer.max"));
    assert!(all.len() > 120, "only {} settings", all.len());
    let idle = |turn: &Turn| {
        let file = |value: &Value| {
            let mut settings = turn.context.clone();
            merge(&mut settings, &nested(&turn.key, value.clone()));
            try_slice(&model, settings).unwrap_or_else(|error| panic!("{}: {error}", turn.key)).file
        };
        let files: Vec<Vec<u8>> = turn.values.iter().map(file).collect();
        let twin = (0..files.len()).find(|&index| files[..index].contains(&files[index]))?;
        Some(format!("{} = {}", turn.key, turn.values[twin]))
    };
    // The first two methods are two ways to the same outlines. They differ in the time of their steps alone.
    let idle: Vec<String> = all
        .par_iter()
        .filter_map(idle)
        .filter(|turn| turn != "slicing.method = \"sweep\"")
        .collect();
    assert!(idle.is_empty(), "{idle:#?}");
}
