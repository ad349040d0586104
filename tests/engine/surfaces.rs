//! Seams, overhangs, compensation, bridges, skins and vases.

use crate::common::files::{assert_reads_back, slice_all};
use crate::common::printed::{Step, extent, gap};
use crate::common::*;
use glam::{DVec2, Vec3Swizzles};

/// Where the outer wall of each layer starts, from the centre of the bed.
fn seams(shape: &Shape, seam: &str) -> Vec<DVec2> {
    let printed = print(shape, json!({"walls": {"seam": seam}}));
    printed
        .role("External")
        .chunk_by(|a, b| a.layer == b.layer)
        .map(|wall| wall[0].from.xy() - 110.0)
        .collect()
}

#[test]
fn seams_lie_where_they_are_asked_to() {
    let (round, mut radii) = (Shape::star(&[10.0; 60], 4.0), [10.0; 60]);
    radii[45] = 8.0;
    assert!(
        seams(&Shape::star(&radii, 4.0), "aligned")
            .iter()
            .all(|seam| seam.distance(DVec2::new(0.0, -7.6)) < 0.5)
    );
    assert!(seams(&round, "aligned").windows(2).all(|pair| pair[0].distance(pair[1]) < 0.1));
    assert!(seams(&round, "rear").iter().all(|seam| seam.y > 9.7));
    let random = seams(&round, "random");
    assert!((random.iter().sum::<DVec2>() / 20.0).length() < 4.0);

    let travel = |seam: &str| {
        let printed = print(&round, json!({"walls": {"seam": seam}}));
        printed
            .steps
            .iter()
            .filter(|step| step.layer > 0 && !step.is_bead())
            .map(Step::length)
            .sum::<f64>()
    };
    assert!(travel("nearest") < travel("rear"));
}

#[test]
fn walls_are_printed_in_the_order_asked_for() {
    let first = |order: &str| {
        print(&Shape::block(10.0, 10.0, 1.0), json!({"walls": {"order": order}})).layer(3)[0]
            .role
            .clone()
    };
    assert_eq!([first("insideOut"), first("outsideIn")], ["Perimeter", "External perimeter"]);
}

#[test]
fn a_wall_slows_down_the_more_it_hangs() {
    let wall = |step: f32| {
        let shape =
            Shape::stack(&[[10.0, 10.0, 0.0], [10.0 + 20.0 * step, 10.0 + 20.0 * step, 2.0]]);
        let printed = print(
            &shape,
            json!({"speed": {"outerWall": 45, "overhang": 15}, "cooling": {"fan": 20}, "walls": {"count": 1}}),
        );
        let wall = printed
            .layer(6)
            .into_iter()
            .find(|bead| bead.role.contains("erimeter") && bead.length() > 5.0)
            .unwrap();
        (wall.speed.round(), wall.fan, wall.role.clone())
    };
    assert_eq!(wall(0.2), (45.0, 51.0, "External perimeter".to_owned()));
    assert_eq!(wall(0.3).0, 35.0);
    assert_eq!(wall(0.6), (15.0, 255.0, "Overhang perimeter".to_owned()));
}

#[test]
fn compensation_moves_the_outline_and_spares_thin_features() {
    let walls = json!({"walls": {"xyCompensation": 0.1, "firstLayerCompensation": 0.3}});
    let printed = print(&Shape::block(10.0, 10.0, 1.0), walls);
    assert_near(extent(&printed.layer(1)).x, 9.6, 0.005);
    assert_near(extent(&printed.layer(2)).x, 10.2, 0.005);
    let fin =
        print(&Shape::block(20.0, 0.6, 1.0), json!({"walls": {"firstLayerCompensation": 0.3}}));
    assert_near(extent(&fin.layer(1)).y, 0.6, 0.02);
}

#[test]
fn a_bridge_runs_across_its_gap_and_is_held_at_both_ends() {
    for turn in [0, 37, 90] {
        let post = |x: f32| Shape::block(4.0, 30.0, 2.0).moved(x, 0.0, 0.0);
        let gate =
            post(-10.0).and(post(10.0)).and(Shape::block(24.0, 30.0, 1.0).moved(0.0, 0.0, 2.0));
        let settings = json!({"placement": {"rotateZ": turn}, "bridges": {"speed": 17, "flow": 80, "fan": 80}, "cooling": {"fan": 20}});
        let printed = print(&gate, settings);
        let spans: Vec<&Step> =
            printed.role("Bridge").into_iter().filter(|bead| bead.length() > 5.0).collect();
        assert!(spans.len() > 60);
        for span in spans {
            let along = |at: glam::DVec3| {
                (at.xy() - 110.0).dot(DVec2::from_angle(f64::from(turn).to_radians()))
            };
            assert_eq!(
                (span.layer, span.angle(), span.speed, span.fan),
                (11, turn.into(), 17.0, 204.0)
            );
            assert!(along(span.from).abs() > 9.0 && along(span.to).abs() > 9.0);
            assert_within_percent(span.volume() / span.length(), 0.8 * 0.407 * 0.2, 5.0);
        }
    }
}

#[test]
fn no_wall_on_a_slope_starts_on_air() {
    for (top, walls, run) in [(4, 2, 0.3), (1, 3, 0.5), (2, 5, 0.6), (4, 2, 1.5)] {
        let shape = Shape::stack(&[[50.0, 50.0, 0.0], [50.0 - 30.0 * run, 50.0 - 30.0 * run, 3.0]]);
        let printed = print(
            &shape,
            json!({"skin": {"top": top, "bottom": 1}, "walls": {"count": walls}, "infill": {"density": 0}}),
        );
        for layer in 3..10 {
            let below = printed.layer(layer - 1);
            for wall in
                printed.layer(layer).into_iter().filter(|bead| bead.role.contains("erimeter"))
            {
                let middle = wall.from.midpoint(wall.to) - 110.0;
                assert!(
                    gap(&below, middle.x, middle.y) < 0.1,
                    "{top} top layers and {walls} walls, in layer {layer}"
                );
            }
        }
    }
}

#[test]
fn monotonic_lines_are_laid_after_all_their_neighbours_on_one_side() {
    let plate = Shape::block(30.0, 30.0, 1.0).and(Shape::star(&[6.0; 16], 1.0).inside_out());
    let is_monotonic = |monotonic: bool| {
        let printed = print(&plate, json!({"skin": {"angle": 0, "monotonic": monotonic}}));
        let lines: Vec<&Step> = printed
            .role("Top")
            .into_iter()
            .filter(|bead| bead.angle() == 0 && bead.length() > 3.0)
            .collect();
        assert!(lines.len() > 80);
        let overlap = |a: &Step, b: &Step| {
            a.from.x.max(a.to.x).min(b.from.x.max(b.to.x))
                - a.from.x.min(a.to.x).max(b.from.x.min(b.to.x))
        };
        let is_out_of_turn = |a: &Step, later: &Step| {
            (0.2..0.6).contains(&(a.to.y - later.to.y)) && overlap(a, later) > 1.0
        };
        (0..lines.len())
            .all(|index| !lines[index..].iter().any(|later| is_out_of_turn(lines[index], later)))
    };
    assert!(is_monotonic(true) && !is_monotonic(false));
}

#[test]
fn ironing_goes_over_the_tops_last_with_a_trickle() {
    let steps =
        Shape::stack(&[[20.0, 20.0, 0.0], [20.0, 20.0, 1.0], [10.0, 10.0, 1.0], [10.0, 10.0, 2.0]]);
    let printed = print(&steps, json!({"skin": {"ironing": true, "ironingFlow": 10}}));
    let ironing = printed.role("Ironing");
    assert!(ironing.iter().all(|bead| bead.layer == 10
        || bead.layer == 5 && (bead.to.xy() - 110.0).abs().max_element() > 5.0));
    assert_eq!(printed.layer(5).last().unwrap().role, "Ironing");
    assert_within_percent(
        ironing.iter().map(|bead| bead.volume()).sum(),
        400.0 * 0.2 * 0.1 * 0.92,
        6.0,
    );
}

#[test]
fn a_vase_is_one_rising_line_that_holds_its_wall_of_plastic() {
    let settings = json!({"walls": {"vase": true}, "skin": {"bottom": 3}});
    let printed = print(&Shape::star(&[10.0; 60], 4.0), settings.clone());
    let spiral: Vec<&Step> = printed.beads().filter(|bead| bead.layer > 3).collect();
    assert!(
        spiral.windows(2).all(|pair| pair[0].to == pair[1].from && pair[1].to.z >= pair[0].to.z)
    );
    assert!(
        spiral
            .iter()
            .all(|bead| bead.role == "External perimeter" && bead.to.z - bead.from.z < 0.01)
    );
    assert_eq!((spiral[0].from.z, spiral[spiral.len() - 1].to.z), (0.6, 4.0));
    let wall = std::f64::consts::TAU * 9.775 * 0.407 * 3.4;
    assert_within_percent(spiral.iter().map(|bead| bead.volume()).sum(), wall, 2.0);
    assert!(gap(&printed.layer(3), 0.0, 0.0) < 0.0);

    let twins = Shape::block(5.0, 5.0, 2.0).and(Shape::block(5.0, 5.0, 2.0).moved(9.0, 0.0, 0.0));
    assert!(print(&twins, settings).warns_of("Vase mode needs a single outline"));
}

#[test]
fn every_kind_of_path_reads_back_from_the_file() {
    let cup =
        Shape::stack(&[[8.0, 8.0, 0.0], [8.0, 8.0, 2.0], [16.0, 12.0, 3.0], [16.0, 12.0, 4.0]]);
    for settings in [
        json!({"walls": {"vase": true}}),
        json!({"skin": {"ironing": true}, "support": {"style": "tree"}, "adhesion": {"style": "raft"}}),
        json!({"slicing": {"adaptive": true}, "acceleration": {"outerWall": 500, "travel": 3000}}),
    ] {
        assert_reads_back(&slice_all(std::slice::from_ref(&cup), &settings));
    }
    assert_reads_back(&slice_all(&[cup.clone(), cup], &json!({"parts": [{"layerHeight": 0.3}]})));
}
