//! A maker's code, from the import to the written file. The profiles here were written for these
//! tests; the real ones are read from the corpus.

use crate::common::files::{commands, word};
use crate::common::*;
use beadwork::profile::{Import, Kind, import};
use beadwork::settings::{Layered, Settings, SettingsLayer, merge};
use beadwork::{ErrorCode, Print, Result};
use std::path::Path;

const FILAMENT: &str = r#"{"type": "filament", "name": "Red", "filament_type": ["ASA"],
    "nozzle_temperature": ["250"], "nozzle_temperature_initial_layer": ["255"],
    "hot_plate_temp": ["90"], "textured_plate_temp": ["100"], "chamber_temperature": ["50"],
    "filament_start_gcode": ["M117 {filament_type[0]} loaded"],
    "filament_end_gcode": ["M117 spool done"]}"#;

/// An Orca printer with these keys, and the filament above.
fn orca(keys: Value) -> Import {
    let mut printer = json!({"type": "machine", "name": "Box", "gcode_flavor": "marlin2",
        "machine_start_gcode": "G28", "retraction_length": ["1"], "z_hop": ["0"]});
    merge(&mut printer, &keys);
    let printer = printer.to_string();
    import(&[(printer.as_bytes(), "printer"), (FILAMENT.as_bytes(), "filament")], &[]).unwrap()
}

/// Five layers of a block, 10 mm wide, as text, with the user's `changes` over the import.
fn sliced(import: &Import, changes: Value) -> Result<Print> {
    let mut settings = import.settings.clone();
    merge(&mut settings, &changes);
    try_slice(&Shape::block(10.0, 10.0, 1.0).binary_stl(), settings)
}

/// The commands of the file, one to a line.
fn written(import: &Import, changes: Value) -> String {
    let file = sliced(import, changes).unwrap().file;
    commands(&String::from_utf8(file).unwrap()).join("\n") + "\n"
}

#[track_caller]
fn assert_in_order(text: &str, pieces: &[&str]) {
    let mut rest = text;
    for piece in pieces {
        let Some((_, after)) = rest.split_once(piece) else {
            panic!("{piece:?} is not in\n{rest}")
        };
        rest = after;
    }
}

#[test]
fn code_follows_the_settings_that_the_user_changes_after_the_import() {
    let code = "G28\nM104 S{nozzle_temperature_initial_layer[initial_tool] - 40}\n\
        M117 [nozzle_diameter] [total_layer_count] {first_layer_print_size[0]} {nozzle_volume / 2} \
        [idle_temperature] {temperature.bed} [filament_type]";
    let import = orca(json!({"machine_start_gcode": code, "nozzle_volume": "117"}));
    let bare = json!({"style": "none"});
    assert_in_order(
        &written(&import, json!({"adhesion": bare})),
        &["M104 S215\nM117 0.4 5 10 58.5 0 90 ASA\n"],
    );

    let changes = json!({"adhesion": bare, "material": "PETG", "layerHeight": 0.4,
        "printer": {"nozzle": 0.6}, "temperature": {"firstLayerNozzle": 240, "bed": 70}});
    assert_in_order(&written(&import, changes), &["M104 S200\nM117 0.6 3 10 58.5 0 70 PETG\n"]);
}

#[test]
fn the_printers_values_and_the_filaments_lie_in_their_own_layers() {
    let code = "G28\nM117 [nozzle_volume] [filament_type]\n; [printhost_apikey]";
    let import = orca(
        json!({"machine_start_gcode": code, "nozzle_volume": "9", "printhost_apikey": "sesame"}),
    );
    let gcode = &import.settings["gcode"];
    assert_eq!(gcode["start"], code);
    assert!(gcode["variables"].as_str().unwrap().contains("nozzle_volume = 9.0"));
    assert!(gcode["filamentVariables"].as_str().unwrap().contains("\"Red\""));
    assert!(!json!(import).to_string().contains("sesame"));
    assert_eq!(Settings::owner_of("gcode.variables"), SettingsLayer::Printer);
    assert_eq!(Settings::owner_of("gcode.filamentVariables"), SettingsLayer::Filament);
}

#[test]
fn every_block_runs_in_its_place_and_globals_pass_between_them() {
    let import = orca(json!({
        "machine_start_gcode": "G28{global count = 0}",
        "before_layer_change_gcode": "M117 before {layer_num} [layer_z]{count = count + 1}",
        "layer_change_gcode": "M117 after {layer_num}",
        "machine_pause_gcode": "M25",
        "machine_end_gcode": "M117 end {count} {max_layer_z}",
        "change_filament_gcode": "M117 never [next_extruder]",
    }));
    let pauses = json!([{"layer": 3}, {"layer": 5, "kind": "filamentChange"}]);
    let text = written(&import, json!({"gcode": {"pauses": pauses}}));
    let places = [
        "G28\nM117 ASA loaded\n",
        "before 0 0.2\n",
        "before 2 0.6\n",
        "\nM25\n",
        " Z0.6",
        "after 2\n",
    ];
    assert_in_order(&text, &places);
    assert_in_order(
        &text,
        &["after 3\n", "\nM25\n", "after 4\n", "M117 spool done\nM117 end 5 1\n"],
    );
    assert!(!text.contains("never") && !text.contains("\nM0\n") && !text.contains("M600"));
}

#[test]
fn layer_code_that_wanders_off_leaves_the_beads_where_they_were() {
    let beads = |import: &Import| -> Vec<_> {
        let printed = Printed::of(sliced(import, json!({})).unwrap());
        printed.beads().map(|bead| (bead.from, bead.to, bead.speed)).collect()
    };
    let wandering = orca(json!({"layer_change_gcode": "G1 X200 Y200 Z9 F60\nM82"}));
    assert_eq!(beads(&wandering), beads(&orca(json!({}))));
}

#[test]
fn a_macro_that_is_handed_the_temperatures_is_left_to_heat_and_purge() {
    for call in ["START_PRINT BED_TEMP", "G9111 bedTemp"] {
        let code =
            format!("{call}=[bed_temperature_initial_layer_single] T=[first_layer_temperature]");
        let import = orca(json!({"machine_start_gcode": code}));
        assert_eq!((&import.settings["gcode"]["prime"], import.warnings.len()), (&json!(false), 0));
        let text = written(&import, json!({}));
        let (before, after) = text.split_once(call).unwrap();
        assert!(
            !["M104", "M109", "M140", "M190", "G28"].iter().any(|command| before.contains(command))
        );
        assert_in_order(after, &["=90 T=255\n", "M83\n", "M109 S255\n", "E-1 ", " X"]);
    }
}

#[test]
fn start_code_gets_only_the_heat_and_the_mode_of_extrusion_that_it_lacks() {
    let purge = "G28\nG1 X50 E9\nG1 X90 E12";
    let cold = orca(json!({"machine_start_gcode": purge, "use_relative_e_distances": "0"}));
    assert_in_order(
        &written(&cold, json!({})),
        &["M190 S90\n", "M109 S255\nM82\nG92 E0\n", purge, "M83\n"],
    );
    assert_eq!(cold.settings["gcode"]["prime"], false);

    let code = format!("M190 S[hot_plate_temp]\nM109 S[first_layer_temperature]\n{purge}");
    let text = written(&orca(json!({"machine_start_gcode": code})), json!({}));
    assert_eq!(["M190", "M109", "M82"].map(|command| text.matches(command).count()), [1, 1, 0]);
    assert_eq!(orca(json!({})).settings["gcode"]["prime"], true);
}

#[test]
fn a_retraction_that_the_start_code_declares_is_not_made_again() {
    let code = "G28\nM109 S255\nG1 X50 E9\nG1 E-0.75{e_retracted[0] = 0.75}";
    let text = written(&orca(json!({"machine_start_gcode": code})), json!({}));
    let feeds =
        text.lines().filter(|line| line.starts_with("G1 E")).filter_map(|line| word(line, 'E'));
    assert_eq!(feeds.take(3).collect::<Vec<_>>(), [-0.75, -0.25, 1.0]);
}

#[test]
fn the_nozzle_is_lifted_and_parked_only_where_the_end_code_does_neither() {
    let ending = |code: &str| {
        let text = written(
            &orca(json!({"machine_end_gcode": code})),
            json!({"gcode": {"progress": false}}),
        );
        text.rsplit_once("G1 E-").unwrap().1.split_once('\n').unwrap().1.to_owned()
    };
    let own = ending("G1 Z{max_layer_z + 1}\nM104 S0\nM140 S0\nM106 S90");
    assert!(own.ends_with("G1 Z2\nM104 S0\nM140 S0\nM106 S90\n") && !own.contains("Z11"), "{own}");
    assert_in_order(&ending("M84"), &["G1 Z11", "G1 X11 Y209", "M84\nM104 S0\nM140 S0\n"]);
    let across = ending("G1 X50 Y50");
    assert!(across.contains("G1 Z11") && !across.contains("Y209"), "{across}");
    assert!(!ending("END_PRINT").contains("Z11"));
}

#[test]
fn the_plate_decides_the_bed_temperature_and_the_chamber_is_heated_if_asked() {
    let keys = json!({"machine_start_gcode": "G28\nM117 {curr_bed_type}", "default_bed_type": "4",
        "activate_chamber_temp_control": ["1"]});
    let text = written(&orca(keys), json!({"temperature": {"chamber": 45}}));
    assert_in_order(&text, &["M190 S100\nM191 S45\n", "M117 Textured PEI Plate\n", "M141 S0\n"]);
    assert!(!written(&orca(json!({})), json!({})).contains("M191"));
}

#[test]
fn another_plate_changes_the_code_and_the_bed_unless_a_temperature_is_typed() {
    let import = orca(json!({"machine_start_gcode": "G28\nM117 {curr_bed_type}"}));
    assert_in_order(&written(&import, json!({})), &["M190 S90\n", "M117 High Temp Plate\n"]);
    let mut changes = json!({"gcode": {"buildPlate": "textured"}});
    let text = written(&import, changes.clone());
    assert_in_order(&text, &["M190 S100\n", "M117 Textured PEI Plate\n"]);
    assert!(!text.contains("M140 S90"));
    let mut unsuited = changes.clone();
    let plates = json!([{"plate": "smooth", "bed": 90, "firstLayerBed": 90},
        {"plate": "textured", "bed": 0, "firstLayerBed": 0}]);
    merge(&mut unsuited, &json!({"temperature": {"plates": plates}}));
    assert!(Printed::of(sliced(&import, unsuited).unwrap()).warns_of("stays cold"));
    merge(&mut changes, &json!({"temperature": {"firstLayerBed": 105}}));
    assert_in_order(&written(&import, changes), &["M190 S105\n", "M140 S100\n"]);
}

#[test]
fn our_own_start_code_is_followed_by_a_wait_for_a_chamber_that_can_be_heated() {
    let chamber_commands = |changes: Value| {
        let mut settings = json!({"temperature": {"chamber": 50}});
        merge(&mut settings, &changes);
        let text = print(&Shape::block(4.0, 4.0, 0.4), settings).text;
        let lines =
            text.lines().filter(|line| line.starts_with("M191") || line.starts_with("M141"));
        lines.collect::<Vec<_>>().join(", ")
    };
    let up_to = |highest: u16| json!({"printer": {"maxChamberTemperature": highest}});
    assert_eq!(chamber_commands(json!({})), "M191 S50, M141 S0");
    assert_eq!(chamber_commands(up_to(45)), "M191 S45, M141 S0");
    assert_eq!(chamber_commands(up_to(0)), "");
    let own = json!({"gcode": {"start": "G28\nM141 S{temperature.chamber}"}});
    assert_eq!(chamber_commands(own), "M141 S50, M141 S0");
}

#[test]
fn only_what_would_show_in_the_print_is_warned_of() {
    let harmless = orca(json!({"fuzzy_skin": "none", "filament_shrink": ["100.0%"],
        "post_process": [], "xy_hole_compensation": "-0", "extruder_offset": ["0X2", "20x0"],
        "change_extrusion_role_gcode": "; nothing\n", "scan_first_layer": "1", "seam_gap": "15%"}));
    assert_eq!(harmless.warnings, [""; 0]);
    let lost = orca(json!({"fuzzy_skin": "external", "filament_shrink": ["99.5%"],
        "post_process": ["fix.py"], "sparse_infill_pattern": "hilbertcurve"}));
    let words = ["script", "fuzzy skin", "shrinkage", "hilbertcurve"];
    assert_eq!(lost.warnings.len(), words.len());
    assert_in_order(&lost.warnings.join("\n"), &words);
}

#[test]
fn orcas_presets_get_the_container_and_the_commands_that_the_makers_slicer_gives() {
    let of_model = |model: &str| orca(json!({"printer_model": model}));
    let containers = ["Prusa MK4S", "Prusa MK3S"].map(|model| json!(of_model(model).container));
    assert_eq!(containers, [json!("bgcode"), Value::Null]);
    let text = written(&of_model("Bambu Lab Q9"), json!({}));
    assert_in_order(&text, &["G28\n", "M981 S1 P20000\n", " Z0.4", "M1003 S1\n", "M981 S0"]);
    assert!(!text.contains("M486"));
}

#[test]
fn a_prints_ratio_of_flow_goes_into_that_of_each_role() {
    let ratios = json!({"print_flow_ratio": "0.9", "top_solid_infill_flow_ratio": "1.1",
        "outer_wall_flow_ratio": "0.7"});
    let flow = &orca(ratios).settings["flow"];
    assert_eq!([&flow["outerWall"], &flow["topSkin"]], [90, 99]);
}

#[test]
fn header_code_comes_first_and_time_lapse_code_before_that_of_the_layer() {
    let import = orca(json!({
        "file_start_gcode": ";FLAVOR:Box\\n;TIME:{print_time_sec}",
        "time_lapse_gcode": "M240 P{layer_num} T{timelapse_type} S[has_timelapse_safe_pos]",
        "layer_change_gcode": "M117 after {layer_num}",
        "timelapse_type": "1",
    }));
    let slow = json!({"cooling": {"minLayerTime": 30, "minSpeed": 1}});
    let print = sliced(&import, slow).unwrap();
    let text = String::from_utf8(print.file).unwrap();
    let (seconds, _) = text.strip_prefix(";FLAVOR:Box\n;TIME:").unwrap().split_once('\n').unwrap();
    assert_within_percent(seconds.parse().unwrap(), print.summary.seconds, 2.0);
    assert_in_order(&text, &["M240 P0 T0 S0\nM117 after 0\n", "M240 P4 T0 S0\nM117 after 4\n"]);
}

#[test]
fn the_moves_and_dwells_of_layer_code_take_the_time_that_a_reader_finds() {
    let of_code = |code: &str| {
        let import = orca(json!({"time_lapse_gcode": code, "machine_max_speed_x": ["500"]}));
        let print = sliced(&import, json!({})).unwrap();
        let motion = json!({"motion": import.settings["motion"]});
        let read = try_decode(&print.file, motion).unwrap();
        assert_within_percent(print.summary.seconds, read.summary.totals.seconds, 1.5);
        print.summary.seconds
    };
    let plain = of_code("M240");
    assert_near(of_code("G4 P1500\nM400 S2") - plain, 5.0 * 3.5, 0.01);
    // 100 mm at 10 mm/s, and back within a second or so.
    assert_near(of_code("G91\nG1 X-100 F600\nG90") - plain, 5.0 * 11.0, 3.0);
}

#[test]
fn code_that_carries_the_nozzle_off_does_so_retracted_and_leaves_no_acceleration_behind() {
    let import = orca(json!({"time_lapse_gcode": "M204 S77\nG1 X5 Y5 F9000"}));
    let text = written(&import, json!({"retraction": {"minTravel": 50}}));
    let (_, from_second) = text.split_once("G1 X5 Y5").unwrap();
    let pieces =
        ["G1 E-1 F2400\nM204 S77\nG1 X5 Y5 F9000\n", "G1 E1 F2400\n", "M204 P1000 T1000\n"];
    assert_in_order(from_second, &pieces);
}

#[test]
fn the_first_of_two_nozzles_is_found_by_its_place_on_the_machine() {
    let code = "G28\nM117 {first_filaments[0]} {first_filaments[1]} \
        {temperature[first_filaments[0]]} [curr_physical_extruder_id] {print_bed_max[0]}";
    let import = orca(json!({"machine_start_gcode": code, "nozzle_diameter": ["0.4", "0.4"],
        "physical_extruder_map": ["1", "0"], "printable_area": ["0x0", "350x0", "350x99", "0x99"],
        "extruder_printable_area": ["0x0,325x0,325x99,0x99", "25x0,350x0,350x99,25x99"]}));
    assert_in_order(&written(&import, json!({})), &["M117 -1 0 250 1 325\n"]);
}

#[test]
fn code_learns_where_the_print_lies_and_what_it_weighs() {
    let start = "G28\nM117 {size(first_layer_print_convex_hull)} {first_layer_print_convex_hull} \
        {year > 2024} [in_head_wrap_detect_zone]";
    let import = orca(json!({"machine_start_gcode": start,
        "head_wrap_detect_zone": ["190x190", "220x190", "220x220", "190x220"],
        "layer_change_gcode": "M201 Y{int(curr_y_acceleration_limit)}",
        "machine_max_acceleration_y": ["9000"], "machine_max_force_Y": "4",
        "machine_bed_mass_Y": "1000"}));
    let at = |x: f64| {
        written(&import, json!({"adhesion": {"style": "none"}, "placement": {"x": x, "y": x}}))
    };
    assert_in_order(
        &at(0.0),
        &["M117 4 [105.000,105.000] true 0\n", "M201 Y4000\n", "M201 Y3999\n"],
    );
    assert_in_order(&at(80.0), &["true 1\n"]);
}

#[test]
fn code_that_cannot_be_run_stops_the_slice_at_its_line() {
    for (key, setting, line, cause) in [
        ("machine_start_gcode", "gcode.start", "M104 S[no_such_key]", "uses no_such_key"),
        ("machine_end_gcode", "gcode.end", "{if layer_z > 1}", "has an {if} with no {endif}"),
        ("layer_change_gcode", "gcode.afterLayer", "G4 P{9 / (layer_num - 3)}", "divides by zero"),
    ] {
        let error = sliced(&orca(json!({key: format!("G28\n\n{line}")})), json!({})).err().unwrap();
        assert_eq!(error.code, ErrorCode::InvalidSetting);
        assert!(
            error.message.starts_with(&format!("{setting} cannot be run. Its line 3 {cause}")),
            "{error}"
        );
    }
}

#[test]
fn a_start_that_is_missing_or_never_homes_is_not_passed_over_in_silence() {
    for (code, id) in [("", "profile.no_start_code"), ("M117 hello", "profile.does_not_home")] {
        let import = orca(json!({"machine_start_gcode": code}));
        assert_eq!(import.messages.iter().map(|message| message.id).collect::<Vec<_>>(), [id]);
    }
}

#[test]
fn a_preset_takes_its_code_from_the_files_that_it_includes() {
    let printer = json!({"type": "machine", "name": "Box", "include": ["Box template start"]});
    let included = json!({"name": "Box template start", "instantiation": "false", "machine_start_gcode": "G28 W"});
    let texts = [printer, included].map(|preset| preset.to_string());
    let import = import(&texts.each_ref().map(|text| (text.as_bytes(), "preset")), &[]).unwrap();
    assert_eq!(import.settings["gcode"]["start"], "G28 W");
}

#[test]
fn our_own_placeholders_read_the_same_in_every_language() {
    let code =
        "G28\nM117 {{{layers}}} {walls.count} {gcode.arcs} { maxZ } {material} {layerHeight} }";
    for language in ["beadwork", "prusaslicer", "orca"] {
        let gcode = json!({"start": code, "language": language});
        let printed =
            print(&Shape::block(10.0, 10.0, 1.0), json!({"gcode": gcode, "walls": {"count": 3}}));
        assert!(printed.text.contains("\nM117 {5} 3 0 1 PLA 0.2 }\n"), "{language}");
    }
}

/// Each line of the start and end code that stands in no condition is in the file, in its order.
/// Nothing is left to fill in, and the first layer starts hot.
fn assert_runs_whole(import: &Import, name: &str) {
    let print = sliced(import, json!({})).unwrap_or_else(|error| panic!("{name}: {error}"));
    let first_bead = print.toolpath.layers[0].moves.iter().find(|step| step.width > 0.0).unwrap();
    assert_eq!(
        json!(first_bead.temperature),
        import.settings["temperature"]["firstLayerNozzle"],
        "{name}"
    );
    assert_eq!(import.settings["gcode"]["prime"], false, "{name}");

    let text = commands(std::str::from_utf8(&print.file).unwrap()).join("\n");
    let is_unfilled = |line: &&str| {
        line.contains(['{', '[']) && !line.starts_with("EXCLUDE") && !line.starts_with("M486")
    };
    assert_eq!(text.lines().find(is_unfilled), None, "{name}");
    let code =
        ["start", "end"].map(|key| import.settings["gcode"][key].as_str().unwrap()).join("\n");
    let mut depth = 0;
    let mut plain = Vec::new();
    for line in code.lines() {
        depth += line.matches("{if").count();
        if depth == 0 && !line.contains(['{', '[']) {
            plain.push(line.split(';').next().unwrap().trim());
        }
        depth -= line.matches("{endif}").count();
    }
    assert_in_order(&text, &plain);
}

#[test]
#[ignore = "needs BEADWORK_CORPUS"]
fn the_best_sellers_slice_with_their_own_code_whole() {
    let folder = Path::new(&std::env::var("BEADWORK_CORPUS").unwrap()).join("profiles/orca");
    let names: Vec<_> =
        std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name()).collect();
    assert!(names.len() >= 18);
    for name in names.iter().map(|name| name.to_str().unwrap()) {
        let files = ["printer", "process", "filament"]
            .map(|kind| corpus(&format!("profiles/orca/{name}/{kind}.json")));
        let import = import(&files.each_ref().map(|bytes| (&bytes[..], name)), &[]).unwrap();
        assert!(
            !import.warnings.iter().any(|warning| warning.contains("code")),
            "{name}: {:?}",
            import.warnings
        );
        assert_runs_whole(&import, name);
    }
}

#[test]
#[ignore = "needs BEADWORK_CORPUS"]
fn every_filament_printer_of_prusas_bundle_slices_with_its_own_code_whole() {
    let bundle = corpus("profiles/PrusaResearch.ini");
    let files = [(&bundle[..], "bundle")];
    let presets = import(&files, &[]).unwrap().presets;
    let printers: Vec<_> = presets[0].names.iter().filter(|name| !name.contains("SL1")).collect();
    assert!(printers.len() > 190);
    for name in printers {
        let import = import(&files, &[(Kind::Printer, name)]).unwrap();
        assert!(
            !import.messages.iter().any(|message| message.id.starts_with("template.")),
            "{name}"
        );
        assert_runs_whole(&import, name);
    }
}
