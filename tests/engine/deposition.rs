//! Directed energy deposition: what a controller does with the file, worked out from its commands alone.

use crate::common::files::*;
use crate::common::*;
use beadwork::settings::merge;
use beadwork::{ErrorCode, Print};
use glam::{DVec2, DVec3, Vec3Swizzles};
use proptest::prelude::*;

const CENTRE: DVec2 = DVec2::splat(200.0);

fn settings(given: Value) -> Value {
    let mut all = json!({"machine": "generic-ded"});
    merge(&mut all, &given);
    all
}

fn deposit(shapes: &[Shape], own: Value) -> Print {
    slice_all(shapes, &settings(json!({"deposition": own})))
}

/// The moves with the laser on, from the centre of the bed. No travel and no wait may have it on, and no track may
/// lack powder or gas.
fn tracks(print: &Print) -> Vec<(DVec3, DVec3)> {
    let (mut laser, mut powder, mut gas) = (true, false, false);
    let (mut at, mut tracks) = (DVec3::ZERO, Vec::new());
    for command in commands(std::str::from_utf8(&print.file).unwrap()) {
        let to = DVec3::from(std::array::from_fn(|axis| {
            word(command, ['X', 'Y', 'Z'][axis]).unwrap_or(at[axis])
        }));
        match (command.split(' ').next().unwrap(), word(command, 'P')) {
            (code @ ("M3" | "M5"), _) => laser = code == "M3",
            (code @ ("M64" | "M65"), Some(output)) => {
                *(if output == 0.0 { &mut gas } else { &mut powder }) = code == "M64"
            }
            ("G0" | "G4" | "M0" | "M2", _) => assert!(!laser, "{command}"),
            ("G1", _) => {
                assert!(
                    laser && powder && gas && to.z == at.z && word(command, 'E').is_none(),
                    "{command}"
                );
                tracks.push((at - CENTRE.extend(0.0), to - CENTRE.extend(0.0)));
            }
            (code, _) => assert!(["G17", "G21", "G90", "G94"].contains(&code), "{command}"),
        }
        at = to;
    }
    assert!(!laser && !powder && !gas);
    tracks
}

fn layer(print: &Print, layer: usize) -> Vec<(DVec2, DVec2)> {
    let own =
        tracks(print).into_iter().filter(|(from, _)| (from.z - 0.6 * layer as f64).abs() < 1e-3);
    own.map(|(from, to)| (from.xy(), to.xy())).collect()
}

fn distance(point: DVec2, &(from, to): &(DVec2, DVec2)) -> f64 {
    point.distance(
        from.lerp(to, ((point - from).dot(to - from) / from.distance_squared(to)).clamp(0.0, 1.0)),
    )
}

proptest! {
    #![proptest_config(seeded(18))]

    #[test]
    fn any_fill_covers_the_part_and_never_leaves_it(radii in prop::collection::vec(12.0..30.0f32, 5..10), pattern in 0..3usize, angle in 0..180) {
        let shape = Shape::star(&radii, 1.2);
        let print = deposit(std::slice::from_ref(&shape), json!({"pattern": (["raster", "concentric", "chessboard"][pattern]), "angle": angle}));
        let corners = || shape.0.iter().flatten().map(|corner| corner.xy().as_dvec2());
        let middle = corners().fold(DVec2::MAX, DVec2::min).midpoint(corners().fold(DVec2::MIN, DVec2::max));
        let floor = shape.0.iter().filter(|face| face.iter().all(|corner| corner.z == 0.0));
        let floor: Vec<[DVec2; 3]> = floor.map(|face| face.map(|corner| corner.xy().as_dvec2() - middle)).collect();
        let is_inside = |point: DVec2| {
            let side = |a: DVec2, b: DVec2| (b - a).perp_dot(point - a) <= 1e-9;
            floor.iter().any(|&[a, b, c]| side(a, b) && side(b, c) && side(c, a))
        };
        let laid = layer(&print, 2);
        prop_assert!(laid.iter().all(|&(from, to)| is_inside(from) && is_inside(from.midpoint(to))));
        let grid = (-40..40).flat_map(|x| (-40..40).map(move |y| DVec2::new(x.into(), y.into()) * 0.77));
        let points: Vec<DVec2> = grid.filter(|&point| is_inside(point)).collect();
        let bare = points.iter().filter(|&&point| laid.iter().all(|track| distance(point, track) > 1.0)).count();
        prop_assert!(bare * 50 < points.len(), "{bare} of {}", points.len());
        // Stainless steel weighs 8 g/cm³.
        assert_within_percent(print.summary.filament_grams, shape.volume() * 0.008, 6.0);
    }
}

#[test]
fn a_raster_has_its_distance_and_turns_from_layer_to_layer() {
    let print = deposit(
        &[Shape::block(30.0, 30.0, 1.2)],
        json!({"contours": 0, "hatchDistance": 1.5, "angle": 20, "rotation": 67}),
    );
    for (number, degrees) in [(1, 20.0f64), (2, 87.0)] {
        let along = DVec2::from_angle(degrees.to_radians());
        let laid = layer(&print, number);
        assert!(laid.iter().all(|&(from, to)| along.perp_dot(to - from).abs() < 0.003));
        let mut across: Vec<f64> = laid.iter().map(|&(from, _)| along.perp_dot(from)).collect();
        across.sort_by(f64::total_cmp);
        assert!(
            across.len() > 18
                && across.windows(2).all(|pair| (pair[1] - pair[0] - 1.5).abs() < 0.003)
        );
    }
}

#[test]
fn concentric_tracks_start_half_a_track_inside_and_step_by_the_hatch_distance() {
    let print = deposit(
        &[Shape::block(30.0, 30.0, 1.8)],
        json!({"pattern": "concentric", "hatchDistance": 1.4}),
    );
    for (from, _) in layer(&print, 2) {
        let steps = (14.0 - from.abs().max_element()) / 1.4;
        assert!(steps > 8.5 || (steps - steps.round()).abs() < 0.01, "{from}");
    }
    assert!(
        layer(&print, 2)[0].0.distance(layer(&print, 3)[0].0) > 10.0,
        "the starts must not stack"
    );
}

#[test]
fn no_chessboard_track_is_longer_than_its_island() {
    let own = json!({"pattern": "chessboard", "contours": 0, "hatchDistance": 1.25, "islandSize": 10, "islandOverlap": 1});
    let laid = layer(&deposit(&[Shape::block(62.0, 62.0, 0.6)], own), 1);
    assert_near(laid.iter().map(|(from, to)| from.distance(*to)).fold(0.0, f64::max), 11.0, 0.003);
    let level = laid.iter().filter(|(from, to)| from.y == to.y).count();
    assert_within_percent(
        level as f64,
        laid.iter().filter(|(from, to)| from.x == to.x).count() as f64,
        10.0,
    );
}

#[test]
fn a_wall_of_one_track_is_laid_once() {
    let laid = layer(&deposit(&[Shape::block(40.0, 2.0, 1.2)], json!({})), 2);
    assert!(laid.iter().all(|(from, to)| from.y.abs() < 0.2 && to.y.abs() < 0.2));
    assert_near(laid.iter().map(|(from, to)| from.distance(*to)).sum(), 38.5, 1.0);
}

#[test]
fn dwells_are_in_the_file_and_in_the_time() {
    let block = [Shape::block(10.0, 10.0, 3.0)];
    let waiting = deposit(
        &block,
        json!({"settleTime": 7, "layerDwell": 2.5, "shieldTime": 11, "dwell": "G4 P{dwellMs}"}),
    );
    let hurried = deposit(&block, json!({"settleTime": 0, "layerDwell": 0, "shieldTime": 0}));
    let text = String::from_utf8(waiting.file).unwrap();
    let waits: Vec<f64> = commands(&text)
        .iter()
        .filter(|line| line.starts_with("G4"))
        .flat_map(|line| word(line, 'P'))
        .collect();
    assert_eq!(waits, [7000.0, 2500.0, 2500.0, 2500.0, 2500.0, 11000.0]);
    assert_near(waiting.summary.seconds - hurried.summary.seconds, 28.0, 0.01);
}

#[test]
fn a_file_with_any_commands_reads_back() {
    let parts = [Shape::star(&[12.0; 60], 1.8), Shape::block(10.0, 20.0, 1.2)];
    let own = json!({"laserOn": "LASER_ON({deposition.power})\nG4 F0.1", "laserOff": "LASER_OFF", "powderOn": "M3", "powderOff": "M5", "lift": 2});
    let print = slice_all(
        &parts,
        &settings(json!({"deposition": own, "gcode": {"arcs": true, "pauses": [{"layer": 2}]}})),
    );
    assert_reads_back(&print);
    assert!(String::from_utf8(print.file).unwrap().contains("\nLASER_ON(1000)\nG4 F0.1\nG"));

    let plain = deposit(&parts, json!({}));
    assert_reads_back(&plain);
    let bare = without_comments(&plain.file);
    let decoded = try_decode(&bare, json!({})).unwrap();
    let beads = decoded
        .toolpath
        .moves()
        .filter(|(_, step)| step.kind == beadwork::toolpath::MoveKind::Bead);
    assert_eq!((beads.count(), decoded.toolpath.layers.len()), (tracks(&plain).len(), 3));
}

#[test]
fn what_is_left_from_a_filament_printer_changes_nothing() {
    let left = json!({"adhesion": {"style": "raft"}, "walls": {"vase": true}, "gcode": {"flavour": "makerbot"}, "retraction": {"zHop": 1}});
    let block = [Shape::block(10.0, 10.0, 6.0)];
    assert!(slice_all(&block, &settings(left)).file == deposit(&block, json!({})).file);
    let paused =
        json!({"gcode": {"start": "M3 S5", "pauses": [{"layer": 2, "kind": "filamentChange"}]}});
    assert_eq!(tracks(&slice_all(&block, &settings(paused))), tracks(&deposit(&block, json!({}))));
}

#[test]
fn each_setting_changes_the_file() {
    let (parts, base) = ([Shape::block(45.0, 45.0, 1.2)], json!({"pattern": "chessboard"}));
    let usual = deposit(&parts, base.clone()).file;
    let changes = json!({
        "pattern": "raster", "hatchDistance": 1, "contours": 2, "angle": 10, "rotation": 10, "islandSize": 9,
        "islandOverlap": 1, "shiftX": 1, "shiftY": 1, "islandOrder": "rows", "clearance": 9, "lift": 1, "density": 4.4,
        "power": 700, "settleTime": 1, "layerDwell": 1, "shieldTime": 1, "laserOn": "M4", "laserOff": "M4 S0",
        "powderOn": "M8", "powderOff": "M9", "gasOn": "M7", "gasOff": "", "dwell": "G4 X{dwell}",
    });
    for (key, value) in changes.as_object().unwrap() {
        let mut own = base.clone();
        own[key] = value.clone();
        assert!(deposit(&parts, own).file != usual, "{key}");
    }
}

#[test]
fn commands_that_could_leave_the_laser_on_in_a_travel_are_refused() {
    for (key, code, words) in [
        ("laserOff", " ; M5", "has no command"),
        ("laserOff", "M3 S{deposition.power}", "would stay on"),
        ("laserOn", "M3\ng01x5", "moves the machine"),
        ("gasOn", "M{gas}", "unknown placeholder"),
        ("dwell", "G4 P5", "must hold {dwell}"),
    ] {
        let given = settings(json!({"deposition": {key: code}}));
        let error = try_slice(&Shape::block(9.0, 9.0, 1.0).binary_stl(), given).unwrap_err();
        assert!(error.code == ErrorCode::InvalidSetting && error.message.contains(key), "{error}");
        assert!(error.message.contains(words), "{error}");
    }
}
