//! Points and solids from G-code, and the check of a print against its model.

use crate::common::*;
use beadwork::{Mesh, Model, Part, Progress};
use glam::{DVec3, Vec3, vec3};
use proptest::prelude::*;

fn points(gcode: &str, settings: Value) -> Vec<String> {
    let file = try_decode(gcode.as_bytes(), settings).unwrap().file.unwrap();
    String::from_utf8(file).unwrap().lines().map(String::from).collect()
}

/// Goes through the file, and so proves the solid closed and soundly oriented: otherwise reading it would warn.
#[track_caller]
fn rebuild(gcode: &[u8], mut settings: Value) -> Mesh {
    settings["output"] = settings.get("output").cloned().unwrap_or("stl".into());
    let model = Model::read(&try_decode(gcode, settings).unwrap().file.unwrap(), "solid").unwrap();
    assert!(model.warnings().is_empty(), "{:?}", model.warnings());
    model.mesh().clone()
}

fn sliced(shape: &Shape, settings: Value) -> Vec<u8> {
    try_slice(&shape.binary_stl(), settings).unwrap().file
}

fn volume(mesh: &Mesh) -> f64 {
    (0..mesh.triangles.len()).map(|triangle| mesh.volume_under(triangle, DVec3::ZERO)).sum()
}

/// 2 for each shell, less 2 for each hole through one.
fn euler_characteristic(mesh: &Mesh) -> i64 {
    mesh.vertices.len() as i64 - mesh.triangles.len() as i64 / 2
}

#[test]
fn a_segment_is_split_into_its_length_over_the_spacing() {
    // 2.3 mm make 2 steps, 2.6 mm make 3, and 0.2 mm still make one. The corners come once, and so does the return.
    let gcode = "M83\nG1 Z0.2\nG1 X2.3 E1\nG1 Y2.6 E1\nG1 Y2.8 E1\nG1 Y2.6 E1\n";
    let expected = ["0 0", "1.15 0", "2.3 0", "2.3 0.867", "2.3 1.733", "2.3 2.6", "2.3 2.8"]
        .map(|xy| format!("{xy} 0.2"));
    assert_eq!(points(gcode, json!({"output": "asc", "pointSpacing": 1})), expected);
    let vtk = points(gcode, json!({"output": "vtk", "pointSpacing": 1}));
    assert_eq!(
        (&vtk[4][..], &vtk[5..12], &vtk[12][..], vtk.len()),
        ("POINTS 7 double", &expected[..], "CELLS 7 14", 28)
    );
}

#[test]
fn only_the_part_gives_points_unless_more_is_asked_for() {
    let gcode = "M83\nG1 X1 E1\n;LAYER:0\n;TYPE:SKIRT\nG0 Y1\nG1 X2 E1\n;TYPE:SUPPORT\nG0 Y2\nG1 X3 E1\n;TYPE:FILL\nG0 Y3\nG1 X4 E1\n";
    let with = |include: Value| {
        points(gcode, json!({"output": "asc", "pointSpacing": 5, "include": include}))
    };
    assert_eq!(with(json!({})), ["3 3 0", "4 3 0"]);
    for (key, point) in
        [("purge", "0 0 0"), ("skirt", "1 1 0"), ("support", "2 2 0"), ("travels", "1 0 0")]
    {
        assert_eq!(with(json!({key: true}))[0], point);
    }
}

#[test]
fn a_block_comes_back_with_flat_faces_and_sharp_corners_in_every_format() {
    let gcode = sliced(&Shape::block(12.0, 8.0, 5.0), json!({"adhesion": {"style": "brim"}}));
    for output in ["stl", "3mf", "obj"] {
        let mesh = rebuild(&gcode, json!({"output": output}));
        assert_within_percent(volume(&mesh), 480.0, 0.2);
        assert!(mesh.triangles.len() < 60);
        for corner in Shape::block(12.0, 8.0, 5.0)
            .moved(110.0, 110.0, 0.0)
            .0
            .as_flattened()
            .iter()
            .filter(|corner| corner.x != 110.0)
        {
            assert!(
                mesh.vertices.iter().any(|vertex| vertex.distance(*corner) < 0.02),
                "no vertex at {corner}"
            );
        }
    }
}

#[test]
fn layer_steps_become_the_slope_that_they_came_from() {
    // The faces rise 1 in 4, so steps would stand 0.1 mm off them.
    let mesh = rebuild(
        &sliced(&Shape::stack(&[[40.0, 40.0, 0.0], [8.0, 8.0, 4.0]]), json!({})),
        json!({}),
    );
    let centres = (0..mesh.triangles.len())
        .map(|triangle| mesh.corners(triangle).into_iter().sum::<DVec3>() / 3.0);
    let on_slope: Vec<DVec3> = centres.filter(|at| (0.3..3.7).contains(&at.z)).collect();
    assert!(
        on_slope.len() >= 4
            && on_slope
                .iter()
                .all(|at| (at.z - (20.0 - (*at - 110.0).truncate().abs().max_element()) / 4.0)
                    .abs()
                    < 0.03)
    );
}

#[test]
fn channels_and_cavities_are_kept_with_or_without_comments() {
    let bar =
        |size: [f32; 3], at: Vec3| Shape::block(size[0], size[1], size[2]).moved(at.x, at.y, at.z);
    let tunnel = [0.0, 7.0]
        .map(|z| bar([24.0, 12.0, 3.0], Vec3::Z * z))
        .into_iter()
        .chain([-7.0, 7.0].map(|x| bar([10.0, 12.0, 10.0], Vec3::X * x)));
    let well = [-5.0, 5.0].into_iter().flat_map(|side| {
        [bar([16.0, 6.0, 4.0], Vec3::Y * side), bar([6.0, 16.0, 4.0], Vec3::X * side)]
    });
    let cases = [
        (tunnel.reduce(Shape::and).unwrap(), 2880.0 - 4.0 * 4.0 * 12.0, 0),
        (well.reduce(Shape::and).unwrap(), 1024.0 - 64.0, 0),
        (
            Shape::block(20.0, 20.0, 8.0)
                .and(bar([9.0, 9.0, 4.0], vec3(0.0, 0.0, 2.0)).inside_out()),
            3200.0 - 324.0,
            4,
        ),
    ];
    for (shape, expected, characteristic) in cases {
        let gcode = sliced(&shape, json!({"adhesion": {"style": "skirt"}}));
        for mesh in [rebuild(&gcode, json!({})), rebuild(&without_comments(&gcode), json!({}))] {
            assert_within_percent(volume(&mesh), expected, 0.5);
            assert_eq!(euler_characteristic(&mesh), characteristic);
        }
    }
}

#[test]
fn a_hollow_print_is_still_a_solid_part() {
    let gcode = sliced(&Shape::block(15.0, 15.0, 6.0), json!({"infill": {"density": 0}}));
    for gcode in [without_comments(&gcode), gcode] {
        assert_within_percent(volume(&rebuild(&gcode, json!({}))), 1350.0, 0.5);
    }
}

#[test]
fn as_printed_the_solid_holds_the_plastic_that_was_laid() {
    let printed = print(&Shape::block(20.0, 20.0, 6.0), json!({}));
    let mesh = rebuild(printed.text.as_bytes(), json!({"solid": {"style": "printed"}}));
    assert_within_percent(volume(&mesh), printed.volume(), 3.0);
    assert!(volume(&mesh) < 0.6 * 2400.0);
}

#[test]
fn the_check_finds_a_fin_that_is_too_thin_to_print() {
    let check = |shape: Shape| {
        let model = Model::read(&shape.binary_stl(), "part").unwrap();
        let (parts, settings) = ([Part { model: &model, placement: None }], Default::default());
        beadwork::check_print(
            &parts,
            &settings,
            &beadwork::slice(&parts, &settings, Progress::SILENT).unwrap().toolpath,
            Progress::SILENT,
        )
    };
    let plain = check(Shape::block(10.0, 10.0, 4.0));
    assert!(plain.mean_mm < 0.005 && plain.lost_percent == 0.0, "{} mm", plain.mean_mm);

    // The block has 360 mm² of surface, and the fin 80.
    let finned = check(
        Shape::block(10.0, 10.0, 4.0).and(Shape::block(10.0, 0.04, 4.0).moved(12.0, 0.0, 0.0)),
    );
    assert_near(finned.lost_percent, 100.0 * 80.0 / 440.0, 0.5);
    assert!(
        finned
            .mesh
            .vertices
            .iter()
            .zip(&finned.distances)
            .all(|(vertex, &distance)| (vertex.x > 110.0) == (distance == 1.0))
    );
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn any_prism_comes_back_as_one_shell_of_its_volume(
        radii in prop::collection::vec(4.0..14.0f32, 4..12),
        tilt in -0.6..0.6f32,
    ) {
        let shape = Shape::star(&radii, 3.0).map(|at| at + Vec3::X * at.z * tilt);
        let mesh = rebuild(&without_comments(&sliced(&shape, json!({}))), json!({}));
        prop_assert!((volume(&mesh) / shape.volume() - 1.0).abs() < 0.01 && euler_characteristic(&mesh) == 2);
    }

    #[test]
    fn any_scribble_gives_a_watertight_solid(
        moves in prop::collection::vec((0.0..9.0, 0.0..9.0, 0..4), 5..60),
        printed: bool,
    ) {
        let lines = moves.iter().map(|(x, y, layer): &(f64, f64, i32)| {
            format!("G1 Z{:.1}\nG1 X{x:.2} Y{y:.2} E0.2\n", 0.2 + 0.2 * f64::from(*layer))
        });
        let gcode = format!("M83\n;TYPE:Perimeter\n;WIDTH:0.4\n{}", lines.collect::<String>());
        let settings = json!({"solid": {"style": if printed { "printed" } else { "part" }}});
        prop_assert!(volume(&rebuild(gcode.as_bytes(), settings)) > 0.0);
    }
}
