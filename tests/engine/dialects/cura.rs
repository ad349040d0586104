//! Cura's scenes, whose blockers and modifiers are meshes of their own, and its stacks of settings.

use super::*;
use beadwork::VolumeKind::{Modifier, Solid, SupportBlocker, SupportEnforcer};

/// A tile with settings of its own.
fn mesh(id: u32, keys: &[(&str, &str)]) -> String {
    let entry =
        |(key, value): &(&str, &str)| format!(r#"<metadata name="cura:{key}">{value}</metadata>"#);
    let group: String = keys.iter().map(entry).collect();
    object(
        id,
        &format!(
            "<metadatagroup>{group}</metadatagroup>{}",
            Shape::block(10.0, 10.0, 2.0).mesh_xml()
        ),
    )
}

/// A printer's definition as Cura flattens it, under a quality, a material and a user's changes.
const STACK: [(&str, &str); 6] = [
    (
        "Cura/Mine.global.cfg",
        "[metadata]\npost_processing_scripts = [PauseAtHeight]\\\\\\npause_at = layer_no\\\\\\n\
         pause_layer = 4\\\\\\n\n\t[Stretch]\\\\\\nwc_stretch = 0.1\\\\\\n\n\n\
         [containers]\n0 = empty\n3 = fine\n7 = kit\n",
    ),
    ("Cura/Left.extruder.cfg", "[metadata]\nposition = 0\n[containers]\n0 = mine\n4 = petg_kit\n"),
    ("Cura/mine.inst.cfg", "[values]\ninfill_sparse_density = 60\nsupport_angle = 60\n"),
    (
        "Cura/fine.inst.cfg",
        "[values]\nlayer_height = 0.1\ninfill_sparse_density = 10\nwall_thickness = =line_width*3\n\
         top_bottom_thickness = =layer_height_0 + 3 * layer_height\n",
    ),
    (
        "Cura/petg.xml.fdm_material",
        r##"<fdmmaterial><metadata><name><material>PETG</material></name></metadata><settings>
        <setting key="print temperature">238</setting><setting key="heated bed temperature">75</setting>
        <machine><setting key="print temperature">250</setting></machine></settings></fdmmaterial>"##,
    ),
    (
        "Cura/kit.def.json",
        r#"{"name": "Kit", "settings": {"all": {"children": {
            "machine_width": {"default_value": "180"}, "machine_depth": {"default_value": "160"},
            "machine_start_gcode": {"default_value": "G28\nG1 Y{machine_depth} E9"},
            "layer_height_0": {"default_value": "0.3"},
            "adhesion_type": {"default_value": "brim", "value": "='skirt' if not no_such else 'raft'"},
            "infill_pattern": {"value": "='triangles' if (infill_sparse_density > 50) else 'grid'"}
        }}}}"#,
    ),
];

#[test]
fn a_blocker_or_modifier_becomes_a_volume_of_each_model_that_it_reaches() {
    let infill_mesh =
        [("infill_mesh", "True"), ("wall_thickness", "0"), ("infill_sparse_density", "80")];
    let resources = [
        mesh(1, &[("wall_line_count", "5"), ("extruder_nr", "1"), ("coasting_enable", "True")]),
        mesh(2, &[("anti_overhang_mesh", "True")]),
        mesh(3, &infill_mesh),
        mesh(4, &[("support_mesh", "True")]),
    ];
    let at = |id, x| item(id, [x, 0.0, 0.0]);
    let build = [at(2, 6.0), at(1, 0.0), at(1, 12.0), at(3, 20.0), at(1, 60.0), at(4, 70.5)];
    let scene = scene(&package(&resources.concat(), &build.concat(), &[]));
    assert_eq!(scene.source, Some("Cura"));

    let models = &scene.plates[0].objects;
    let kinds = |index: usize| Vec::from_iter(models[index].volumes.iter().map(|own| own.kind));
    assert_eq!(kinds(0), [Solid, SupportBlocker]);
    assert_eq!(kinds(1), [Solid, SupportBlocker, Modifier]);
    assert_eq!(kinds(2), [Solid, SupportEnforcer]);
    let [solid, blocker, modifier] = &models[1].volumes[..] else { panic!() };
    assert_eq!(blocker.model.mesh().bounds(DAffine3::IDENTITY).1.x, -1.0);
    assert_eq!(Value::from(modifier.settings.clone()), json!({"infill": {"density": 80}}));
    assert_eq!((own(&models[1], "walls.count"), solid.filament), (json!(5), Some(1)));
    assert_eq!(own(&models[2], "support"), json!({"style": "block", "automatic": false}));
    assert!(said(&scene).contains("coasting_enable = True"));
}

#[test]
fn a_model_that_rests_on_another_stays_on_it() {
    let build = item(1, [0.0; 3]) + &item(1, [0.0, 0.0, 2.0]) + &item(1, [30.0, 0.0, 9.0]);
    let print = printed(&package(&mesh(1, &[("print_order", "1")]), &build, &[]), solid());
    assert_eq!(print.beads().last().unwrap().layer, 20);
    assert_within_percent(print.volume(), 600.0, 5.0);
}

#[test]
fn the_stack_of_settings_is_worked_out_from_its_formulas() {
    let build = item(1, [90.0, 80.0, 0.0]) + &item(1, [200.0, 80.0, 0.0]);
    let scene = scene(&package(&mesh(1, &[("top_bottom_thickness", "1")]), &build, &STACK));
    let wanted = json!({
        "layerHeight": 0.1,
        "firstLayerHeight": 0.3,
        "walls": {"count": 3},
        "skin": {"top": 6, "bottom": 6},
        "infill": {"density": 60, "pattern": "triangles"},
        "support": {"angle": 30},
        "gcode": {"pauses": [{"layer": 5, "kind": "pause"}]},
    });
    assert_eq!(Value::from(scene.settings.clone()), wanted);
    let [on_the_bed, beside] = &scene.plates[0].objects[..] else { panic!() };
    assert_eq!(own(on_the_bed, "skin"), json!({"top": 10, "bottom": 10}));
    assert_eq!(own(beside, "printable"), false);
    assert!(said(&scene).contains("script Stretch"));
}

#[test]
fn curas_printer_is_imported_with_the_heating_that_its_start_code_counts_on() {
    let file = package(&tile(1), &item(1, [90.0, 80.0, 0.0]), &STACK);
    let offered = beadwork::profile::import(&[(&file, "job.3mf")], &[]).unwrap().settings;
    assert_eq!((&offered["printer"]["width"], &offered["material"]), (&json!(180), &json!("PETG")));
    let text = printed(&file, offered).text;
    let place = |command: &str| text.find(&format!("\n{command}")).expect(command);
    assert!(["M190 S75", "M109 S238", "G28", "G1 Y160 E9"].map(place).is_sorted());
}
