//! Each fill's defining property, measured in the G-code.

use crate::common::printed::{Step, gap};
use crate::common::*;
use beadwork::settings::merge;
use glam::{DVec2, Vec3Swizzles, dvec2};
use proptest::prelude::*;

const DOSED: [&str; 10] = [
    "zigzag",
    "lines",
    "grid",
    "triangles",
    "honeycomb",
    "cubic",
    "gyroid",
    "concentric",
    "bestAngle",
    "coolingLimited",
];

/// Infill alone, with no walls and no skins.
fn bare(shape: &Shape, infill: Value) -> Printed {
    let mut settings = json!({"walls": {"count": 0}, "skin": {"top": 0, "bottom": 0}, "infill": {"angle": 0, "rotation": 0}});
    merge(&mut settings, &json!({ "infill": infill }));
    print(shape, settings)
}

/// The places across the part of the long lines along X.
fn rows(printed: &Printed, layer: usize) -> Vec<f64> {
    let lines =
        printed.layer(layer).into_iter().filter(|bead| bead.angle() == 0 && bead.length() > 5.0);
    let mut rows: Vec<f64> = lines.map(|bead| bead.to.y - 110.0).collect();
    rows.sort_by(f64::total_cmp);
    rows.dedup();
    rows
}

/// The air between neighbouring lines of 0.45 mm.
fn gaps(rows: &[f64]) -> Vec<f64> {
    rows.windows(2).map(|pair| pair[1] - pair[0] - 0.45).collect()
}

fn strokes(beads: &[&Step]) -> usize {
    1 + beads.windows(2).filter(|pair| pair[0].to != pair[1].from).count()
}

#[test]
fn every_pattern_lays_its_density_in_long_paths() {
    for pattern in DOSED {
        for (side, density) in [(20.0, 20.0), (40.0, 10.0), (40.0, 45.0)] {
            let settings = json!({"skin": {"top": 0, "bottom": 0}, "infill": {"pattern": pattern, "density": density}});
            let printed = print(&Shape::block(side as f32, side as f32, 4.0), settings);
            let infill = printed.role("Internal infill");
            // Two walls take 0.836 mm from each side.
            let laid = 100.0 * infill.iter().map(|bead| bead.volume()).sum::<f64>()
                / ((side - 1.672f64).powi(2) * 4.0);
            assert!((laid / density - 1.0).abs() < 0.04, "{pattern} at {density}% lays {laid}%");
            assert_near(printed.summary.pores.unwrap().porosity_percent, 100.0 - laid, 0.3);
            let mean =
                infill.iter().map(|bead| bead.length()).sum::<f64>() / strokes(&infill) as f64;
            assert!(mean > 1.5 * side, "{pattern} at {density}% has paths of {mean} mm");
        }
    }
}

#[test]
fn crossing_patterns_have_their_directions() {
    let directions = |pattern: &str| {
        let printed = bare(
            &Shape::block(60.0, 60.0, 0.4),
            json!({"pattern": pattern, "angle": 10, "rotation": 90}),
        );
        let inner = printed.beads().filter(|bead| bead.angle() % 90 != 0 && bead.length() > 2.0);
        inner
            .map(Step::angle)
            .collect::<std::collections::BTreeSet<_>>()
            .into_iter()
            .collect::<Vec<_>>()
    };
    assert_eq!(directions("lines"), [10]);
    assert_eq!(directions("grid"), [10, 100]);
    assert_eq!(directions("triangles"), [10, 70, 130]);
}

#[test]
fn the_faces_of_cubic_lean_as_those_of_a_cube_on_its_corner() {
    let printed = bare(&Shape::block(40.0, 40.0, 1.0), json!({"pattern": "cubic", "gap": 2}));
    let near_middle = |layer: usize| rows(&printed, layer).into_iter().find(|&y| y > -1.0).unwrap();
    assert_near((near_middle(5) - near_middle(1)).atan2(0.8).to_degrees(), 35.26, 0.1);
}

#[test]
fn honeycomb_cells_are_empty_regular_hexagons() {
    let printed =
        bare(&Shape::block(60.0, 60.0, 0.2), json!({"pattern": "honeycomb", "gap": 2.55}));
    // Beads 3 mm apart hold as much as hexagons that are 8 mm across, with sides of 8 / √3.
    let (beads, side) = (printed.layer(1), 8.0 / 3f64.sqrt());
    let centre = dvec2(side / 2.0, 4.0);
    for direction in
        (0..6).map(|turn| DVec2::from_angle((30.0 + 60.0 * f64::from(turn)).to_radians()))
    {
        let (wall, inside) = (centre + direction * 4.0, centre + direction * 3.2);
        assert!(gap(&beads, wall.x, wall.y) < 0.05 && gap(&beads, inside.x, inside.y) > 0.2);
    }
}

#[test]
fn gyroid_beads_lie_on_the_gyroid() {
    let printed = bare(&Shape::block(30.0, 30.0, 8.0), json!({"pattern": "gyroid", "gap": 2.55}));
    let inner: Vec<&Step> =
        printed.beads().filter(|bead| (bead.to.xy() - 110.0).abs().max_element() < 14.0).collect();
    assert!(inner.len() > 5000);
    for bead in inner {
        let at = (bead.to - glam::dvec3(110.0, 110.0, 0.1)) * std::f64::consts::TAU / (2.43 * 3.0);
        assert_near(
            at.x.sin() * at.y.cos() + at.y.sin() * at.z.cos() + at.z.sin() * at.x.cos(),
            0.0,
            0.01,
        );
    }
}

#[test]
fn lightning_holds_the_top_with_little_plastic_and_never_starts_on_air() {
    let with = |pattern: &str| {
        print(&Shape::star(&[15.0; 24], 25.0), json!({"infill": {"pattern": pattern}}))
    };
    let (printed, volume) = (with("lightning"), |printed: &Printed| {
        printed.role("Internal").iter().map(|bead| bead.volume()).sum::<f64>()
    });
    assert!(volume(&printed) < 0.4 * volume(&with("zigzag")));
    let under_skin = printed.layer(121);
    assert!((0..400).all(|index| gap(
        &under_skin,
        f64::from(index % 20) - 9.5,
        f64::from(index / 20) - 9.5
    ) < 2.0));
    for layer in (6..=121).step_by(5) {
        let below = printed.layer(layer - 1);
        for bead in printed.layer(layer) {
            assert!(
                gap(&below, bead.to.x - 110.0, bead.to.y - 110.0) < 0.45,
                "layer {layer} at {}",
                bead.to
            );
        }
    }
}

#[test]
fn lightning_holds_the_edge_of_each_skin_under_a_shallow_roof() {
    let shape = Shape::stack(&[[30.0, 30.0, 0.0], [30.0, 30.0, 10.0], [2.0, 2.0, 13.0]]);
    let printed = print(&shape, json!({"infill": {"pattern": "lightning"}}));
    for layer in 52..58 {
        let (below, beads) = (printed.layer(layer - 1), printed.layer(layer));
        let ribs: Vec<&Step> =
            below.into_iter().filter(|bead| bead.role == "Internal infill").collect();
        let skin = beads.iter().filter(|bead| bead.role.contains("olid"));
        let rim = skin.map(|bead| (bead.to.xy() - 110.0).abs().max_element()).fold(99.0, f64::min);
        assert!(
            (-10..=10).all(|step| gap(&ribs, rim, rim * f64::from(step) / 10.0) < 2.0),
            "layer {layer}"
        );
    }
}

#[test]
fn joined_filaments_have_one_gap_in_a_set_and_another_between_sets() {
    let infill = json!({"pattern": "joined", "setSize": 3, "gapInSet": 0.1, "gapBetweenSets": 1.5});
    let printed = bare(&Shape::block(30.0, 30.0, 0.4), infill);
    let gaps = gaps(&rows(&printed, 2));
    let first_wide = gaps.iter().position(|&gap| gap > 1.0).unwrap();
    for (index, gap) in gaps[first_wide..].iter().enumerate() {
        assert_near(*gap, if index % 3 == 0 { 1.5 } else { 0.1 }, 0.002);
    }
    // Three beads, each worth 0.407 mm, in every 3.05 mm; the links along the edge add a little.
    let pores = printed.summary.pores.unwrap();
    assert_near(pores.porosity_percent, 100.0 * (1.0 - 3.0 * 0.407 / 3.05), 2.5);
    assert_near(pores.size_mm, 1.5, 1e-9);
}

#[test]
fn stagger_moves_each_layer_from_the_last_of_the_same_angle() {
    for pattern in ["zigzag", "joined", "coolingLimited"] {
        let infill = json!({"pattern": pattern, "gap": 1.55, "setSize": 1, "gapBetweenSets": 1.55, "rotation": 90, "stagger": 0.6});
        let printed = bare(&Shape::block(20.0, 20.0, 1.0), infill);
        for (layer, shift) in [(1, 0.0), (3, 0.6), (5, 1.2)] {
            let inner: Vec<f64> =
                rows(&printed, layer).into_iter().filter(|y| y.abs() < 9.0).collect();
            assert!(inner.len() >= 9);
            inner.iter().for_each(|y| assert_near((y - shift + 1.0).rem_euclid(2.0), 1.0, 0.002));
        }
    }
}

#[test]
fn the_road_gap_follows_its_curve() {
    let curve = json!([{"at": 0, "gap": 0.2}, {"at": 50, "gap": 2.2}, {"at": 50, "gap": 0.5}, {"at": 100, "gap": 0.5}]);
    let rows = rows(
        &bare(&Shape::block(20.0, 60.0, 0.2), json!({"pattern": "variableGap", "gapCurve": curve})),
        1,
    );
    assert!(rows.len() > 45);
    for (y, gap) in rows.iter().zip(gaps(&rows)) {
        assert_near(gap, if *y < 0.0 { 0.2 + 2.0 * (y + 30.0) / 30.0 } else { 0.5 }, 0.002);
    }
}

#[test]
fn a_variable_bead_has_its_two_widths_and_lengths_and_leaves_pores() {
    let infill = json!({"pattern": "variableWidth", "wideWidth": 0.9, "narrowWidth": 0.4, "wideLength": 1.5, "narrowLength": 3});
    let printed = bare(&Shape::block(30.0, 10.0, 0.2), infill);
    let beads = printed.layer(1);
    let inner: Vec<_> = beads
        .iter()
        .filter(|bead| [bead.from, bead.to].iter().all(|end| (end.x - 110.0).abs() < 14.0))
        .collect();
    assert!(inner.len() > 100);
    for bead in inner {
        let (width, length) = if bead.width() > 0.6 { (0.9, 1.5) } else { (0.4, 3.0) };
        assert!((bead.width() - width).abs() < 0.003 && (bead.length() - length).abs() < 0.003);
    }
    // Wide sections are 0.857 mm apart, and so touch. Between narrow ones there is a pore of 0.457 mm.
    assert!(gap(&beads, 0.75, 0.4285) < 0.0);
    assert_near(2.0 * gap(&beads, 3.0, 0.4285), 0.457, 0.005);
    assert_near(printed.summary.pores.unwrap().size_mm, 0.457, 0.001);
}

/// A frame of 40 × 30 mm round a hole, which a free raster goes round one side at a time.
fn frame() -> Shape {
    Shape::block(40.0, 30.0, 0.4).and(Shape::block(12.0, 22.0, 0.4).inside_out())
}

/// The longest time between two beads side by side, if each move took its length over its speed.
fn longest_wait(printed: &Printed) -> f64 {
    let (mut clock, mut lines) = (0.0, Vec::new());
    for step in printed.steps.iter().filter(|step| step.layer == 2) {
        let seconds = step.from.distance(step.to).max(step.filament.abs()) / step.speed;
        if step.is_bead() && step.from.y == step.to.y && step.length() > 2.0 {
            lines.push((step, clock, seconds));
        }
        clock += seconds;
    }
    let passes = |x: f64| {
        let share = move |step: &Step| (x - step.from.x) / (step.to.x - step.from.x);
        let over = lines.iter().filter(move |line| (0.0..=1.0).contains(&share(line.0)));
        over.map(move |&(step, start, seconds)| (step.to.y, start + share(step) * seconds))
    };
    let waits = (91..130)
        .map(f64::from)
        .flat_map(|x| passes(x).flat_map(move |a| passes(x).map(move |b| (a, b))));
    waits
        .filter(|(a, b)| (a.0 - b.0).abs() < 0.5)
        .map(|(a, b)| (a.1 - b.1).abs())
        .fold(0.0, f64::max)
}

#[test]
fn no_bead_is_laid_beside_one_older_than_the_cooling_limit() {
    let with = |shape: &Shape, pattern: &str, limit: f64| {
        let infill = json!({"pattern": pattern, "density": 100, "coolingLimit": limit, "angle": 0, "rotation": 0});
        print(
            shape,
            json!({"walls": {"count": 0}, "skin": {"top": 0, "bottom": 0}, "speed": {"firstLayer": 60}, "infill": infill}),
        )
    };
    assert!(longest_wait(&with(&frame(), "zigzag", 1.0)) > 10.0);
    // There and back takes 1.45 s, so under the last limit the lines must all run one way.
    for (shape, limit) in [(frame(), 6.0), (frame(), 2.5), (Shape::block(40.0, 30.0, 0.4), 1.4)] {
        let printed = with(&shape, "coolingLimited", limit);
        assert!(longest_wait(&printed) <= limit && !printed.warns_of("cooling limit"), "{limit} s");
    }
    // One line of 40 mm takes longer than that.
    assert!(
        with(&frame(), "coolingLimited", 0.5)
            .warns_of("cooling limit cannot be met in 2 layers (from 0.2 to 0.4 mm)")
    );
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn no_angle_has_longer_lines_than_the_best_angle(radii in prop::collection::vec(8.0..25.0f32, 5..9)) {
        let shape = Shape::star(&radii, 0.2);
        // The lines are the beads of one direction that lie on the raster; the rest are links along the edge.
        let mean_line = |printed: &Printed, angle: i64| {
            let across = DVec2::from_angle((angle as f64).to_radians()).perp();
            let is_on_raster = |at: glam::DVec3| (((at.xy() - 110.0).dot(across) + 0.5).rem_euclid(1.0) - 0.5).abs() < 0.002;
            let lines = printed.beads().filter(|bead| bead.angle() == angle && is_on_raster(bead.from) && is_on_raster(bead.to));
            let (count, length) = lines.fold((0.0, 0.0), |(count, length), bead| (count + 1.0, length + bead.length()));
            if count > 5.0 { length / count } else { 0.0 }
        };
        let angles = || (0..180).step_by(10);
        let best = bare(&shape, json!({"pattern": "bestAngle", "angleStep": 10, "gap": 0.55}));
        let best = angles().map(|angle| mean_line(&best, angle)).fold(0.0, f64::max);
        let searched = angles().map(|angle| mean_line(&bare(&shape, json!({"angle": angle, "gap": 0.55})), angle));
        let searched = searched.fold(0.0, f64::max);
        prop_assert!(best > 0.97 * searched, "{best} against {searched}");
    }

    #[test]
    fn every_pattern_stays_inside_any_outline(radii in prop::collection::vec(3.0..15.0f32, 5..12), density in 5..100) {
        let shape = Shape::star(&radii, 2.4);
        for pattern in DOSED.into_iter().chain(["lightning", "joined", "variableGap", "variableWidth"]) {
            let printed = print(&shape, json!({"infill": {"pattern": pattern, "density": density}}));
            let beads = printed.layer(8);
            let walls: Vec<_> = beads.iter().filter(|bead| bead.role.starts_with("External")).collect();
            let crosses = |a: &Step, b: &Step| {
                let side = |at: glam::DVec3| (a.to - a.from).xy().perp_dot((at - a.from).xy()) > 0.0;
                side(b.from) != side(b.to)
            };
            let mut infill = beads.iter().filter(|bead| bead.role == "Internal infill");
            prop_assert!(infill.all(|bead| !walls.iter().any(|wall| crosses(wall, bead) && crosses(bead, wall))), "{pattern}");
        }
    }
}
