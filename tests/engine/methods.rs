//! The three values of `slicing.method`.

use crate::common::printed::{extent, gap};
use crate::common::*;
use glam::{DVec2, Vec3Swizzles};
use proptest::prelude::*;
use std::f64::consts::TAU;

/// Each method, and how far from the true outline its plastic may end on average.
const METHODS: [(&str, f64); 3] = [("topology", 0.02), ("sweep", 0.02), ("grid", 0.04)];

fn by(method: &str, shape: &Shape, mut settings: Value) -> Printed {
    settings["slicing"]["method"] = method.into();
    print(shape, settings)
}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn every_method_follows_the_outline_of_a_star(radii in prop::collection::vec(7.0..12.0f32, 5..14)) {
        let corners: Vec<DVec2> = (0..=radii.len())
            .map(|index| DVec2::from_angle(TAU * index as f64 / radii.len() as f64) * f64::from(radii[index % radii.len()]))
            .collect();
        let centre = corners.iter().fold(DVec2::MAX, |low, &at| low.min(at))
            .midpoint(corners.iter().fold(DVec2::MIN, |high, &at| high.max(at)));
        let along = |edge: &[DVec2]| [0.2, 0.4, 0.6, 0.8].map(|share| edge[0].lerp(edge[1], share) - centre);
        let samples: Vec<DVec2> = corners.windows(2).flat_map(along).collect();
        for (method, bound) in METHODS {
            let printed = by(method, &Shape::star(&radii, 0.6), json!({}));
            let beads = printed.layer(2);
            let mean = samples.iter().map(|at| gap(&beads, at.x, at.y).abs()).sum::<f64>() / samples.len() as f64;
            prop_assert!(mean < bound, "{method}: {mean}");
        }
    }
}

#[test]
fn every_method_keeps_cavities_unites_shells_and_closes_holes() {
    let block = || Shape::block(12.0, 12.0, 3.0);
    let mut holed = block();
    let side = holed.0.iter().position(|[a, _, c]| a.z != c.z).unwrap();
    holed.0.remove(side);
    let cases = [
        (block().and(Shape::block(6.0, 6.0, 1.0).moved(0.0, 0.0, 1.0).inside_out()), 432.0 - 36.0),
        (block().and(block().moved(6.0, 6.0, 0.0)), 756.0),
        // These two share one vertical edge.
        (block().and(block().moved(12.0, 12.0, 0.0)), 864.0),
        (holed, 432.0),
    ];
    for (method, _) in METHODS {
        for (shape, volume) in &cases {
            assert_within_percent(by(method, shape, solid()).volume(), *volume, 4.0);
        }
    }
}

#[test]
fn every_method_cuts_through_vertices_and_flat_faces() {
    // With layers of 0.25 mm the planes lie at 0.125 mm and so on, which floats hold exactly.
    let levels = [[20.0, 0.0], [20.0, 0.375], [20.0, 0.625], [10.0, 0.625], [10.0, 1.0]];
    let shape = Shape::stack(&levels.map(|[side, z]| [side, side, z]));
    for (method, _) in METHODS {
        let printed = by(method, &shape, json!({"layerHeight": 0.25, "firstLayerHeight": 0.25}));
        let widths: Vec<f64> =
            (1..=4).map(|layer| extent(&printed.layer(layer)).x.round()).collect();
        assert_eq!(widths, [20.0, 20.0, 20.0, 10.0], "{method}");
    }
}

#[test]
fn every_method_cuts_a_mirrored_model() {
    for (method, _) in METHODS {
        let settings = json!({"placement": {"mirrorX": true}, "infill": {"density": 100}});
        assert_within_percent(
            by(method, &Shape::block(12.0, 12.0, 1.0), settings).volume(),
            144.0,
            4.0,
        );
    }
}

#[test]
fn the_grids_walls_lie_on_its_pixels() {
    let star = Shape::star(&[9.0, 6.1, 8.3, 5.2, 7.7], 0.4);
    for step in [0.1, 0.16] {
        let printed = by("grid", &star, json!({"slicing": {"gridStep": step}}));
        let on_grid = |at: DVec2| (at / (step / 2.0) - (at / (step / 2.0)).round()).length() < 0.05;
        let walls = printed.role("External perimeter");
        // A seam may part an edge anywhere.
        assert!(walls.iter().filter(|bead| on_grid(bead.to.xy())).count() >= 10, "{step}");
    }
}

#[test]
fn the_grid_lays_the_density_asked_for() {
    let settings =
        json!({"infill": {"density": 25}, "skin": {"top": 0, "bottom": 0}, "walls": {"count": 1}});
    let printed = by("grid", &Shape::block(50.0, 50.0, 1.0), settings);
    let infill: f64 = printed.role("Internal infill").iter().map(|bead| bead.volume()).sum();
    assert_within_percent(infill, 0.25 * 49.1 * 49.1, 5.0);
}
