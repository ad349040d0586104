//! Projects of several plates, and parts whose volumes are given as settings.

use crate::common::*;
use beadwork::build::Project;
use beadwork::settings::merge;
use beadwork::{Error, ErrorCode, Model, Print, Progress, VolumeKind};
use glam::DAffine3;
use std::f64::consts::PI;

fn project(shapes: &[Shape], given: Value) -> Result<Project, Error> {
    let mut project = Project::default();
    for (index, shape) in shapes.iter().enumerate() {
        project.append(Project::read(&shape.binary_stl(), &format!("part {index}"))?);
    }
    let mut all = json!({"adhesion": {"style": "none"}, "gcode": {"prime": false}});
    merge(&mut all, &given);
    project.set(&all)?;
    Ok(project)
}

fn slice(project: &Project) -> Result<Print, Error> {
    beadwork::slice(&project.parts(), &project.settings()?, Progress::SILENT)
}

fn mesh_volume(model: &Model) -> f64 {
    let mesh = model.mesh();
    (0..mesh.triangles.len()).map(|triangle| mesh.volume_under(triangle, glam::DVec3::ZERO)).sum()
}

/// Blocks of 5, 10, 15 and 20 layers. The first and the last share a place on different plates.
fn on_plates(plate: u32) -> Project {
    let blocks = [1.0, 2.0, 3.0, 4.0].map(|height| Shape::block(6.0, 6.0, height));
    let parts = json!([
        {"placement": {}},
        {"placement": {"x": 20}, "plate": 2},
        {"placement": {"x": 900}, "printable": false},
        {"placement": {}, "plate": 2},
    ]);
    let plates = json!([{}, {"name": "Lids", "gcode": {"pauses": [{"layer": 3}]}}, {}]);
    project(&blocks, json!({"plate": plate, "parts": parts, "plates": plates})).unwrap()
}

#[test]
fn only_the_printable_parts_of_the_chosen_plate_are_printed_under_their_own_indices() {
    let printed = |plate: u32| {
        let print = slice(&on_plates(plate)).unwrap();
        let moves = print.toolpath.layers.iter().flat_map(|layer| &layer.moves);
        let mut parts: Vec<u16> =
            moves.filter(|step| step.width > 0.0).map(|step| step.part).collect();
        parts.sort();
        parts.dedup();
        let has_pause = String::from_utf8_lossy(&print.file).contains("\nM0");
        (print.summary.layers, parts, has_pause)
    };
    assert_eq!(printed(1), (5, vec![0], false));
    assert_eq!(printed(2), (20, vec![1, 3], true));
    assert_eq!(slice(&on_plates(3)).unwrap_err().code, ErrorCode::NothingToPrint);
    assert!(slice(&on_plates(4)).unwrap_err().message.contains("has 3 plates"));
}

#[test]
fn a_fault_on_a_later_plate_is_told_with_the_index_of_its_part() {
    let mut project = on_plates(2);
    project.set(&json!({"parts": {"3": {"placement": {"x": 500}}}})).unwrap();
    assert!(slice(&project).unwrap_err().message.contains("part 3"));

    let floating =
        Shape::block(6.0, 6.0, 1.0).and(Shape::block(4.0, 4.0, 1.0).moved(9.0, 0.0, 0.6));
    let given = json!({"plate": 2, "parts": [{}, {"plate": 2}]});
    let print = slice(&self::project(&[floating.clone(), floating], given).unwrap()).unwrap();
    let objects: Vec<_> = print.summary.messages.iter().map(|said| said.subject.object).collect();
    assert_eq!(objects, [Some(1)]);
}

#[test]
fn a_plain_shape_cuts_or_adds_its_own_volume() {
    let block = [Shape::block(20.0, 20.0, 4.0)];
    let plastic = |volume: Value| {
        let mut given = solid();
        merge(&mut given, &json!({"parts": [{"volumes": [{}, volume]}]}));
        Printed::of(slice(&project(&block, given).unwrap()).unwrap()).volume()
    };
    let bore = json!({"kind": "negative", "shape": "cylinder", "z": 2});
    assert_within_percent(plastic(bore), 1600.0 - PI * 25.0 * 4.0, 2.0);
    // On its side, and so along X.
    let post = json!({"shape": "box", "sizeZ": 20, "sizeX": 2, "rotateY": 90, "x": 20, "z": 1});
    assert_within_percent(plastic(post), 1600.0 + 20.0 * 10.0 * 2.0, 2.0);
    let half_of_itself = json!({"kind": "negative", "x": 10});
    assert_within_percent(plastic(half_of_itself), 800.0, 2.0);
}

#[test]
fn plain_shapes_are_closed_and_hold_what_geometry_says() {
    let sizes = [0.1..80.0, 0.1..80.0, 0.1..80.0];
    run_cases(seeded(12), (sizes, -360.0..360.0), |([x, y, z], angle): ([f64; 3], f64)| {
        for (shape, share) in [("box", 1.0), ("cylinder", PI / 4.0), ("ball", PI / 6.0)] {
            let volume = json!({
                "shape": shape, "sizeX": x, "sizeY": y, "sizeZ": z, "rotateX": angle, "y": 7,
            });
            let given = json!({"parts": [{"volumes": [volume]}]});
            let project = project(&[Shape::block(1.0, 1.0, 1.0)], given).unwrap();
            let model = &project.models()[0];
            assert_within_percent(mesh_volume(model), share * x * y * z, 0.3);
            assert!(Model::read(&model.mesh().to_stl(), "").unwrap().warnings().is_empty());
        }
    });
}

#[test]
fn volumes_count_from_the_file_however_often_they_are_set() {
    let moved = |x: f64| json!({"parts": [{"volumes": [{"x": x}]}]});
    let mut project = project(&[Shape::block(2.0, 2.0, 2.0)], moved(5.0)).unwrap();
    let left = |project: &Project| project.models()[0].mesh().bounds(DAffine3::IDENTITY).0.x;
    project.set(&moved(7.0)).unwrap();
    project.set(&json!({"layerHeight": 0.1})).unwrap();
    assert_eq!(left(&project), 6.0);
    project.set(&json!({"parts": [{"volumes": []}]})).unwrap();
    assert_eq!(left(&project), -1.0);
}

#[test]
fn volumes_that_make_no_part_are_refused_by_their_cause() {
    let refusal = |volumes: Value| {
        let given = json!({"parts": [{"volumes": volumes}]});
        project(&[Shape::block(2.0, 2.0, 2.0)], given).unwrap_err().message
    };
    assert!(refusal(json!([{"mesh": 1}])).contains("mesh 1"));
    assert!(refusal(json!([{"kind": "modifier"}])).contains("no solid"));
    assert!(refusal(json!([{"knd": "solid"}])).contains("parts.0.volumes.0.kind"));
    assert!(refusal(json!([{"lineWidth": 0.1}])).contains("lineWidth"));
}

#[test]
fn joined_files_keep_their_common_coordinates_and_split_again() {
    let base = Shape::block(10.0, 10.0, 2.0).moved(50.0, 0.0, 7.0);
    let top = Shape::block(4.0, 4.0, 2.0).moved(50.0, 0.0, 9.0);
    let mut project = project(&[base, top], json!({})).unwrap();
    project.join().unwrap();
    assert_eq!(slice(&project).unwrap().summary.layers, 20);

    let hole = json!({"kind": "negative", "shape": "box", "sizeZ": 1, "x": 42, "z": 7});
    project.set(&json!({"parts": [{"volumes": [{}, {"mesh": 1}, hole]}]})).unwrap();
    project.split().unwrap();
    let kinds = |model: &Model| Vec::from_iter(model.volumes().iter().map(|volume| volume.kind));
    let found: Vec<_> = project.models().iter().map(kinds).collect();
    assert_eq!(found, [vec![VolumeKind::Solid, VolumeKind::Negative], vec![VolumeKind::Solid]]);
}

#[test]
fn a_model_splits_to_volumes_where_it_stands() {
    let posts = Shape::block(4.0, 4.0, 2.0).and(Shape::block(4.0, 4.0, 1.0).moved(9.0, 0.0, 0.0));
    let mut project = project(&[posts], json!({})).unwrap();
    let before = Printed::of(slice(&project).unwrap()).volume();
    project.split_to_volumes().unwrap();
    assert_eq!(project.models()[0].volumes().len(), 2);
    assert_within_percent(Printed::of(slice(&project).unwrap()).volume(), before, 0.1);
}

#[test]
fn a_part_that_is_too_tall_fits_once_it_is_sunk() {
    let given = json!({"placement": {"sink": 299}});
    let print = slice(&project(&[Shape::block(6.0, 6.0, 300.0)], given).unwrap()).unwrap();
    assert_eq!(print.summary.layers, 5);
}
