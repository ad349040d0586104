//! Faults that would put a model's first layer in the air, or fill its holes.

use crate::common::printed::{extent, gap};
use crate::common::*;
use glam::{Quat, Vec2, Vec3, vec3};
use proptest::prelude::*;
use std::f32::consts::{PI, TAU};

fn slab() -> Shape {
    Shape::block(10.0, 10.0, 2.0)
}

#[track_caller]
fn assert_prints_the_slab_alone(shape: &Shape, settings: Value, warning: &str) {
    let printed = print(shape, settings);
    assert_eq!(printed.summary.layers, 10);
    assert!(extent(&printed.layer(1)).min_element() > 9.0);
    assert_within_percent(printed.volume(), 200.0, 3.0);
    assert!(printed.warns_of(warning), "{:?}", printed.summary.warnings);
    assert!(!printed.warns_of("nothing to print"), "{:?}", printed.summary.warnings);
}

#[test]
fn a_stray_face_is_left_out_whether_loose_or_attached() {
    let corner = vec3(5.0, 5.0, 0.0);
    let next = vec3(-5.0, 5.0, 0.0);
    for stray in [
        [vec3(0.0, 0.0, -1.0), vec3(1.0, 0.0, -1.0), vec3(0.0, 1.0, -1.0)],
        [vec3(0.0, 0.0, -3.0), vec3(4.0, 0.0, -1.0), vec3(0.0, 1.0, 1.0)],
        [vec3(900.0, 0.0, -900.0), vec3(901.0, 0.0, -900.0), vec3(900.0, 1.0, -900.0)],
        [corner, vec3(6.0, 0.0, -1.0), vec3(0.0, 1.0, -2.0)],
        [corner, next, vec3(0.0, 5.0, -2.0)],
        [next, corner, vec3(0.0, 5.0, -2.0)],
    ] {
        assert_prints_the_slab_alone(&slab().and(Shape(vec![stray])), solid(), "1 stray face");
        assert_prints_the_slab_alone(&Shape(vec![stray]).and(slab()), solid(), "1 stray face");
    }
}

#[test]
fn a_face_with_two_sides_does_not_lift_a_model() {
    let face = Shape(vec![[vec3(0.0, 0.0, -3.0), vec3(4.0, 0.0, -1.0), vec3(0.0, 1.0, -2.0)]]);
    let shape = slab().and(face.clone()).and(face.inside_out());
    assert_prints_the_slab_alone(&shape, solid(), "lowered by 3 mm");
}

#[test]
fn a_side_that_is_not_welded_is_no_stray() {
    let mut shape = slab();
    for face in shape.0.iter_mut().filter(|face| face.iter().all(|corner| corner.x == 5.0)) {
        *face = face.map(|corner| corner + 0.05 * Vec3::X);
    }
    let model = beadwork::Model::read(&shape.binary_stl(), "slab").unwrap();
    assert_eq!(model.mesh().triangles.len(), shape.0.len());
}

#[test]
fn a_pip_does_not_lift_a_model_whether_loose_or_attached() {
    for (side, height) in [(0.02, 1.0), (0.1, 0.33), (0.3, 0.5), (0.05, 0.1)] {
        let warning = format!("lowered by {height} mm");
        let attached = Shape::stack(&[
            [side, side, -height],
            [side, side, 0.0],
            [10.0, 10.0, 0.0],
            [10.0, 10.0, 2.0],
        ]);
        let loose = slab().and(Shape::block(side, side, height / 2.0).moved(1.0, 1.0, -height));
        let mut settings = solid();
        settings["firstLayerHeight"] = json!(0.19);
        assert_prints_the_slab_alone(&attached, settings.clone(), &warning);
        assert_prints_the_slab_alone(&loose, settings, &warning);
    }
}

#[test]
fn a_pip_is_found_on_whichever_side_is_turned_down() {
    let shape = slab().and(Shape::block(0.1, 0.1, 1.0).moved(0.0, 0.0, 2.0));
    let mut settings = solid();
    settings["placement"] = json!({"rotateX": 180});
    assert_prints_the_slab_alone(&shape, settings, "lowered by 1 mm");
}

fn ring(radius: f32, sides: usize, z: f32) -> Vec<Vec3> {
    let corner = |side: usize| Vec2::from_angle(TAU * side as f32 / sides as f32) * radius;
    (0..sides).map(|side| corner(side).extend(z)).collect()
}

#[test]
fn a_ball_a_point_and_a_foot_print_whole() {
    let latitudes = (0..=16).map(|step| PI * step as f32 / 16.0);
    let rings = latitudes.map(|angle| ring(3.0 * angle.sin().max(0.0), 24, -3.0 * angle.cos()));
    let ball = Shape::loft(&rings.collect::<Vec<_>>());
    let point = Shape::stack(&[[0.0, 0.0, 0.0], [12.0, 12.0, 6.0]]);
    let on_a_foot = Shape::block(1.0, 1.0, 4.0).and(slab().moved(0.0, 0.0, 4.0));
    for shape in [ball, point, on_a_foot] {
        let printed = print(&shape, solid());
        assert_eq!(printed.summary.layers, 30);
        assert!(!printed.layer(1).is_empty() && !printed.warns_of("lowered"));
    }
}

#[test]
fn a_needle_starts_on_the_bed_and_loses_only_what_cannot_be_printed() {
    let needle = Shape::stack(&[[0.0, 0.0, 0.0], [1.0, 1.0, 5.0], [6.0, 6.0, 8.0]]);
    let printed = print(&needle, solid());
    // It is a fifth of a line wide at 0.45 mm, which is above the middles of two layers.
    assert_eq!(printed.summary.layers, 38);
    assert!(!printed.layer(1).is_empty());
}

/// Quads between two rings, facing outward if the second is above the first.
fn band(first: &[Vec3], second: &[Vec3]) -> Shape {
    let quad = |a: usize| {
        let b = (a + 1) % first.len();
        [[first[a], first[b], second[b]], [first[a], second[b], second[a]]]
    };
    Shape((0..first.len()).flat_map(quad).collect())
}

/// A washer 2 mm thick with radii of 8 and 4 mm, without the wall of its bore.
fn washer_without_bore() -> Shape {
    let rings = [(4.0, 0.0), (8.0, 0.0), (8.0, 2.0), (4.0, 2.0)].map(|(r, z)| ring(r, 48, z));
    Shape(rings.windows(2).flat_map(|pair| band(&pair[0], &pair[1]).0).collect())
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn a_bore_that_is_flipped_and_not_welded_stays_a_bore(
        crack in prop::sample::select(vec![-0.05, -0.001, 0.0001, 0.002, 0.05f32]),
        sides in prop::sample::select(vec![31, 48, 100usize]),
        is_loose in any::<bool>(),
        is_mirrored in any::<bool>(),
    ) {
        let mut bore = band(&ring(4.0 + crack, sides, 0.0), &ring(4.0 + crack, sides, 2.0));
        if is_loose {
            for (index, face) in bore.0.iter_mut().enumerate() {
                *face = face.map(|corner| corner * (1.0 + 1e-5 * (index % 7) as f32));
            }
        }
        let washer = washer_without_bore().and(bore);
        let printed = print(&if is_mirrored { washer.inside_out() } else { washer }, solid());
        assert_within_percent(printed.volume(), 2.0 * 48.0 * f64::from(PI), 3.0);
        prop_assert!(gap(&printed.layer(5), 0.0, 0.0) > 3.9 && printed.warns_of("flipped"));
    }
}

#[test]
fn a_flipped_bore_is_mended_at_any_angle() {
    let bore = band(&ring(4.001, 48, 0.0), &ring(4.001, 48, 2.0));
    let turn = Quat::from_rotation_x(1.0);
    let washer = washer_without_bore().and(bore).map(|corner| turn * corner);
    let model = beadwork::Model::read(&washer.binary_stl(), "washer").unwrap();
    assert!(model.warnings()[0].contains("96 flipped faces"), "{:?}", model.warnings());
}

#[test]
fn open_shells_that_overlap_are_not_turned_against_each_other() {
    let mut open = slab();
    open.0.retain(|face| face.iter().any(|corner| corner.z > 0.0));
    let printed = print(&open.clone().and(open.moved(0.01, 0.0, 0.0)), solid());
    assert_within_percent(printed.volume(), 200.0, 3.0);
}
