//! Importing the settings that other slicers leave inside a printer's file.

use crate::common::shapes::zip;
use crate::common::*;
use beadwork::profile::{self, Import};
use beadwork::{ErrorCode, Result};

const PRUSA: &str = include_str!("../../fuzz/seeds/profile/prusa.gcode");
const ORCA: &str = include_str!("../../fuzz/seeds/profile/orca.gcode");

fn import(file: impl AsRef<[u8]>) -> Result<Import> {
    assert!(profile::is_profile(file.as_ref()));
    profile::import(&[(file.as_ref(), "old.gcode")], &[])
}

fn settings(file: impl AsRef<[u8]>) -> Value {
    import(file).unwrap().settings
}

/// Binary G-code with these settings and one move.
fn binary(settings: &str) -> Vec<u8> {
    let mut file = b"GCDE\x01\0\0\0\0\0".to_vec();
    for (kind, data) in [(3, "nozzle_diameter=9\n"), (2, settings), (1, "G1 X1\n")] {
        file.extend([kind, 0, 0, 0]);
        file.extend((data.len() as u32).to_le_bytes());
        file.extend([b"\0\0", data.as_bytes()].concat());
    }
    file
}

fn container(file: &[u8]) -> Value {
    json!(beadwork::profile::import(&[(file, "print")], &[]).unwrap().container)
}

#[test]
fn prusaslicers_list_at_the_end_is_a_config() {
    let (_, list) = PRUSA.split_once("= begin\n").unwrap();
    let lines = list.lines().filter(|line| !line.contains("_config"));
    let ini = lines.map(|line| &line[2..]).collect::<Vec<_>>().join("\n");
    let expected = settings(&ini);
    assert_eq!([&expected["printer"]["width"], &expected["printer"]["nozzle"]], [190.0, 0.6]);

    let unmarked = PRUSA
        .replace("; prusaslicer_config = begin\n", "")
        .replace("; prusaslicer_config = end\n", "");
    let utf16: Vec<u8> = PRUSA.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let long = format!("{}{PRUSA}", "G1 X10 Y10 E0.1\n".repeat(1_100_000));
    for file in [PRUSA, &PRUSA.replace('\n', "\r\n"), &unmarked, &long] {
        assert_eq!(settings(file), expected);
    }
    assert_eq!(settings(utf16), expected);

    assert_eq!(settings(binary(&ini)), expected);
    assert_eq!(container(&binary(&ini)), "bgcode");
}

#[test]
fn orcas_list_gives_the_first_of_two_filaments_in_a_package_too() {
    let plain = settings(ORCA);
    assert_eq!([&plain["printer"]["depth"], &plain["temperature"]["nozzle"]], [170, 235]);
    assert_eq!(plain["material"], "PETG");
    assert_eq!(container(ORCA.as_bytes()), "gcode.3mf");
    assert_eq!(settings(zip(&[("Metadata/plate_2.gcode", ORCA)])), plain);
}

#[test]
fn a_file_without_settings_or_with_half_of_them_is_refused() {
    let ours = |container| {
        let settings = json!({"machine": "prusa-mk4", "gcode": {"container": container}});
        try_slice(&Shape::block(5.0, 5.0, 1.0).binary_stl(), settings).unwrap().file
    };
    let bare = b";FLAVOR:Marlin\nprint_start BED=60\nG1 X1 E1\n".to_vec();
    for file in [ours("gcode"), ours("bgcode"), ours("gcode.3mf"), bare] {
        let error = import(file).unwrap_err();
        assert_eq!(error.code, ErrorCode::UnknownFormat);
        assert!(error.message.starts_with("old.gcode is G-code without its printer's settings."));
    }
    for cut in [&PRUSA.as_bytes()[..PRUSA.len() - 60], &binary("bed_shape=0x0,9x0,9x9,0x9")[..55]] {
        assert_eq!(import(cut).unwrap_err().code, ErrorCode::TruncatedFile);
    }
}

#[test]
#[ignore = "needs BEADWORK_CORPUS"]
fn real_files_give_the_printers_that_printed_them() {
    for (path, width, extension) in [
        ("gcode/mini-cube.gcode", 180, "gcode"),
        ("gcode/mini-cube.bgcode", 180, "bgcode"),
        // Its bed reaches from X 5 to 215.
        ("gcode/prusaslicer-vase.gcode", 210, "gcode"),
        ("gcode/orca1.5-klipper.gcode", 250, "gcode"),
        ("gcode/orca2.4-sliced.gcode.3mf", 220, "gcode"),
        ("gcode/bambustudio1.8-multicolour.gcode", 256, "gcode.3mf"),
        ("projects/bambu-p1s-colours.gcode.3mf", 256, "gcode.3mf"),
    ] {
        let mut settings = settings(corpus(path));
        assert_eq!(settings["printer"]["width"], width, "{path}");
        if let name @ Value::String(_) = container(&corpus(path)) {
            settings["gcode"]["container"] = name;
        }
        let print = try_slice(&Shape::block(10.0, 10.0, 1.0).binary_stl(), settings).unwrap();
        assert_eq!(print.extension, extension, "{path}");
    }
    for path in ["gcode/cura4.10.gcode", "gcode/simplify3d4.1.gcode", "gcode/kirimoto3.gcode"] {
        assert!(
            import(corpus(path)).unwrap_err().message.contains("without its printer's settings")
        );
    }
}

/// A sliced 3MF has its settings twice: as JSON, and in its G-code.
#[test]
#[ignore = "needs BEADWORK_CORPUS"]
fn a_plates_gcode_prints_as_its_package_does() {
    for path in ["gcode/orca2.4-sliced.gcode.3mf", "projects/bambu-p1s-colours.gcode.3mf"] {
        let package = corpus(path);
        let gcode = try_decode(&package, json!({})).unwrap().text;
        let [from_gcode, from_package] = [&gcode[..], &package[..]].map(|file| {
            let print =
                try_slice(&Shape::block(10.0, 10.0, 1.0).binary_stl(), settings(file)).unwrap();
            String::from_utf8(print.text.unwrap_or(print.file)).unwrap()
        });
        for (one, other) in from_gcode.lines().zip(from_package.lines()) {
            assert_eq!(one, other, "{path}");
        }
    }
}
