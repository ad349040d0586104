//! Saving and opening projects.

use crate::common::shapes::zip;
use crate::common::*;
use beadwork::build::Project;
use beadwork::{ErrorCode, Model, Progress};
use glam::{DAffine3, dvec3};
use std::io::{Cursor, Read};
use std::process::Command;

fn project(settings: Value) -> Project {
    let mut project = Project::default();
    let star = Shape::star(&[6.1, 3.3, 5.7, 2.9, 7.0, 3.1], 2.0).moved(0.1, 33.3, -7.0);
    for (shape, name) in [
        (&star, "a <&\"> ü.stl"),
        (&Shape::block(9.0, 4.0, 3.0), "b.stl"),
        (&star, "a <&\"> ü.stl"),
    ] {
        project.append(Project::read(&shape.binary_stl(), name).unwrap());
    }
    project.set(&settings).unwrap();
    project
}

fn gcode(project: &Project) -> String {
    let print =
        beadwork::slice(&project.parts(), &project.settings().unwrap(), Progress::SILENT).unwrap();
    String::from_utf8(print.file).unwrap()
}

fn entry(file: &[u8], path: &str) -> String {
    let mut text = String::new();
    zip::ZipArchive::new(Cursor::new(file))
        .unwrap()
        .by_name(path)
        .unwrap()
        .read_to_string(&mut text)
        .unwrap();
    text
}

#[test]
fn a_saved_project_opens_with_nothing_changed() {
    let saved = project(json!({
        "material": "PETG",
        "gcode": {"end": "M117 \"done\" <ü>\nM84"},
        "parts": [
            {"placement": {"x": -20.25, "rotateZ": 33.3, "mirrorX": true}, "infill": {"density": 55}},
            {"placement": {"scaleY": 130}, "ranges": [{"from": 1, "to": 2, "layerHeight": 0.1}]},
            {"placement": {"y": 30, "rotateX": 90}, "support": {"style": "block", "marks": [{"shape": "ball", "z": -6}]}},
        ],
    }));
    let file = saved.write().unwrap();
    let opened = Project::read(&file, "saved.3mf").unwrap();
    assert_eq!(opened.given(), saved.given());
    assert!(gcode(&opened) == gcode(&saved));
    assert!(opened.write().unwrap() == file);
    assert_eq!(opened.models()[2].name(), "a <&\"> ü.stl");
    assert_eq!(entry(&file, "3D/3dmodel.model").matches("<mesh>").count(), 2);
}

#[test]
fn parts_that_were_set_side_by_side_stay_where_they_were() {
    let saved = project(json!({"placement": {"x": 12, "scale": 120}}));
    let opened = Project::read(&saved.write().unwrap(), "saved.3mf").unwrap();
    assert!(
        without_comments(gcode(&opened).as_bytes()) == without_comments(gcode(&saved).as_bytes())
    );
}

#[test]
fn a_reader_that_knows_nothing_of_projects_finds_the_parts_on_the_bed() {
    let mut project =
        Project::read(&Shape::block(10.0, 4.0, 3.0).moved(7.0, 7.0, 7.0).binary_stl(), "a")
            .unwrap();
    project
        .set(&json!({"placement": {"x": 20, "rotateZ": 90, "scaleZ": 200, "mirrorY": true}}))
        .unwrap();
    let plain = Model::read(&project.write().unwrap(), "saved.3mf").unwrap();
    assert_eq!(
        plain.mesh().bounds(DAffine3::IDENTITY),
        (dvec3(128.0, 105.0, 0.0), dvec3(132.0, 115.0, 6.0))
    );
    assert!(plain.warnings().is_empty());
}

#[test]
fn a_project_that_cannot_be_trusted_says_why() {
    let model = entry(&project(json!({})).write().unwrap(), "3D/3dmodel.model");
    let with = |json: &str| {
        Project::read(
            &zip(&[("3D/3dmodel.model", &model), ("Metadata/beadwork.json", json)]),
            "p.3mf",
        )
    };
    let cases = [
        (r#"{"version": 2}"#, ErrorCode::UnknownFormat, "version 2"),
        (r#"{"version": 1,"#, ErrorCode::MalformedFile, "not valid JSON"),
        (
            r#"{"version": 1, "names": ["a", "b", "c"], "settings": {"wals": 1}}"#,
            ErrorCode::UnknownSetting,
            "wals",
        ),
        (
            r#"{"version": 1, "names": ["a", "b", "c"], "settings": {"parts": [7]}}"#,
            ErrorCode::InvalidSetting,
            "parts.0",
        ),
    ];
    for (json, code, words) in cases {
        let error = with(json).unwrap_err();
        assert!(
            error.code == code && error.message.contains(words) && error.message.contains("p.3mf"),
            "{error:?}"
        );
    }
    let edited = with(r#"{"version": 1, "names": ["a"], "settings": {}}"#).unwrap();
    assert!(edited.models()[0].warnings()[0].contains("another program"));
}

#[test]
fn the_command_builds_a_project_and_slices_it() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("project");
    std::fs::create_dir_all(&folder).unwrap();
    let posts = Shape::block(4.0, 4.0, 12.0).and(Shape::block(2.0, 2.0, 9.0).moved(9.0, 0.0, 0.0));
    std::fs::write(folder.join("posts.stl"), posts.binary_stl()).unwrap();
    let run = |arguments: &str| -> Value {
        let mut command = Command::new(env!("CARGO_BIN_EXE_beadwork"));
        let output =
            command.current_dir(&folder).args(arguments.split(' ')).arg("--json").output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        serde_json::from_slice(&output.stdout).unwrap()
    };
    let saved = run("project posts.stl -o p.3mf --split --orient --copies 2 --set layerHeight=0.1");
    assert_eq!((saved["parts"].as_array().unwrap().len(), &saved["warnings"]), (4, &json!([])));
    assert_eq!(run("project p.3mf"), saved);
    assert_eq!(run("slice p.3mf -o p.gcode")["layers"], 39);
    assert_eq!(run("slice p.3mf -o p.gcode --set layerHeight=0.2")["layers"], 20);
    assert_eq!(run("slice posts.stl -o p.gcode --lay-on 0,-1,0")["layers"], 20);
    assert_eq!(
        run("project p.3mf --set parts.3.placement.x=200")["warnings"].as_array().unwrap().len(),
        1
    );
}
