//! Random meshes under random settings. Each job is refused, or gives finite moves inside the
//! machine, and on every kind of machine enough of them are printed.
//! `PROPTEST_CASES` makes the run longer.

use crate::common::*;
use beadwork::settings::{BedShape, Origin, Process, Resolve, Settings, merge};
use beadwork::toolpath::MoveKind;
use beadwork::{Model, Part, Print, Progress};
use glam::{DVec2, Quat, Vec3Swizzles, vec3};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use std::sync::LazyLock;

/// One machine of each kind, and the most used kind three times as often.
const MACHINES: [&str; 7] =
    ["generic", "generic", "generic", "ceramic-delta", "generic-ded", "generic-lpbf", "photon-s"];

/// A setting, what must be set for it to be read, and the values to try.
struct Knob {
    key: String,
    context: Value,
    values: Vec<Value>,
}

static KNOBS: LazyLock<Vec<Knob>> = LazyLock::new(|| knobs(&Settings::schema(), "", json!({})));

fn knobs(schema: &Value, key: &str, mut context: Value) -> Vec<Knob> {
    if let Some(other) = schema["when"]["key"].as_str().filter(|&other| other != "printer.process")
    {
        merge(&mut context, &nested(other, schema["when"]["values"][0].clone()));
    }
    if let Some(properties) = schema["properties"].as_object() {
        let inner = |(name, inner)| {
            knobs(inner, format!("{key}.{name}").trim_start_matches('.'), context.clone())
        };
        return properties.iter().flat_map(inner).collect();
    }
    let values = match (&schema["enum"], schema["minimum"].as_f64().zip(schema["maximum"].as_f64()))
    {
        _ if ["machine", "printer.process"].contains(&key) || key.starts_with("resin.display") => {
            Vec::new()
        }
        // It changes no move, and the checks read the file as text.
        _ if key == "gcode.container" => Vec::new(),
        (Value::Array(choices), _) => choices.clone(),
        (_, Some((least, most))) => {
            let usual =
                schema["default"].as_f64().filter(|&usual| usual > 0.0).unwrap_or(most / 100.0);
            let is_whole = schema.to_string().contains("\"integer\"");
            let value =
                |value: f64| json!(if is_whole { value.round() } else { value }.clamp(least, most));
            [least, most, usual * 0.3, usual * 0.7, usual * 1.3, usual * 3.0].map(value).into()
        }
        _ if schema["type"] == "boolean" => vec![json!(true), json!(false)],
        _ => Vec::new(),
    };
    Vec::from_iter((!values.is_empty()).then(|| Knob { key: key.to_owned(), context, values }))
}

fn settings() -> impl Strategy<Value = Value> {
    let bed = (select(&["rectangle", "round"][..]), select(&["corner", "centre"][..]), 14..30);
    let turns = prop::collection::vec(any::<(Index, Index)>(), 0..20);
    let choices = prop::collection::vec(any::<(Index, Index)>(), 6);
    (select(&MACHINES[..]), bed, choices, turns).prop_map(|(machine, (shape, origin, side), choices, turns)| {
        let mut given = json!({"machine": machine, "gcode": {"thumbnails": []}});
        if machine != "photon-s" {
            given["printer"] = json!({"shape": shape, "origin": origin, "width": side, "depth": side, "height": 10});
        }
        // Methods matter more than numbers, and are fewer.
        let methods: Vec<&Knob> = KNOBS.iter().filter(|knob| knob.values[0].is_string()).collect();
        let chosen = choices.iter().map(|(knob, value)| (*knob.get(&methods), value));
        for (knob, value) in chosen.chain(turns.iter().map(|(knob, value)| (knob.get(&KNOBS), value))) {
            let mut turned = given.clone();
            merge(&mut turned, &knob.context);
            merge(&mut turned, &nested(&knob.key, value.get(&knob.values).clone()));
            if Settings::resolve(&turned).is_ok() {
                given = turned;
            }
        }
        given
    })
}

fn shape() -> impl Strategy<Value = Shape> {
    let star = (prop::collection::vec(0.05f32..5.0, 3..12), 0.1f32..4.0, 0.0f32..1.0).prop_map(
        |(radii, height, tilt)| {
            Shape::star(&radii, height).map(|at| Quat::from_rotation_x((tilt - 0.4).max(0.0)) * at)
        },
    );
    let stack = prop::collection::vec((0..10u8, 1..10u8, 0..6u8), 2..6).prop_map(|levels| {
        let level = |z: &mut f32, (width, depth, rise): (u8, u8, u8)| {
            *z += f32::from(rise) * 0.3;
            Some([width.into(), depth.into(), *z])
        };
        Shape::stack(&levels.into_iter().scan(0.0, level).collect::<Vec<_>>())
    });
    let corners = prop::collection::vec(prop::array::uniform3((-5..5i8).prop_map(f32::from)), 12);
    let heap = (corners, prop::collection::vec(prop::array::uniform3(0..12usize), 1..40)).prop_map(
        |(corners, faces)| {
            let corner =
                |index: usize| vec3(corners[index][0], corners[index][1], corners[index][2] * 0.3);
            Shape(faces.iter().map(|face| face.map(corner)).collect())
        },
    );
    let solid = (prop_oneof![2 => star, 2 => stack, 1 => heap], -2.0f32..2.0, 0..3u8);
    let solids =
        prop::collection::vec(solid.prop_map(|(shape, x, z)| shape.moved(x, 0.0, z.into())), 1..3);
    solids.prop_map(|solids| solids.into_iter().reduce(Shape::and).unwrap())
}

fn check(print: &Print, settings: &Settings) {
    let printer = &settings.printer;
    let half = DVec2::new(printer.width, printer.depth) / 2.0;
    let unshifted = if printer.origin == Origin::Centre { DVec2::ZERO } else { half };
    let centre = unshifted + DVec2::new(printer.offset_x, printer.offset_y);
    assert!(print.summary.seconds.is_finite() && print.summary.filament_mm.is_finite());
    for (from, step) in print.toolpath.moves() {
        let sizes = [step.width, step.height, step.speed, step.seconds];
        assert!(
            sizes.iter().all(|size| (0.0..1e9).contains(size)) && step.filament.is_finite(),
            "{step:?}"
        );
        assert!(step.kind != MoveKind::Bead || step.width > 0.0 && step.speed > 0.0, "{step:?}");
        let off_centre = step.to.xy().as_dvec2() - centre;
        let beyond = match printer.shape {
            BedShape::Round => off_centre.length() - half.min_element(),
            _ => (off_centre.abs() - half).max_element(),
        };
        // Homing is the machine's own affair.
        let is_at_home = step.to.xy() == from.xy() || step.to.xy() == glam::Vec2::ZERO;
        assert!(beyond < 1e-3 || is_at_home, "{step:?} is {beyond} mm off the bed");
        assert!(
            (0.0..printer.height + 1e-3).contains(&step.to.z.into()),
            "{step:?} is too high or too low"
        );
    }
    if !matches!(printer.process, Process::Resin | Process::Powder) {
        let text = str::from_utf8(&print.file).unwrap();
        let is_broken =
            |line: &&str| line.contains("NaN") || line.split(';').next().unwrap().contains("inf");
        assert_eq!(text.lines().find(is_broken), None);
    }
}

/// Returns whether the job was printed.
fn slice_and_check(shapes: &[Shape], given: &Value) -> bool {
    let models: Vec<Model> =
        shapes.iter().flat_map(|shape| Model::read(&shape.binary_stl(), "part")).collect();
    let parts: Vec<Part> = models.iter().map(|model| Part { model, placement: None }).collect();
    let settings = Settings::resolve(given).unwrap();
    // With --nocapture, this shows the case that hangs.
    println!("{given}");
    let Ok(print) = beadwork::slice(&parts, &settings, Progress::SILENT) else { return false };
    check(&print, &settings);
    true
}

#[test]
fn any_mesh_under_any_settings_is_printed_inside_the_machine_or_refused() {
    let config = ProptestConfig { max_shrink_iters: 200, ..seeded(150) };
    let jobs = (prop::collection::vec(shape(), 1..3), settings());
    let outcomes = run_cases(config, jobs, |(shapes, given)| {
        (given["machine"].clone(), slice_and_check(&shapes, &given))
    });

    let printed: Vec<bool> = outcomes.iter().map(|(_, is_printed)| *is_printed).collect();
    // About three in four are. Random sizes and settings make the rest unprintable.
    assert_accepted(&printed, 50, "all machines");
    for machine in MACHINES {
        let on_machine = outcomes.iter().filter(|(name, _)| name == machine);
        let printed: Vec<bool> = on_machine.map(|(_, is_printed)| *is_printed).collect();
        assert_accepted(&printed, 25, machine);
    }
}
