//! Klipper's `printer.cfg`, as people have it, imported as settings. The two configs are also
//! the fuzzer's seeds.

use crate::common::*;
use beadwork::profile::{self, Import};
use beadwork::settings::{BedShape, Flavour, Origin, Planner, Resolve, Settings};
use std::process::Command;

const CARTESIAN: &str = include_str!("../../fuzz/seeds/klipper/printer.cfg");
const DELTA: &str = include_str!("../../fuzz/seeds/klipper/delta.cfg");

/// Each file is given as its name and its text.
fn import(files: &[(&str, &str)]) -> beadwork::Result<Import> {
    let files: Vec<_> = files.iter().map(|(name, text)| (text.as_bytes(), *name)).collect();
    profile::import(&files, &[])
}

fn settings_of(files: &[(&str, &str)]) -> Settings {
    Settings::resolve(&import(files).unwrap().settings).unwrap()
}

/// The settings of the Cartesian printer, with more lines at its end.
fn with(more: &str) -> Settings {
    settings_of(&[("printer.cfg", &format!("{CARTESIAN}{more}\n"))])
}

fn refusal(config: &str) -> String {
    import(&[("printer.cfg", config)]).unwrap_err().message
}

#[test]
fn a_config_gives_the_bed_the_extruder_and_the_limits() {
    assert!(profile::is_profile(CARTESIAN.as_bytes()));
    let Settings { printer, motion, gcode, line_width, .. } = with("");
    assert_eq!([printer.width, printer.depth, printer.height], [230.0, 215.0, 240.0]);
    assert_eq!((printer.origin, printer.nozzle, line_width), (Origin::Corner, 0.6, 0.675));
    assert_eq!((printer.acceleration, printer.z_speed), (2000, 8.0));
    assert_eq!((gcode.flavour, motion.planner), (Flavour::Klipper, Planner::Klipper));
    assert_eq!(
        [motion.speed, motion.acceleration, motion.z.acceleration],
        [250.0, 2000.0, 120.0].map(Some)
    );
    assert_eq!([motion.cruise_ratio, motion.corner_speed, motion.arc_segment], [40.0, 6.0, 0.5]);
    // A bead of 4 × 0.6² mm² at 250 mm/s, from filament of 2.405 mm².
    assert_near(motion.e.speed.unwrap(), 149.67, 0.01);
}

#[test]
fn a_delta_has_a_round_bed_and_its_height_from_the_saved_block() {
    let Settings { printer, motion, filament, .. } = settings_of(&[("printer.cfg", DELTA)]);
    assert_eq!((printer.shape, printer.origin), (BedShape::Round, Origin::Centre));
    assert_eq!([printer.width, printer.depth, printer.height], [240.0, 240.0, 300.25]);
    assert_eq!([filament.diameter, motion.cruise_ratio, motion.retract_length], [2.85, 25.0, 4.0]);
    assert_eq!([motion.z.speed, motion.z.acceleration], [300.0, 4000.0].map(Some));

    let width_with = |line: &str| {
        settings_of(&[("p.cfg", &DELTA.replace("print_radius: 120", line))]).printer.width
    };
    assert_eq!(width_with(""), 282.5);
    // What is typed goes over what was saved.
    assert_eq!(width_with("delta_radius: 100"), 200.0);
}

#[test]
fn axes_that_go_as_far_below_zero_have_their_origin_in_the_centre() {
    let printer = with("[stepper_x]\nposition_min: -230\n[stepper_y]\nposition_min: -200").printer;
    assert_eq!((printer.origin, printer.width, printer.depth), (Origin::Centre, 460.0, 400.0));
}

#[test]
fn the_last_value_counts_and_a_macros_lines_do_not() {
    let acceleration = |more: &str| with(more).motion.acceleration.unwrap();
    assert_eq!(acceleration("[printer] # again\nMax_Accel=3e3"), 3000.0);
    assert_eq!(acceleration("[printer]\n  max_accel: 2500\n  max_velocity: 100"), 2500.0);
    assert_eq!(acceleration("[printer]\nmax_accel:\n  2600"), 2600.0);
    assert_eq!(acceleration("# note\n\n  [printer]\n  max_accel: 9"), 2000.0);
    assert_eq!(acceleration("[printer]\n#max_accel: 9\n;max_accel: 9"), 2000.0);
    assert_eq!(acceleration("[vendor_thing]\nno option at all\nmax_accel: 9"), 2000.0);
    assert_eq!(
        settings_of(&[("p.cfg", &format!("\u{feff}{}", CARTESIAN.replace('\n', "\r\n")))]),
        with("")
    );
}

#[test]
fn a_fine_nozzle_gets_beads_that_klipper_will_lay() {
    let settings = with("[extruder]\nnozzle_diameter: 0.2");
    assert_eq!(
        [settings.line_width, settings.layer_height, settings.first_layer_height],
        [0.225, 0.1, 0.1]
    );
}

#[test]
fn included_files_are_read_where_they_are_included() {
    let main = format!("[include early.cfg]\n{CARTESIAN}[include sub/late*.cfg]\n");
    let early =
        ("early.cfg", "[printer]\nmax_accel: 111\n[firmware_retraction]\nretract_length: 3");
    let late = "[include ../printer.cfg]\n[printer]\nmax_velocity: 99";
    // A browser gives bare names, in any order.
    for late_name in ["sub/late1.cfg", "late1.cfg"] {
        let motion = settings_of(&[(late_name, late), ("printer.cfg", &main), early]).motion;
        assert_eq!(
            (motion.acceleration, motion.speed, motion.retract_length),
            (Some(2000.0), Some(99.0), 3.0)
        );
    }
}

#[test]
fn what_cannot_be_followed_or_known_is_named() {
    let warnings = import(&[("printer.cfg", CARTESIAN)]).unwrap().warnings;
    assert_eq!(warnings.len(), 2);
    assert!(
        warnings[0].contains("includes macros/*.cfg") && warnings[1].contains("macro PRINT_START")
    );
    let winch =
        import(&[("p.cfg", "[printer]\nkinematics: winch\nmax_velocity: 9\nmax_accel: 99")])
            .unwrap();
    let ids: Vec<_> = winch.messages.iter().map(|message| message.id).collect();
    assert_eq!(ids, ["klipper.unknown_bed", "klipper.unknown_extruder"]);

    assert!(
        refusal("[include base.cfg]\n[mcu]")
            .contains("no max_velocity in [printer]. It includes base.cfg")
    );
    assert!(
        refusal(&CARTESIAN.replace("2000", "2,000"))
            .starts_with("printer.cfg has \"2,000\" for max_accel on line 7")
    );
    assert!(refusal(&CARTESIAN.replace("max_z_accel:", "max_z_accel")).contains("line 11"));
    assert!(refusal(&CARTESIAN.replace("[extruder]", "[extruder")).contains("line 21"));
    assert!(refusal(&CARTESIAN.replace("0.600", "60")).contains("printer.nozzle"));
}

#[test]
fn a_config_goes_over_a_profile_but_leaves_it_its_bed_and_lower_speeds() {
    let profile = "gcode_flavor = marlin2\nbed_shape = 0x0,220x0,220x210,0x210\n\
        nozzle_diameter = 0.4\ndefault_acceleration = 1500\n\
        machine_max_feedrate_x = 500\nmachine_max_feedrate_z = 20\n";
    let files = [("printer.cfg", CARTESIAN), ("config.ini", profile)];
    let Settings { printer, motion, gcode, .. } = settings_of(&files);
    assert_eq!(
        (printer.width, printer.acceleration, printer.z_speed, printer.nozzle),
        (220.0, 1500, 8.0, 0.6)
    );
    assert_eq!((gcode.flavour, motion), (Flavour::Klipper, with("").motion));
    assert!(
        import(&files).unwrap().messages.iter().any(|message| message.id == "klipper.other_nozzle")
    );
}

#[test]
fn the_command_follows_includes_on_the_disk_for_slicing_and_decoding() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("klipper");
    std::fs::create_dir_all(folder.join("config/macros")).unwrap();
    let write = |name: &str, contents: &[u8]| std::fs::write(folder.join(name), contents).unwrap();
    write(
        "config/printer.cfg",
        format!("{CARTESIAN}[include gone.cfg]\n[include macros/tune.cfg]").as_bytes(),
    );
    write("config/macros/tune.cfg", b"[include ../slow.cfg]\n[include ../printer.cfg]");
    write(
        "config/slow.cfg",
        b"[printer]\nmax_velocity: 10\n[firmware_retraction]\nretract_length: 2",
    );
    write("move.gcode", b"G10\nG1 X100 F6000\n");
    write("cube.stl", &Shape::block(10.0, 10.0, 1.0).binary_stl());
    let seconds = |arguments: &str| {
        let arguments = arguments.split(' ').chain(["--settings", "config/printer.cfg", "--json"]);
        let output = Command::new(env!("CARGO_BIN_EXE_beadwork"))
            .current_dir(&folder)
            .args(arguments)
            .output()
            .unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success() && said.contains("includes gone.cfg, which"), "{said}");
        serde_json::from_slice::<Value>(&output.stdout).unwrap()["seconds"].as_f64().unwrap()
    };
    // The included speed of 10 mm/s holds, and lets the extruder pull back at 5.987 mm/s.
    assert_near(seconds("decode move.gcode"), 10.005 + 2.0 / 5.987 + 0.005, 0.001);
    assert_within_percent(
        seconds("slice cube.stl -o cube.gcode"),
        seconds("decode cube.gcode"),
        0.01,
    );
}
