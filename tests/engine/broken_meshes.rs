//! Meshes as they really come.

use crate::common::printed::{extent, gap};
use crate::common::*;
use glam::{Vec3, vec3};
use proptest::prelude::*;

fn cube() -> Shape {
    Shape::block(10.0, 10.0, 10.0)
}

fn cavity() -> Shape {
    Shape::block(6.0, 6.0, 6.0).moved(0.0, 0.0, 2.0).inside_out()
}

#[track_caller]
fn assert_prints(shape: Shape, volume: f64, warning: Option<&str>) {
    let printed = print(&shape, solid());
    assert_within_percent(printed.volume(), volume, 2.5);
    assert!(
        warning.map_or(printed.summary.warnings.is_empty(), |words| printed.warns_of(words)),
        "{:?}",
        printed.summary.warnings
    );
}

#[test]
fn vertices_and_faces_on_a_cutting_plane_leave_no_gap() {
    // With layers of 0.25 mm the planes lie at 0.125 mm and so on, which floats hold exactly.
    let shape = Shape::stack(&[
        [20.0, 20.0, 0.0],
        [20.0, 20.0, 0.625],
        [20.0, 20.0, 1.125],
        [10.0, 10.0, 1.125],
        [10.0, 10.0, 2.0],
    ]);
    let printed = print(&shape, json!({"layerHeight": 0.25, "firstLayerHeight": 0.25}));
    let widths: Vec<f64> =
        (1..=printed.summary.layers).map(|layer| extent(&printed.layer(layer)).x.round()).collect();
    assert_eq!(widths, [20.0, 20.0, 20.0, 20.0, 20.0, 10.0, 10.0, 10.0]);
    assert!(printed.summary.warnings.is_empty());
}

#[test]
fn a_cavity_is_kept() {
    assert_prints(cube().and(cavity()), 1000.0 - 216.0, None);
    assert_prints(cube().and(cavity()).inside_out(), 1000.0 - 216.0, Some("flipped"));
}

#[test]
fn each_of_many_cavities_is_told_from_a_solid_that_is_inside_out() {
    let cell = |index: u16| {
        let inner = Shape::block(1.0, 1.0, 1.0).inside_out().moved(0.0, 0.0, 0.5);
        let cell =
            if index.is_multiple_of(3) { inner } else { Shape::block(2.0, 2.0, 2.0).and(inner) };
        cell.moved(f32::from(index % 30) * 3.0, f32::from(index / 30) * 3.0, 0.0).0
    };
    let model =
        beadwork::Model::read(&Shape((0..900).flat_map(cell).collect()).binary_stl(), "foam")
            .unwrap();
    let mesh = model.mesh();
    let volume = (0..mesh.triangles.len())
        .map(|triangle| mesh.volume_under(triangle, glam::DVec3::ZERO))
        .sum();
    assert_near(volume, 300.0 + 600.0 * 7.0, 0.01);
}

#[test]
fn overlapping_shells_are_united() {
    assert_prints(cube().and(cube().moved(5.0, 5.0, 0.0)), 1750.0, Some("overlapping"));
    assert_prints(cube().and(cavity().inside_out()), 1000.0, Some("overlapping"));
    assert_prints(
        cube().and(cube().moved(8.0, 1.0, 0.0).map(|at| at * vec3(1.0, 0.5, 1.0)).inside_out()),
        1400.0,
        Some("flipped"),
    );
}

#[test]
fn shells_that_touch_get_no_wall_between_them() {
    for distance in [10.0, 10.004] {
        let printed =
            print(&cube().and(cube().moved(distance, 0.0, 0.0)), json!({"infill": {"density": 0}}));
        assert!(gap(&printed.layer(25), 0.0, 0.0) > 4.0);
    }
}

#[test]
fn faces_stored_twice_count_once() {
    assert_prints(cube().and(cube()), 1000.0, Some("stored twice"));
    assert_prints(cube().and(cube().inside_out()), 1000.0, Some("stored twice"));
}

#[test]
fn a_missing_side_is_closed() {
    let mut open = cube();
    open.0.retain(|triangle| triangle.iter().any(|corner| corner.x < 5.0));
    assert_prints(open, 1000.0, Some("holes"));
}

#[test]
fn a_face_that_is_not_a_number_is_left_out() {
    assert_prints(
        cube().and(Shape(vec![[Vec3::NAN, Vec3::X, Vec3::INFINITY]])),
        1000.0,
        Some("not a number"),
    );
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn any_faces_may_be_flipped(flips in prop::collection::vec(any::<bool>(), 48)) {
        let sound = Shape::star(&[9.0, 5.0, 8.0, 6.0, 9.0, 4.0, 7.0, 5.0, 9.0, 6.0, 8.0, 5.0], 2.0);
        let flipped = Shape(
            sound.0.iter().zip(flips).map(|(&[a, b, c], flip)| if flip { [a, c, b] } else { [a, b, c] }).collect(),
        );
        assert_prints(flipped, sound.volume(), Some("flipped"));
    }

    #[test]
    fn triangles_that_share_no_vertex_are_stitched(
        shifts in prop::collection::vec((prop::array::uniform3(-0.003..0.003f32), prop::bool::weighted(0.15)), 128),
    ) {
        let sound = Shape::star(&[8.0; 32], 2.0);
        let loosen = |(&[a, b, c], (shift, flip)): (&[Vec3; 3], ([f32; 3], bool))| {
            if flip { [a, c, b] } else { [a, b, c] }.map(|corner| corner + Vec3::from(shift))
        };
        assert_prints(Shape(sound.0.iter().zip(shifts).map(loosen).collect()), sound.volume(), Some("open edges"));
    }
}
