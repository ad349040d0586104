//! The author's settings: of the job, of objects and of height ranges, and pauses.

use super::*;

fn job(scene: &Scene) -> Value {
    scene.settings.clone().into()
}

#[test]
fn the_authors_print_is_taken_and_their_printer_and_filament_only_imported() {
    let profile = "layer_height = 0.25
        perimeters = 4
        fill_density = 35%
        fill_pattern = gyroid
        complete_objects = 1
        support_material = 1
        support_material_style = organic
        perimeter_speed = 300
        extrusion_width = 0.7
        temperature = 270
        nozzle_diameter = 0.6
        start_gcode = G28\\nM117 theirs";
    let file = prusa_tile(profile, &[]);
    let scene = scene(&file);
    let wanted = json!({
        "layerHeight": 0.25,
        "sequence": "objects",
        "walls": {"count": 4},
        "infill": {"density": 35, "pattern": "gyroid"},
        "support": {"style": "tree"},
    });
    assert_eq!((job(&scene), said(&scene).as_str()), (wanted, ""));
    let print = printed(&file, json!({}));
    assert!(print.beads().last().unwrap().layer == 8 && !print.text.contains("theirs"));

    let offered = beadwork::profile::import(&[(&file, "job.3mf")], &[]).unwrap().settings;
    assert_eq!(offered["temperature"]["nozzle"], 270);
    assert_eq!(offered["gcode"]["start"], "G28\nM117 theirs");
}

#[test]
fn what_we_lack_is_listed_by_the_authors_key_and_the_file_still_slices() {
    let profile = r#"{"layer_height": "0.6", "wall_loops": "999", "fuzzy_skin": "external",
        "sparse_infill_pattern": "crosshatch", "enable_support": "1", "support_top_z_distance": "0",
        "seam_slope_type": "none", "ironing_type": "no ironing", "ironing_flow": "90%"}"#;
    let file = package(&tile(1), &item(1, [0.0; 3]), &[(ORCA_PROFILE, profile)]);
    let scene = scene(&file);
    let said = said(&scene);
    for words in [
        "0.6 mm, too thick for a nozzle of 0.4 mm",
        "wall_loops = 999 (100 is used)",
        "sparse_infill_pattern = crosshatch (gyroid is used)",
        "fuzzy_skin = external",
        "support_top_z_distance = 0",
    ] {
        assert!(said.contains(words), "{said}");
    }
    assert!(scene.messages.len() == 3 && !said.contains("seam") && !said.contains("ironing"));
    assert_within_percent(printed(&file, json!({})).volume(), 200.0, 12.0);
}

#[test]
fn layers_are_fitted_to_a_finer_nozzle() {
    let file = prusa_tile("layer_height = 0.1\nfirst_layer_height = 0.35", &[]);
    let given = json!({"printer": {"nozzle": 0.2}});
    let project = Project::of_files(vec![Project::read(&file, "a").unwrap()], &given).unwrap();
    let settings = project.settings().unwrap();
    assert_eq!([settings.layer_height, settings.first_layer_height], [0.1, 0.15]);
    assert_eq!(project.messages()[0].id, "dialect.layers_too_thick");
}

#[test]
fn an_objects_keys_are_read_against_the_jobs() {
    let keys = metadata(&[
        ("name", "Tile"),
        ("support_material", "1"),
        ("layer_height", "0.1"),
        ("fill_density", "15%"),
        ("external_perimeter_speed", "50%"),
        ("brim_width", "4"),
        ("wipe_into_infill", "1"),
    ]);
    let profile = "layer_height = 0.2
        fill_density = 15%
        top_solid_layers = 5
        top_solid_min_thickness = 0.7
        support_material = 0
        support_material_style = organic
        perimeter_speed = 40";
    let config = format!(r#"<object id="1">{keys}</object>"#);
    let scene = scene(&prusa_tile(profile, &[(PRUSA_OBJECTS, &config)]));
    let mut keys = scene.plates[0].objects[0].settings.clone();
    keys.retain(|key, _| key != "placement");
    let wanted = json!({
        "layerHeight": 0.1,
        "skin": {"top": 7},
        "infill": {"density": 15},
        "support": {"style": "tree"},
        "speed": {"outerWall": 20},
    });
    assert_eq!(Value::from(keys), wanted);
    assert!(said(&scene).ends_with(": brim_width = 4 for Tile.\n"), "{}", said(&scene));
}

#[test]
fn ranges_and_layer_profiles_go_to_the_object_with_that_place_in_the_build() {
    let range = r#"<range min_z="1" max_z="2"><option opt_key="extruder">0</option>
        <option opt_key="layer_height">0.1</option><option opt_key="perimeters">6</option></range>"#;
    let ranges = format!(
        r#"<objects><object id="1">{range}</object><object id="2">{range}</object></objects>"#
    );
    let profile = "object_id=2|0;0.2;0.2;0.2;0.2;0.3;2;0.3\n";
    for [objects, range_path, profile_path] in [
        [
            PRUSA_OBJECTS,
            "Metadata/Prusa_Slicer_layer_config_ranges.xml",
            "Metadata/Slic3r_PE_layer_heights_profile.txt",
        ],
        [ORCA_OBJECTS, "Metadata/layer_config_ranges.xml", "Metadata/layer_heights_profile.txt"],
    ] {
        let file = package(
            &(tile(4) + &tile(7)),
            &(item(4, [0.0; 3]) + &item(7, [20.0, 0.0, 0.0])),
            &[(objects, "<config/>"), (range_path, &ranges), (profile_path, profile)],
        );
        let [ranged, profiled] = &scene(&file).plates[0].objects[..] else { panic!() };
        let mut wanted = json!({"walls": {"count": 6}, "from": 1.0, "to": 2.0});
        assert_eq!(own(profiled, "ranges"), json!([wanted]));
        wanted["layerHeight"] = json!(0.1);
        assert_eq!(own(ranged, "ranges"), json!([wanted]));

        let layers = |printable: [bool; 2]| {
            let parts = printable.map(|printable| json!({ "printable": printable }));
            printed(&file, json!({ "parts": parts })).beads().last().unwrap().layer
        };
        assert_eq!([layers([true, false]), layers([false, true])], [5 + 10, 1 + 6]);
    }
}

#[test]
fn pauses_keep_their_heights_and_the_authors_code_is_left_out() {
    let codes = r#"<custom_gcodes_per_print_z>
        <code print_z="0.600000024" type="1" extra="Put the nut in" gcode="M601"/>
        <code print_z="1.2" type="0" gcode="M600"/>
        <code print_z="1.6" type="4" extra="M104 S290" gcode="M104 S290"/>
        </custom_gcodes_per_print_z>"#;
    let file = prusa_tile("", &[("Metadata/Prusa_Slicer_custom_gcode_per_print_z.xml", codes)]);
    assert!(said(&scene(&file)).contains("own G-code at 1.6 mm"));
    for (layer_height, wanted) in [(0.2, [3, 6]), (0.1, [5, 11])] {
        let text = printed(&file, json!({ "layerHeight": layer_height })).text;
        let layer_of =
            |command| text.split_once(command).unwrap().0.matches(";LAYER_CHANGE").count();
        assert_eq!(["\nM0\n", "\nM600\n"].map(layer_of), wanted);
        assert!(!text.contains("S290"));
    }
}

#[test]
fn each_of_orcas_plates_has_its_own_pauses() {
    let plate = |copy| {
        let keys = metadata(&[("object_id", "1"), ("instance_id", copy)]);
        format!("<plate><model_instance>{keys}</model_instance></plate>")
    };
    let codes = r#"<custom_gcodes_per_layer><plate><plate_info id="2"/>
        <layer top_z="1" type="2" extruder="2" gcode="tool_change"/></plate></custom_gcodes_per_layer>"#;
    let file = package(
        &tile(1),
        &item(1, [0.0; 3]).repeat(2),
        &[
            (ORCA_OBJECTS, &(plate("0") + &plate("1"))),
            ("Metadata/custom_gcode_per_layer.xml", codes),
        ],
    );
    let changes = |plate| printed(&file, json!({ "plate": plate })).text.matches("\nM600").count();
    assert_eq!([1, 2].map(changes), [0, 1]);
}
