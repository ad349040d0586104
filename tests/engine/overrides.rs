//! Adaptive layers, and the settings of single parts and of height ranges.

use crate::common::files::slice_all;
use crate::common::printed::Step;
use crate::common::*;
use beadwork::{Model, Part};
use glam::{DAffine3, DVec3};
use proptest::prelude::*;

fn tops<'a>(beads: impl Iterator<Item = &'a Step>) -> Vec<f64> {
    let mut tops: Vec<f64> = beads.map(|bead| bead.to.z).collect();
    tops.dedup();
    tops
}

/// The deepest step that layers with these tops leave on any sloping facet.
fn worst_cusp(model: &[u8], tops: &[f64]) -> f64 {
    let model = Model::read(model, "part").unwrap();
    let transform: DAffine3 =
        beadwork::layout(&[Part { model: &model, placement: None }], &Default::default())[0];
    let cusp = |triangle: usize| {
        let [a, b, c] =
            model.mesh().corners(triangle).map(|corner| transform.transform_point3(corner));
        let (low, high) = (a.z.min(b.z).min(c.z) + 1e-3, a.z.max(b.z).max(c.z) - 1e-3);
        let crossed =
            tops.windows(2).filter(|layer| low < high && layer[1] > low && layer[0] < high);
        crossed.map(|layer| layer[1] - layer[0]).fold(0.0, f64::max)
            * (b - a).cross(c - a).normalize_or(DVec3::X).z.abs()
    };
    (0..model.mesh().triangles.len()).map(cusp).fold(0.0, f64::max)
}

#[test]
fn adaptive_layers_are_as_thick_as_each_slope_allows() {
    let house = Shape::stack(&[[20.0, 20.0, 0.0], [20.0, 20.0, 3.2], [8.0, 8.0, 7.7]]);
    let tops = tops(print(&house, json!({"slicing": {"adaptive": true, "maxCusp": 0.08}})).beads());
    // The roof's normal has a Z of 0.8.
    let expected = (0..=10)
        .map(|layer| 0.2 + 0.3 * f64::from(layer))
        .chain((1..=45).map(|layer| 3.2 + 0.1 * f64::from(layer)));
    assert_eq!(tops.len(), 56);
    tops.iter().zip(expected).for_each(|(&top, expected)| assert_near(top, expected, 0.03));
}

#[test]
#[ignore = "needs BEADWORK_CORPUS"]
fn adaptive_layers_match_the_cusp_of_fine_ones_with_fewer() {
    let spot = corpus("models/spot.stl");
    let layers = |settings: Value| tops(Printed::of(try_slice(&spot, settings).unwrap()).beads());
    let fine = layers(json!({"layerHeight": 0.1, "firstLayerHeight": 0.1}));
    let cusp = worst_cusp(&spot, &fine);
    let adaptive =
        layers(json!({"firstLayerHeight": 0.1, "slicing": {"adaptive": true, "maxCusp": cusp}}));
    println!(
        "{} layers of 0.1 mm, {} adaptive, for a cusp of {cusp:.4} mm",
        fine.len(),
        adaptive.len()
    );
    assert!(worst_cusp(&spot, &adaptive) <= cusp + 1e-6 && adaptive.len() * 5 <= fine.len() * 4);
}

#[test]
fn parts_with_their_own_layers_share_one_rising_toolpath() {
    let shapes = [
        Shape::block(10.0, 10.0, 2.0),
        Shape::block(10.0, 10.0, 2.0),
        Shape::stack(&[[10.0, 10.0, 0.0], [4.0, 4.0, 2.0]]),
    ];
    let parts = json!([
        {"placement": {"x": -20}, "layerHeight": 0.3, "walls": {"count": 1}, "infill": {"density": 100}},
        {"placement": {"x": 0}, "infill": {"density": 100}},
        {"placement": {"x": 20}, "slicing": {"adaptive": true}},
    ]);
    let printed = Printed::of(slice_all(&shapes, &json!({ "parts": parts })));
    let of = |x: f64| printed.beads().filter(move |bead| (bead.to.x - 110.0 - x).abs() < 6.0);
    assert_eq!(tops(of(-20.0)), [0.2, 0.5, 0.8, 1.1, 1.4, 1.7, 2.0]);
    assert_eq!(tops(of(0.0)).len(), 10);
    assert!(tops(of(20.0)).len() > 14);
    for x in [-20.0, 0.0] {
        assert_within_percent(of(x).map(Step::volume).sum(), 200.0, 2.0);
        assert_eq!(of(x).any(|bead| bead.role == "Perimeter"), x == 0.0);
    }
    assert!(tops(printed.beads()).is_sorted());
}

#[test]
fn a_height_range_has_its_own_layers_walls_and_heat() {
    let ranges = json!([
        {"from": 1, "to": 2, "layerHeight": 0.1, "walls": {"count": 1}},
        {"from": 1.6, "to": 2.4, "temperature": {"nozzle": 230}, "infill": {"density": 0}},
    ]);
    let printed = print(
        &Shape::block(15.0, 15.0, 4.0),
        json!({"ranges": ranges, "skin": {"top": 1, "bottom": 1}}),
    );
    assert_eq!(tops(printed.beads()).len(), 25);
    for bead in printed.beads().filter(|bead| bead.layer > 1) {
        let (is_fine, is_hot) =
            (bead.to.z > 1.0 && bead.to.z <= 2.0, bead.to.z > 1.6 && bead.to.z <= 2.4);
        assert_eq!(
            (bead.height, bead.nozzle),
            (if is_fine { 0.1 } else { 0.2 }, if is_hot { 230.0 } else { 205.0 })
        );
        assert!(!(is_fine && bead.role == "Perimeter" || is_hot && bead.role == "Internal infill"));
    }
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn adaptive_layers_keep_the_cusp_and_end_on_flat_faces(
        steps in prop::collection::vec((0.0..2.0f32, 300..2500u32), 2..5),
        cusp in 0.12..0.2f64,
    ) {
        let (mut size, mut z, mut levels, mut flats) = (30.0, 0.0, Vec::new(), Vec::new());
        for (slope, microns) in steps {
            levels.push([size, size, z]);
            (size, z) = (size - 2.0 * slope, z + microns as f32 / 1000.0);
            levels.push([size, size, z]);
            flats.push(f64::from(z));
            size -= 2.0;
        }
        let shape = Shape::stack(&levels);
        let tops = tops(print(&shape, json!({"slicing": {"adaptive": true, "maxCusp": cusp}})).beads());
        prop_assert!(worst_cusp(&shape.binary_stl(), &tops) <= cusp + 1e-6);
        prop_assert!(flats.iter().all(|flat| tops.iter().any(|top| (top - flat).abs() < 1e-3)), "{tops:?} misses {flats:?}");
        prop_assert!(tops.windows(2).all(|pair| (0.0599..0.3001).contains(&(pair[1] - pair[0]))));
    }
}
