//! Travel, and the order of paths.

use crate::common::files::{commands, slice_all, word};
use crate::common::printed::{Step, gap};
use crate::common::*;
use glam::Vec3Swizzles;

fn travels(printed: &Printed) -> impl Iterator<Item = &Step> {
    printed.steps.iter().filter(|step| {
        step.layer > 0 && step.role != "Custom" && !step.is_bead() && step.length() > 0.0
    })
}

#[test]
fn travel_goes_round_a_hole_or_retracts_to_cross_it() {
    let ring = Shape::star(&[14.0; 40], 4.0).and(Shape::star(&[6.0; 40], 4.0).inside_out());
    let crossings = |stay_inside: bool| {
        let printed = print(&ring, json!({"travel": {"stayInside": stay_inside}}));
        let is_over_hole = |step: &&Step| {
            (0..=20)
                .any(|n| (step.from.lerp(step.to, f64::from(n) / 20.0).xy() - 110.0).length() < 5.9)
        };
        let over: Vec<&Step> = travels(&printed).filter(is_over_hole).collect();
        assert!(over.iter().all(|step| step.retracted));
        over.len()
    };
    assert!(crossings(false) > 10);
    assert_eq!(crossings(true), 0);
}

#[test]
fn the_nozzle_wipes_along_its_last_bead_as_it_leaves() {
    let towers = Shape::block(8.0, 8.0, 2.0).and(Shape::block(8.0, 8.0, 2.0).moved(30.0, 0.0, 0.0));
    let printed = print(&towers, json!({"travel": {"wipe": 2}, "retraction": {"length": 3}}));
    let wipes: Vec<&Step> =
        travels(&printed).filter(|step| step.filament < 0.0 && step.layer == 5).collect();
    assert_near(wipes.iter().map(|step| step.length()).sum(), 2.0, 0.01);
    assert_near(wipes.iter().map(|step| step.filament).sum(), -0.7 * 3.0, 1e-4);
    assert!(
        wipes
            .iter()
            .all(|step| gap(&printed.layer(5), step.to.x - 110.0, step.to.y - 110.0) < -0.15)
    );
    assert!(
        travels(&print(&towers, json!({"travel": {"wipe": 0}}))).all(|step| step.filament == 0.0)
    );
}

#[test]
fn each_role_has_its_acceleration() {
    let acceleration = json!({"outerWall": 500, "innerWall": 600, "infill": 700, "topSkin": 800, "firstLayer": 300, "travel": 3000});
    let printed = print(&Shape::block(12.0, 12.0, 3.0), json!({"acceleration": acceleration}));
    let (mut now, mut steps) = (0.0, printed.steps.iter());
    for command in commands(&printed.text) {
        if command.starts_with("M204") {
            now = word(command, 'P').unwrap();
        } else if let Some(step) = command
            .starts_with("G1 ")
            .then(|| steps.next().unwrap())
            .filter(|step| step.layer > 0 && step.length() > 1.5)
        {
            let expected = match &step.role[..] {
                "Custom" => continue,
                _ if !step.is_bead() => 3000.0,
                _ if step.layer == 1 => 300.0,
                "External perimeter" => 500.0,
                "Perimeter" => 600.0,
                "Top solid infill" => 800.0,
                _ => 700.0,
            };
            assert_eq!(now, expected, "{step:?}");
        }
    }
}

/// The figures of docs/figures.md are printed by `cargo test twenty -- --nocapture`.
#[test]
fn insertion_travels_less_than_greedy_on_twenty_mixed_parts() {
    let shape = |index: u32| {
        let (size, height) = (6.0 + (index * 7 % 13) as f32, 2.0 + (index % 4) as f32);
        match index % 4 {
            0 => Shape::block(size, 24.0 - size, height),
            1 => Shape::star(&[size * 0.7; 24], height)
                .and(Shape::star(&[size * 0.3; 12], height).inside_out()),
            2 => Shape::star(&[[size * 0.8, size * 0.4]; 5].concat(), height),
            _ => Shape::stack(&[[size + 5.0, size, 0.0], [3.0, 3.0, height]]),
        }
    };
    let place = |index: i32| json!({"placement": {"x": index % 5 * 40 - 80 + index * 5 % 11 - 5, "y": index / 5 * 45 - 68 + index * 7 % 13 - 6}});
    let (shapes, parts): (Vec<Shape>, Vec<Value>) =
        (0..20).map(|index| (shape(index), place(index as i32))).unzip();
    let [greedy, insertion] = ["greedy", "insertion"].map(|order| {
        let printed =
            Printed::of(slice_all(&shapes, &json!({"parts": parts, "travel": {"order": order}})));
        (travels(&printed).map(Step::length).sum::<f64>(), printed.volume())
    });
    println!("greedy {:.0} mm, insertion {:.0} mm", greedy.0, insertion.0);
    assert!(insertion.0 < 0.98 * greedy.0, "{insertion:?} against {greedy:?}");
    assert_within_percent(insertion.1, greedy.1, 0.01);
}
