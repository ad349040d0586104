//! The printer database, and profiles of PrusaSlicer and Orca. The profiles here were written for these tests.

use crate::common::*;
use beadwork::ErrorCode;
use beadwork::profile::{Import, Kind, import, is_profile};
use beadwork::settings::{BedShape, Origin, Process, Resolve, Settings};
use glam::{DVec2, Vec3Swizzles};
use proptest::prelude::*;

const CONFIG: &str = r"# a config
bed_shape = 0x0,200x0,200x160,0x160
max_print_height = 150
nozzle_diameter = 0.6
gcode_flavor = klipper
layer_height = 0.3
first_layer_height = 100%
extrusion_width = 220%
perimeters = 3
perimeter_speed = 50
external_perimeter_speed = 50%
fill_density = 35%
fill_pattern = hilbertcurve
fuzzy_skin = external
printhost_apikey = sesame
temperature = 233
first_layer_temperature = 238
bed_temperature = 71
retract_length = 4
filament_retract_length = 1.5
filament_retract_speed = nil
use_relative_e_distances = 1
start_gcode = M190 S[first_layer_bed_temperature]\nG28\n{if nozzle_diameter[0] > 0.5}M900 K{0.02*2}{else}M900 K1{endif}
";

const BUNDLE: &str = "[print:*common*]\nperimeters = 4\nlayer_height = 0.2
[print:Fine]\ninherits = *common*\nlayer_height = 0.1
[print:Draft]\ninherits = *common*\nlayer_height = 0.28
[presets]\nprint = Draft\n";

fn imported(texts: &[&str]) -> Import {
    import(&texts.iter().map(|text| (text.as_bytes(), "profile")).collect::<Vec<_>>(), &[]).unwrap()
}

#[track_caller]
fn assert_has(import: &Import, expected: Value) {
    for (path, value) in expected.as_object().unwrap() {
        assert_eq!(
            import.settings.pointer(&format!("/{}", path.replace('.', "/"))),
            Some(value),
            "{path}"
        );
    }
}

fn left(import: &Import) -> Vec<&str> {
    import.not_carried.iter().map(|left| left.key.as_str()).collect()
}

#[test]
fn every_filament_printer_homes_heats_and_prints_within_its_bed() {
    let schema = Settings::schema();
    let named =
        |name: &Value| (name.clone(), Settings::resolve(&json!({"machine": name})).unwrap());
    let all = schema["properties"]["machine"]["enum"].as_array().unwrap().iter().map(named);
    let printers: Vec<_> =
        all.filter(|(_, settings)| settings.printer.process == Process::Filament).collect();
    assert!(
        printers.len() > 15
            && printers.iter().any(|(_, settings)| settings.printer.shape == BedShape::Round)
    );
    for (name, Settings { printer, .. }) in printers {
        let printed = print(
            &Shape::block(10.0, 10.0, 0.6),
            json!({"machine": name, "adhesion": {"style": "skirt"}}),
        );
        let start = printed.text.split(";LAYER_CHANGE").next().unwrap();
        assert!(start.contains("\nG28") || start.contains("\nPRINT_START"), "{name}");
        let half = DVec2::new(printer.width, printer.depth) / 2.0;
        let centre = if printer.origin == Origin::Centre { DVec2::ZERO } else { half };
        for step in &printed.steps {
            let at = step.to.xy() - centre;
            let is_on_bed = at.abs().cmple(half).all()
                && (printer.shape != BedShape::Round || at.length() <= half.x);
            assert!(
                is_on_bed
                    && (step.filament <= 0.0 || step.waited_for_nozzle && step.nozzle > 200.0),
                "{name}: {step:?}"
            );
        }
        assert_eq!(
            (printed.end.nozzle, printed.end.bed, printed.summary.warnings.len()),
            (0.0, 0.0, 0),
            "{name}"
        );
    }
}

#[test]
fn a_prusaslicer_config_is_carried_over_and_the_rest_is_listed() {
    let import = imported(&[CONFIG]);
    assert_has(
        &import,
        json!({
            "printer.width": 200, "printer.depth": 160, "printer.nozzle": 0.6, "gcode.flavour": "klipper",
            "firstLayerHeight": 0.3, "lineWidth": 0.66, "walls.count": 3, "speed.outerWall": 25, "infill.density": 35,
            "temperature.firstLayerBed": 71, "retraction.length": 1.5,
        }),
    );
    assert_eq!(left(&import), ["fill_pattern", "fuzzy_skin", "printhost_apikey"]);
    assert!(!json!(import).to_string().contains("sesame"));
    let printed = print(&Shape::block(10.0, 10.0, 0.9), import.settings);
    assert!(printed.text.contains("M190 S71\nG28\nM900 K0.04\n"));
    assert_eq!((printed.layer(1)[0].nozzle, printed.layer(3)[0].nozzle), (238.0, 233.0));
}

#[test]
fn a_profile_reads_the_same_however_it_was_saved() {
    let utf16: Vec<u8> =
        format!("\u{feff}{CONFIG}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in
        [utf16, CONFIG.replace('\n', "\r\n").into_bytes(), CONFIG.replace(" = ", "=").into_bytes()]
    {
        assert!(is_profile(&bytes));
        assert_eq!(
            import(&[(&bytes, "saved")], &[]).unwrap().settings,
            imported(&[CONFIG]).settings
        );
    }
    assert!(!is_profile(br#"{"layer_height": 0.2, "line_width": 0.4, "filament": {"flow": 95}}"#));
}

#[test]
fn a_prusaslicer_project_gives_what_its_config_would() {
    let keys: String = CONFIG.lines().skip(1).map(|line| format!("; {line}\n")).collect();
    let config = format!("; generated by PrusaSlicer 2.5.0\n\n{keys}");
    let project =
        shapes::zip(&[("3D/3dmodel.model", "<model/>"), ("Metadata/Slic3r_PE.config", &config)]);
    assert!(is_profile(&project));
    let (packed, loose) = (import(&[(&project, "project.3mf")], &[]).unwrap(), imported(&[CONFIG]));
    assert_eq!((&packed.settings, left(&packed)), (&loose.settings, left(&loose)));
}

#[test]
fn a_bundle_gives_the_preset_in_use_or_the_one_asked_for() {
    let in_use = imported(&[BUNDLE]);
    assert_has(&in_use, json!({"layerHeight": 0.28, "walls.count": 4}));
    assert_eq!(
        json!(in_use.presets),
        json!([{"kind": "print", "names": ["Fine", "Draft"], "chosen": "Draft"}])
    );
    let pick = |name| import(&[(BUNDLE.as_bytes(), "bundle")], &[(Kind::Print, name)]);
    assert_has(&pick("Fine").unwrap(), json!({"layerHeight": 0.1}));
    assert!(pick("Fin").unwrap_err().message.ends_with("\"Fine\"?"));
}

#[test]
fn orca_presets_inherit_across_files_and_within_a_zip() {
    let texts = [
        json!({"type": "process", "name": "base", "instantiation": "false", "wall_loops": "5", "line_width": "110%"}),
        json!({"name": "Mine", "print_settings_id": "Mine", "inherits": "base", "sparse_infill_pattern": "gyroid"}),
        json!({"type": "machine", "name": "Box", "nozzle_diameter": ["0.5"], "z_hop": ["0.3"]}),
        json!({"type": "filament", "name": "Red", "nozzle_temperature": ["222"], "textured_plate_temp": ["66"]}),
    ]
    .map(|preset| preset.to_string());
    let loose = imported(&texts.each_ref().map(String::as_str));
    assert_has(
        &loose,
        json!({
            "walls.count": 5, "lineWidth": 0.55, "infill.pattern": "gyroid", "retraction.zHop": 0.3,
            "temperature.firstLayerNozzle": 222, "temperature.bed": 66,
        }),
    );
    let names = ["process/base.json", "process/Mine.json", "printer/Box.json", "filament/Red.json"];
    let mut entries: Vec<_> = names.into_iter().zip(texts.iter().map(String::as_str)).collect();
    entries.push(("bundle_structure.json", r#"{"bundle_type": "printer config bundle"}"#));
    assert_eq!(
        import(&[(&shapes::zip(&entries), "Box.orca_printer")], &[]).unwrap().settings,
        loose.settings
    );

    let orphan = imported(&[&texts[1]]);
    assert!(left(&orphan) == ["inherits"] && orphan.warnings[0].contains("\"base\""));
}

#[test]
fn a_users_preset_starts_from_the_known_printer_that_it_inherits_from() {
    let preset =
        json!({"name": "Mine", "printer_settings_id": "Mine", "inherits": "Sovol SV06 0.6 nozzle"});
    assert_has(
        &imported(&[&preset.to_string()]),
        json!({"machine": "sovol-sv06", "printer.nozzle": 0.6}),
    );
}

#[test]
fn a_circle_about_the_origin_is_a_round_bed() {
    let corner = |index: i32| DVec2::from_angle(f64::from(10 * index).to_radians()) * 90.0;
    let corners: Vec<String> =
        (0..36).map(corner).map(|at| format!("{:.3}x{:.3}", at.x, at.y)).collect();
    let import = imported(&[&format!("bed_shape = {}", corners.join(","))]);
    assert_has(
        &import,
        json!({"printer.shape": "round", "printer.origin": "centre", "printer.width": 180}),
    );
}

#[test]
fn what_could_harm_a_print_is_left_out_with_a_warning() {
    for line in [
        "temperature = 900",
        "nozzle_diameter = 0,8",
        "z_offset = -0.1",
        "gcode_flavor = mach3",
        "bed_shape = 0x0,100x0,50x0",
    ] {
        let import = imported(&[&format!("perimeters = 3\n{line}")]);
        assert_eq!(
            (left(&import), import.warnings.len()),
            (vec![line.split(' ').next().unwrap()], 1),
            "{line}"
        );
    }
}

#[test]
fn a_refused_value_is_left_out_and_its_warning_names_the_setting() {
    let import = imported(&["temperature = 9000\nfirst_layer_temperature = 215\nperimeters = 3\n"]);
    assert_eq!(left(&import), ["temperature"]);
    assert_eq!(import.messages[0].id, "profile.not_carried");
    assert_eq!(import.messages[0].subject.setting.as_deref(), Some("temperature.nozzle"));
    assert_eq!(import.warnings, [import.messages[0].to_string()]);

    // The fault is said of the default layer height, but only the width can be left out.
    let import = imported(&["extrusion_width = 0.15\nperimeters = 3\n"]);
    assert_eq!(left(&import), ["extrusion_width"]);
    assert_eq!(import.settings["walls"]["count"], 3);
}

#[test]
fn a_bad_profile_is_told_what_is_wrong() {
    for (text, code, words) in [
        ("", ErrorCode::EmptyFile, "p.ini is empty"),
        ("solid cube", ErrorCode::UnknownFormat, "p.ini holds no"),
        ("colour = red", ErrorCode::UnknownFormat, "no setting"),
        ("perimeters = 2\nthree", ErrorCode::MalformedFile, "line 2"),
        (r#"{"type": "process", "wall_loops": "2"#, ErrorCode::TruncatedFile, "cut off"),
        ("[print:a]\ninherits = b\n[print:b]\ninherits = a", ErrorCode::MalformedFile, "itself"),
        ("printer_technology = SLA", ErrorCode::UnknownFormat, "resin"),
    ] {
        let error = import(&[(text.as_bytes(), "p.ini")], &[]).unwrap_err();
        assert!(error.code == code && error.message.contains(words), "{error}");
    }
}

#[test]
fn the_command_lays_profiles_and_settings_over_one_another() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("profiles");
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("cube.stl"), Shape::block(10.0, 10.0, 1.1).binary_stl()).unwrap();
    for (name, text) in [
        ("a.ini", CONFIG),
        ("b.ini", BUNDLE),
        ("c.json", r#"{"firstLayerHeight": 0.5, "lineWidth": 0.6}"#),
    ] {
        std::fs::write(folder.join(name), text).unwrap();
    }
    let arguments =
        "slice cube.stl -o out.gcode --json --settings a.ini --settings b.ini --settings c.json";
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_beadwork"));
    let output = command
        .current_dir(folder)
        .args(arguments.split(' '))
        .args(["--preset", "print=Fine"])
        .output()
        .unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(said.contains("not carried over: fuzzy_skin"), "{said}");
    assert_eq!(serde_json::from_slice::<Value>(&output.stdout).unwrap()["layers"], 7);
}

#[test]
fn a_damaged_profile_is_refused_or_gives_settings_that_resolve() {
    let change = (0..CONFIG.len(), prop::sample::select(&b"{}[]%,-0x9=\n\\\xE9 "[..]));
    let accepted = run_cases(seeded(100), prop::collection::vec(change, 1..12), |changes| {
        let mut bytes = CONFIG.as_bytes().to_vec();
        for (place, byte) in changes {
            bytes[place] = byte;
        }
        let Ok(import) = import(&[(&bytes, "damaged")], &[]) else { return false };
        Settings::resolve(&import.settings).unwrap();
        true
    });
    assert_accepted(&accepted, 5, "damaged profiles");
}
