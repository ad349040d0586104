//! Modifiers, touching solids and negative volumes: what is divided, and what stays whole.

use crate::common::printed::{Step, gap};
use crate::common::*;
use crate::scenes::{centre, plate, slice, volume};
use beadwork::settings::Settings;
use beadwork::{Model, Part, Plate, Progress, Volume, VolumeKind};
use glam::{DVec3, Vec2, Vec3};
use proptest::prelude::*;
use std::f32::consts::PI;

const OUTER: &str = "External perimeter";

/// A block of 30 by 20 by 6 mm, with a modifier over its right half.
fn right_half_with(settings: Value) -> Plate {
    let half = Shape::block(60.0, 60.0, 60.0).moved(30.0, 0.0, -20.0);
    plate(Shape::block(30.0, 20.0, 6.0), [volume(half, VolumeKind::Modifier, settings)])
}

fn negative(shape: Shape) -> Volume {
    volume(shape, VolumeKind::Negative, json!({}))
}

fn printed(plate: &Plate, given: Value) -> Printed {
    Printed::of(slice(plate, given))
}

fn in_layer<'a>(printed: &'a Printed, role: &str, layer: usize) -> Vec<&'a Step> {
    printed.role(role).into_iter().filter(|bead| bead.layer == layer).collect()
}

fn length(beads: &[&Step]) -> f64 {
    beads.iter().map(|bead| bead.length()).sum()
}

/// How many separate lines the beads make.
fn lines(beads: &[&Step]) -> usize {
    beads.chunk_by(|before, after| before.to == after.from).count()
}

/// The plastic between two values of X, from the bed's centre.
fn plastic_between(beads: &[&Step], left: f64, right: f64) -> f64 {
    let share = |bead: &Step| {
        let at = |step: u32| bead.from.lerp(bead.to, (f64::from(step) + 0.5) / 100.0).x - centre();
        (0..100).filter(|&step| (left..right).contains(&at(step))).count() as f64 / 100.0
    };
    beads.iter().map(|bead| bead.volume() * share(bead)).sum()
}

#[test]
fn other_infill_leaves_the_walls_and_the_skins_as_they_are() {
    let plain = printed(&right_half_with(json!({})), json!({}));
    let modified = printed(&right_half_with(json!({"infill": {"density": 60}})), json!({}));
    for role in [OUTER, "Perimeter", "Top solid infill", "Solid infill"] {
        assert_within_percent(length(&modified.role(role)), length(&plain.role(role)), 0.1);
    }
    assert_eq!(lines(&in_layer(&modified, OUTER, 15)), 1);

    // Each half has 14 by 18.3 mm between its walls and the rib, in 22 layers.
    let infill = modified.role("Internal infill");
    let space = 14.0 * 18.3 * 22.0 * 0.2;
    assert_within_percent(plastic_between(&infill, -15.0, -0.1), 0.2 * space, 5.0);
    assert_within_percent(plastic_between(&infill, 0.1, 15.0), 0.6 * space, 5.0);
}

#[test]
fn the_infills_of_two_regions_meet_and_rest_on_the_layer_below() {
    for pattern in ["zigzag", "grid", "gyroid"] {
        let dense = json!({"infill": {"density": 35}});
        let printed = printed(&right_half_with(dense), json!({"infill": {"pattern": pattern}}));
        for layer in 10..14 {
            let infill = in_layer(&printed, "Internal infill", layer);
            let below = printed.layer(layer - 1);
            let off_border = |at: DVec3| (at.x - centre()).abs();
            let (rib, rest): (Vec<&Step>, Vec<&Step>) =
                infill.iter().partition(|bead| off_border(bead.from) + off_border(bead.to) < 0.01);
            assert_near(length(&rib), 18.1, 0.2);
            // The lines of either side turn or end against the rib, and over the one below.
            for side in [-1.0, 1.0] {
                let is_at_rib = |at: &DVec3| (0.0..0.4).contains(&((at.x - centre()) * side));
                let ends: Vec<DVec3> = rest.iter().map(|bead| bead.to).filter(is_at_rib).collect();
                assert!(ends.len() >= 3, "{pattern}: {} lines reach the rib", ends.len());
                for end in ends {
                    assert!(
                        gap(&below, end.x - centre(), end.y - centre()) < 0.4,
                        "{pattern}: {end}"
                    );
                }
            }
        }
    }
}

#[test]
fn a_wall_changes_its_speed_at_a_modifier_and_stays_one_loop() {
    let slow = json!({"speed": {"outerWall": 12, "print": 17}, "flow": {"infill": 120}});
    let plain = printed(&right_half_with(json!({})), json!({}));
    let modified = printed(&right_half_with(slow), json!({}));
    let wall = in_layer(&modified, OUTER, 15);
    assert_eq!(lines(&wall), 1);
    assert_near(length(&wall), length(&in_layer(&plain, OUTER, 15)), 0.01);
    for bead in modified.layer(15).into_iter().filter(|bead| bead.length() > 0.5) {
        let is_slow = bead.speed < 17.1;
        let near = bead.from.x.min(bead.to.x);
        let far = bead.from.x.max(bead.to.x);
        assert!(if is_slow { near > centre() - 0.1 } else { far < centre() + 0.1 });
    }
    let right = |printed: &Printed| plastic_between(&printed.role("Internal infill"), 0.1, 15.0);
    assert_within_percent(right(&modified), 1.2 * right(&plain), 1.0);
}

#[test]
fn deeper_skins_in_a_modifier_leave_the_top_in_one_piece() {
    let plain = printed(&right_half_with(json!({})), json!({}));
    let modified = printed(&right_half_with(json!({"skin": {"top": 10}})), json!({}));
    let tops = [&plain, &modified].map(|printed| length(&printed.role("Top solid infill")));
    assert_near(tops[1], tops[0], 0.01);
    assert_eq!(lines(&in_layer(&modified, OUTER, 22)), 1);
    let skin = in_layer(&modified, "Solid infill", 22);
    assert_within_percent(plastic_between(&skin, 0.0, 15.0), 14.2 * 18.3 * 0.2, 3.0);
    assert_eq!(plastic_between(&skin, -15.0, -2.0), 0.0);
}

#[test]
fn a_modifier_irons_and_patterns_only_its_own_share_of_a_top() {
    let smooth = json!({"skin": {"ironing": true, "angle": 0}});
    let printed = printed(&right_half_with(smooth), json!({}));
    let ironing = printed.role("Ironing");
    assert!(length(&ironing) > 1500.0 && ironing.iter().all(|bead| bead.to.x > centre()));
    let top = printed.role("Top solid infill");
    assert_within_percent(plastic_between(&top, -15.0, 15.0), 28.3 * 18.3 * 0.2, 2.0);
    for bead in top.iter().filter(|bead| bead.length() > 3.0) {
        assert_eq!(bead.angle() % 90 == 0, bead.to.x + bead.from.x > 2.0 * centre());
    }
}

#[test]
fn a_bridge_spans_a_modifiers_edge_in_whole_lines() {
    let pier = |x: f32| Shape::block(4.0, 10.0, 2.0).moved(x, 0.0, 0.0);
    let deck = Shape::block(24.0, 10.0, 1.0).moved(0.0, 0.0, 2.0);
    let half = Shape::block(30.0, 30.0, 30.0).moved(15.0, 0.0, -5.0);
    let loops = volume(half, VolumeKind::Modifier, json!({"skin": {"pattern": "concentric"}}));
    let printed = printed(&plate(deck.and(pier(-10.0)).and(pier(10.0)), [loops]), json!({}));
    let bridge = printed.role("Bridge infill");
    assert!(bridge.len() > 20 && bridge.iter().all(|bead| (bead.to.x - centre()).abs() > 8.0));
}

#[test]
fn the_walls_of_two_regions_overlap_as_neighbouring_beads_do() {
    let printed = printed(&right_half_with(json!({"walls": {"count": 4}})), json!({}));
    let mut inner: Vec<f64> = Vec::new();
    for bead in in_layer(&printed, OUTER, 15) {
        if bead.length() > 15.0 && (bead.to.x - centre()).abs() < 1.0 {
            inner.push(bead.to.x);
        }
    }
    let spacing = 0.45 - 0.2 * (1.0 - std::f64::consts::FRAC_PI_4);
    assert_eq!(inner.len(), 2);
    assert_near((inner[0] - inner[1]).abs(), spacing, 0.005);
}

#[test]
fn a_modifier_that_stops_just_short_of_the_surface_leaves_no_extra_wall() {
    let nearly = Shape::block(29.6, 19.9, 6.0);
    let more_walls = volume(nearly, VolumeKind::Modifier, json!({"walls": {"count": 4}}));
    let modified = printed(&plate(Shape::block(30.0, 20.0, 6.0), [more_walls]), json!({}));
    let whole = print(&Shape::block(30.0, 20.0, 6.0), json!({"walls": {"count": 4}}));
    assert_near(length(&modified.role(OUTER)), length(&whole.role(OUTER)), 0.1);
    assert_within_percent(modified.volume(), whole.volume(), 0.5);
}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn solids_with_other_infill_and_filaments_make_one_part(
        apart in prop_oneof![Just(0.0f32), -3.0f32..0.02],
        turn in 0.0f32..3.0,
    ) {
        let turned = |shape: Shape| shape.map(|at| glam::Quat::from_rotation_z(turn) * at);
        let second = turned(Shape::block(10.0, 10.0, 3.0).moved(10.0 + apart, 0.0, 0.0));
        let mut second = volume(second, VolumeKind::Solid, json!({"infill": {"density": 100}}));
        second.filament = Some(1);
        let printed = printed(&plate(turned(Shape::block(10.0, 10.0, 3.0)), [second]), json!({}));
        let wall = in_layer(&printed, OUTER, 7);
        prop_assert_eq!(lines(&wall), 1);
        assert_near(length(&wall), 60.0 + 2.0 * f64::from(apart) - 4.0 * 0.45, 0.1);
        prop_assert!(printed.summary.warnings.is_empty(), "{:?}", printed.summary.warnings);
    }

    #[test]
    fn solid_regions_hold_the_objects_volume_wherever_a_modifier_lies(
        (x, y, turn) in (-8.0f32..8.0, -6.0f32..6.0, 0.0f32..1.5),
        settings in prop::sample::select(vec![
            json!({"walls": {"count": 4}}),
            json!({"lineWidth": 0.6}),
            json!({"infill": {"angle": 10}, "skin": {"angle": 10, "top": 1}}),
            json!({"speed": {"print": 20, "outerWall": 15}}),
        ]),
    ) {
        let shape = Shape::block(11.0, 9.0, 9.0).map(|at| glam::Quat::from_rotation_z(turn) * at);
        let modifier = volume(shape.moved(x, y, 0.6), VolumeKind::Modifier, settings);
        let printed = printed(&plate(Shape::block(20.0, 16.0, 2.4), [modifier]), solid());
        assert_within_percent(printed.volume(), 20.0 * 16.0 * 2.4, 2.0);
    }
}

#[test]
fn no_layer_falls_between_solids_that_meet_at_its_middle() {
    let upper = Shape::block(10.0, 10.0, 1.9).moved(0.0, 0.0, 2.100_01);
    let upper = volume(upper, VolumeKind::Solid, json!({}));
    let stacked = printed(&plate(Shape::block(10.0, 10.0, 2.099_99), [upper]), json!({}));
    assert!(stacked.summary.warnings.is_empty(), "{:?}", stacked.summary.warnings);
    let whole = print(&Shape::block(10.0, 10.0, 4.0), json!({}));
    assert_within_percent(stacked.volume(), whole.volume(), 0.1);
}

#[test]
fn negative_volumes_and_sinking_cut_on_every_machine() {
    // Each leaves a ring of 40 by 40 mm, 6 mm high, round a hole of 16 by 16 mm.
    let hole = || negative(Shape::block(16.0, 16.0, 40.0).moved(0.0, 0.0, -10.0));
    let lid = negative(Shape::block(50.0, 50.0, 9.0).moved(0.0, 0.0, 6.0));
    let base = negative(Shape::block(50.0, 50.0, 9.0).moved(0.0, 0.0, -9.0));
    let cut = plate(Shape::block(40.0, 40.0, 12.0).moved(0.0, 0.0, -3.0), [hole(), lid, base]);
    let on_a_point = Shape::stack(&[[4.0, 4.0, 0.0], [40.0, 40.0, 3.0], [40.0, 40.0, 9.0]]);
    let sunk = plate(on_a_point, [hole()]);
    let ring = Shape::block(40.0, 40.0, 6.0).and(Shape::block(16.0, 16.0, 6.0).inside_out());
    let ring = plate(ring, []);

    for given in [
        json!({"layerHeight": 0.3, "firstLayerHeight": 0.3}),
        json!({"machine": "ceramic-delta", "layerHeight": 1, "firstLayerHeight": 1}),
        json!({"machine": "generic-ded", "layerHeight": 0.5, "firstLayerHeight": 0.5}),
        json!({"machine": "generic-lpbf", "layerHeight": 0.2, "powder": {"hatchDistance": 1}}),
        json!({"machine": "prusa-sl1", "layerHeight": 0.2}),
    ] {
        let measures = |plate: &Plate, sink: f64| {
            let mut given = given.clone();
            given["support"] = json!({"style": "none"});
            given["placement"] = json!({"sink": sink});
            let summary = slice(plate, given).summary;
            (summary.layers, summary.resin_ml.unwrap_or(summary.seconds))
        };
        let (layers, amount) = measures(&ring, 0.0);
        for (own_layers, own_amount) in [measures(&cut, 0.0), measures(&sunk, 3.0)] {
            assert_eq!(own_layers, layers, "{given}");
            assert_within_percent(own_amount, amount, 1.0);
        }
    }
}

#[test]
fn adaptive_layers_follow_the_surface_that_is_printed() {
    let tops = |plate: &Plate| {
        let printed = printed(plate, json!({"slicing": {"adaptive": true}}));
        let mut tops: Vec<f64> = printed.beads().map(|bead| bead.to.z).collect();
        tops.dedup();
        tops
    };
    let block = || Shape::block(20.0, 20.0, 6.0);
    let plain = tops(&plate(block(), []));

    // Slopes inside the plastic or outside the object are none of its surface.
    let pyramid = || Shape::stack(&[[16.0, 16.0, 1.0], [2.0, 2.0, 3.0]]);
    let hidden = volume(pyramid(), VolumeKind::Solid, json!({}));
    assert_eq!(tops(&plate(block(), [hidden, negative(pyramid().moved(30.0, 0.0, 0.0))])), plain);

    // A shallow funnel has a floor at 4.13 mm, and slopes that allow layers of 0.104 mm.
    let funnel = negative(Shape::stack(&[[4.0, 4.0, 4.13], [18.0, 18.0, 6.13]]));
    let with_funnel = tops(&plate(block(), [funnel]));
    assert!(with_funnel.contains(&4.13), "{with_funnel:?}");
    for pair in with_funnel.windows(2) {
        assert_eq!(pair[1] - pair[0] < 0.105, pair[0] >= 4.13, "{with_funnel:?}");
    }
}

#[test]
fn the_roof_that_a_negative_volume_leaves_gets_support() {
    let tunnel = negative(Shape::block(12.0, 30.0, 5.0).moved(0.0, 0.0, -1.0));
    let arch = plate(Shape::block(20.0, 10.0, 6.0), [tunnel]);
    for detection in ["layers", "facets"] {
        let given = json!({"support": {"style": "block", "detection": detection}});
        let printed = printed(&arch, given);
        let highest = printed.role("Support").iter().map(|bead| bead.to.z).fold(0.0, f64::max);
        assert_near(highest, 3.8, 0.01);
    }
}

#[test]
fn the_best_way_up_may_be_on_a_face_that_a_negative_volume_cuts() {
    // A squat ball has no other flat side.
    let ring = |step: u16| {
        let (radius, z) = (PI * f32::from(step) / 12.0).sin_cos();
        let around = (0..24u16).map(|side| Vec2::from_angle(PI * f32::from(side) / 12.0));
        around.map(|way| (way * radius.max(0.01)).extend(-z) * 10.0).collect()
    };
    let ball = Shape::loft(&(0..=12).map(ring).collect::<Vec<_>>());
    let tilt = glam::Quat::from_rotation_y(0.9);
    let cutter = Shape::block(60.0, 60.0, 30.0).map(|at| tilt * (at - Vec3::Z * 32.0));
    let volumes = vec![volume(ball, VolumeKind::Solid, json!({})), negative(cutter)];
    let model = Model::of_volumes("dome", volumes).unwrap();
    let parts = [Part { model: &model, placement: None }];
    let best = beadwork::build::orient(&parts, &Settings::default(), Progress::SILENT).unwrap();
    assert_near(best[0].rotate_x, 0.0, 0.01);
    assert_near(best[0].rotate_y, -0.9f64.to_degrees(), 0.01);
}

#[test]
#[ignore = "needs BEADWORK_CORPUS"]
fn a_negative_and_a_modifier_take_as_much_plastic_as_in_prusaslicer() {
    let settings = serde_json::from_slice(&corpus("peers/beadwork.json")).unwrap();
    let scene = beadwork::Scene::read(&corpus("models/colour/volumes.3mf"), "volumes").unwrap();
    assert_within_percent(printed(&scene.plates[0], settings).volume(), 13_090.0, 10.0);
}
