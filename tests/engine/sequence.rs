//! Printing object by object. Strikes are looked for in the G-code's text, with no code of the
//! engine's.

use crate::common::files::{assert_reads_back, commands};
use crate::common::printed::Step;
use crate::common::*;
use beadwork::build::{arrange_plates, inspect};
use beadwork::settings::{Resolve, Settings, merge};
use beadwork::{ErrorCode, Model, Part, Print, Progress, Result};
use glam::{DVec3, Vec3Swizzles};
use proptest::prelude::*;
use std::collections::BTreeMap;

// A small head, so that small parts show all of its shape.
const TIP: f64 = 0.5;
const SLOPE: f64 = 40.0;
const CONE: f64 = 1.0;
const RADIUS: f64 = 12.0;
const GANTRY: f64 = 3.0;
const GANTRY_REACH: f64 = 8.0;

fn given(more: Value) -> Value {
    let mut all = json!({
        "sequence": "objects",
        "head": {
            "tipRadius": TIP, "slope": SLOPE, "coneHeight": CONE,
            "radius": RADIUS, "gantryHeight": GANTRY, "gantryReach": GANTRY_REACH,
        },
        "adhesion": {"style": "none"},
        "gcode": {"thumbnails": []},
    });
    merge(&mut all, &more);
    all
}

/// Named a.stl, b.stl and so on.
fn models(shapes: &[Shape]) -> Vec<Model> {
    let named = shapes.iter().zip('a'..);
    named
        .map(|(shape, name)| Model::read(&shape.binary_stl(), &format!("{name}.stl")).unwrap())
        .collect()
}

fn loose(models: &[Model]) -> Vec<Part<'_>> {
    models.iter().map(|model| Part { model, placement: None }).collect()
}

fn slice(models: &[Model], given: &Value) -> Result<Print> {
    beadwork::slice(&loose(models), &Settings::resolve(given).unwrap(), Progress::SILENT)
}

/// Blocks of 6 × 6 mm, each given by its X, Y and height, and the settings that place them.
fn blocks(blocks: &[[f32; 3]], more: Value) -> (Vec<Model>, Value) {
    let shapes: Vec<Shape> = blocks.iter().map(|block| Shape::block(6.0, 6.0, block[2])).collect();
    let places = blocks.iter().map(|[x, y, _]| json!({"placement": {"x": x, "y": y}}));
    let mut all = given(more);
    all["parts"] = places.collect();
    (models(&shapes), all)
}

fn try_blocks(places: &[[f32; 3]], more: Value) -> Result<Print> {
    let (models, given) = blocks(places, more);
    slice(&models, &given)
}

/// A low block, a tall one and a middling one.
fn three(more: Value) -> Printed {
    let places = [[-40.0, 0.0, 2.0], [0.0, 0.0, 4.0], [40.0, 0.0, 1.0]];
    Printed::of(try_blocks(&places, more).unwrap())
}

/// The first place at which the head dips into what has been printed.
fn first_strike(steps: &[Step]) -> Option<DVec3> {
    const CELL: f64 = 0.5;
    let mut plastic: BTreeMap<[i64; 2], DVec3> = BTreeMap::new();
    let mut top = 0.0;
    for step in steps.iter().filter(|step| step.layer > 0) {
        let count = (step.length() / CELL).ceil().max(1.0);
        for at in (0..=count as u32).map(|index| step.from.lerp(step.to, f64::from(index) / count))
        {
            let strikes = |point: &DVec3| {
                let away = point.xy().distance(at.xy());
                let cone = ((away - TIP).max(0.0) * SLOPE.to_radians().tan()).min(CONE);
                let dip = point.z - at.z - 0.01;
                away < RADIUS && dip > cone || (point.y - at.y).abs() < GANTRY_REACH && dip > GANTRY
            };
            // A layer's own plastic, as in a vase, may be a little above the tip.
            if at.z < top - 0.21 && plastic.values().any(strikes) {
                return Some(at);
            }
            if step.is_bead() {
                plastic.insert((at.xy() / CELL).round().as_i64vec2().to_array(), at);
                top = at.z.max(top);
            }
        }
    }
    None
}

/// The number of each layer, from 1, that starts on the bed.
fn first_layers(printed: &Printed) -> Vec<usize> {
    let on_bed = printed.beads().filter(|bead| bead.layer > 0 && bead.to.z == 0.2);
    let mut layers: Vec<usize> = on_bed.map(|bead| bead.layer).collect();
    layers.dedup();
    layers
}

#[test]
fn objects_are_finished_in_turn_with_the_tallest_last() {
    let printed = three(json!({"adhesion": {"style": "skirt"}}));
    assert_eq!(first_layers(&printed), [1, 11, 16]);
    assert_eq!(printed.summary.layers, 10 + 5 + 20);
    for (layers, x) in [(1..11, 70.0), (11..16, 150.0), (16..36, 110.0)] {
        assert!(printed.role("Skirt").iter().any(|bead| bead.layer == layers.start));
        let beads = layers.flat_map(|layer| printed.layer(layer));
        assert!(beads.map(|bead| (bead.to.x - x).abs()).all(|away| away < 7.0));
    }
    assert_eq!(first_strike(&printed.steps), None);
}

#[test]
fn the_same_plastic_is_laid_as_layer_by_layer_and_the_file_reads_back() {
    let places = [[-40.0, 0.0, 2.0], [0.0, 0.0, 4.0]];
    let more = json!({"gcode": {"pauses": [{"layer": 11}]}, "retraction": {"zHop": 0.4}});
    let by_object = try_blocks(&places, more).unwrap();
    let by_layer = try_blocks(&places, json!({"sequence": "layers"})).unwrap();
    assert_within_percent(by_object.summary.filament_mm, by_layer.summary.filament_mm, 0.1);
    assert_reads_back(&by_object);
}

#[test]
fn a_head_that_is_stated_too_small_is_seen_to_strike() {
    let near = try_blocks(&[[0.0, 0.0, 2.0], [10.0, 0.0, 2.0]], json!({"head": {"radius": 1}}));
    let in_row =
        try_blocks(&[[0.0, 0.0, 4.0], [50.0, 0.0, 4.0]], json!({"head": {"gantryHeight": 9}}));
    for print in [near, in_row] {
        assert!(first_strike(&Printed::of(print.unwrap()).steps).is_some());
    }
}

#[test]
fn parts_that_leave_the_head_no_room_are_named() {
    let cases = [
        // 4 mm apart, where the radius is 12.
        ([10.0, 0.0], 2.0, json!({}), "8 mm farther apart"),
        // Their brims take 5 mm more.
        ([20.0, 0.0], 2.0, json!({"adhesion": {"style": "brim"}}), "3 mm farther apart"),
        ([60.0, 11.0], 4.0, json!({}), "3 mm farther apart from front to back"),
        ([60.0, 60.0], 4.0, json!({"head": {"lidHeight": 3.5}}), "taller than 3.5 mm"),
        ([40.0, 40.0], 4.0, json!({"printer": {"shape": "round"}}), "taller than 3 mm"),
    ];
    for ([x, y], height, more, words) in cases {
        let (models, given) = blocks(&[[x, y, 5.0], [-80.0, -30.0, 1.0], [0.0, 0.0, height]], more);
        let error = slice(&models, &given).unwrap_err();
        assert_eq!(error.code, ErrorCode::DoesNotFit);
        for words in ["strike c.stl", "a.stl", words] {
            assert!(error.message.contains(words), "{error}");
        }
        let faults = inspect(&loose(&models), &Settings::resolve(&given).unwrap());
        let near: Vec<&[usize]> = faults.iter().map(|faults| &faults.too_near[..]).collect();
        assert_eq!(near, [&[2][..], &[], &[0]]);
    }
}

#[test]
fn loose_parts_get_the_heads_room_or_an_error_that_names_two() {
    let models = models(&[Shape::block(6.0, 6.0, 4.0), Shape::block(6.0, 6.0, 5.0)]);
    let printed = Printed::of(slice(&models, &given(json!({}))).unwrap());
    assert_eq!(first_strike(&printed.steps), None);
    let error = slice(&models, &given(json!({"head": {"lidHeight": 3}}))).unwrap_err();
    assert!(error.message.contains("strike a.stl while it prints b.stl"), "{error}");
}

#[test]
fn a_head_of_unknown_size_is_warned_of() {
    let models = models(&[Shape::block(6.0, 6.0, 0.4), Shape::block(6.0, 6.0, 0.4)]);
    for (machine, is_known) in [("generic", false), ("prusa-mk3s", true)] {
        let given = json!({"machine": machine, "sequence": "objects", "gcode": {"thumbnails": []}});
        assert_eq!(Printed::of(slice(&models, &given).unwrap()).warns_of("print head"), !is_known);
    }
}

#[test]
fn a_part_lower_than_the_cone_may_stand_close_and_goes_first() {
    let places = [[0.0, 0.0, 2.0], [8.0, 0.0, 0.6], [60.0, 0.0, 2.4]];
    let printed = Printed::of(try_blocks(&places, json!({})).unwrap());
    assert_eq!(first_layers(&printed), [1, 4, 14]);
    assert_eq!(first_strike(&printed.steps), None);
}

#[test]
fn every_object_has_a_first_layer_and_its_own_time_to_cool() {
    let printed = three(json!({
        "temperature": {"nozzle": 200, "firstLayerNozzle": 220, "bed": 50, "firstLayerBed": 65},
        "speed": {"firstLayer": 12},
        "cooling": {"minLayerTime": 6, "minSpeed": 1},
    }));
    for layer in 1..=35 {
        let beads = printed.layer(layer);
        let is_first = [1, 11, 16].contains(&layer);
        let expected = if is_first { (220.0, 65.0, 0.0) } else { (200.0, 50.0, 255.0) };
        for bead in &beads {
            assert_eq!((bead.nozzle, bead.bed, bead.fan), expected, "layer {layer}");
            assert!(!is_first || bead.speed <= 12.0);
        }
        let seconds: f64 = beads.iter().map(|bead| bead.length() / bead.speed).sum();
        assert!(seconds > 5.0, "layer {layer} takes {seconds} s");
    }
    let commands = commands(&printed.text);
    for wait in ["M109 S220", "M190 S65"] {
        assert_eq!(commands.iter().filter(|&&command| command == wait).count(), 3);
    }
}

#[test]
fn a_pause_goes_by_the_files_layer_or_by_each_objects_height_and_parks_above_all() {
    let pauses = json!([{"layer": 11, "kind": "filamentChange"}, {"layer": 12}, {"height": 1.4}]);
    let printed = three(json!({"gcode": {"pauses": pauses}}));
    let layers = printed.text.split(";LAYER_CHANGE").enumerate();
    let paused = layers.filter(|(_, text)| text.contains("\nM0\n") || text.contains("\nM600\n"));
    assert_eq!(paused.map(|(layer, _)| layer).collect::<Vec<_>>(), [7, 11, 12, 22]);
    let parked = printed.steps.iter().filter(|step| step.to.y > 200.0 && step.layer > 10);
    assert_eq!(parked.map(|step| step.to.z).fold(f64::MAX, f64::min), 12.0);
    // The new filament is not brought back to the finished block.
    assert!(printed.steps.iter().all(|step| step.layer != 11
        || step.to.x > 80.0
        || step.to.z > 2.0
        || step.filament < 0.0));
    assert_eq!(first_strike(&printed.steps), None);
}

#[test]
fn each_object_is_a_vase_of_its_own() {
    let printed = three(json!({"walls": {"vase": true}, "skin": {"bottom": 2}}));
    assert_eq!(printed.summary.warnings, [""; 0]);
    for layer in 1..=35 {
        let rises = printed.layer(layer).iter().any(|bead| bead.to.z > bead.from.z);
        assert_eq!(rises, ![1, 2, 11, 12, 16, 17].contains(&layer), "layer {layer}");
    }
    assert_eq!(first_strike(&printed.steps), None);
}

#[test]
fn cancelling_an_object_leaves_the_head_clear_and_the_filament_where_it_was() {
    let places = [[-40.0, 0.0, 2.0], [0.0, 0.0, 4.0], [40.0, 0.0, 1.0]];
    let whole = try_blocks(&places, json!({})).unwrap();
    let text = String::from_utf8(whole.file.clone()).unwrap();
    for cancelled in 0..3 {
        let mut is_skipped = false;
        let kept = text.lines().filter(|line| {
            if line.starts_with("M486 S") {
                is_skipped = *line == format!("M486 S{cancelled}");
            }
            !is_skipped || !line.starts_with("G1")
        });
        let mut print = whole.clone();
        print.file = kept.collect::<Vec<_>>().join("\n").into_bytes();
        let printed = Printed::of(print);
        assert_eq!(first_strike(&printed.steps), None);
        let mut pulled_back = 0.0;
        for step in printed.steps.iter().filter(|step| step.layer > 0 || step.filament < 0.0) {
            if step.is_bead() {
                assert_near(pulled_back, 0.0, 1e-3);
            } else {
                pulled_back -= step.filament;
            }
        }
    }
}

#[test]
fn a_makers_code_runs_above_the_next_object_and_knows_every_first_layer() {
    let printed = three(json!({"gcode": {
        "language": "prusaslicer",
        "start": "G28\nM117 {int(first_layer_print_min[0])} to {int(first_layer_print_max[0])}",
        "betweenObjects": "M117 Object [current_object_idx]",
        "beforeLayer": "G1 Z{layer_z + 0.4}",
    }}));
    assert!(["M117 66 to 15", "M117 67 to 15"].iter().any(|line| printed.text.contains(line)));
    assert_eq!(printed.text.matches("M117 Object").count(), 2);
    assert_eq!(first_strike(&printed.steps), None);
}

#[test]
fn a_makers_code_that_would_strike_is_refused() {
    let places = [[-40.0, 0.0, 2.0], [0.0, 0.0, 4.0]];
    let with = |code: &str| {
        let code = json!({"language": "orca", "start": "G28", "afterLayer": code});
        try_blocks(&places, json!({"gcode": code}))
    };
    let error = with("G1 X0 Y110").unwrap_err();
    assert!(error.message.contains("a.stl"), "{error}");
    for code in ["G1 X200 Y110", "G1 Z{max_layer_z + 1}\nG1 X0 Y110"] {
        assert_eq!(first_strike(&Printed::of(with(code).unwrap()).steps), None);
    }
}

#[test]
fn a_profile_gives_the_size_of_the_head() {
    let head = |text: &str, name: &str| {
        let import = beadwork::profile::import(&[(text.as_bytes(), name)], &[]).unwrap();
        Settings::resolve(&import.settings).unwrap().head
    };
    let prusa = head(
        "extruder_clearance_radius = 60\nextruder_clearance_height = 15\nnozzle_diameter = 0.4\n",
        "a.ini",
    );
    assert_eq!((prusa.radius, prusa.gantry_height, prusa.gantry_reach), (60.0, 15.0, Some(2000.0)));
    let orca = json!({
        "type": "machine", "name": "Mine", "nozzle_diameter": ["0.4"],
        "extruder_clearance_radius": "50", "extruder_clearance_max_radius": "64",
        "extruder_clearance_height_to_rod": "31", "extruder_clearance_height_to_lid": "95",
    });
    let orca = head(&orca.to_string(), "a.json");
    assert_eq!((orca.radius, orca.gantry_height, orca.lid_height), (64.0, 31.0, Some(95.0)));
}

/// A block, or a table that needs support, turned on the bed.
fn any_shape() -> impl Strategy<Value = Shape> {
    (3.0f32..9.0, 3.0f32..9.0, 0.6f32..4.5, any::<bool>(), 0.0f32..3.0).prop_map(
        |(width, depth, height, is_table, turn)| {
            let foot = if is_table && height > 2.0 { 2.5 } else { width };
            let waist = height - 0.4;
            let levels = [
                [foot, depth, 0.0],
                [foot, depth, waist],
                [width, depth, waist],
                [width, depth, height],
            ];
            let shape = if foot == width {
                Shape::block(width, depth, height)
            } else {
                Shape::stack(&levels)
            };
            shape.map(|at| glam::Quat::from_rotation_z(turn) * at)
        },
    )
}

fn any_settings() -> impl Strategy<Value = Value> {
    let adhesion = prop::sample::select(&["none", "skirt", "brim", "raft"][..]);
    let support = prop::sample::select(&["none", "block", "column", "tree"][..]);
    (adhesion, support, 2u32..30).prop_map(|(adhesion, support, pause)| {
        given(json!({
            "printer": {"width": 90, "depth": 90},
            "adhesion": {"style": adhesion, "brimWidth": 2, "skirtLoops": 1},
            "support": {"style": support},
            "walls": {"count": 1},
            "skin": {"top": 1, "bottom": 1},
            "gcode": {"pauses": [{"layer": pause}]},
        }))
    })
}

#[test]
fn arranged_objects_are_all_printed_without_a_strike() {
    run_cases(
        seeded(8),
        (prop::collection::vec(any_shape(), 2..7), any_settings()),
        |(shapes, mut given)| {
            let models = models(&shapes);
            let places = arrange_plates(&loose(&models), &Settings::resolve(&given).unwrap());
            given["parts"] = json!(places);
            let faults = inspect(&loose(&models), &Settings::resolve(&given).unwrap());
            assert!(faults.iter().all(|faults| *faults == Default::default()));
            for plate in 1..=places.iter().map(|place| place.plate).max().unwrap() {
                given["plate"] = json!(plate);
                assert_eq!(first_strike(&Printed::of(slice(&models, &given).unwrap()).steps), None);
            }
        },
    );
}

#[test]
fn objects_anywhere_are_refused_or_printed_without_a_strike() {
    let placed = (any_shape(), -24.0..24.0, -24.0..24.0);
    let accepted = run_cases(
        seeded(16),
        (prop::collection::vec(placed, 2..4), any_settings()),
        |(parts, mut given)| {
            let shapes: Vec<Shape> = parts.iter().map(|(shape, ..)| shape.clone()).collect();
            given["parts"] =
                parts.iter().map(|(_, x, y)| json!({"placement": {"x": x, "y": y}})).collect();
            match slice(&models(&shapes), &given) {
                Ok(print) => assert_eq!(first_strike(&Printed::of(print).steps), None),
                Err(error) => {
                    assert_eq!(error.code, ErrorCode::DoesNotFit);
                    return false;
                }
            }
            true
        },
    );
    assert_accepted(&accepted, 20, "builds");
}
