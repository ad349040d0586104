//! Reading mesh files.

use crate::common::shapes::{model_file, object, zip};
use crate::common::*;
use beadwork::build::{Project, likely_unit};
use beadwork::{ErrorCode, Model};
use glam::{DAffine3, DVec3, dvec3};

/// The size of the box round the mesh, and its volume.
#[track_caller]
fn assert_reads(file: impl AsRef<[u8]>, size: DVec3, volume: f64) -> Model {
    let model = Model::read(file.as_ref(), "part").unwrap();
    let (low, high) = model.mesh().bounds(DAffine3::IDENTITY);
    assert!((high - low).abs_diff_eq(size, 1e-3), "{}", high - low);
    assert_within_percent(
        (0..model.mesh().triangles.len())
            .map(|triangle| model.mesh().volume_under(triangle, low))
            .sum(),
        volume,
        0.01,
    );
    model
}

#[track_caller]
fn assert_refused(file: impl AsRef<[u8]>, code: ErrorCode, words: &str) {
    let error = Model::read(file.as_ref(), "part").unwrap_err();
    assert!(
        error.code == code && error.message.starts_with("part ") && error.message.contains(words),
        "{error:?}"
    );
}

fn brick() -> Shape {
    Shape::block(3.0, 2.0, 1.5)
}

const BRICK: DVec3 = dvec3(3.0, 2.0, 1.5);

#[test]
fn ascii_stl_is_read_as_any_editor_saves_it() {
    let text = brick().ascii_stl();
    let forms = [
        text.clone(),
        text.to_uppercase(),
        text.replace('\n', "\r"),
        text.replace('\n', " "),
        text.replace('.', ","),
        format!("\u{feff}{text}"),
        text.replace("shape", "vertex test"),
        text.replace('\n', "\r\n\r\n").replace(' ', " \t") + "\x1A",
        text.replace(".0000", ".0E+00").replace(".5000", ",5e0"),
        text.replace("normal 0 0 0", "normal -nan(ind) 1.#QNAN NaN"),
    ];
    for form in forms {
        assert_eq!(assert_reads(form, BRICK, 9.0).mesh().vertices.len(), 10);
    }
    for (mark, order) in ["", "\u{feff}"]
        .into_iter()
        .flat_map(|mark| [u16::to_le_bytes, u16::to_be_bytes].map(|order| (mark, order)))
    {
        assert_reads(
            format!("{mark}{text}").encode_utf16().flat_map(order).collect::<Vec<_>>(),
            BRICK,
            9.0,
        );
    }
    assert_reads(text + &brick().moved(5.0, 0.0, 0.0).ascii_stl(), dvec3(8.0, 2.0, 1.5), 18.0);
}

#[test]
fn binary_stl_may_begin_with_solid_or_miscount() {
    for count in [16, 0, 3, 99] {
        let mut file = brick().binary_stl();
        file[..6].copy_from_slice(b"solid ");
        file[80] = count;
        assert_eq!(assert_reads(file, BRICK, 9.0).warnings().len(), usize::from(count != 16));
    }
}

#[test]
fn a_vertex_that_is_not_a_number_costs_only_its_own_face() {
    for spelling in ["nan", "-NaN", "-nan(ind)", "1.#QNAN0", "inf", "1e99"] {
        let stray = format!(
            "facet\nvertex {spelling} 0 0\nvertex 50 0 0\nvertex 0 50 0\nendfacet\nendsolid"
        );
        let model = assert_reads(brick().ascii_stl().replace("endsolid", &stray), BRICK, 9.0);
        assert!(model.warnings()[0].contains("not a number"), "{spelling}");
    }
}

#[test]
fn a_file_read_piece_by_piece_gives_the_same_mesh() {
    let large = Shape::star(&[20.0; 20_000], 3.0).binary_stl();
    for file in [large, brick().binary_stl(), brick().ascii_stl().into_bytes()] {
        let project = Project::read_from(&mut &file[..], file.len() as u64, "part").unwrap();
        assert!(project.models()[0].mesh() == Model::read(&file, "part").unwrap().mesh());
        let error = Project::read_from(&mut &file[..file.len() - 1], file.len() as u64, "part")
            .unwrap_err();
        assert_eq!(error.code, ErrorCode::TruncatedFile);
    }
}

#[test]
fn a_model_in_metres_or_inches_is_noticed() {
    let scale = |shape: Shape, per_mm: f32| {
        let model = Model::read(&shape.map(|at| at * per_mm).binary_stl(), "part").unwrap();
        likely_unit(&model, &Default::default(), &Default::default()).map(|unit| unit.scale)
    };
    for shape in [
        Shape::block(60.0, 31.0, 48.0),
        Shape::block(200.0, 100.0, 3.0),
        Shape::block(8.0, 8.0, 8.0),
    ] {
        let scales = [1.0, 1.0 / 25.4, 0.001].map(|per_mm| scale(shape.clone(), per_mm));
        assert_eq!(scales, [None, Some(2540.0), Some(100_000.0)]);
    }
}

#[test]
fn obj_has_concave_polygons_and_negative_indices() {
    let ell = [(2, 1), (1, 1), (1, 2), (0, 2), (0, 0), (2, 0)];
    let mut file: String =
        [0, 1].iter().flat_map(|z| ell.map(|(x, y)| format!("v {x} {y} {z} # corner\n"))).collect();
    file += "vt 0 0\nf 6/1 5/1 4/1 \\\n 3/1 2/1 1/1\nf -6//1 -5//1 -4//1 -3//1 -2//1 -1//1\n";
    file.extend((1..=6).map(|a| format!("f {a} {} {} {}\n", a % 6 + 1, a % 6 + 7, a + 6)));
    let model = assert_reads(file, dvec3(2.0, 2.0, 1.0), 3.0);
    let area = |triangle| model.mesh().corners(triangle);
    let surface: f64 = (0..model.mesh().triangles.len())
        .map(area)
        .map(|[a, b, c]| (b - a).cross(c - a).length() / 2.0)
        .sum();
    assert_near(surface, 2.0 * 3.0 + 8.0, 1e-6);
}

#[test]
fn a_3mf_applies_its_unit_to_nested_and_mirrored_components() {
    let assembly = r#"<components><component objectid="1"/><component objectid="1" transform="-1 0 0 0 1 0 0 0 1 4 0 0"/></components>"#;
    let quarter_turn = r#"<item objectid="2" transform="0 1 0 -1 0 0 0 0 1 9 9 9"/>"#;
    let model =
        model_file("inch", &(object(1, &brick().mesh_xml()) + &object(2, assembly)), quarter_turn);
    let read = assert_reads(
        zip(&[("3D/3dmodel.model", &model)]),
        dvec3(2.0, 7.0, 1.5) * 25.4,
        18.0 * 25.4f64.powi(3),
    );
    assert!(read.warnings().is_empty());
}

#[test]
fn a_project_prints_its_first_plate_from_other_files_without_modifiers() {
    let modifier = format!(
        r#"<object id="2" type="other">{}</object>"#,
        Shape::block(9.0, 9.0, 9.0).mesh_xml()
    );
    let parts = model_file("millimeter", &(object(1, &brick().mesh_xml()) + &modifier), "");
    let components = [1, 2]
        .map(|id| format!(r#"<component p:path="/3D/Objects/a.model" objectid="{id}"/>"#))
        .concat();
    let root = model_file(
        "millimeter",
        &object(1, &components),
        r#"<item objectid="1"/><item objectid="1" transform="1 0 0 0 1 0 0 0 1 300 0 0"/>"#,
    );
    let plate = |copy| {
        format!(
            r#"<plate><model_instance><metadata key="object_id" value="1"/><metadata key="instance_id" value="{copy}"/></model_instance></plate>"#
        )
    };
    let file = zip(&[
        (
            "_rels/.rels",
            r#"<Relationships><Relationship Target="/3D/root.model" Type="http://example.org/3dmodel"/></Relationships>"#,
        ),
        ("3D/root.model", &root),
        ("3D/Objects/a.model", &parts),
        ("Metadata/model_settings.config", &format!("<config>{}{}</config>", plate(0), plate(1))),
    ]);
    assert_eq!(assert_reads(file, BRICK, 9.0).warnings().len(), 2);
}

#[test]
fn a_file_that_is_cut_off_anywhere_is_refused() {
    let threemf = zip(&[(
        "3D/3dmodel.model",
        &model_file("millimeter", &object(1, &brick().mesh_xml()), r#"<item objectid="1"/>"#),
    )]);
    for (file, tail) in
        [(brick().binary_stl(), 0), (brick().ascii_stl().into_bytes(), 40), (threemf, 0)]
    {
        for length in 140..file.len() - tail {
            assert_refused(&file[..length], ErrorCode::TruncatedFile, "cut off");
        }
    }
}

#[test]
fn what_is_no_mesh_is_refused_with_the_cause() {
    assert_refused("", ErrorCode::EmptyFile, "empty");
    assert_refused([0; 84], ErrorCode::EmptyFile, "no triangles");
    assert_refused("Dear diary,\n", ErrorCode::UnknownFormat, "STL, OBJ or 3MF");
    assert_refused(
        (0..5000u32).map(|n| (n.wrapping_mul(2_654_435_761) >> 13) as u8).collect::<Vec<_>>(),
        ErrorCode::UnknownFormat,
        "not a mesh",
    );
    assert_refused(zip(&[("photo.jpg", "")]), ErrorCode::UnknownFormat, "not a 3MF");
    assert_refused("v 0 0 0\nf 1 2 3\nv 1 1 1\n", ErrorCode::MalformedFile, "line 2");
    assert_refused(
        brick().ascii_stl().replacen("0.0000", "zero", 1),
        ErrorCode::MalformedFile,
        "line 4",
    );
    let endless = model_file(
        "millimeter",
        &object(1, r#"<components><component objectid="1"/></components>"#),
        r#"<item objectid="1"/>"#,
    );
    assert_refused(
        zip(&[("3D/3dmodel.model", &endless)]),
        ErrorCode::LimitExceeded,
        "inside themselves",
    );
}

fn amf_object(id: u32, shape: &Shape, volume_metadata: &str) -> String {
    let vertex = |at: &glam::Vec3| {
        format!(
            "<vertex><coordinates><x>{}</x><y> {} </y><z>{}</z></coordinates></vertex>\n",
            at.x, at.y, at.z
        )
    };
    let triangle = |v: usize| {
        format!("<triangle><v1>{v}</v1><v2>{}</v2><v3>{}</v3></triangle>\n", v + 1, v + 2)
    };
    let vertices: String = shape.0.as_flattened().iter().map(vertex).collect();
    let triangles: String = (0..3 * shape.0.len()).step_by(3).map(triangle).collect();
    format!(
        r#"<object id="{id}"><mesh><vertices>{vertices}</vertices><volume>{volume_metadata}{triangles}</volume></mesh></object>"#
    )
}

fn amf(unit: &str, contents: &str) -> String {
    format!("<?xml version=\"1.0\"?>\n<amf unit=\"{unit}\">{contents}</amf>")
}

#[test]
fn amf_is_read_plain_and_zipped_in_its_unit() {
    let file = amf("inch", &amf_object(0, &brick(), ""));
    let utf16 = format!("\u{feff}{file}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let zipped = zip(&[("__MACOSX/._a.amf", "junk"), ("renamed.AMF", &file)]);
    for form in [file.clone().into_bytes(), utf16, zipped, zip(&[("no extension", &file)])] {
        assert!(assert_reads(form, BRICK * 25.4, 9.0 * 25.4f64.powi(3)).warnings().is_empty());
    }
}

#[test]
fn amf_constellations_place_their_objects() {
    let pair = |id: u32, turn: &str| {
        let second =
            format!(r#"<instance objectid="1"><deltax>10</deltax><rz>{turn}</rz></instance>"#);
        amf_object(1, &brick(), "")
            + &format!(
                r#"<constellation id="{id}"><instance objectid="1"/>{second}</constellation>"#
            )
    };
    assert_reads(amf("millimeter", &pair(2, "90")), dvec3(12.5, 3.0, 1.5), 18.0);
    let nested =
        r#"<constellation id="3"><instance objectid="2"><rx>90</rx></instance></constellation>"#;
    assert_reads(amf("millimeter", &(pair(2, "90") + nested)), dvec3(12.5, 1.5, 3.0), 18.0);

    let modifier = amf_object(
        5,
        &Shape::block(50.0, 50.0, 50.0),
        r#"<metadata type="slic3r.modifier">1</metadata>"#,
    );
    let slic3r = amf("millimeter", &(modifier + &pair(1, "1.570796")));
    assert_eq!(assert_reads(slic3r, dvec3(12.5, 3.0, 1.5), 18.0).warnings().len(), 1);
}

#[test]
fn a_broken_amf_is_refused_with_the_cause() {
    let file = amf("millimeter", &amf_object(1, &brick(), ""));
    for length in (60..file.len()).step_by(7) {
        assert_refused(&file[..length], ErrorCode::TruncatedFile, "cut off");
    }
    assert_refused(
        file.replacen("<x>0<", "<x>zero<", 1),
        ErrorCode::MalformedFile,
        "\"zero\" in <x>",
    );
    assert_refused(
        file.replacen("<v1>0<", "<v1>99<", 1),
        ErrorCode::MalformedFile,
        "does not exist",
    );
    assert_refused(file.replace("millimeter", "cubit"), ErrorCode::MalformedFile, "cubit");
    let endless = r#"<constellation id="2"><instance objectid="2"/></constellation>"#;
    assert_refused(amf("millimeter", endless), ErrorCode::MalformedFile, "contain themselves");
}
