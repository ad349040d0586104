//! Heat, fan, speeds, retraction, time and the machine's limits.

use crate::common::*;
use beadwork::ErrorCode;
use glam::dvec3;

fn two_towers() -> Shape {
    Shape::block(8.0, 8.0, 2.0).and(Shape::block(8.0, 8.0, 2.0).moved(30.0, 0.0, 0.0))
}

#[test]
fn every_material_prints_hot_and_leaves_the_machine_cold() {
    // The ranges that filament makers print on their spools.
    for (material, nozzle, bed) in [
        ("PLA", 190.0..=220.0, 50.0..=65.0),
        ("PETG", 225.0..=250.0, 70.0..=90.0),
        ("ABS", 230.0..=260.0, 90.0..=110.0),
        ("TPU", 210.0..=240.0, 30.0..=60.0),
    ] {
        let printed = print(&two_towers(), json!({"material": material}));
        let mut feeding = printed.steps.iter().filter(|step| step.filament != 0.0);
        assert!(
            feeding.all(|step| step.waited_for_nozzle
                && nozzle.contains(&step.nozzle)
                && bed.contains(&step.bed)),
            "{material}"
        );
        assert_eq!([printed.end.nozzle, printed.end.bed, printed.end.fan], [0.0; 3]);
        assert!(printed.end.to.z > 5.0 && printed.text.find("\nG28") < printed.text.find("\nG1 "));
    }
}

#[test]
fn the_first_layer_has_its_own_settings() {
    let settings = json!({
        "firstLayerHeight": 0.3, "firstLayerLineWidth": 0.6, "speed": {"firstLayer": 15, "outerWall": 30},
        "temperature": {"nozzle": 200, "firstLayerNozzle": 220, "bed": 50, "firstLayerBed": 70}, "cooling": {"fan": 60},
    });
    let printed = print(&Shape::block(10.0, 10.0, 1.1), settings);
    for (layer, expected) in
        [(1, [0.3, 0.6, 15.0, 220.0, 70.0, 0.0]), (2, [0.5, 0.45, 30.0, 200.0, 50.0, 153.0])]
    {
        let wall = printed.role("External").into_iter().find(|bead| bead.layer == layer).unwrap();
        let actual = [wall.to.z, wall.width(), wall.speed, wall.nozzle, wall.bed, wall.fan];
        actual
            .into_iter()
            .zip(expected)
            .for_each(|(actual, expected)| assert_near(actual, expected, 1e-3));
    }
}

#[test]
fn travel_between_parts_is_retracted_and_lifted() {
    let printed = print(&two_towers(), json!({"retraction": {"length": 3, "zHop": 0.6}}));
    let crossings: Vec<_> = printed
        .steps
        .iter()
        .filter(|step| step.layer > 0 && step.role != "Custom" && step.length() > 20.0)
        .collect();
    assert_eq!(crossings.len(), 10);
    assert!(
        crossings
            .iter()
            .all(|step| step.retracted && (step.to.z - 0.2 * step.layer as f64 - 0.6).abs() < 1e-6)
    );

    // A wipe pulls part of the length back on the move.
    let mut owed = 0.0;
    for step in &printed.steps {
        owed -= if step.is_bead() { 0.0 } else { step.filament };
        assert!((-1e-3..3.001).contains(&owed));
        if step.is_bead() || step.layer > 0 && step.role != "Custom" && step.length() > 20.0 {
            assert_near(owed, if step.is_bead() { 0.0 } else { 3.0 }, 1e-3);
        }
    }
}

#[test]
fn no_bead_needs_more_plastic_than_the_nozzle_melts() {
    let printed = print(&Shape::block(20.0, 20.0, 1.0), json!({"filament": {"maxFlow": 3}}));
    assert_near(
        printed.beads().map(|bead| bead.volume() / bead.length() * bead.speed).fold(0.0, f64::max),
        3.0,
        0.01,
    );
}

#[test]
fn a_small_layer_is_slowed_to_its_minimum_time() {
    let printed = print(&Shape::block(12.0, 12.0, 3.0), json!({"cooling": {"minLayerTime": 7}}));
    let steps = printed.steps.iter().filter(|step| step.layer == 8);
    assert_near(steps.map(|step| step.from.distance(step.to) / step.speed).sum(), 7.0, 0.1);
}

#[test]
fn the_time_of_a_long_wall_follows_from_speed_and_acceleration() {
    let settings = json!({"walls": {"count": 1}, "skin": {"top": 0, "bottom": 0}, "infill": {"density": 0}, "speed": {"firstLayer": 50}, "printer": {"acceleration": 50}});
    let summary = print(&Shape::block(100.45, 100.45, 0.2), settings).summary;
    // Each side takes 100 mm / 50 mm/s, and 50 / 50 s more for starting and stopping. Corners are not quite stops.
    assert_near(summary.roles.last().unwrap().seconds, 4.0 * (2.0 + 1.0) - 0.2, 0.2);
}

#[test]
fn the_summary_counts_the_filament_in_the_file() {
    let printed = print(&two_towers(), json!({"adhesion": {"style": "skirt"}}));
    let laid: f64 = printed.role("").iter().map(|bead| bead.filament).sum();
    assert_near(printed.summary.filament_mm, laid, 0.01);
    // A metre of 1.75 mm PLA weighs 2.98 g.
    assert_within_percent(printed.summary.filament_grams, laid * 0.00298, 0.2);
}

#[test]
fn a_model_that_does_not_fit_is_refused_with_advice() {
    let refusal =
        |shape: Shape, settings: Value| try_slice(&shape.binary_stl(), settings).unwrap_err();
    let tall = refusal(Shape::block(10.0, 10.0, 280.0), json!({}));
    assert!(
        tall.code == ErrorCode::DoesNotFit && tall.message.contains("Scale it to 89%"),
        "{tall}"
    );
    assert!(
        refusal(Shape::block(10.0, 10.0, 1.0), json!({"placement": {"x": 108}}))
            .message
            .contains("3 mm beyond")
    );
    assert!(refusal(Shape::block(0.05, 0.02, 0.08), json!({})).message.contains("metres"));
    assert_eq!(
        print(&Shape::block(3.0, 3.0, 280.0), json!({"machine": "ender-5"})).summary.layers,
        1400
    );
}

#[test]
fn a_model_that_fills_the_machine_keeps_every_move_inside() {
    for adhesion in ["skirt", "brim"] {
        let settings = json!({
            "printer": {"width": 40, "depth": 30, "height": 10.05}, "layerHeight": 0.25, "firstLayerHeight": 0.35,
            "adhesion": {"style": adhesion}, "retraction": {"zHop": 2}, "support": {"style": "block"},
        });
        let printed = print(
            &Shape::stack(&[[38.0, 10.0, 0.0], [40.0, 30.0, 2.0], [40.0, 30.0, 10.05]]),
            settings,
        );
        assert!(printed.stays_within(dvec3(40.0, 30.0, 10.05)) && printed.warns_of("cut off"));
    }
}

#[test]
fn a_straight_run_takes_the_same_time_however_it_is_cut_up() {
    // At 1,000 mm/s², 100 mm/s is reached in 5 mm, and each of the two ramps loses 0.05 s.
    for pieces in [1, 2, 3, 4, 5, 8, 25, 200] {
        let moves: String = (1..=pieces)
            .map(|piece| format!("G1 X{:.4} F6000\n", 100.0 * f64::from(piece) / f64::from(pieces)))
            .collect();
        assert_near(
            try_decode(moves.as_bytes(), json!({})).unwrap().summary.totals.seconds,
            1.1,
            1e-4,
        );
    }
}
