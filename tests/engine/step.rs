//! STEP files: each kind of surface, assemblies and units, and files that are broken.

use crate::common::step::{Corner, METRE, MILLIMETRE, Step, Surfaces};
use crate::common::*;
use beadwork::{ErrorCode, Model};
use glam::{DAffine3, DVec2, DVec3, dvec2, dvec3};
use proptest::prelude::*;
use std::collections::HashSet;
use std::f64::consts::{PI, TAU};

const SURFACES: [Surfaces; 3] = [Surfaces::Elementary, Surfaces::Revolutions, Surfaces::Splines];

fn read(file: &str) -> Model {
    Model::read(file.as_bytes(), "part.step").unwrap()
}

fn volume(model: &Model) -> f64 {
    let mesh = model.mesh();
    let apex = mesh.corners(0)[0];
    (0..mesh.triangles.len()).map(|triangle| mesh.volume_under(triangle, apex)).sum()
}

/// Every edge lies between two triangles, which run along it in opposite directions.
#[track_caller]
fn assert_closed(model: &Model) {
    let triangles = &model.mesh().triangles;
    let sides = triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
    let sides: HashSet<[u32; 2]> = sides.collect();
    assert_eq!(sides.len(), 3 * triangles.len());
    assert!(sides.iter().all(|&[from, to]| sides.contains(&[to, from])));
}

#[track_caller]
fn assert_solid(file: &str, expected: f64) {
    let model = read(file);
    assert_eq!(model.warnings(), [""; 0]);
    assert_closed(&model);
    assert_within_percent(volume(&model), expected, 1.2);
}

fn straight(radius: f64, z: f64) -> Corner {
    Corner { at: dvec2(radius, z), centre: None }
}

fn round(radius: f64, z: f64, centre: [f64; 2]) -> Corner {
    Corner { at: dvec2(radius, z), centre: Some(centre.into()) }
}

fn turned(profile: &[Corner], surfaces: Surfaces) -> String {
    let mut step = Step::default();
    let faces = step.turned(profile, surfaces);
    step.part(&faces)
}

/// The integral of πr² along the height.
fn turned_volume(profile: &[Corner]) -> f64 {
    let mut points = Vec::new();
    for (index, from) in profile.iter().enumerate() {
        let to = profile[(index + 1) % profile.len()].at;
        points.extend((0..=200).map(|step| f64::from(step) / 200.0).map(
            |share| match from.centre {
                Some(centre) => {
                    let angle = share * (from.at - centre).angle_to(to - centre);
                    centre + DVec2::from_angle(angle).rotate(from.at - centre)
                }
                None => from.at.lerp(to, share),
            },
        ));
    }
    points.windows(2).map(|at| PI * at[0].midpoint(at[1]).x.powi(2) * (at[1].y - at[0].y)).sum()
}

#[test]
fn turned_solids_have_their_volumes_however_their_faces_are_written() {
    let cone = [straight(0.0, 0.0), straight(3.0, 0.0), straight(0.0, 4.0)];
    let ball = [round(0.0, -2.0, [0.0, 0.0]), round(2.0, 0.0, [0.0, 0.0]), straight(0.0, 2.0)];
    let tube = [straight(2.0, 0.0), straight(3.0, 0.0), straight(3.0, 90.0), straight(2.0, 90.0)];
    let ring =
        [[4.0, 0.0], [3.0, 1.0], [2.0, 0.0], [3.0, -1.0]].map(|[r, z]| round(r, z, [3.0, 0.0]));
    for surfaces in SURFACES {
        assert_solid(&turned(&cone, surfaces), 12.0 * PI);
        assert_solid(&turned(&ball, surfaces), 32.0 / 3.0 * PI);
        assert_solid(&turned(&tube, surfaces), 450.0 * PI);
        assert_solid(&turned(&ring, surfaces), 6.0 * PI * PI);
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    /// A wide fillet is part of a torus that crosses its axis.
    #[test]
    fn a_knob_has_the_volume_of_its_profile(
        radius in 2.0..6.0f64,
        fillet in 0.1..0.9f64,
        cove in 0.1..0.4f64,
        depth in 0.1..1.0f64,
        surfaces in prop::sample::select(&SURFACES[..]),
    ) {
        let [fillet, cove, top] = [fillet * radius, cove * radius, 2.0 * radius];
        let profile = [
            straight(0.0, depth),
            round(radius - cove, 0.0, [radius, 0.0]),
            straight(radius, cove),
            round(radius, top - fillet, [radius - fillet, top - fillet]),
            straight(radius - fillet, top),
            straight(0.0, top),
        ];
        assert_solid(&turned(&profile, surfaces), turned_volume(&profile));
    }

    /// The cut passes over the poles of the sphere, beside them, or all round them.
    #[test]
    fn a_ball_may_be_cut_by_any_plane(
        tilt in prop_oneof![Just(PI / 2.0), 0.0..PI],
        turn in 0.0..TAU,
        height in prop_oneof![Just(0.0), -2.0..2.0f64],
    ) {
        let mut step = Step::default();
        let normal = (DVec2::from_angle(turn) * tilt.sin()).extend(tilt.cos());
        let across = normal.any_orthonormal_vector();
        let radius = (9.0 - height * height).sqrt();
        let plane = step.frame(normal * height, normal, across);
        let circle = format!("CIRCLE('',{plane},{radius:?})");
        let rim = step.ring(normal * height + across * radius, circle);
        let sphere = format!("SPHERICAL_SURFACE('',{},3.)", step.level(0.0));
        let faces = [
            step.face(sphere, true, &[(&rim, true)]),
            step.face(format!("PLANE('',{plane})"), false, &[(&rim, false)]),
        ];
        assert_solid(&step.part(&faces), PI * (3.0 - height).powi(2) * (6.0 + height) / 3.0);
    }
}

/// A closed curve swept 5 mm up and 2 mm sideways. `curve` gives it, shifted, and its start.
fn swept(curve: impl Fn(&mut Step, DVec3) -> (String, DVec3)) -> String {
    let mut step = Step::default();
    let shift = dvec3(2.0, 0.0, 5.0);
    let [bottom, top] = [DVec3::ZERO, shift].map(|shift| {
        let (curve, start) = curve(&mut step, shift);
        step.ring(start, curve)
    });
    let profile = curve(&mut step, DVec3::ZERO).0;
    let side =
        format!("SURFACE_OF_LINEAR_EXTRUSION('',{},{})", step.add(profile), step.direction(shift));
    let [low, high] = [0.0, 5.0].map(|z| format!("PLANE('',{})", step.level(z)));
    let faces = [
        step.face(low, false, &[(&bottom, false)]),
        step.face(side, true, &[(&bottom, true), (&top, false)]),
        step.face(high, true, &[(&top, true)]),
    ];
    step.part(&faces)
}

/// Four parabolas, each of which cuts a third off a corner triangle of a square of 6 mm.
fn rounded_square(step: &mut Step, shift: DVec3) -> (String, DVec3) {
    let corners = [[3, -3], [3, 3], [-3, 3], [-3, -3], [3, -3], [3, 3]];
    let points = corners.map(|[x, y]| step.point(shift + dvec3(x.into(), y.into(), 0.0)));
    let curve = format!("UNIFORM_CURVE('',2,({}),.UNSPECIFIED.,.T.,.F.)", points.join(","));
    (curve, shift + DVec3::Y * 3.0)
}

#[test]
fn swept_curves_have_their_areas() {
    let ellipse = |step: &mut Step, shift: DVec3| {
        let frame = step.frame(shift, DVec3::Z, DVec3::X);
        (format!("ELLIPSE('',{frame},4.,2.)"), shift + DVec3::Y * 2.0)
    };
    assert_solid(&swept(ellipse), 5.0 * 8.0 * PI);
    assert_solid(&swept(rounded_square), 5.0 * 30.0);
}

#[test]
fn a_void_stays_empty_even_if_its_face_has_no_edge_and_is_an_offset() {
    let mut step = Step::default();
    let faces = step.box_faces(DVec3::splat(6.0));
    let outer = step.shell(&faces);
    let frame = step.frame(DVec3::splat(3.0), DVec3::Z, DVec3::X);
    let sphere = step.add(format!("SPHERICAL_SURFACE('',{frame},1.5)"));
    let face = step.face(format!("OFFSET_SURFACE('',{sphere},0.5,.F.)"), true, &[]);
    let inner = step.shell(&[face]);
    let void = step.add(format!("ORIENTED_CLOSED_SHELL('',*,{inner},.F.)"));
    let solid = step.add(format!("BREP_WITH_VOIDS('',{outer},({void}))"));
    step.product("Part", MILLIMETRE, &[solid]);
    assert_solid(&step.text(), 216.0 - 32.0 / 3.0 * PI);
}

#[test]
fn a_seam_tells_the_side_of_a_face_whose_edge_runs_the_wrong_way() {
    let mut step = Step::default();
    let plane = step.level(1.0);
    let rim =
        step.ring(dvec3(8f64.sqrt(), 0.0, 1.0), format!("CIRCLE('',{plane},{:?})", 8f64.sqrt()));
    let start = step.point(dvec3(8f64.sqrt(), 0.0, 1.0));
    let pole = step.point(DVec3::Z * 3.0);
    let upright = step.frame(DVec3::ZERO, DVec3::NEG_Y, DVec3::X);
    let meridian = step.add(format!("CIRCLE('',{upright},3.)"));
    let seam = step.add(format!("EDGE_CURVE('',{start},{pole},{meridian},.T.)"));
    let sphere = format!("SPHERICAL_SURFACE('',{},3.)", step.level(0.0));
    let faces = [
        step.face(sphere, true, &[(&rim, false), (&seam, true), (&seam, false)]),
        step.face(format!("PLANE('',{plane})"), false, &[(&rim, false)]),
    ];
    assert_solid(&step.part(&faces), PI * 4.0 * 7.0 / 3.0);
}

/// In metres, it has two copies of a pair, one of them turned. A pair is a plate in inches, with a
/// pin in millimetres on it.
fn assembly(is_part_first: bool) -> String {
    let mut step = Step::default();
    let faces = step.box_faces(dvec3(1.0, 0.5, 0.05));
    let solid = step.solid("Body1", &faces);
    let inch = step.inch();
    let plate = step.product("Tr\\X2\\00E4\\X0\\ger ''A''", &inch, &[solid]);
    let faces = step.box_faces(dvec3(2.0, 2.0, 1.0));
    let solid = step.solid("", &faces);
    let pin = step.product("Pin", MILLIMETRE, &[solid]);

    let frame = step.frame(dvec3(5.0, 5.0, 1.27), DVec3::Z, DVec3::X);
    let mapped = step.mapped(&pin, &frame);
    let pair = step.product("Pair", MILLIMETRE, &[mapped]);
    let frame = step.level(0.0);
    step.place(&plate, &pair, &frame, is_part_first);
    let whole = step.product("Whole", METRE, &[]);
    for (origin, x) in [(DVec3::ZERO, DVec3::X), (DVec3::X * 0.05, DVec3::Y)] {
        let frame = step.frame(origin, DVec3::Z, x);
        step.place(&pair, &whole, &frame, is_part_first);
    }
    step.text()
}

#[test]
fn the_parts_of_an_assembly_have_their_names_places_and_units() {
    for is_part_first in [true, false] {
        let volumes = read(&assembly(is_part_first)).volumes();
        let expected = [
            ("Träger 'A'", [0.0, 0.0, 0.0], [25.4, 12.7, 1.27]),
            ("Pin", [5.0, 5.0, 1.27], [7.0, 7.0, 2.27]),
            ("Träger 'A'", [37.3, 0.0, 0.0], [50.0, 25.4, 1.27]),
            ("Pin", [43.0, 5.0, 1.27], [45.0, 7.0, 2.27]),
        ];
        assert_eq!(volumes.len(), expected.len());
        for (volume, (name, low, high)) in volumes.iter().zip(expected) {
            let bounds = volume.model.mesh().bounds(DAffine3::IDENTITY);
            assert_eq!(volume.model.name(), name);
            assert!(bounds.0.abs_diff_eq(low.into(), 1e-4), "{bounds:?}");
            assert!(bounds.1.abs_diff_eq(high.into(), 1e-4), "{bounds:?}");
        }
    }
}

#[test]
fn an_assembly_is_sliced_as_one_part() {
    let print = try_slice(assembly(true).as_bytes(), solid()).unwrap();
    assert_eq!(print.summary.layers, 11);
    // Six layers of each plate, and five of each pin.
    assert_within_percent(Printed::of(print).volume(), 2.0 * (25.4 * 12.7 * 1.2 + 4.0), 3.0);
}

#[test]
fn lines_may_break_anywhere_and_comments_stand_between_any_words() {
    let file = assembly(true);
    let (header, data) = file.split_once("DATA;").unwrap();
    let pieces = data.as_bytes().chunks(7).map(|piece| str::from_utf8(piece).unwrap());
    let wrapped = format!("\u{feff}{header}DATA;{}", pieces.collect::<Vec<_>>().join("\r\n"));
    let commented = file.replace(",", " /* ;'#1 */ , ").replace(";\n#", "\n;#");
    for other in [wrapped, commented] {
        assert_eq!(read(&other).mesh(), read(&file).mesh());
        assert!(!beadwork::is_gcode(other.as_bytes()));
    }
}

#[test]
fn loose_surfaces_are_sewn_or_else_left_out() {
    let file = |sides: usize| {
        let mut step = Step::default();
        let mut bodies = Vec::new();
        for side in 0..sides {
            let face = step.box_faces(DVec3::ONE).swap_remove(side);
            let shell = step.add(format!("OPEN_SHELL('',({face}))"));
            bodies.push(step.add(format!("SHELL_BASED_SURFACE_MODEL('',({shell}))")));
        }
        let faces = step.box_faces(DVec3::splat(2.0));
        bodies.push(step.solid("", &faces));
        step.product("Part", MILLIMETRE, &bodies);
        step.text()
    };
    assert_solid(&file(6), 9.0);
    let model = read(&file(2));
    assert_near(volume(&model), 8.0, 1e-6);
    assert!(model.warnings()[0].contains("2 surfaces with no thickness"));
}

fn pin() -> String {
    let profile = [straight(0.0, 0.0), straight(3.0, 0.0), straight(3.0, 4.0), straight(0.0, 4.0)];
    turned(&profile, Surfaces::Elementary)
}

#[test]
fn a_face_that_cannot_be_meshed_is_closed_and_named() {
    let model = read(&pin().replace("CYLINDRICAL_SURFACE", "PLANE"));
    assert_eq!(model.warnings().len(), 1, "a hole would have a warning of its own");
    assert!(model.warnings()[0].contains("1 face of \"Part\" that could not be meshed"));
}

#[test]
fn a_file_that_is_cut_off_anywhere_is_refused() {
    let file = pin();
    for length in (14..file.rfind("ENDSEC").unwrap() + 6).step_by(5) {
        let error = Model::read(&file.as_bytes()[..length], "pin.step").unwrap_err();
        assert_eq!(error.code, ErrorCode::TruncatedFile, "{length}: {error}");
    }
}

/// Each level places the one below it so many times.
fn nested_assembly(levels: usize, copies: usize) -> String {
    let mut step = Step::default();
    let faces = step.box_faces(DVec3::ONE);
    let solid = step.solid("", &faces);
    let mut part = step.product("", MILLIMETRE, &[solid]);
    let frame = step.level(1.0);
    for _ in 0..levels {
        let assembly = step.product("", MILLIMETRE, &[]);
        for _ in 0..copies {
            step.place(&part, &assembly, &frame, true);
        }
        part = assembly;
    }
    step.text()
}

#[test]
fn a_broken_file_is_refused_with_its_cause() {
    let mut circle = Step::default();
    let part = circle.product("", MILLIMETRE, &[]);
    let frame = circle.level(0.0);
    circle.place(&part, &part, &frame, true);
    let mut hollow = Step::default();
    hollow.product("", MILLIMETRE, &[]);
    let empty = hollow.text();
    hollow.add("DOCUMENT_FILE('pin.step','','',$,'','')");
    let spline = swept(rounded_square);
    for (file, words) in [
        (pin().replace("CYLINDRICAL_", "BLENDED_"), "uses BLENDED_SURFACE"),
        (pin().replace("#5=", "#5000="), "the entity #5, which is not in it"),
        (pin().replace("#5=", "#4="), "two entities #4"),
        (pin().replace("#5=", "5="), "no statement of a STEP file"),
        (pin().replace(",3.0)", ",-3.0)"), "(CIRCLE), which lacks a usable number"),
        (pin().replace("(0.0,0.0,1.0)", "(0.0,0.0,0.0)"), "lacks a direction"),
        (pin().replace("(0.0,0.0,1.0)", &"(".repeat(100_000)), "no statement"),
        (spline.replace("UNIFORM_CURVE('',2", "UNIFORM_CURVE('',9"), "lacks knots"),
        (pin().replace(",3.0)", ",3e6)"), "longer than 1000 m"),
        (circle.text(), "inside itself"),
        (nested_assembly(40, 1), "more than 32 deep"),
        (nested_assembly(20, 10), "limit of 10000 solids"),
        (empty, "has no solids"),
        (hollow.text(), "parts are in other files"),
    ] {
        let error = Model::read(file.as_bytes(), "bad.step").unwrap_err().to_string();
        assert!(error.starts_with("bad.step") && error.contains(words), "{words}: {error}");
    }
}

#[test]
#[ignore = "needs BEADWORK_CORPUS"]
fn an_assembly_from_fusion_has_the_volume_that_open_cascade_finds() {
    let model = Model::read(&corpus("projects/mount.step"), "mount.step").unwrap();
    assert_eq!(model.volumes().len(), 12);
    assert_eq!(model.warnings(), [""; 0]);
    assert_closed(&model);
    assert_within_percent(volume(&model), 16125.5, 0.05);
}
