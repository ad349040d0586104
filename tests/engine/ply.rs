//! PLY files, in each encoding.

use crate::common::*;
use beadwork::{ErrorCode, Model};
use glam::DVec3;

/// An L, 1 mm high, of 3 mm³. Its top and bottom are concave.
const OUTLINE: [[f64; 2]; 6] =
    [[1.0, -1.0], [1.0, 0.0], [0.0, 0.0], [0.0, 1.0], [-1.0, 1.0], [-1.0, -1.0]];
const FORMATS: [&str; 3] = ["ascii", "binary_little_endian", "binary_big_endian"];

/// The L with properties of every size, and tables that say nothing of its shape.
fn file(format: &str, line_end: &str) -> Vec<u8> {
    let header = format!(
        "ply\nformat {format} 1.0\ncomment v 1 2 3\nelement material 1\n\
         property list ushort uchar name\nelement vertex 12\nproperty uchar red\n\
         property float z\nproperty double x\nproperty short y\nelement face 8\n\
         property list uchar int vertex_indices\nproperty list uchar float texcoord\n\
         element edge 0\nproperty int vertex1\nend_header\n"
    );
    let mut file = header.replace('\n', line_end).into_bytes();
    macro_rules! put {
        ($($value:expr),*) => {$(
            match format {
                "ascii" => file.extend(format!("{} ", $value).bytes()),
                "binary_big_endian" => file.extend($value.to_be_bytes()),
                _ => file.extend($value.to_le_bytes()),
            }
        )*};
    }
    let record_end = if format == "ascii" { line_end } else { "" };
    put!(2u16, 10u8, 13u8);
    file.extend(record_end.bytes());
    for z in [0.0f32, 1.0] {
        for [x, y] in OUTLINE {
            put!(255u8, z, x, y as i16);
            file.extend(record_end.bytes());
        }
    }
    let sides = (0..6).map(|a| vec![a, (a + 1) % 6, (a + 1) % 6 + 6, a + 6]);
    for face in sides.chain([(0..6).rev().collect(), (6..12).collect::<Vec<i32>>()]) {
        put!(face.len() as u8);
        for corner in face {
            put!(corner);
        }
        put!(1u8, 0.5f32);
        file.extend(record_end.bytes());
    }
    file
}

fn volume(model: &Model) -> f64 {
    let mesh = model.mesh();
    (0..mesh.triangles.len()).map(|triangle| mesh.volume_under(triangle, DVec3::ZERO)).sum()
}

#[test]
fn every_encoding_gives_the_same_solid() {
    for format in FORMATS {
        for line_end in ["\n", "\r\n"] {
            let file = file(format, line_end);
            let model = Model::read(&file, "l.ply").unwrap();
            assert_near(volume(&model), 3.0, 1e-6);
            assert!(model.warnings().is_empty() && !beadwork::is_gcode(&file));
        }
    }
}

#[test]
fn a_file_that_is_cut_off_anywhere_is_refused() {
    for format in FORMATS {
        let file = file(format, "\n");
        for length in (4..file.len() - 5).step_by(3) {
            let error = Model::read(&file[..length], "l.ply").unwrap_err();
            assert_eq!(error.code, ErrorCode::TruncatedFile, "{format} {length}: {error}");
        }
    }
}

const POINTS: &str = "ply\nformat ascii 1.0\nelement vertex 4\n\
                      property float x\nproperty float y\nproperty float z\n";
const CORNERS: &str = "end_header\n0 0 0\n6 0 0\n0 1 0\n0 0 1\n";

#[test]
fn strips_of_triangles_are_read() {
    let strips = "element tristrips 1\nproperty list int int vertex_indices\n";
    let file = format!("{POINTS}{strips}{CORNERS}9 0 2 1 3 -1 2 0 3 1\n");
    let model = Model::read(file.as_bytes(), "strips.ply").unwrap();
    assert_near(volume(&model), 1.0, 1e-6);
    assert!(model.warnings().is_empty());
}

#[test]
fn what_is_no_mesh_is_refused_with_its_cause() {
    let faces = "element face 1\nproperty list uchar int vertex_index\n";
    for (file, words) in [
        (format!("{POINTS}{CORNERS}"), "is a point cloud: it has 4 points"),
        (format!("{POINTS}element face 0\n{CORNERS}"), "is a point cloud"),
        (format!("{POINTS}{faces}{CORNERS}3 0 1 4\n"), "line 14, where a face names a vertex"),
        (format!("{POINTS}{faces}{CORNERS}3 0 1 -1\n"), "a vertex that does not exist"),
        (format!("{POINTS}{faces}end_header\n0 0\n1 1 1\n"), "line 10, where a number is missing"),
        (format!("{POINTS}property quad w\n{faces}{CORNERS}"), "property quad w"),
        (format!("{POINTS}element face 1\n{CORNERS}"), "without the list vertex_indices"),
        (format!("{POINTS}{faces}{CORNERS}").replace("float z", "float w"), "x, y and z"),
        (format!("{POINTS}{faces}{CORNERS}").replace("x 4", "x 4000000000"), "is cut off"),
    ] {
        let error = Model::read(file.as_bytes(), "bad.ply").unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}
