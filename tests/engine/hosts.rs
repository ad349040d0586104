//! What firmware and hosts need from a file: flavours, arcs, labels, progress, pictures, pauses and the user's code.

use crate::common::files::*;
use crate::common::*;
use base64::Engine;
use beadwork::ErrorCode;
use beadwork::toolpath::MoveKind;
use glam::{DVec2, DVec3, Vec3Swizzles, dvec2};
use proptest::prelude::*;

fn tower(gcode: Value) -> Printed {
    print(&Shape::block(10.0, 10.0, 2.0), json!({"gcode": gcode}))
}

fn text_of(shapes: &[Shape], settings: Value) -> String {
    String::from_utf8(slice_all(shapes, &settings).file).unwrap()
}

fn three_parts() -> [Shape; 3] {
    [
        Shape::block(8.0, 8.0, 2.0),
        Shape::block(6.0, 12.0, 1.0),
        Shape::star(&[7.0, 3.0, 6.0, 3.0], 1.6),
    ]
}

#[test]
fn each_flavour_has_only_commands_that_its_firmware_knows() {
    let shared = "G1 G21 G90 G92 M104 M106 M73";
    for (flavour, own) in [
        ("marlin", "G28 M83 M84 M107 M109 M140 M190 M204 M220 M221 M486 M0 M600"),
        ("prusa", "G28 M83 M84 M107 M109 M140 M190 M204 M220 M221 M486 M601 M600"),
        ("reprap", "G28 M83 M84 M109 M140 M190 M204 M220 M221 M486 M226 M600 T0"),
        ("makerbot", "M101 M103 M107 M109 M6 M1 M18"),
        (
            "klipper",
            "G28 M83 M84 M107 M109 M117 M140 M190 M220 M221 PAUSE SET_PRINT_STATS_INFO \
             EXCLUDE_OBJECT_DEFINE EXCLUDE_OBJECT_START EXCLUDE_OBJECT_END",
        ),
    ] {
        let pauses = json!([{"layer": 3}, {"layer": 5, "kind": "filamentChange"}]);
        let text =
            text_of(&three_parts(), json!({"gcode": {"flavour": flavour, "pauses": pauses}}));
        let used: std::collections::BTreeSet<_> =
            commands(&text).iter().flat_map(|line| line.split(' ').next()).collect();
        assert_eq!(used, shared.split(' ').chain(own.split(' ')).collect(), "{flavour}");
    }
}

#[test]
fn reprapfirmware_gets_its_fan_speed_as_a_fraction() {
    let settings = json!({"gcode": {"flavour": "reprap"}, "cooling": {"fan": 60}});
    assert_eq!(print(&Shape::block(5.0, 5.0, 1.0), settings).layer(3)[0].fan, 0.6);
}

#[test]
fn a_makerbot_extrudes_only_between_m101_and_m103() {
    let (makerbot, marlin) = (tower(json!({"flavour": "makerbot"})), tower(json!({})));
    let (mut is_on, mut e, mut laid) = (false, 0.0, 0.0);
    for command in commands(&makerbot.text) {
        let fed = word(command, 'E').map_or(0.0, |to| to - std::mem::replace(&mut e, to));
        match &command[..command.len().min(4)] {
            "M101" | "M103" => is_on = command == "M101",
            "G1 X" => {
                assert!(is_on == (fed > 0.0) && word(command, 'Z').is_some(), "{command}");
                laid += fed.max(0.0);
            }
            "M109" => assert!(word(command, 'S').unwrap() <= 60.0, "it heats the platform"),
            _ => assert!(!is_on || !command.starts_with('G'), "{command}"),
        }
    }
    assert_near(laid, marlin.summary.filament_mm, 0.01);
    assert!(!is_on && makerbot.text.find("\nM6 T0") < makerbot.text.find("\nM101"));
}

#[test]
fn a_cylinder_is_written_as_arcs_about_its_axis() {
    let cylinder = [Shape::star(&[15.0; 120], 1.0)];
    let slice = |arcs: bool| {
        let gcode = json!({"arcs": arcs, "thumbnails": []});
        slice_all(
            &cylinder,
            &json!({"gcode": gcode, "skin": {"top": 0, "bottom": 0}, "infill": {"density": 0}}),
        )
    };
    let (curved, straight) = (slice(true), slice(false));
    let (mut at, mut arcs) = (DVec2::ZERO, 0);
    for command in commands(std::str::from_utf8(&curved.file).unwrap()) {
        let pair = |x: char, y: char| Some(dvec2(word(command, x)?, word(command, y)?));
        let from = std::mem::replace(&mut at, DVec2::NAN);
        at = pair('X', 'Y').unwrap_or(from);
        if let Some(offset) = pair('I', 'J') {
            // Firmware refuses an arc whose ends are at different distances from its centre.
            assert_near(at.distance(from + offset), offset.length(), 0.003);
            arcs += usize::from((from + offset).distance(dvec2(110.0, 110.0)) < 0.1);
        }
    }
    assert!(arcs >= 10 && 3 * curved.file.len() < straight.file.len(), "{arcs}");
    assert_near(curved.summary.filament_mm, straight.summary.filament_mm, 0.01);
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn arcs_stay_on_the_beads_that_they_replace(lobes in 1..6u8, depth in 0.0..3.0f32, corners in 20..200u8) {
        let angle = |corner: u8| std::f32::consts::TAU * f32::from(corner) / f32::from(corners);
        let radii: Vec<f32> = (0..corners).map(|at| 7.0 + depth * (f32::from(lobes) * angle(at)).sin()).collect();
        let [curved, straight] = [true, false].map(|arcs| {
            let print = slice_all(&[Shape::star(&radii, 0.2)], &json!({"gcode": {"arcs": arcs, "thumbnails": []}}));
            let beads = print.toolpath.moves().filter(|(_, step)| step.kind == MoveKind::Bead);
            beads.map(|(from, bead)| (from.xy(), bead.to.xy() - from.xy())).collect::<Vec<_>>()
        });
        for (these, those) in [(&curved, &straight), (&straight, &curved)] {
            for point in these.iter().flat_map(|&(from, along)| [from, from + along / 2.0]) {
                let is_near = |&(from, along): &(glam::Vec2, glam::Vec2)| {
                    let share = ((point - from).dot(along) / along.length_squared()).clamp(0.0, 1.0);
                    point.distance(from + along * share) < 0.031
                };
                prop_assert!(those.iter().any(is_near), "{point}");
            }
        }
    }
}

/// The beads of a file, as (from, to, feed, filament pulled back), if a host drops every line of one object.
fn beads_without(text: &str, cancelled: &str) -> Vec<(DVec3, DVec3, f64, i64)> {
    let (mut beads, mut at, mut feed, mut owed, mut skips) =
        (Vec::new(), DVec3::ZERO, 0.0, 0.0, false);
    for command in commands(text) {
        skips = if command.starts_with("M486 S") { command == cancelled } else { skips };
        if command.starts_with("G1 ") && !skips {
            let to = DVec3::from(std::array::from_fn(|axis| {
                word(command, ['X', 'Y', 'Z'][axis]).unwrap_or(at[axis])
            }));
            let fed = word(command, 'E').unwrap_or(0.0);
            feed = word(command, 'F').unwrap_or(feed);
            if fed > 0.0 && to != at {
                beads.push((at, to, feed, f64::round(owed * 100.0) as i64));
            } else {
                owed -= fed;
            }
            at = to;
        }
    }
    beads
}

#[test]
fn cancelling_a_part_leaves_the_others_as_they_were() {
    for hop in [0.0, 0.4] {
        let settings = json!({"retraction": {"zHop": hop}, "adhesion": {"style": "skirt"}, "gcode": {"pauses": [{"layer": 4}]}});
        let print = slice_all(&three_parts(), &settings);
        let text = std::str::from_utf8(&print.file).unwrap();
        let sliced =
            print.toolpath.moves().map(|(_, step)| step).filter(|step| step.kind == MoveKind::Bead);
        let all: Vec<_> = sliced.zip(beads_without(text, "nothing")).collect();
        for part in 0..3 {
            let kept = all
                .iter()
                .filter(|(step, _)| step.part != part || !step.role.is_part())
                .map(|(_, bead)| *bead);
            assert_eq!(beads_without(text, &format!("M486 S{part}")), kept.collect::<Vec<_>>());
        }
    }
}

#[test]
fn klipper_is_told_each_part_s_outline_before_the_start_code() {
    let text = text_of(&[Shape::block(20.0, 10.0, 1.0)], json!({"gcode": {"flavour": "klipper"}}));
    let line = text
        .lines()
        .take_while(|&line| line != "G28")
        .find(|line| line.contains("_DEFINE"))
        .unwrap();
    let (start, polygon) = line.split_once(" POLYGON=").unwrap();
    assert_eq!(start, "EXCLUDE_OBJECT_DEFINE NAME=Clip__C____2_M112.stl_id_0 CENTER=110,110");
    for [x, y] in serde_json::from_str::<Vec<[f64; 2]>>(polygon).unwrap() {
        assert_near(((x - 110.0).abs() - 10.0).max((y - 110.0).abs() - 5.0), 0.0, 0.1);
    }
    assert_eq!(
        [text.matches("_OBJECT_START").count(), text.matches("_OBJECT_END").count()],
        [5, 5]
    );
}

#[test]
fn progress_counts_up_with_the_time_of_the_moves() {
    let print = slice_all(&[Shape::block(30.0, 30.0, 3.0)], &json!({}));
    let (total, mut shown) = (print.summary.seconds, Vec::new());
    for (number, line) in (1..).zip(std::str::from_utf8(&print.file).unwrap().lines()) {
        if line.starts_with("M73") {
            let done = print.toolpath.moves().filter(|(_, step)| step.line < number);
            let elapsed: f64 = done.map(|(_, step)| f64::from(step.seconds)).sum();
            assert_near(word(line, 'P').unwrap(), 100.0 * elapsed / total, 1.5);
            assert_near(word(line, 'R').unwrap(), (total - elapsed) / 60.0, 0.6);
            shown.push(word(line, 'P').unwrap());
        }
    }
    assert!(
        shown.is_sorted() && shown.len() > 90 && shown[0] == 0.0 && shown.ends_with(&[99.0, 100.0])
    );
}

#[test]
fn what_is_turned_off_is_not_in_the_file() {
    let (full, bare) =
        (tower(json!({})), tower(json!({"progress": false, "labels": false, "thumbnails": []})));
    for mark in ["M73", "M486", "printing object", "thumbnail"] {
        assert!(full.text.contains(mark) && !bare.text.contains(mark), "{mark}");
    }
}

#[test]
fn a_thumbnail_shows_the_part_in_either_format() {
    let sizes = json!([{"width": 220, "height": 124}, {"width": 220, "height": 124, "format": "qoi"}, {"width": 800, "height": 800, "format": "qoi"}]);
    let printed = print(&Shape::block(4.0, 4.0, 30.0), json!({"gcode": {"thumbnails": sizes}}));
    let file = |tag: &str| {
        let (_, rest) = printed.text.split_once(&format!("\n; {tag} begin 220x124 ")).unwrap();
        let (length, rest) = rest.split_once('\n').unwrap();
        let letters = rest
            .split_once(&format!("; {tag} end\n"))
            .unwrap()
            .0
            .replace("; ", "")
            .replace('\n', "");
        assert_eq!(letters.len().to_string(), length);
        base64::engine::general_purpose::STANDARD.decode(letters).unwrap()
    };
    let mut pixels = vec![0; 220 * 124 * 4];
    png::Decoder::new(std::io::Cursor::new(file("thumbnail")))
        .read_info()
        .unwrap()
        .next_frame(&mut pixels)
        .unwrap();
    assert!(pixels == qoi::decode_to_vec(file("thumbnail_QOI")).unwrap().1);

    // From 30° aside and 30° above, the tower is 4 (cos 30° + sin 30°) wide, and half of that + 30 cos 30° high.
    let opaque = |x: usize, y: usize| pixels[4 * (220 * y + x) + 3] > 127;
    let (width, height) =
        ((0..220).filter(|&x| opaque(x, 62)).count(), (0..124).filter(|&y| opaque(110, y)).count());
    assert!(height > 110);
    assert_within_percent(height as f64 / width as f64, 28.7 / 5.46, 10.0);
    assert!(beadwork::is_gcode(printed.text.as_bytes()));
}

#[test]
fn a_pause_by_height_comes_before_the_first_layer_that_reaches_it() {
    let by_layer = tower(json!({"pauses": [{"layer": 3}, {"layer": 6}]}));
    let by_height =
        tower(json!({"pauses": [{"height": 0.60000002}, {"height": 1.05}, {"height": 9}]}));
    assert_eq!(by_height.text.matches("\nM0\n").count(), 2);
    let before_each = |text: &str| -> Vec<usize> {
        text.split("\nM0\n").map(|run| run.matches(";LAYER_CHANGE").count()).collect()
    };
    assert_eq!(before_each(&by_height.text), before_each(&by_layer.text));
    assert!(by_height.warns_of("at 9 mm is left out"));
}

#[test]
fn a_pause_parks_the_nozzle_and_changes_no_bead() {
    let paused = tower(
        json!({"pauses": [{"layer": 4}, {"layer": 7, "kind": "filamentChange"}, {"layer": 11}]}),
    );
    for (command, layer, pulled_back) in [("\nM0\n", 4, 2.0), ("\nM600\n", 7, 0.0)] {
        let (before, _) = paused.text.split_once(command).unwrap();
        let done = &paused.steps[..before.matches("\nG1 ").count()];
        let (parked, bead) =
            (done.last().unwrap(), done.iter().rfind(|step| step.is_bead()).unwrap());
        assert!(
            bead.layer == layer - 1
                && parked.to.z > bead.to.z + 9.0
                && parked.to.distance(bead.to) > 50.0
        );
        let fed = done.iter().filter(|step| !step.is_bead()).map(|step| step.filament);
        assert_near(fed.sum(), -pulled_back, 1e-3);
    }
    let beads = |printed: &Printed| {
        printed.beads().map(|bead| (bead.from, bead.to, bead.speed)).collect::<Vec<_>>()
    };
    assert!(
        beads(&paused) == beads(&tower(json!({})))
            && paused.warns_of("before layer 11 is left out")
    );
}

#[test]
fn placeholders_stand_for_settings_and_facts() {
    let start = "\u{feff}START BED={temperature.firstLayerBed} { material } {layerHeight}\r\n  MESH {minX},{minY},{maxX},{maxY},{maxZ}\rSAY {{{layers}}}";
    let printed = tower(json!({"start": start, "end": "DONE {seconds}"}));
    assert!(
        printed.text.contains("\nSTART BED=60 PLA 0.2\nMESH 105,105,115,115,2\nSAY {10}\nG21"),
        "{}",
        printed.text
    );
    let end = format!("\nDONE {}\nM104 S0\nM107\nM140 S0\n", printed.summary.seconds.round());
    assert!(printed.text.contains(&end) && !printed.text.contains("M190"));
}

#[test]
fn start_code_cannot_leave_the_machine_cold_or_in_another_mode() {
    let printed = tower(json!({"start": "G28 ; no M190 here\nG91\nM82\nM104 S0", "end": ""}));
    assert!(
        printed
            .role("")
            .iter()
            .all(|bead| bead.waited_for_nozzle && bead.nozzle > 200.0 && bead.bed == 60.0)
    );
    let lines = commands(&printed.text);
    assert!(
        lines.iter().rposition(|&line| line == "M83")
            > lines.iter().position(|&line| line == "M82")
    );
    assert!(
        lines.iter().rposition(|&line| line == "G90")
            > lines.iter().position(|&line| line == "G91")
    );
    assert_eq!([printed.end.nozzle, printed.end.bed, printed.end.fan], [0.0; 3]);
}

#[test]
fn a_bad_placeholder_is_refused_by_name() {
    for (code, words) in [
        ("M104 S{first_layer_nozzle}", "Did you mean {temperature.firstLayerNozzle}?"),
        ("M104 S{temperature.nozzle\nG28}", "not closed"),
        ("M117 {firstLayerLineWidth}", "has no value"),
        ("M117 {}", "unknown placeholder"),
    ] {
        let error =
            try_slice(&Shape::block(5.0, 5.0, 1.0).binary_stl(), json!({"gcode": {"end": code}}))
                .unwrap_err();
        assert!(
            error.code == ErrorCode::InvalidSetting && error.message.starts_with("gcode.end "),
            "{error}"
        );
        assert!(error.message.contains(words), "{error}");
    }
}
