//! Other slicers' projects: what is read of them, and what they then print.

mod cura;
mod damaged;
mod layout;
mod real;
mod settings;
mod volumes;

use crate::common::shapes::{model_file, object, zip};
use crate::common::*;
use beadwork::build::Project;
use beadwork::settings::merge;
use beadwork::{Object, Progress, Scene};
use glam::{DAffine3, DVec3};

const PRUSA_OBJECTS: &str = "Metadata/Slic3r_PE_model.config";
const PRUSA_PROFILE: &str = "Metadata/Slic3r_PE.config";
const ORCA_OBJECTS: &str = "Metadata/model_settings.config";
const ORCA_PROFILE: &str = "Metadata/project_settings.config";

/// A 3MF of some objects and items, with further entries.
fn package(resources: &str, build: &str, more: &[(&str, &str)]) -> Vec<u8> {
    let model = model_file("millimeter", resources, build);
    zip(&[&[("3D/3dmodel.model", model.as_str())], more].concat())
}

/// An object 10 mm square and 2 mm high, round the origin and on the bed.
fn tile(id: u32) -> String {
    object(id, &Shape::block(10.0, 10.0, 2.0).mesh_xml())
}

fn item_with(id: u32, transform: DAffine3) -> String {
    let matrix = transform.to_cols_array().map(|number| number.to_string()).join(" ");
    format!(r#"<item objectid="{id}" transform="{matrix}"/>"#)
}

fn item(id: u32, place: [f64; 3]) -> String {
    item_with(id, DAffine3::from_translation(DVec3::from(place)))
}

/// The `<metadata>` elements of a config.
fn metadata(pairs: &[(&str, &str)]) -> String {
    pairs.iter().map(|(key, value)| format!(r#"<metadata key="{key}" value="{value}"/>"#)).collect()
}

/// One tile in a project of PrusaSlicer's, whose profile has these lines.
fn prusa_tile(profile: &str, more: &[(&str, &str)]) -> Vec<u8> {
    let profile: String = profile.lines().map(|line| format!("; {}\n", line.trim())).collect();
    let entries = [&[(PRUSA_PROFILE, profile.as_str())], more].concat();
    package(&tile(1), &item(1, [50.0, 50.0, 0.0]), &entries)
}

#[track_caller]
fn scene(file: &[u8]) -> Scene {
    Scene::read(file, "job.3mf").unwrap()
}

/// All that reading the file has to say.
fn said(scene: &Scene) -> String {
    scene.messages.iter().map(|message| format!("{message}\n")).collect()
}

/// The value at a dotted path of an object's settings, or null.
fn own(object: &Object, path: &str) -> Value {
    let keys = Value::from(object.settings.clone());
    path.split('.').fold(&keys, |group, key| &group[key]).clone()
}

/// Slices with the author's settings, but with no skirt and no priming line.
#[track_caller]
fn printed(file: &[u8], given: Value) -> Printed {
    let mut all = json!({"adhesion": {"style": "none"}, "gcode": {"prime": false}});
    merge(&mut all, &given);
    let mut project = Project::read(file, "job.3mf").unwrap();
    project.set(&all).unwrap();
    let settings = project.settings().unwrap();
    Printed::of(beadwork::slice(&project.parts(), &settings, Progress::SILENT).unwrap())
}
