//! Sleeves: flow, speed and patterns on the cylinder, and the rotary axis.

use crate::common::sleeve::*;
use crate::common::*;
use beadwork::toolpath::MoveKind;
use glam::{DVec3, Vec3Swizzles};
use proptest::prelude::*;
use std::f64::consts::PI;

#[test]
fn the_papers_drive_turns_0_00776_mm_a_microstep() {
    let sleeve = try_sleeve(
        json!({"diameter": 79, "rotary": {"motorSteps": 200, "microsteps": 32, "gear": 5, "sendSteps": true}}),
        None,
    )
    .unwrap();
    assert_near(1.0 / sleeve.steps_per_mm, 0.00776, 0.000005);
    assert!(String::from_utf8(sleeve.print.file).unwrap().contains("\nM92 X128.93"));
}

#[test]
fn the_papers_ring_takes_7_4_mm_of_filament_and_grows_by_its_equations() {
    let sleeve = Sleeve::of(
        json!({"diameter": 79, "thickness": 2, "infill": {"density": 100, "angles": [0]}, "speed": {"print": 10}}),
    );
    for n in 0..10 {
        let ring = sleeve.layer(n + 1)[0];
        let growth = (79.0 + 2.0 * 0.2 * n as f64) / 79.0;
        assert_near(ring.length(), 248.0, 0.2);
        assert_near(ring.filament / growth, 7.4, 0.05);
        assert_near(ring.speed * growth, 10.0, 1e-3);
    }
}

#[test]
fn an_axial_bead_gets_no_correction() {
    let sleeve = Sleeve::of(
        json!({"diameter": 10, "length": 20.4, "infill": {"density": 100, "angles": [90]}}),
    );
    for bead in [2, 15].map(|layer| sleeve.layer(layer)[0]) {
        assert_eq!((bead.length(), bead.speed), (20.0, 30.0));
        assert_near(bead.volume(), 20.0 * BEAD_AREA, 1e-4);
    }
}

#[test]
fn a_solid_layer_at_0_degrees_is_one_helix_that_holds_its_own_volume() {
    let sleeve = Sleeve::of(
        json!({"length": 40, "thickness": 1, "infill": {"density": 100, "angles": [0]}}),
    );
    for layer in 1..=5 {
        let beads = sleeve.layer(layer);
        let way = (beads[0].to.x - beads[0].from.x).signum();
        assert!(beads.windows(2).all(|pair| pair[0].to.distance(pair[1].from) < 1e-6
            && (pair[1].to.x - pair[1].from.x) * way > 0.0));
        assert_within_percent(
            beads.iter().map(|bead| bead.volume()).sum(),
            sleeve.girth(layer) * (40.0 - 0.043) * 0.2,
            0.1,
        );
    }
    // The mandrel turns back in every other layer, so not even a firmware that only shifts its origin counts far.
    assert!(sleeve.printed.steps.iter().all(|step| step.to.x.abs() < 120.0 * sleeve.girth(1)));
}

#[test]
fn start_and_end_code_leave_the_rotary_axis_and_the_mandrel_alone() {
    let sleeve = Sleeve::of(json!({}));
    let codes: Vec<&str> = sleeve
        .printed
        .text
        .lines()
        .filter_map(|line| line.split(';').next())
        .map(str::trim)
        .collect();
    let at = |code: &str| codes.iter().position(|line| line.starts_with(code)).unwrap();
    assert_eq!(codes.iter().filter(|line| line.starts_with("G28")).collect::<Vec<_>>(), [&"G28 Y"]);
    assert!(
        at("M211 S0") < at("G1")
            && at("G1 Z5") < at("G28")
            && codes.iter().rposition(|line| line.starts_with("G1")) < Some(at("M211 S1"))
    );
    assert!(
        sleeve
            .printed
            .steps
            .iter()
            .all(|step| step.to.z >= 0.2 && (step.filament == 0.0 || step.waited_for_nozzle))
    );
    assert!(sleeve.printed.end.nozzle == 0.0 && sleeve.printed.end.to.z > 7.0);
}

#[test]
fn zones_have_their_own_density_and_angles_and_the_ends_are_closed() {
    let zones = json!([{"thickness": 0.6, "density": 10, "angles": [30]}, {"thickness": 0.4, "density": 60}]);
    let design = |closed: bool| {
        Sleeve::of(
            json!({"length": 100, "thickness": 3, "zones": zones, "closedEnds": closed, "infill": {"density": 30, "angles": [60]}}),
        )
    };
    let sleeve = design(true);
    for (layer, density, angle) in [
        (2, 1.0, 60.0),
        (3, 0.1, 30.0),
        (5, 0.1, 30.0),
        (6, 0.6, 60.0),
        (8, 0.3, 60.0),
        (13, 1.0, 60.0),
    ] {
        let lines: Vec<_> =
            sleeve.layer(layer).into_iter().filter(|bead| bead.from.y != bead.to.y).collect();
        assert_within_percent(
            lines.iter().map(|bead| bead.volume()).sum(),
            density * sleeve.girth(layer) * 100.0 * 0.2,
            4.0,
        );
        assert_near(sleeve.true_shift(lines[0]).abs().to_angle().to_degrees(), angle, 0.5);
    }
    let rings =
        |sleeve: &Sleeve| sleeve.layer(8).iter().filter(|bead| bead.length() > 240.0).count();
    assert_eq!([rings(&sleeve), rings(&design(false))], [4, 0]);
}

#[test]
fn the_feed_is_what_each_firmware_needs_for_the_surface_speed() {
    // Whether the firmware counts the rotary axis in the length of a move that also goes along Y.
    for (firmware, axis, counted) in [
        ("marlin", 'X', true),
        ("marlin", 'A', false),
        ("marlin", 'U', false),
        ("reprap", 'C', false),
        ("reprap", 'U', true),
    ] {
        let rotary = json!({"axis": axis, "unit": "degrees", "firmware": firmware});
        let file = try_sleeve(
            json!({"diameter": 20, "length": 15, "thickness": 2, "rotary": rotary, "cooling": {"minLayerTime": 0}}),
            None,
        )
        .unwrap()
        .print
        .file;
        let (mut at, mut feed, mut checked) = (DVec3::ZERO, 0.0, 0);
        for line in String::from_utf8(file.clone())
            .unwrap()
            .lines()
            .filter(|line| line.starts_with("G1 ") || line.starts_with("G92 "))
        {
            let word = |letter: char| {
                line.split(' ')
                    .skip(1)
                    .find_map(|word| word.strip_prefix(letter)?.parse::<f64>().ok())
            };
            let to = DVec3::new(
                word(axis).unwrap_or(at.x),
                word('Y').unwrap_or(at.y),
                word('Z').unwrap_or(at.z),
            );
            let shift = (to - std::mem::replace(&mut at, to)).xy();
            feed = word('F').unwrap_or(feed);
            if line.starts_with("G1") && word('E').is_some() && shift.length() > 0.0 && at.z > 0.2 {
                let minutes =
                    if counted || shift.y == 0.0 { shift.length() } else { shift.y.abs() } / feed;
                let surface = (shift.x / 360.0 * PI * (20.0 + 2.0 * (at.z - 0.2))).hypot(shift.y);
                assert_within_percent(surface / minutes / 60.0, 30.0, 0.3);
                checked += 1;
            }
        }
        assert!(checked > 500);
        let decoded = try_decode(&file, json!({})).unwrap().toolpath;
        assert!(
            decoded.layers[3]
                .moves
                .iter()
                .all(|step| step.kind != MoveKind::Bead || (step.speed - 30.0).abs() < 0.3),
            "{firmware} {axis}"
        );
    }
}

#[test]
fn impossible_designs_name_the_settings_in_conflict() {
    let cases = [
        (
            json!({"thickness": 1, "bottomThickness": 0.6, "topThickness": 0.6}),
            ["bottomThickness", "thickness"],
        ),
        (json!({"length": 500}), ["length", "printer.length"]),
        (json!({"ducts": {"axial": 1, "height": 3}}), ["ducts.height", "thickness"]),
        (json!({"ducts": {"axial": 1, "floor": 2}}), ["ducts.floor", "thickness"]),
        (json!({"ducts": {"axial": 3}}), ["ducts.axial", "ducts.circumferential"]),
        (
            json!({"ducts": {"axial": 1, "circumferential": 30}}),
            ["ducts.circumferential", "length"],
        ),
        (json!({"ducts": {"axial": 60, "circumferential": 1}}), ["ducts.axial", "diameter"]),
        (json!({"zones": [{"thickness": 2.5}]}), ["zones", "thickness"]),
        (json!({"zones": [{"density": 200}]}), ["zones.0.density", "100"]),
        (json!({"overlap": 0.3}), ["overlap", "lineWidth"]),
    ];
    for (settings, names) in cases {
        let error = try_sleeve(settings, None).unwrap_err();
        assert!(names.iter().all(|name| error.message.contains(name)), "{error}");
    }
}

#[test]
fn our_sleeves_are_recognised_and_any_file_can_be_wrapped() {
    let print = try_sleeve(json!({"diameter": 50, "length": 30}), None).unwrap().print;
    let decoded = try_decode(&print.file, json!({})).unwrap();
    assert_eq!(decoded.toolpath.mandrel, print.toolpath.mandrel);
    assert!(print.toolpath.moves().any(|(_, step)| step.kind == MoveKind::Reset));
    for ((_, read), (_, planned)) in decoded.toolpath.moves().zip(print.toolpath.moves()) {
        assert!(
            read.kind == planned.kind
                && read.to.distance(planned.to) < 1e-3
                && read.width == planned.width,
            "{read:?} {planned:?}"
        );
    }
    assert_within_percent(decoded.summary.totals.seconds, print.summary.seconds, 0.1);

    // Half a turn of a 20 mm mandrel.
    let cloud = try_decode(
        b"M83\nG1 Z1\nG1 X31.416 E1",
        json!({"diameter": 20, "output": "asc", "pointSpacing": 15}),
    )
    .unwrap()
    .file;
    assert_eq!(
        String::from_utf8(cloud.unwrap()).unwrap().replace("-0 ", "0 "),
        "0 0 1\n11 0 -10\n0 0 -21\n"
    );
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn any_sleeve_has_true_flow_and_speed_and_no_seam(
        diameter in 8.0..120.0f64,
        angle in prop_oneof![Just(0.0), Just(90.0), 0.0..90.0],
        density in 10..100,
    ) {
        let settings = json!({"diameter": diameter, "length": 12, "thickness": 1.6, "infill": {"angles": [angle], "density": density}, "cooling": {"minLayerTime": 0}});
        let sleeve = Sleeve::of(settings);
        for bead in sleeve.printed.beads().filter(|bead| bead.length() > 2.0) {
            let length = sleeve.true_shift(bead).length();
            prop_assert!((bead.volume() / length / BEAD_AREA - 1.0).abs() < 0.001);
            prop_assert!(bead.layer == 1 || (bead.speed * length / bead.length() / 30.0 - 1.0).abs() < 0.001);
        }
        prop_assert!(
            sleeve
                .printed
                .steps
                .iter()
                .all(|step| step.is_bead() || (step.to.x - step.from.x).abs() <= PI * diameter / 2.0 + 1e-3)
        );
        let written =
            sleeve.printed.text.split([' ', '\n']).filter_map(|word| word.strip_prefix('X')?.parse::<f64>().ok());
        prop_assert!(written.fold(0.0, |far: f64, x| far.max(x.abs())) <= 1000.0);

        // Round the middle of the sleeve, neighbouring lines are equally far apart all the way.
        for layer in 1..=8 {
            let crossings = sleeve.layer(layer).into_iter().filter(|bead| (bead.from.y < 16.01) != (bead.to.y < 16.01));
            let mut turns: Vec<f64> = crossings
                .map(|bead| {
                    (bead.from.lerp(bead.to, (16.01 - bead.from.y) / (bead.to.y - bead.from.y)).x / (PI * diameter))
                        .rem_euclid(1.0)
                })
                .collect();
            turns.sort_by(f64::total_cmp);
            turns.push(turns[0] + 1.0);
            prop_assert!(
                turns.windows(2).all(|pair| ((pair[1] - pair[0]) * (turns.len() - 1) as f64 - 1.0).abs() < 0.02),
                "layer {}",
                layer
            );
        }
    }
}
