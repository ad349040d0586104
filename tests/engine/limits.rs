//! Small files that ask for more than any memory holds.

use crate::common::shapes::{model_file, object, zip};
use crate::common::*;
use beadwork::build::Project;
use beadwork::limits::*;
use beadwork::settings::{Resolve, Settings};
use beadwork::{ErrorCode, Model, Result, profile};

#[track_caller]
fn assert_over<T>(outcome: Result<T>, words: &str) {
    let Err(error) = outcome else { panic!("it was accepted") };
    assert!(error.code == ErrorCode::LimitExceeded && error.message.contains(words), "{error:?}");
}

/// Each level holds `copies` of the one beneath it.
fn assembly(shape: &Shape, levels: u32, copies: usize) -> Result<Model> {
    let level =
        |id: u32| object(id + 1, &format!(r#"<component objectid="{id}"/>"#).repeat(copies));
    let objects = object(0, &shape.mesh_xml()) + &(0..levels).map(level).collect::<String>();
    let model = model_file("millimeter", &objects, &format!(r#"<item objectid="{levels}"/>"#));
    Model::read(&zip(&[("3D/3dmodel.model", &model)]), "part")
}

#[test]
fn an_assembly_is_counted_before_it_is_built() {
    let cube = Shape::block(1.0, 1.0, 1.0);
    assert!(assembly(&cube, NESTING as u32, 1).is_ok());
    assert_over(assembly(&cube, NESTING as u32 + 1, 1), "deep");
    assert_over(assembly(&cube, 30, 10), "components");
    assert_over(assembly(&Shape(Vec::new()), 30, 10), "components");
    assert_over(assembly(&Shape::star(&[9.0; 1000], 1.0), 4, 10), "million triangles");
}

#[test]
fn a_binary_stl_is_refused_by_its_header() {
    let count = TRIANGLES as u32 + 1;
    let header = [&[0; 80][..], &count.to_le_bytes()].concat();
    assert_over(
        Project::read_from(&mut &header[..], 84 + 50 * u64::from(count), "part"),
        "million triangles",
    );
    assert_over(Project::read_from(&mut &header[..], FILE_BYTES as u64 + 1, "part"), "1024 MB");
}

#[test]
fn padding_is_not_unpacked() {
    let padding = " ".repeat(FREELY_UNPACKED_BYTES + 1);
    let file = zip(&[("3D/3dmodel.model", &padding)]);
    assert_over(Model::read(&file, "part"), "unpacks");
    assert_over(try_decode(&zip(&[("Metadata/plate_1.gcode", &padding)]), json!({})), "unpacks");
    assert_over(
        profile::import(&[(&zip(&[("a.json", &padding[..=SETTINGS_BYTES])]), "bundle")], &[]),
        "unpacks",
    );
    let block = [&b"GCDE\x01\0\0\0\0\0\x01\0\x01\0"[..], &u32::MAX.to_le_bytes(), &[0; 6]].concat();
    assert_over(try_decode(&block, json!({})), "unpacks");
}

#[test]
fn arcs_and_layers_of_gcode_are_limited() {
    let circle = "G2 I9000 P99 E1\n";
    let moves = try_decode(circle.as_bytes(), json!({})).unwrap().toolpath.moves().count();
    assert_eq!(moves, ARC_STEPS);
    assert_over(try_decode(circle.repeat(20_000).as_bytes(), json!({})), "million moves");
    assert_over(
        try_decode(format!("G1 X1 E1\n{}", ";LAYER:1\n".repeat(LAYERS + 1)).as_bytes(), json!({})),
        "layers",
    );
}

#[test]
fn settings_and_profiles_cannot_grow_without_end() {
    assert_over(Settings::resolve(&json!({"ranges": vec![json!({}); RANGES + 1]})), "entries");
    let echo = json!({"gcode": {"start": "{gcode.start}".repeat(1000)}});
    assert_over(try_slice(&Shape::block(5.0, 5.0, 1.0).binary_stl(), echo), "kB");
    let nested = "[".repeat(100_000);
    assert_eq!(
        beadwork::settings::parse_file(nested.as_bytes(), "s").unwrap_err().code,
        ErrorCode::MalformedFile
    );
}

#[test]
fn the_manual_states_the_limits() {
    let manual =
        include_str!("../../docs/limits.md").replace(" million", "000000").replace(',', "");
    let rows = [
        ("File", FILE_BYTES >> 20),
        ("Settings or profile", SETTINGS_BYTES >> 20),
        ("Unpacked", UNPACKED_BYTES >> 20),
        ("Triangles", TRIANGLES),
        ("Nesting", NESTING),
        ("Components", COMPONENTS),
        ("Parts", PARTS),
        ("Layers", LAYERS),
        ("Moves", MOVES),
        ("Arc steps", ARC_STEPS),
        ("Points", POINTS),
    ];
    rows.iter().for_each(|(name, limit)| {
        assert!(manual.contains(&format!("| {name} | {limit} ")), "{name}")
    });
}
