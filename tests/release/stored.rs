//! The release's settings resolve as they did, and the projects that it saved open whole.

use crate::{assert_includes, released, released_json};
use beadwork::Progress;
use beadwork::build::Project;
use beadwork::serde_json::{Value, json};
use beadwork::settings::{DecodeSettings, Resolve, Settings, SleeveSettings};

fn resolved<S: Resolve>(given: &Value) -> Value {
    json!(S::resolve(given).unwrap())
}

/// Each machine and key whose released value was wrong, with the reason.
const CORRECTED: [(&str, &str, &str); 1] = [
    // It neither checked the printer's model nor bounded the probing.
    ("prusa-mk4", "gcode", "start"),
];

#[test]
fn each_machine_resolves_to_the_values_that_it_had() {
    let mut all = released_json("settings.json");
    for (machine, group, key) in CORRECTED {
        all["slice"][machine][group].as_object_mut().unwrap().remove(key).unwrap();
    }
    let machines = all["slice"].as_object().unwrap();
    assert_eq!(machines.len(), 9);
    for (machine, expected) in machines {
        assert_includes(&resolved::<Settings>(&json!({"machine": machine})), expected, machine);
    }
    assert_includes(&resolved::<DecodeSettings>(&json!({})), &all["decode"]["any"], "decode");
    assert_includes(&resolved::<SleeveSettings>(&json!({})), &all["sleeve"]["any"], "sleeve");
}

#[test]
fn a_file_of_version_1_that_states_every_key_is_read_as_it_is() {
    fn check<S: Resolve>(files: &Value) {
        for (name, expected) in files.as_object().unwrap() {
            let mut file = expected.clone();
            file["version"] = json!(1);
            assert_includes(&resolved::<S>(&file), expected, name);
        }
    }
    let all = released_json("settings.json");
    check::<Settings>(&all["slice"]);
    check::<DecodeSettings>(&all["decode"]);
    check::<SleeveSettings>(&all["sleeve"]);
}

/// The project, and the same after it is saved again.
fn opened(name: &str) -> [Project; 2] {
    let bytes = std::fs::read(released(name)).unwrap();
    assert!(Project::is_in(&bytes));
    let project = Project::read(&bytes, name).unwrap();
    let again = Project::read(&project.write().unwrap(), name).unwrap();
    [project, again]
}

#[test]
fn the_stored_projects_have_their_parts_and_settings_and_print_as_they_did() {
    let all = released_json("projects.json");
    for name in ["filament.3mf", "resin.3mf"] {
        let expected = &all[name];
        for project in opened(name) {
            let names: Vec<&str> = project.models().iter().map(|model| model.name()).collect();
            assert_eq!(json!(names), expected["names"]);
            assert_includes(&project.given(), &expected["settings"], name);

            let settings = project.settings().unwrap();
            let print = beadwork::slice(&project.parts(), &settings, Progress::SILENT).unwrap();
            assert_eq!(print.summary.layers, expected["layers"]);
            // Paths may improve, but a lost setting or part changes the filament by far more.
            let filament = expected["filamentMm"].as_f64().unwrap();
            assert!((print.summary.filament_mm - filament).abs() <= filament * 0.02, "{name}");
        }
    }
}

#[test]
fn the_stored_parts_stand_where_they_stood() {
    let expected = json!([
        {"x": -40, "y": 0, "rotateZ": 30, "scaleZ": 120, "mirrorX": false},
        {"x": 30, "y": 0, "rotateZ": 0, "scaleZ": 100, "mirrorX": true},
    ]);
    for project in opened("filament.3mf") {
        let placements =
            beadwork::build::placements(&project.parts(), &project.settings().unwrap());
        assert_includes(&json!(placements), &expected, "placements");
    }
}
