//! Posing, arranging and splitting parts.

use crate::common::*;
use beadwork::build::{arrange, inspect, lay_on_face, orient, split};
use beadwork::settings::{Placement, Resolve, Settings};
use beadwork::toolpath::Role;
use beadwork::{Model, Part, Progress, layout};
use glam::{DVec3, EulerRot, Quat, Vec3Swizzles, dvec3, vec3};
use proptest::prelude::*;

fn model(shape: &Shape) -> Model {
    Model::read(&shape.binary_stl(), "part.stl").unwrap()
}

fn given<T: Resolve>(given: Value) -> T {
    T::resolve(&given).unwrap()
}

fn loose(models: &[Model]) -> Vec<Part<'_>> {
    models.iter().map(|model| Part { model, placement: None }).collect()
}

fn placed(models: &[Model], placements: Vec<Placement>) -> Vec<Part<'_>> {
    models
        .iter()
        .zip(placements)
        .map(|(model, placement)| Part { model, placement: Some(placement) })
        .collect()
}

fn boxes(parts: &[Part], settings: &Settings) -> Vec<(DVec3, DVec3)> {
    parts
        .iter()
        .zip(layout(parts, settings))
        .map(|(part, transform)| part.model.mesh().bounds(transform))
        .collect()
}

fn size(model: &Model, placement: Placement) -> DVec3 {
    let (low, high) = boxes(&[Part { model, placement: Some(placement) }], &Settings::default())[0];
    high - low
}

fn tilted(shape: Shape, [x, y, z]: [f32; 3]) -> Shape {
    shape.map(|corner| Quat::from_euler(EulerRot::XYZ, x, y, z) * corner)
}

fn round_bed(diameter: f64) -> Settings {
    given(
        json!({"printer": {"shape": "round", "origin": "centre", "width": diameter, "depth": diameter}}),
    )
}

fn is_sound(parts: &[Part], settings: &Settings) -> bool {
    inspect(parts, settings)
        .iter()
        .all(|faults| faults.beyond_mm == 0.0 && faults.collides_with.is_empty())
}

#[test]
fn a_stretch_follows_the_models_own_axes() {
    let placement =
        given(json!({"scale": 200, "scaleX": 150, "scaleY": 50, "scaleZ": 110, "rotateZ": 90}));
    assert!(
        size(&model(&Shape::block(10.0, 8.0, 5.0)), placement)
            .abs_diff_eq(dvec3(8.0, 30.0, 11.0), 1e-9)
    );
}

#[test]
fn a_mirrored_part_prints_as_its_mirror_image_does() {
    let lopsided = Shape::stack(&[[10.0, 8.0, 0.0], [6.0, 4.0, 3.0]])
        .map(|at| at + vec3(at.z, at.z / 2.0, 0.0));
    for (key, signs) in [
        ("mirrorX", [-1.0, 1.0, 1.0]),
        ("mirrorY", [1.0, -1.0, 1.0]),
        ("mirrorZ", [1.0, 1.0, -1.0]),
    ] {
        let middle = |shape: &Shape, settings: Value| {
            let print = try_slice(&shape.binary_stl(), settings).unwrap();
            let top = print
                .toolpath
                .layers
                .last()
                .unwrap()
                .moves
                .iter()
                .filter(|step| step.role == Role::OuterWall && step.width > 0.0);
            let (low, high) = top.fold((glam::Vec3::MAX, glam::Vec3::MIN), |(low, high), step| {
                (low.min(step.to), high.max(step.to))
            });
            [low, high]
        };
        let image = middle(
            &lopsided.clone().map(|at| at * glam::Vec3::from(signs)).inside_out(),
            json!({}),
        );
        let agrees =
            |other: [glam::Vec3; 2]| (0..2).all(|end| image[end].abs_diff_eq(other[end], 0.05));
        assert!(agrees(middle(&lopsided, json!({"placement": {key: true}}))), "{key}");
        assert!(!agrees(middle(&lopsided, json!({}))), "{key}");
    }
}

#[test]
fn settings_place_single_parts_and_the_rest_keep_clear_of_them() {
    let models = [model(&Shape::block(40.0, 40.0, 2.0)), model(&Shape::block(30.0, 30.0, 2.0))];
    let settings = given(json!({"parts": [{"placement": {"x": 5}}]}));
    assert_eq!(boxes(&loose(&models), &settings)[0].0, dvec3(95.0, 90.0, 0.0));
    assert!(is_sound(&loose(&models), &settings));
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn any_face_can_be_laid_on_the_bed(
        turn in [-3.0f32..3.0, -3.0f32..3.0, -3.0f32..3.0], face in 0usize..16, stretch in 50.0..300.0, mirror: bool,
    ) {
        let model = model(&tilted(Shape::stack(&[[20.0, 12.0, 0.0], [8.0, 6.0, 9.0]]), turn));
        let [a, b, c] = model.mesh().corners(face);
        let before = given(json!({"scaleX": stretch, "mirrorY": mirror, "rotateZ": 20, "rotateX": 7}));
        let placement = lay_on_face(&before, (b - a).cross(c - a).to_array()).unwrap();
        let transform = layout(&[Part { model: &model, placement: Some(placement) }], &Settings::default())[0];
        prop_assert!([a, b, c].iter().all(|&corner| transform.transform_point3(corner).z < 1e-3));
    }

    #[test]
    fn a_tilted_cube_is_laid_flat(turn in [-3.0f32..3.0, -3.0f32..3.0, -3.0f32..3.0]) {
        let models = [model(&tilted(Shape::block(8.0, 8.0, 8.0), turn))];
        let placement = orient(&loose(&models), &Settings::default(), Progress::SILENT).unwrap().remove(0);
        assert_near(size(&models[0], placement).z, 8.0, 1e-3);
    }

    #[test]
    fn arranged_parts_are_on_the_bed_and_apart(
        sizes in prop::collection::vec((5.0f32..40.0, 5.0f32..40.0), 2..14), is_round: bool,
    ) {
        let models: Vec<Model> = sizes.iter().map(|&(width, depth)| model(&Shape::block(width, depth, 1.0))).collect();
        let settings = if is_round { round_bed(240.0) } else { Settings::default() };
        for parts in [loose(&models), placed(&models, arrange(&loose(&models), &settings))] {
            let boxes = boxes(&parts, &settings);
            for (index, &(low, high)) in boxes.iter().enumerate() {
                let furthest = low.abs().max(high.abs()).xy();
                let is_on_bed = if is_round { furthest.length() < 120.0 } else { low.min_element() >= 0.0 && high.max_element() < 220.0 };
                prop_assert!(is_on_bed);
                prop_assert!(boxes[..index].iter().all(|other| (other.0 - high).max(low - other.1).max_element() > 5.9));
            }
        }
    }
}

#[test]
fn orientation_needs_no_more_support_than_any_pose_of_the_axes() {
    let mushroom =
        Shape::stack(&[[4.0, 4.0, 0.0], [4.0, 4.0, 8.0], [14.0, 14.0, 8.0], [14.0, 14.0, 10.0]]);
    let jack = Shape::block(16.0, 3.0, 3.0)
        .and(Shape::block(2.8, 14.0, 2.8).moved(2.0, 0.0, 0.1))
        .and(Shape::block(2.6, 2.6, 13.0).moved(-3.0, 0.0, -4.0));
    let settings: Settings = given(json!({"support": {"style": "block"}}));
    for shape in [
        mushroom.clone(),
        tilted(mushroom, [0.4, 0.9, 0.0]),
        jack.clone(),
        tilted(jack, [0.2, 0.1, 0.3]),
    ] {
        let models = [model(&shape)];
        let support = |placement: Placement| -> f64 {
            let print =
                beadwork::slice(&placed(&models, vec![placement]), &settings, Progress::SILENT)
                    .unwrap();
            let roles = print.summary.roles.iter();
            roles
                .filter(|total| [Role::Support, Role::SupportInterface].contains(&total.role))
                .map(|total| total.filament_mm)
                .sum()
        };
        let axes = [(0, 0), (90, 0), (180, 0), (-90, 0), (0, 90), (0, -90)];
        let amounts = axes.map(|(x, y)| support(given(json!({"rotateX": x, "rotateY": y}))));
        let ours = support(orient(&loose(&models), &settings, Progress::SILENT).unwrap().remove(0));
        assert!(amounts.iter().all(|&amount| ours <= amount * 1.001), "{ours} against {amounts:?}");
        assert!(amounts.iter().any(|&amount| ours < amount));
    }
}

#[test]
fn orientation_lays_a_post_down_unless_the_bed_is_too_short() {
    let models = [model(&Shape::block(6.0, 6.0, 60.0))];
    for (bed, height) in [(220, 6.0), (30, 60.0)] {
        let settings = given(json!({"printer": {"width": bed, "depth": bed}}));
        let placement = orient(&loose(&models), &settings, Progress::SILENT).unwrap().remove(0);
        assert_near(size(&models[0], placement).z, height, 1e-3);
    }
}

#[test]
fn tight_builds_are_packed() {
    let disc = Shape::star(&[30.0; 48], 1.0);
    let cases = [
        (Shape::block(105.0, 105.0, 1.0), 4, Settings::default()),
        (Shape::block(260.0, 10.0, 1.0), 1, Settings::default()),
        (
            Shape::block(20.0, 150.0, 1.0),
            4,
            given(json!({"printer": {"width": 160, "depth": 100}})),
        ),
        (Shape::block(15.0, 15.0, 1.0), 144, Settings::default()),
        (disc, 7, round_bed(200.0)),
    ];
    for (shape, count, settings) in cases {
        let models = vec![model(&shape); count];
        assert!(
            is_sound(&placed(&models, arrange(&loose(&models), &settings)), &settings),
            "{count} parts"
        );
    }
}

#[test]
fn what_does_not_fit_is_set_beside_the_bed() {
    let (models, settings) =
        (vec![model(&Shape::block(100.0, 100.0, 1.0)); 6], Settings::default());
    let faults = inspect(&placed(&models, arrange(&loose(&models), &settings)), &settings);
    assert_eq!(faults.iter().filter(|faults| faults.beyond_mm > 0.0).count(), 2);
    assert!(faults.iter().all(|faults| faults.collides_with.is_empty()));
}

#[test]
fn parts_collide_only_where_their_solids_meet() {
    let mushroom =
        Shape::stack(&[[4.0, 4.0, 0.0], [4.0, 4.0, 8.0], [30.0, 30.0, 8.0], [30.0, 30.0, 10.0]]);
    let models = [
        mushroom,
        Shape::block(4.0, 4.0, 5.0),
        Shape::block(4.0, 4.0, 9.0),
        Shape::block(4.0, 4.0, 1.0),
    ];
    let models = models.map(|shape| model(&shape));
    let places = [0, 10, -10, 111].map(|x| given(json!({"x": x}))).to_vec();
    let faults = inspect(&placed(&models, places), &Settings::default());
    let found: Vec<_> =
        faults.iter().map(|faults| (&faults.collides_with[..], faults.beyond_mm)).collect();
    assert_eq!(found, [(&[2][..], 0.0), (&[], 0.0), (&[0], 0.0), (&[], 3.0)]);
}

#[test]
fn the_corners_of_a_round_bed_are_not_there() {
    let models = [model(&Shape::block(60.0, 80.0, 1.0))];
    assert_near(inspect(&loose(&models), &round_bed(90.0))[0].beyond_mm, 5.0, 1e-6);
    assert!(
        beadwork::slice(&loose(&models), &round_bed(90.0), Progress::SILENT)
            .unwrap_err()
            .message
            .contains("5 mm beyond")
    );
}

#[test]
fn split_solids_keep_their_cavities_and_their_places() {
    let cavity = Shape::block(6.0, 6.0, 6.0).inside_out().moved(0.0, 0.0, 2.0);
    let whole = [model(
        &Shape::block(10.0, 10.0, 10.0)
            .and(cavity)
            .and(Shape::block(4.0, 4.0, 4.0).moved(20.0, 0.0, 3.0)),
    )];
    let (solids, places): (Vec<Model>, Vec<Placement>) =
        split(&whole[0], &given(json!({"rotateZ": 90, "x": 10}))).unwrap().into_iter().unzip();
    for (solid, volume) in solids.iter().zip([1000.0 - 216.0, 64.0]) {
        let under = (0..solid.mesh().triangles.len())
            .map(|triangle| solid.mesh().volume_under(triangle, DVec3::ZERO));
        assert_near(under.sum(), volume, 1e-6);
    }
    let lows: Vec<DVec3> =
        boxes(&placed(&solids, places), &Settings::default()).iter().map(|found| found.0).collect();
    assert_eq!(lows.len(), 2);
    assert!(
        lows[0].abs_diff_eq(dvec3(115.0, 96.5, 0.0), 1e-6)
            && lows[1].abs_diff_eq(dvec3(118.0, 119.5, 0.0), 1e-6)
    );
}

#[test]
fn copies_of_a_faulty_part_are_warned_of_once() {
    let copies = vec![model(&Shape::block(5.0, 5.0, 1.0).inside_out()); 3];
    let print = beadwork::slice(&loose(&copies), &Settings::default(), Progress::SILENT).unwrap();
    assert_eq!(
        print.summary.warnings.iter().filter(|warning| warning.contains("flipped")).count(),
        1
    );
}
