//! Saving and opening projects.

use crate::common::shapes::{model_file, object, zip};
use crate::common::*;
use beadwork::build::Project;
use beadwork::{ErrorCode, Model, PaintedTriangle, Painting, Progress, Volume, VolumeKind};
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
        (r#"{"version": 3}"#, ErrorCode::UnknownFormat, "version 3"),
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

/// Two plates, with a part of four volumes that is painted, sunk and copied, and one that is parked.
fn rich_project() -> Project {
    let mut solid = Volume::new(
        Model::read(&Shape::block(12.0, 12.0, 3.0).binary_stl(), "body").unwrap(),
        VolumeKind::Solid,
    );
    solid.filament = Some(2);
    let corners = solid.model.mesh().corners(0).map(|corner| corner.as_vec3());
    // A whole triangle as an enforcer.
    solid.paint.seams = Painting::new(vec![PaintedTriangle::new(corners, "4".into())]);
    let file = Project::of_model(Model::of_volumes("rich", vec![solid]).unwrap()).write().unwrap();

    let mut project = Project::read(&file, "rich.3mf").unwrap();
    let volumes = json!([
        {"filament": 3},
        {"kind": "negative", "name": "<bore>", "shape": "cylinder", "sizeX": 4, "sizeY": 4},
        {"kind": "modifier", "x": 8, "scale": 90, "infill": {"density": 70}},
        {"kind": "supportBlocker", "shape": "box"},
    ]);
    let dab = json!({"kind": "enforcer", "shape": "ball", "x": 6, "z": 1, "width": 3});
    let keys = json!({"volumes": volumes, "walls": {"seamMarks": [dab]}});
    project.set(&json!({"parts": [keys]})).unwrap();
    project.repeat(2);
    project.append(Project::read(&Shape::block(3.0, 3.0, 3.0).binary_stl(), "parked").unwrap());
    let parts = json!([
        {"placement": {"rotateZ": 30, "sink": 1}},
        {"placement": {"mirrorX": true}, "plate": 2},
        {"placement": {"x": 300}, "printable": false},
    ]);
    project.set(&json!({"parts": parts, "plates": [{}, {"name": "Spare"}]})).unwrap();
    project
}

#[test]
fn volumes_paint_and_plates_come_back_from_a_saved_project() {
    let mut saved = rich_project();
    let file = saved.write().unwrap();
    let mut opened = Project::read(&file, "saved.3mf").unwrap();
    assert!(opened.write().unwrap() == file);
    for plate in [1, 2] {
        saved.set(&json!({"plate": plate})).unwrap();
        opened.set(&json!({"plate": plate})).unwrap();
        assert!(
            without_comments(gcode(&opened).as_bytes())
                == without_comments(gcode(&saved).as_bytes())
        );
    }
    let volumes = opened.models()[1].volumes();
    assert_eq!((volumes[0].filament, volumes[1].model.name()), (Some(2), "<bore>"));
    // The dab is still a setting, and has not become paint.
    assert_eq!(volumes[0].paint, saved.models()[1].volumes()[0].paint);
    assert_eq!(opened.given()["parts"][0]["volumes"][1]["sizeX"], 4.0);
    assert_eq!(entry(&file, "3D/3dmodel.model").matches("<mesh>").count(), 2);
}

#[test]
fn other_slicers_find_the_objects_volumes_and_paint_of_a_saved_project() {
    let file = rich_project().write().unwrap();
    let (model, config) = ("3D/3dmodel.model", "Metadata/Slic3r_PE_model.config");
    let without_ours = zip(&[(model, &entry(&file, model)), (config, &entry(&file, config))]);
    let project = Project::read(&without_ours, "theirs.3mf").unwrap();
    let volumes = project.models()[0].volumes();
    let kinds: Vec<VolumeKind> = volumes.iter().map(|volume| volume.kind).collect();
    use VolumeKind::*;
    assert_eq!(kinds, [Solid, Negative, Modifier, SupportBlocker]);
    assert_eq!(volumes[2].settings["infill"]["density"], 70.0);
    assert!(volumes[0].paint.seams.triangles().len() > 1, "the dab is paint as well");
    assert_eq!(project.settings().unwrap().plate_of(2), None);
}

#[test]
fn only_a_project_with_volumes_takes_version_2() {
    let version = |project: Project| {
        let stored = entry(&project.write().unwrap(), "Metadata/beadwork.json");
        serde_json::from_str::<Value>(&stored).unwrap()["version"].clone()
    };
    assert_eq!((version(project(json!({}))), version(rich_project())), (json!(1), json!(2)));
}

/// Two blocks 30 mm apart in a plain 3MF, of which the second is half sunk.
fn two_objects() -> Project {
    let mesh = Shape::stack(&[[6.0, 6.0, 0.0], [10.0, 10.0, 4.0]]).mesh_xml();
    let items = r#"<item objectid="1" transform="1 0 0 0 1 0 0 0 1 50 60 0"/>
        <item objectid="1" transform="1 0 0 0 1 0 0 0 1 80 60 -2"/>"#;
    let model = model_file("millimeter", &object(1, &mesh), items);
    let config = r#"<config><object id="1"><metadata type="object" key="perimeters" value="5"/>
        <volume firstid="0" lastid="11"/></object></config>"#;
    let config = config.replace("11", &(mesh.matches("<triangle ").count() - 1).to_string());
    let entries = [("3D/3dmodel.model", &*model), ("Metadata/Slic3r_PE_model.config", &config)];
    Project::read(&zip(&entries), "two.3mf").unwrap()
}

#[test]
fn another_slicers_project_is_one_part_for_a_caller_that_treats_it_as_one() {
    let count = |files: Vec<Project>, given: Value| {
        Project::of_files(files, &given).unwrap().models().len()
    };
    assert_eq!(count(vec![two_objects()], json!({"placement": {"scale": 100}})), 2);
    assert_eq!(count(vec![two_objects()], json!({"parts": {"1": {"layerHeight": 0.1}}})), 2);
    assert_eq!(count(vec![two_objects()], json!({"placement": {"scale": 50}})), 1);
    assert_eq!(count(vec![two_objects()], json!({"parts": [{}]})), 1);
    assert_eq!(count(vec![two_objects(), two_objects()], json!({})), 2);
}

#[test]
fn as_one_part_a_project_keeps_its_coordinates_and_prints_the_same() {
    let one = Project::of_files(vec![two_objects()], &json!({"parts": [{}]})).unwrap();
    assert_eq!(
        one.models()[0].mesh().bounds(DAffine3::IDENTITY),
        (dvec3(45.0, 55.0, 0.0), dvec3(85.0, 65.0, 4.0))
    );
    let plastic = |project: &Project| {
        let print =
            beadwork::slice(&project.parts(), &project.settings().unwrap(), Progress::SILENT);
        Printed::of(print.unwrap()).volume()
    };
    assert_within_percent(plastic(&one), plastic(&two_objects()), 1.0);
}

#[test]
fn an_authors_settings_for_filament_do_not_reach_a_resin_machine() {
    let project = Project::of_files(vec![two_objects()], &json!({"machine": "prusa-sl1"})).unwrap();
    assert_eq!(project.given()["parts"][0].get("walls"), None);
    assert_eq!(project.messages().last().unwrap().id, "project.settings_for_filament");
}

/// The JSON pointer of every value in a tree.
fn pointers(value: &Value, path: String, all: &mut Vec<String>) {
    for (key, inner) in value.as_object().into_iter().flatten() {
        pointers(inner, format!("{path}/{key}"), all);
    }
    for (index, inner) in value.as_array().into_iter().flatten().enumerate() {
        pointers(inner, format!("{path}/{index}"), all);
    }
    all.push(path);
}

#[test]
fn any_wrong_value_in_a_projects_entry_opens_or_is_refused_with_the_files_name() {
    let file = rich_project().write().unwrap();
    let paths = ["3D/3dmodel.model", "Metadata/Slic3r_PE_model.config", "Metadata/beadwork.json"];
    let [model, config, stored] = paths.map(|path| entry(&file, path));
    let stored: Value = serde_json::from_str(&stored).unwrap();
    let mut all = Vec::new();
    pointers(&stored, String::new(), &mut all);
    let wrong = [json!(null), json!(0), json!(-1), json!(1e39), json!("x"), json!([]), json!({})];

    let cases = (0..all.len(), 0..wrong.len());
    let opened = run_cases(seeded(60), cases, |(place, value)| {
        let mut damaged = stored.clone();
        *damaged.pointer_mut(&all[place]).unwrap() = wrong[value].clone();
        let file =
            zip(&[(paths[0], &model), (paths[1], &config), (paths[2], &damaged.to_string())]);
        match Project::read(&file, "p.3mf") {
            // It may be refused at this point too, but must not panic.
            Ok(project) => project.write().is_ok(),
            Err(error) => {
                assert!(error.message.contains("p.3mf"), "{error:?}");
                false
            }
        }
    });
    assert!(opened.contains(&true) && opened.contains(&false));
}
