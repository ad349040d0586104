//! The printers that Beadwork knows. Their files are checked by what a machine would do with the
//! G-code, and against the makers' profiles in the corpus.

use crate::common::files::{commands, word};
use crate::common::*;
use beadwork::profile;
use beadwork::settings::{
    BedShape, Container, Flavour, Machine, Origin, Planner, PrinterInfo, Process, Resolve, Settings,
};
use glam::{DVec2, Vec3Swizzles};
use rayon::prelude::*;

fn filament_printers() -> Vec<PrinterInfo> {
    let mut all = Machine::search("");
    all.retain(|printer| printer.process == Process::Filament);
    all
}

fn tile() -> Shape {
    Shape::block(10.0, 10.0, 0.6)
}

fn tile_on(mut settings: Value) -> Printed {
    settings["gcode"]["thumbnails"] = json!([]);
    print(&tile(), settings)
}

fn refusal(settings: Value) -> String {
    try_slice(&tile().binary_stl(), settings).unwrap_err().message
}

fn imported(profile: &str) -> Value {
    profile::import(&[(profile.as_bytes(), "printer.ini")], &[]).unwrap().settings
}

/// Every acceleration that a file gives Klipper.
fn accelerations(printed: &Printed) -> Vec<f64> {
    let value = |line: &str| match line.strip_prefix("SET_VELOCITY_LIMIT ACCEL=") {
        Some(value) => value.parse().ok(),
        None => word(line, 'S').filter(|_| line.starts_with("M204")),
    };
    commands(&printed.text).into_iter().filter_map(value).collect()
}

fn has_warning(printed: &Printed, id: &str) -> bool {
    printed.summary.messages.iter().any(|message| message.id == id)
}

#[test]
fn every_printer_asks_or_homes_heats_and_stays_within_its_machine() {
    let all = filament_printers();
    let (asking, ready): (Vec<_>, Vec<_>) =
        all.iter().partition(|printer| printer.needs_file_from.is_some());
    assert!(ready.len() >= 80 && asking.len() >= 8, "{} and {}", ready.len(), asking.len());
    for printer in asking {
        let message = refusal(json!({"machine": printer.machine}));
        assert!(message.contains(printer.label), "{message}");
        assert!(message.contains(printer.needs_file_from.as_ref().unwrap()), "{message}");
    }
    ready.par_iter().for_each(|printer| check_print(printer));
}

fn check_print(PrinterInfo { machine, label, .. }: &PrinterInfo) {
    let given = json!({"machine": machine, "adhesion": {"style": "skirt"}});
    let Settings { printer, gcode, motion, .. } = Settings::resolve(&given).unwrap();
    let printed = tile_on(given);
    assert_eq!(printed.summary.warnings, [""; 0], "{label}");
    assert_eq!((printed.end.nozzle, printed.end.bed), (0.0, 0.0), "{label}");
    assert!(*machine == Machine::Generic || motion.planner != Planner::Simple, "{label}");

    let lines = commands(&printed.text);
    let mut before_moving = lines.iter().take_while(|line| !line.starts_with("G1 "));
    let homing = ["G28", "PRINT_START", "START_PRINT", "G9111"];
    let homes = before_moving.any(|line| homing.iter().any(|command| line.starts_with(command)));
    // Flashforge's firmware homes before it runs a file.
    assert_eq!(homes, !label.starts_with("Flashforge"), "{label}");

    let half = DVec2::new(printer.width, printer.depth) / 2.0;
    let centre = if printer.origin == Origin::Centre { DVec2::ZERO } else { half };
    for step in &printed.steps {
        let at = step.to.xy() - centre;
        let is_on_bed = at.abs().cmple(half).all()
            && (printer.shape != BedShape::Round || at.length() <= half.x);
        assert!(is_on_bed && (0.0..=printer.height).contains(&step.to.z), "{label}: {step:?}");
        let is_hot = step.waited_for_nozzle && step.nozzle > 200.0;
        assert!(step.filament == 0.0 || is_hot, "{label}: {step:?}");
        for area in printer.excluded.iter().filter(|_| step.to.xy() != step.from.xy()) {
            let [left, front, right, back] = area.corners[..] else { panic!("{label}") };
            let is_inside = step.to.x > left && step.to.x < right;
            assert!(!(is_inside && step.to.y > front && step.to.y < back), "{label}: {step:?}");
        }
    }

    if gcode.flavour == Flavour::Klipper {
        let asked = accelerations(&printed);
        assert_eq!(asked.last().copied(), motion.acceleration, "{label}");
        assert!(asked.iter().all(|&value| Some(value) <= motion.acceleration), "{label}");
    }
}

#[test]
fn every_printer_takes_its_nozzles_and_is_within_its_own_limits() {
    for PrinterInfo { machine, label, nozzles, .. } in filament_printers() {
        assert!(nozzles.contains(&0.4), "{label}");
        for nozzle in nozzles {
            Settings::resolve(&json!({"machine": machine, "printer": {"nozzle": nozzle}})).unwrap();
        }
        let Settings { printer, motion, speed, .. } =
            Settings::resolve(&json!({"machine": machine})).unwrap();
        let top_speed = motion.speed.or(motion.x.speed).unwrap_or(f64::INFINITY);
        assert!(speed.print <= top_speed && speed.outer_wall <= speed.print, "{label}");
        let limit = motion.acceleration.or(motion.x.acceleration).unwrap_or(f64::INFINITY);
        assert!(f64::from(printer.acceleration) <= limit, "{label}");
    }
}

#[test]
fn a_name_means_one_printer() {
    for &machine in Machine::ALL {
        let model = Settings::resolve(&json!({"machine": machine})).unwrap().gcode.printer_model;
        for name in [machine.label(), json!(machine).as_str().unwrap(), &model] {
            assert!(name.is_empty() || Machine::called(name) == Some(machine), "{name}");
        }
    }
    assert_eq!(Machine::called("Creality K"), None);
}

#[test]
fn a_search_finds_printers_however_they_are_spelt() {
    let labels = |query: &str| -> Vec<&str> {
        Machine::search(query).iter().map(|printer| printer.label).collect()
    };
    assert_eq!(labels("K1C"), ["Creality K1C"]);
    assert_eq!(labels(" mini  BAMBU "), ["Bambu Lab A1 mini"]);
    assert_eq!(labels("ender3v3ke"), ["Creality Ender-3 V3 KE"]);
    assert_eq!(labels("x1c"), ["Bambu Lab X1 Carbon"]);
    assert_eq!(labels("creality bambu"), [""; 0]);
}

#[test]
fn a_wrong_machine_is_answered_with_the_nearest_and_not_with_all() {
    for (given, meant) in [("k1c", "creality-k1c"), ("creality-ender-3-v3-se", "ender-3-v3-se")] {
        let message = refusal(json!({"machine": given}));
        assert!(message.contains(&format!(" {meant}")) && message.len() < 300, "{message}");
    }
}

#[test]
fn a_printer_that_asks_takes_only_its_own_makers_code() {
    let profile = |model: &str| {
        imported(&format!("printer_model = {model}\nstart_gcode = G28\\nM1002 maker\n"))
    };
    let own = profile("Bambu Lab P1S");
    assert_eq!(own["machine"], "bambu-lab-p1s");
    assert!(tile_on(own).text.contains("\nM1002 maker\n"));

    for other in ["Bambu Lab A1", "Box 300"] {
        let mut settings = profile(other);
        settings["machine"] = json!("bambu-lab-p1s");
        assert!(refusal(settings).contains(&format!("is for the {other}")));
    }
    // A preset whose parents are missing has the name, but not the code.
    let nameless = imported("printer_model = Bambu Lab P1S\nnozzle_diameter = 0.4\n");
    assert!(refusal(nameless).contains("needs its maker's start code"));
}

#[test]
fn a_prusa_is_told_its_model_its_limits_and_where_to_probe() {
    for (machine, model, limit) in [
        ("prusa-mk4", "MK4", "M201 X4000 Y4000 Z200 E2500"),
        ("prusa-mk4s", "MK4S", "M201 X4000 Y4000 Z200 E2500"),
        ("prusa-core-one", "COREONE", "M201 X10000 Y10000 Z400 E5000"),
        ("prusa-mini", "MINI", "M201 X2500 Y2500 Z400 E5000"),
    ] {
        let printed = tile_on(json!({"machine": machine}));
        let lines = commands(&printed.text);
        let place = |start: &str| lines.iter().position(|line| line.starts_with(start)).unwrap();
        assert!(place(&format!("M862.3 P \"{model}\"")) < place("G28"), "{machine}");
        assert!(place(limit) < place("G28") && place("G28") < place("M572 S0."), "{machine}");
        if machine == "prusa-mini" {
            continue;
        }
        let [x, y, width, depth] =
            ['X', 'Y', 'W', 'H'].map(|letter| word(lines[place("M555")], letter).unwrap());
        assert!(place("M555") < place("G29 P1") && depth < 120.0, "{machine}");
        for bead in printed.steps.iter().filter(|step| step.is_bead() && step.layer < 2) {
            let at = bead.to.xy() - DVec2::new(x, y);
            assert!(at.min_element() > 0.0 && at.x < width && at.y < depth, "{bead:?}");
        }
    }
}

#[test]
fn a_printer_pauses_with_its_own_command_unless_it_has_another_firmware() {
    let stops = |settings: Value| -> Vec<String> {
        let mut given = json!({"gcode": {"pauses": [{"layer": 2}]}});
        beadwork::settings::merge(&mut given, &settings);
        let printed = tile_on(given);
        let is_stop = |line: &&str| ["M0", "M25", "M600", "M601", "PAUSE"].contains(line);
        commands(&printed.text).into_iter().filter(is_stop).map(str::to_owned).collect()
    };
    for (machine, command) in [
        ("ender-3", "M0"),
        ("ender-3-s1", "M25"),
        ("ender-3-v3-se", "M25"),
        ("flashforge-adventurer-5m", "M25"),
        ("elegoo-centauri-carbon", "M600"),
        ("creality-k1", "PAUSE"),
    ] {
        assert_eq!(stops(json!({"machine": machine})), [command], "{machine}");
    }
    assert_eq!(stops(json!({"machine": "ender-3-s1", "gcode": {"flavour": "klipper"}})), ["PAUSE"]);
}

#[test]
fn klippers_limit_is_left_alone_where_it_is_not_known() {
    let voron = tile_on(json!({"machine": "voron-2.4-300"}));
    assert_eq!(accelerations(&voron), [0.0; 0]);
    // The viewer has only the file and the printer's limits, and must agree.
    let motion = Settings::resolve(&json!({"machine": "voron-2.4-300"})).unwrap().motion;
    let viewed = try_decode(voron.text.as_bytes(), json!({"motion": motion})).unwrap();
    assert_within_percent(viewed.summary.totals.seconds, voron.summary.seconds, 0.01);

    let profile = "gcode_flavor = klipper\ndefault_acceleration = 9000\nstart_gcode = G28\n";
    let unknown = tile_on(imported(profile));
    assert_eq!(accelerations(&unknown), [0.0; 0]);
    assert!(has_warning(&unknown, "toolpath.acceleration_not_sent"));

    let typed = tile_on(json!({"machine": "voron-2.4-300", "printer": {"acceleration": 8000}}));
    assert_eq!(accelerations(&typed), [8000.0]);
    assert!(has_warning(&typed, "toolpath.acceleration_stays"));
}

#[test]
fn klippers_limit_is_set_back_after_a_makers_end_code() {
    let profile = "printer_model = Creality K1\ngcode_flavor = klipper\nstart_gcode = G28\n\
                   end_gcode = M204 S5000\\nEND_PRINT\ndefault_acceleration = 30000\n";
    let asked = accelerations(&tile_on(imported(profile)));
    assert_eq!(asked[asked.len() - 2..], [5000.0, 20000.0]);
    assert!(asked.iter().all(|&value| value <= 20000.0));
}

#[test]
fn a_file_is_text_unless_its_container_is_asked_for() {
    assert_eq!(Machine::PrusaMk4.info().container, Container::Binary);
    for &machine in Machine::ALL {
        let settings = Settings::resolve(&json!({"machine": machine})).unwrap();
        assert_eq!(settings.gcode.container, Container::Text);
    }
}

#[test]
#[ignore = "needs BEADWORK_CORPUS"]
fn a_vorons_estimate_is_that_of_its_stock_config() {
    let print = try_slice(&corpus("models/cube.stl"), json!({"machine": "voron-2.4-300"})).unwrap();
    let config = profile::import(&[(&corpus("timing/slow.cfg"), "printer.cfg")], &[]).unwrap();
    let viewed = try_decode(&print.file, json!({"motion": config.settings["motion"]})).unwrap();
    assert_within_percent(print.summary.seconds, viewed.summary.totals.seconds, 0.1);
}

#[test]
#[ignore = "needs BEADWORK_CORPUS"]
fn the_best_sellers_are_recognised_and_agree_with_their_makers_profiles() {
    let folder =
        std::path::Path::new(&std::env::var_os("BEADWORK_CORPUS").unwrap()).join("profiles/orca");
    let mut count = 0;
    for entry in std::fs::read_dir(folder).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let file = corpus(&format!("profiles/orca/{name}/printer.json"));
        let import = profile::import(&[(&file, "printer.json")], &[]).unwrap();
        let theirs = Settings::resolve(&import.settings).unwrap();
        assert!(name.ends_with(json!(theirs.machine).as_str().unwrap()), "{name}");
        let ours = Settings::resolve(&json!({"machine": theirs.machine})).unwrap();
        // The Neptune 4 has its nominal bed, which is 5 mm smaller.
        assert!((0.0..=5.0).contains(&(theirs.printer.width - ours.printer.width)), "{name}");
        assert!((0.0..=5.0).contains(&(theirs.printer.depth - ours.printer.depth)), "{name}");
        assert_eq!(ours.printer.height, theirs.printer.height, "{name}");
        assert_eq!(ours.printer.origin, theirs.printer.origin, "{name}");
        assert_eq!(ours.retraction.length, theirs.retraction.length, "{name}");
        assert_eq!(ours.gcode.flavour, theirs.gcode.flavour, "{name}");
        assert_eq!(ours.gcode.thumbnails, theirs.gcode.thumbnails, "{name}");
        count += 1;
    }
    assert_eq!(count, 18);
}
