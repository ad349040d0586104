//! The bed's excluded areas, and beds of other shapes and places, from the import to the file.

use crate::common::*;
use beadwork::build::inspect;
use beadwork::glam::{DVec2, Vec3Swizzles};
use beadwork::profile::{Import, import};
use beadwork::settings::{Resolve, Settings, merge};
use beadwork::{ErrorCode, Model, Part, Print};
use proptest::prelude::*;

/// Left, front, right and back.
type Area = [f64; 4];

fn excluding(areas: &[Area], more: Value) -> Value {
    let areas: Vec<Value> = areas.iter().map(|area| json!({"corners": area})).collect();
    let mut settings = json!({"printer": {"excluded": areas}, "gcode": {"thumbnails": []}});
    merge(&mut settings, &more);
    settings
}

/// By Liang and Barsky's clipping. A move along an edge does not count.
fn enters([left, front, right, back]: Area, from: DVec2, to: DVec2) -> bool {
    let at_low = (DVec2::new(left, front) + 0.01 - from) / (to - from);
    let at_high = (DVec2::new(right, back) - 0.01 - from) / (to - from);
    let entry = at_low.min(at_high).max_element().max(0.0);
    from != to && entry < at_low.max(at_high).min_element().min(1.0)
}

/// The file is read back, so the moves of the start code and of each layer's code count too.
fn first_trespass(print: &Print, areas: &[Area]) -> Option<[DVec2; 2]> {
    let read = try_decode(&print.file, json!({})).unwrap();
    let ends = read.toolpath.moves().map(|(from, step)| [from, step.to]);
    let mut ends = ends.map(|ends| ends.map(|end| end.xy().as_dvec2()));
    // Homing leaves the nozzle where the machine wants it.
    ends.find(|&[from, to]| from != DVec2::ZERO && areas.iter().any(|&area| enters(area, from, to)))
}

fn orca_printer(keys: Value) -> Import {
    let mut printer = json!({"type": "machine", "name": "Box", "machine_start_gcode": "G28"});
    merge(&mut printer, &keys);
    import(&[(printer.to_string().as_bytes(), "printer")], &[]).unwrap()
}

#[test]
fn no_move_enters_an_area_wherever_the_areas_lie() {
    let post = |x: f32, y: f32| Shape::block(3.0, 3.0, 0.6).moved(x, y, 0.0);
    let model = post(-60.0, -50.0).and(post(60.0, 50.0)).and(post(-50.0, 60.0)).binary_stl();
    let area = (-10.0..210.0, -10.0..210.0, 2.0..60.0, 2.0..60.0)
        .prop_map(|(x, y, width, depth): (f64, f64, f64, f64)| [x, y, x + width, y + depth]);
    let styles = prop::sample::select(vec!["none", "skirt", "brim", "raft"]);
    let cases = (prop::collection::vec(area, 1..7), styles);
    let accepted = run_cases(seeded(40), cases, |(areas, style)| {
        let more = json!({"adhesion": {"style": style}, "gcode": {"pauses": [{"layer": 2}]}});
        let print = match try_slice(&model, excluding(&areas, more)) {
            Ok(print) => print,
            Err(error) => {
                assert_eq!(error.code, ErrorCode::DoesNotFit);
                return false;
            }
        };
        assert_eq!(first_trespass(&print, &areas), None, "{areas:?} {style}");
        let is_on_bed = |at: DVec2| at.min_element() >= 0.0 && at.max_element() <= 220.0;
        assert!(print.toolpath.moves().all(|(_, step)| is_on_bed(step.to.xy().as_dvec2())));
        true
    });
    assert_accepted(&accepted, 50, "beds");
}

#[test]
fn a_travel_goes_the_shorter_way_round() {
    let post = |x: f32| Shape::block(2.0, 2.0, 0.2).moved(x, 0.0, 0.0);
    let model = post(-41.0).and(post(41.0)).binary_stl();
    let bare = json!({"adhesion": {"style": "none"}});
    let print = try_slice(&model, excluding(&[[100.0, 20.0, 120.0, 139.0]], bare)).unwrap();
    let places = print.toolpath.layers[0].moves.iter().map(|step| step.to.xy().to_array());
    let turns: Vec<_> = places.filter(|[x, _]| (80.0..140.0).contains(x)).collect();
    assert_eq!(turns, [[121.0, 140.0], [99.0, 140.0]]);
}

#[test]
fn the_priming_line_the_pause_and_the_parking_keep_out_of_corners() {
    let areas = [[0.0, 0.0, 18.0, 28.0], [0.0, 190.0, 30.0, 220.0]];
    let settings = excluding(&areas, json!({"gcode": {"pauses": [{"layer": 2}]}}));
    let print = try_slice(&Shape::block(5.0, 5.0, 0.6).binary_stl(), settings).unwrap();
    assert_eq!(first_trespass(&print, &areas), None);
    let (from, line) = print.toolpath.moves().find(|(_, step)| step.width > 0.0).unwrap();
    assert_near(from.x.into(), 20.5, 0.5);
    assert_near((line.to.x - from.x).into(), 120.0, 1e-3);
    let parked = print.toolpath.lead_out.last().unwrap().to;
    assert_eq!(parked.xy().to_array(), [11.0, 189.0]);
    let text = std::str::from_utf8(&print.file).unwrap();
    let last_before_pause = text.split_once("\nM0").unwrap().0.rsplit_once("G1 ").unwrap().1;
    assert!(last_before_pause.starts_with("X11 Y189"), "{last_before_pause}");
}

#[test]
fn the_way_from_a_makers_code_to_the_print_goes_round_too() {
    let import = orca_printer(json!({
        "bed_exclude_area": ["30x60", "60x60", "60x160", "30x160"],
        "machine_start_gcode": "G28\nG1 X5 Y20 Z0.3\nG1 Y110 E9",
        "layer_change_gcode": "G1 X110 Y20\nG1 X5\nG1 Y110",
    }));
    let print = try_slice(&Shape::block(5.0, 5.0, 0.6).binary_stl(), import.settings).unwrap();
    assert_eq!(first_trespass(&print, &[[30.0, 60.0, 60.0, 160.0]]), None);
}

#[test]
fn supports_keep_out_of_an_area_beside_their_part() {
    let table =
        Shape::stack(&[[4.0, 4.0, 0.0], [4.0, 4.0, 3.0], [16.0, 16.0, 3.0], [16.0, 16.0, 3.4]]);
    let areas = [[118.0, 90.0, 140.0, 130.0]];
    for style in ["block", "column", "tree"] {
        let more = json!({"support": {"style": style}, "adhesion": {"style": "raft"}});
        let print = try_slice(&table.binary_stl(), excluding(&areas, more)).unwrap();
        assert_eq!(first_trespass(&print, &areas), None, "{style}");
    }
}

#[test]
fn a_part_in_an_area_is_refused_even_if_none_of_its_corners_is_there() {
    let bytes = Shape::block(60.0, 60.0, 0.2).binary_stl();
    let model = Model::read(&bytes, "block").unwrap();
    for (area, is_in) in [
        ([90.0, 120.0, 92.0, 122.0], true),
        ([0.0, 109.0, 220.0, 111.0], true),
        ([0.0, 0.0, 80.1, 80.1], true),
        ([0.0, 0.0, 80.0, 220.0], false),
    ] {
        let settings = excluding(&[area], json!({"parts": [{"placement": {"x": 0}}]}));
        let faults = inspect(
            &[Part { model: &model, placement: None }],
            &Settings::resolve(&settings).unwrap(),
        );
        assert_eq!((faults[0].in_excluded_area, faults[0].beyond_mm > 0.0), (is_in, is_in));
        let error = try_slice(&bytes, settings).err();
        assert_eq!(error.is_some_and(|error| error.message.contains("excludes")), is_in);
    }
}

#[test]
fn parts_on_both_sides_of_a_wall_are_refused() {
    let post = |x: f32| Shape::block(2.0, 2.0, 0.2).moved(x, 0.0, 0.0);
    let settings = excluding(&[[100.0, 0.0, 120.0, 220.0]], json!({}));
    let error = try_slice(&post(-40.0).and(post(40.0)).binary_stl(), settings).err().unwrap();
    assert!(error.message.contains("without crossing"), "{error}");
}

#[test]
fn an_area_needs_two_whole_corners() {
    for corners in [json!([1, 2]), json!([0, 0, 5, 5, 9])] {
        let given = json!({"printer": {"excluded": [{"corners": corners}]}});
        assert!(Settings::resolve(&given).unwrap_err().message.contains("Give X and Y"));
    }
}

#[test]
fn an_imported_bed_keeps_its_place_and_its_outline() {
    let block = Shape::block(4.0, 4.0, 0.2).binary_stl();
    let fits = |import: &Import, x: f64, y: f64| {
        let mut settings = import.settings.clone();
        merge(&mut settings, &json!({"placement": {"x": x, "y": y}}));
        try_slice(&block, settings).is_ok()
    };
    let code =
        "G28\nM117 {print_bed_min[0]} {print_bed_max[0]} {first_layer_center_no_wipe_tower[0]}";
    let shifted = orca_printer(json!({"machine_start_gcode": code,
        "printable_area": ["75x0", "195x0", "195x300", "75x300"]}));
    let print = try_slice(&block, shifted.settings.clone()).unwrap();
    assert!(String::from_utf8(print.file).unwrap().contains("\nM117 75 195 135\n"));
    assert_eq!([-57.0, -59.0].map(|x| fits(&shifted, x, 0.0)), [true, false]);

    let hexagon = ["-60x-100", "-120x0", "-60x100", "60x100", "120x0", "60x-100"];
    let hexagon = orca_printer(json!({"printable_area": hexagon}));
    assert_eq!([[110.0, 0.0], [90.0, 80.0]].map(|[x, y]| fits(&hexagon, x, y)), [true, false]);
    let print = try_slice(&block, hexagon.settings.clone()).unwrap();
    let is_inside = |at: DVec2| at.x.abs() + 0.6 * at.y.abs() < 120.0 && at.y.abs() < 100.0;
    assert!(print.toolpath.moves().all(|(_, step)| is_inside(step.to.xy().as_dvec2())));

    let frame = "0x0,220x0,220x220,0x220,0x0,9x9,9x211,211x211,211x9,9x9";
    let framed = orca_printer(json!({"bed_exclude_area": [frame]}));
    assert_eq!([98.0, 100.0].map(|x| fits(&framed, x, 0.0)), [true, false]);
    assert!([shifted, hexagon, framed].iter().all(|import| import.warnings.is_empty()));
}
