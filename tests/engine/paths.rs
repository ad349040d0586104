//! Walls, skins, infill, support and adhesion.

use crate::common::printed::{Step, extent, gap};
use crate::common::*;
use proptest::prelude::*;

fn grid(half: f64) -> impl Iterator<Item = (f64, f64)> {
    (0..900).map(move |index| {
        ((f64::from(index % 30) / 14.5 - 1.0) * half, (f64::from(index / 30) / 14.5 - 1.0) * half)
    })
}

fn infill_of(printed: &Printed, layer: usize) -> Vec<&Step> {
    printed.layer(layer).into_iter().filter(|bead| bead.role == "Internal infill").collect()
}

#[test]
fn a_solid_cube_uses_its_own_volume_of_filament() {
    for pattern in ["zigzag", "concentric"] {
        let settings =
            json!({"infill": {"density": 100, "pattern": pattern}, "skin": {"pattern": pattern}});
        assert_within_percent(
            print(&Shape::block(20.0, 20.0, 20.0), settings).volume(),
            8000.0,
            1.0,
        );
    }
}

#[test]
fn a_pyramid_section_shrinks_linearly_with_height() {
    let printed = print(&Shape::stack(&[[20.0, 10.0, 0.0], [0.0, 0.0, 10.0]]), json!({}));
    for layer in 1..35 {
        let left = 1.0 - (layer as f64 - 0.5) * 0.2 / 10.0;
        let size = extent(&printed.layer(layer));
        assert!(size.abs_diff_eq(glam::dvec2(20.0, 10.0) * left, 0.01), "layer {layer} is {size}");
    }
    assert!(printed.summary.layers >= 49);
}

#[test]
fn a_shallow_slope_has_no_holes_above_or_below() {
    let printed = print(
        &Shape::stack(&[[4.0, 4.0, 0.0], [40.0, 40.0, 3.0], [4.0, 4.0, 6.0]]),
        json!({"infill": {"density": 0}}),
    );
    for layer in 1..=30 {
        let half = 2.0 + 6.0 * (3.0 - ((layer as f64 - 0.5) * 0.2 - 3.0).abs());
        let beads = printed.layer(layer);
        let exposed = grid(half - 0.2).filter(|(x, y)| x.abs().max(y.abs()) > half - 1.2);
        assert!(exposed.map(|(x, y)| gap(&beads, x, y)).all(|gap| gap < 0.08), "layer {layer}");
    }
    assert!(gap(&printed.layer(15), 0.0, 0.0) > 5.0, "the middle is hollow");
}

#[test]
fn skins_are_as_many_layers_as_asked() {
    let printed = print(
        &Shape::block(15.0, 15.0, 4.0),
        json!({"skin": {"top": 5, "bottom": 2}, "infill": {"density": 0}}),
    );
    let closed: Vec<usize> =
        (1..=20).filter(|&layer| gap(&printed.layer(layer), 0.0, 0.0) < 0.0).collect();
    assert_eq!(closed, [1, 2, 16, 17, 18, 19, 20]);
}

#[test]
fn walls_lie_one_spacing_apart() {
    let printed = print(
        &Shape::block(20.0, 20.0, 4.0),
        json!({"walls": {"count": 3}, "infill": {"density": 0}}),
    );
    let mut insets: Vec<i64> = printed
        .layer(10)
        .iter()
        .map(|bead| ((10.0 - (bead.to.x - 110.0).abs()) * 1000.0).round() as i64)
        .collect();
    insets.sort_unstable();
    insets.dedup();
    // Half of 0.45 mm, then steps of 0.45 − 0.2 (1 − π/4).
    assert_eq!(insets, [225, 632, 1039]);
}

#[test]
fn a_fin_of_any_thickness_is_filled_to_its_faces() {
    for tenths in 4..30 {
        let thickness = f64::from(tenths) / 10.0;
        let printed = print(&Shape::block(60.0, thickness as f32, 0.4), json!({}));
        let beads = printed.layer(2);
        assert_near(extent(&beads).y, thickness, 0.08);
        assert!(
            (0..=20)
                .all(|step| gap(&beads, 1.0, (f64::from(step) / 20.0 - 0.5) * thickness) < 0.02),
            "a gap at {thickness} mm"
        );
        // The round sides of the outer beads leave out h²(1 − π/4) of the cross-section.
        assert_within_percent(printed.volume(), 60.0 * (thickness - 0.043) * 0.4, 8.0);
    }
}

#[test]
fn infill_has_the_density_or_the_gap_that_was_asked_for() {
    let block = Shape::block(100.0, 100.0, 2.0);
    let share = |infill: Value| {
        infill_of(&print(&block, json!({"infill": infill})), 5)
            .iter()
            .map(|bead| bead.volume())
            .sum::<f64>()
            / (98.3 * 98.3 * 0.2)
    };
    for pattern in ["zigzag", "concentric"] {
        assert_within_percent(share(json!({"pattern": pattern, "density": 30})), 0.3, 5.0);
        assert_within_percent(share(json!({"pattern": pattern, "gap": 1.55})), 0.407 / 2.0, 5.0);
    }
}

#[test]
fn infill_turns_from_layer_to_layer() {
    let angles = |infill: Value| {
        let printed = print(
            &Shape::block(30.0, 30.0, 1.0),
            json!({"infill": infill, "skin": {"top": 0, "bottom": 0}}),
        );
        [1, 2, 3, 4].map(|layer| {
            infill_of(&printed, layer)
                .iter()
                .max_by(|a, b| a.length().total_cmp(&b.length()))
                .unwrap()
                .angle()
        })
    };
    assert_eq!(angles(json!({"angle": 10, "rotation": 67})), [10, 77, 144, 31]);
    assert_eq!(angles(json!({"angles": [0, 60, 120]})), [0, 60, 120, 0]);
}

#[test]
fn a_skirt_keeps_its_distance_and_a_brim_touches() {
    let with =
        |adhesion: Value| print(&Shape::block(10.0, 10.0, 1.0), json!({"adhesion": adhesion}));
    let skirt = with(json!({"style": "skirt", "skirtDistance": 4}));
    assert_near(gap(&skirt.role("Skirt"), 5.0, 0.0), 4.0, 0.01);
    let brim = with(json!({"style": "brim", "brimWidth": 6}));
    assert!((0..58).all(|step| gap(&brim.role("Skirt"), 5.0 + f64::from(step) / 10.0, 0.0) < 0.0));
    assert_near(extent(&brim.role("Skirt")).x, 22.0, 0.45);
    assert!(brim.role("Skirt").iter().all(|bead| bead.layer == 1));
}

#[test]
fn support_stands_under_an_overhang_and_clear_of_the_part() {
    let table =
        Shape::stack(&[[6.0, 6.0, 0.0], [6.0, 6.0, 5.0], [30.0, 30.0, 5.0], [30.0, 30.0, 6.0]]);
    let printed = print(&table, json!({"support": {"style": "block", "zGap": 0.2, "xyGap": 0.8}}));
    let support = printed.role("Support");
    assert!((1..=24).all(|layer| support.iter().any(|bead| bead.layer == layer)));
    assert_eq!(
        support.iter().map(|bead| bead.layer).max(),
        Some(24),
        "one layer of air under the top at 5 mm"
    );
    assert!(grid(3.0).all(|(x, y)| gap(&support, x, y) > 0.7));
    let last: Vec<&Step> = support.into_iter().filter(|bead| bead.layer == 24).collect();
    assert!(
        grid(14.5).filter(|(x, y)| x.abs().max(y.abs()) > 4.5).all(|(x, y)| gap(&last, x, y) < 0.5)
    );

    let steep = Shape::stack(&[[6.0, 6.0, 0.0], [16.0, 16.0, 5.0]]);
    assert!(
        print(&steep, json!({"support": {"style": "block", "angle": 30}}))
            .role("Support")
            .is_empty()
    );
    assert!(
        !print(&steep, json!({"support": {"style": "block", "angle": 60}}))
            .role("Support")
            .is_empty()
    );
}

#[test]
fn islands_are_visited_nearest_first() {
    let pegs = [3, 0, 5, 1, 4, 2]
        .map(|place| Shape::block(4.0, 4.0, 1.0).moved(20.0 * place as f32, 0.0, 0.0));
    let printed = print(&pegs.into_iter().reduce(Shape::and).unwrap(), json!({}));
    let mut visits: Vec<i64> =
        printed.layer(3).iter().map(|bead| ((bead.to.x - 60.0) / 20.0).round() as i64).collect();
    visits.dedup();
    assert!(visits == [0, 1, 2, 3, 4, 5] || visits == [5, 4, 3, 2, 1, 0], "{visits:?}");
}

#[test]
fn a_part_that_starts_in_mid_air_gets_a_warning() {
    let shape =
        Shape::block(10.0, 10.0, 4.0).and(Shape::block(4.0, 4.0, 2.0).moved(12.0, 0.0, 2.0));
    assert!(print(&shape, json!({})).warns_of("mid-air at a height of 2.2 mm"));
}

#[test]
fn the_file_is_the_same_on_any_number_of_threads() {
    let shape = Shape::stack(&[[4.0, 9.0, 0.0], [30.0, 20.0, 6.0], [2.0, 1.0, 12.0]]);
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| print(&shape, json!({"support": {"style": "block"}})).text)
    };
    assert!(on(1) == on(5));
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn any_solid_prism_takes_its_volume_of_filament(
        radii in prop::collection::vec(6.0..25.0f32, 4..16),
        layer in 0.1..0.3f64,
        width in 0.4..0.7,
    ) {
        let shape = Shape::star(&radii, 6.0 * layer as f32);
        let printed = print(
            &shape,
            json!({"layerHeight": layer, "firstLayerHeight": layer, "lineWidth": width, "infill": {"density": 100}}),
        );
        prop_assert!(
            (printed.volume() / shape.volume() - 1.0).abs() < 0.03,
            "{} of {}",
            printed.volume(),
            shape.volume()
        );
    }
}
