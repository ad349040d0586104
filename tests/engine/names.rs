//! A name is text, whatever it holds.

use crate::common::files::commands;
use crate::common::*;
use beadwork::build::Project;
use beadwork::{Model, Progress, profile};

const NAMES: [&str; 6] = [
    "a\nM112\n.stl",
    "a\rM112\r.stl",
    "a\u{2028}M112\u{85}M112\u{b}M112\0",
    "a\" M112 ;\" {layers} (M112) *71",
    "<img src=x onerror=M112>&amp;]]>\u{ffff}",
    "../../a\n$$LAYER/9\njobDir = M112",
];

fn project(name: &str, settings: Value) -> Project {
    let mut project = Project::read(&Shape::block(6.0, 6.0, 0.6).binary_stl(), name).unwrap();
    project.repeat(2);
    project.set(&settings).unwrap();
    project
}

fn file(name: &str, settings: Value) -> Vec<u8> {
    let project = project(name, settings);
    beadwork::slice(&project.parts(), &project.settings().unwrap(), Progress::SILENT).unwrap().file
}

#[test]
fn a_name_adds_no_line_and_no_word_to_the_gcode() {
    for flavour in ["marlin", "prusa", "klipper", "reprap", "makerbot"] {
        let outline = |name: &str| {
            let text = String::from_utf8(file(
                name,
                json!({"gcode": {"flavour": flavour, "labels": true}}),
            ))
            .unwrap();
            let line = |line: &str| {
                (
                    line.split(char::is_whitespace).count(),
                    line.matches([';', '"', '(', '*']).count(),
                )
            };
            text.split(char::is_control).map(line).collect::<Vec<_>>()
        };
        let plain = outline("a.stl");
        NAMES.iter().for_each(|name| assert!(outline(name) == plain, "{flavour}: {name:?}"));
    }
}

/// What follows `M486 ... A` in each line that names a part.
fn labels(name: &str, flavour: &str) -> Vec<String> {
    let text = String::from_utf8(file(name, json!({"gcode": {"flavour": flavour}}))).unwrap();
    text.lines()
        .filter_map(|line| Some(line.strip_prefix("M486")?.split_once(" A")?.1.to_owned()))
        .collect()
}

/// Older firmware of the MK3 looks for "PRUSA" and then for "G" anywhere in a line, before it looks for "M".
#[test]
fn a_prusa_finds_no_command_in_a_name() {
    assert_eq!(labels("G28.stl", "prusa"), ["g28.stl_id_0", "g28.stl_id_1"]);
    assert_eq!(labels("PRUSA FRAME.stl", "prusa")[0], "prusa_frame.stl_id_0");
}

/// It answers a longer one with the error "string too long".
#[test]
fn reprap_firmware_gets_distinct_names_of_at_most_50_bytes() {
    for name in ["x".repeat(200), format!("x{}", "𠀀".repeat(50))] {
        let labels = labels(&name, "reprap");
        let last_part = labels[0]
            .trim_matches('"')
            .replace("_id_0", &format!("_id_{}", beadwork::limits::PARTS));
        assert!(labels[0] != labels[1] && (30..=50).contains(&last_part.len()), "{labels:?}");
    }
}

#[test]
fn a_name_adds_nothing_to_other_machines_files() {
    for name in NAMES {
        let ascii =
            json!({"machine": "generic-lpbf", "layerHeight": 0.2, "powder": {"format": "ascii"}});
        let cli = String::from_utf8(file(name, ascii)).unwrap();
        assert_eq!((cli.matches("$$LAYER/").count(), cli.matches('"').count()), (3, 4), "{name:?}");

        let sl1 = file(name, json!({"machine": "prusa-sl1", "layerHeight": 0.2}));
        assert_eq!(try_decode(&sl1, json!({})).unwrap().summary.totals.layers, 3);
        let zip = zip::ZipArchive::new(std::io::Cursor::new(sl1)).unwrap();
        let is_plain = |entry: &str| {
            entry.starts_with("thumbnail/") || !entry.contains(['/', '\n', '\r', '<', '='])
        };
        assert!(zip.file_names().all(|entry| is_plain(&entry.unwrap())), "{name:?}");
    }
}

#[test]
fn a_project_keeps_a_name_as_one_line_of_text() {
    for name in NAMES {
        let saved = project(name, json!({}));
        let (opened, kept) =
            (Project::read(&saved.write().unwrap(), "saved").unwrap(), saved.models()[0].name());
        assert!(opened.models()[1].name() == kept && !kept.contains(char::is_control));
        assert!(!Model::read(b"", name).unwrap_err().message.contains(char::is_control));
    }
}

#[test]
fn a_profile_s_name_stays_in_its_comment() {
    for name in NAMES {
        let preset = json!({"printer_settings_id": name, "name": name, "machine_start_gcode": "G28 ; [printer_settings_id]"});
        let import = profile::import(&[(preset.to_string().as_bytes(), name)], &[]).unwrap();
        let gcode = String::from_utf8(file("a.stl", import.settings)).unwrap();
        assert!(gcode.contains("G28 ; a M112") || name != NAMES[0]);
        assert!(!commands(&gcode.replace('\r', "\n")).concat().contains("M112"), "{name:?}");
    }
}
