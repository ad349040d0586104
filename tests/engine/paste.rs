//! Paste: no heat, a piston or an auger, and a flow that seldom stops.

use crate::common::files::*;
use crate::common::printed::Step;
use crate::common::*;
use beadwork::settings::merge;
use beadwork::{ErrorCode, Print};
use glam::Vec3Swizzles;
use proptest::prelude::*;
use std::f64::consts::PI;

fn settings(given: Value) -> Value {
    let mut all = json!({"machine": "ceramic-delta", "adhesion": {"style": "none"}, "gcode": {"thumbnails": []}});
    merge(&mut all, &given);
    all
}

fn extrude(shape: Shape, given: Value) -> Print {
    slice_all(&[shape], &settings(given))
}

/// How often the flow stops before the end.
fn stops(printed: &Printed) -> usize {
    printed.steps.chunk_by(|a, b| a.is_bead() == b.is_bead()).filter(|run| run[0].is_bead()).count()
        - 1
}

fn fed(printed: &Printed) -> f64 {
    printed.beads().map(|bead| bead.filament).sum()
}

/// A square frame: 60 mm wide, with a hole of 30 mm.
fn frame(height: f32) -> Shape {
    Shape::block(60.0, 60.0, height).and(Shape::block(30.0, 30.0, height).inside_out())
}

#[test]
fn a_paste_printer_is_never_heated_and_keeps_to_its_round_bed() {
    let printed = Printed::of(extrude(
        Shape::star(&[124.0; 40], 3.0),
        json!({"adhesion": {"style": "skirt"}, "temperature": {"bed": 80}}),
    ));
    let used: std::collections::BTreeSet<_> =
        commands(&printed.text).iter().flat_map(|line| line.split(' ').next()).collect();
    assert_eq!(used, "G1 G21 G28 G90 G92 M73 M83 M204 M220 M221 M302 M486".split(' ').collect());
    assert!(printed.steps.iter().all(|step| step.to.xy().length() <= 125.0));
    assert!(
        printed.beads().any(|bead| bead.to.x < -120.0)
            && printed.beads().any(|bead| bead.to.y < -120.0)
    );
    let corners_stick_out =
        try_slice(&Shape::block(200.0, 200.0, 3.0).binary_stl(), settings(json!({})));
    assert_eq!(corners_stick_out.unwrap_err().code, ErrorCode::DoesNotFit);
}

#[test]
fn a_piston_and_an_auger_each_deliver_the_volume_of_the_part() {
    for (paste, volume_of_e) in [
        (json!({"feed": "piston", "barrelDiameter": 95}), PI * 47.5 * 47.5),
        (json!({"feed": "auger", "augerVolume": 8}), 8.0),
        (json!({"feed": "auger", "augerVolume": 8, "flow": 125}), 6.4),
    ] {
        let printed = Printed::of(extrude(
            Shape::block(50.0, 50.0, 10.0),
            json!({"paste": paste, "infill": {"density": 100}}),
        ));
        assert_within_percent(fed(&printed) * volume_of_e, 25_000.0, 3.0);
        assert!((24.0..32.0).contains(&printed.summary.volume_ml.unwrap()));
    }
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn a_prism_is_laid_without_a_stop(radii in prop::collection::vec(18.0..40.0f32, 5..10), walls in 1..4, pattern in 0..4usize) {
        let infill = json!({"pattern": (["zigzag", "lines", "grid", "concentric"][pattern])});
        let print = extrude(Shape::star(&radii, 9.0), json!({"walls": {"count": walls}, "infill": infill}));
        assert_reads_back(&print);
        prop_assert_eq!(stops(&Printed::of(print)), 0);
    }
}

#[test]
fn links_go_round_a_hole_and_keep_the_flow_steady() {
    let printed = Printed::of(extrude(
        frame(10.0),
        json!({"infill": {"pattern": "lines"}, "paste": {"longestLink": 200}}),
    ));
    assert_eq!(stops(&printed), 0);
    let is_clear = |bead: &Step| {
        (0..=20)
            .all(|at| bead.from.lerp(bead.to, f64::from(at) / 20.0).xy().abs().max_element() > 15.0)
    };
    assert!(printed.beads().all(is_clear));
    let flow = |bead: &Step| bead.filament / bead.length() * bead.speed;
    let wall = flow(
        printed
            .role("External")
            .into_iter()
            .find(|bead| bead.layer == 5 && bead.length() > 20.0)
            .unwrap(),
    );
    let links: Vec<&Step> = printed
        .beads()
        .filter(|bead| bead.layer == 5 && bead.height < 0.5 && bead.length() > 1.0)
        .collect();
    assert!(
        !links.is_empty()
            && links.iter().all(|link| link.speed > 80.0 && (flow(link) / wall - 1.0).abs() < 0.02)
    );
}

#[test]
fn the_solid_that_is_rebuilt_keeps_its_hole() {
    let print = extrude(frame(10.0), json!({}));
    let stl = try_decode(&print.file, json!({"output": "stl"})).unwrap().file.unwrap();
    let corner = |bytes: &[u8]| {
        glam::Vec3::from_array(
            [0, 4, 8].map(|at| f32::from_le_bytes(bytes[at..at + 4].try_into().unwrap())),
        )
    };
    let solid = Shape(
        stl[84..].chunks(50).map(|face| [12, 24, 36].map(|at| corner(&face[at..]))).collect(),
    );
    assert_within_percent(solid.volume(), 27_000.0, 1.0);
}

#[test]
fn no_thread_hangs_across_a_pot() {
    let pot = || Shape::stack(&[[30.0, 30.0, 0.0], [60.0, 60.0, 15.0], [30.0, 30.0, 35.0]]);
    for (given, most_stops) in [
        (json!({"infill": {"density": 0}, "skin": {"top": 0}}), 0),
        (json!({"infill": {"density": 0}, "skin": {"top": 0}, "walls": {"seam": "random"}}), 35),
        (json!({"walls": {"vase": true}}), 0),
    ] {
        let printed = Printed::of(extrude(pot(), given.clone()));
        assert!(stops(&printed) <= most_stops, "{given}: {}", stops(&printed));
        let mut above_floor = printed.beads().filter(|bead| bead.layer > 4);
        assert!(
            above_floor.all(|bead| bead.from.midpoint(bead.to).xy().abs().max_element() > 9.0),
            "{given}"
        );
        assert!(printed.beads().all(|bead| bead.to.z >= bead.from.z));
    }
}

#[test]
fn two_towers_take_one_stop_a_layer_with_a_lift_and_a_suck_back() {
    let towers =
        Shape::block(20.0, 20.0, 8.0).and(Shape::block(20.0, 20.0, 8.0).moved(40.0, 0.0, 0.0));
    let print = extrude(
        towers,
        json!({"paste": {"feed": "auger", "augerVolume": 4, "suckBack": 10, "lift": 3}}),
    );
    assert_reads_back(&print);
    let printed = Printed::of(print);
    assert_eq!(stops(&printed), 8);
    let crossings: Vec<&Step> =
        printed.steps.iter().filter(|step| step.from.x * step.to.x < 0.0).collect();
    assert!(
        crossings.len() == 8
            && crossings.iter().all(|step| step.retracted && step.to.z == step.layer as f64 + 3.0)
    );
    assert!(
        printed.steps.iter().filter(|step| step.filament < 0.0).all(|step| step.filament == -2.5)
    );
}

#[test]
fn a_print_that_empties_the_barrel_gets_a_warning_and_can_pause() {
    let given = json!({"infill": {"density": 100}, "paste": {"capacity": 11, "suckBack": 30}, "gcode": {"arcs": true, "pauses": [{"layer": 5, "kind": "filamentChange"}]}});
    let print = extrude(Shape::star(&[28.2; 90], 10.0), given);
    assert_reads_back(&print);
    let printed = Printed::of(print);
    // Each layer takes 2.5 ml.
    assert!(
        printed.warns_of("runs out in layer 5")
            && printed.text.contains("\nM0\n")
            && !printed.text.contains("M600")
    );
}

#[test]
fn each_setting_changes_the_file() {
    let usual = extrude(frame(3.0), json!({})).file;
    let changes = json!({"feed": "auger", "barrelDiameter": 30, "flow": 90, "density": 2, "longestLink": 0, "suckBack": 9});
    for (key, value) in changes.as_object().unwrap() {
        assert!(extrude(frame(3.0), json!({"paste": {key: value}})).file != usual, "{key}");
    }
}
