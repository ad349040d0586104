//! Volumes of each kind, their names, filaments and paint.

use super::*;
use beadwork::VolumeKind::{self, Modifier, Negative, Solid, SupportBlocker, SupportEnforcer};
use glam::vec3;

fn fixture(name: &str) -> Vec<u8> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/engine/dialects/files");
    std::fs::read(format!("{folder}/{name}.3mf")).unwrap()
}

fn kinds(object: &Object) -> Vec<VolumeKind> {
    object.volumes.iter().map(|volume| volume.kind).collect()
}

#[test]
fn each_small_project_takes_the_plastic_of_what_its_author_meant() {
    // Blocks of 20 × 20 × 10 mm. A negative volume takes a quarter, and the sunk one loses 3 mm.
    for (name, plastic) in [
        ("orca-negative-part", 3000.0),
        ("orca-modifier-part", 4000.0),
        ("cura-support-blocker", 4000.0),
        ("prusa-negative-volume", 3000.0),
        ("one-object-sunk", 6800.0),
        ("parked-object", 4000.0),
        ("two-plates", 4000.0),
    ] {
        let print = printed(&fixture(name), solid());
        assert_within_percent(print.volume(), plastic, 3.0);
        assert_eq!(print.beads().last().unwrap().layer, 50, "{name}");
        assert_near(print.beads().next().unwrap().to.z, 0.2, 1e-6);
    }
}

#[test]
fn prusaslicers_runs_of_triangles_are_volumes_with_their_filaments_and_settings() {
    let sign = scene(&fixture("sign"));
    let filaments = sign.plates[0].objects[0].volumes.iter().map(|volume| volume.filament);
    assert!(filaments.eq([0, 1, 2, 1].map(Some)));
    assert!(said(&sign).contains("3 filaments"));

    let part = &scene(&fixture("volumes")).plates[0].objects[0];
    assert_eq!((part.name.as_str(), kinds(part)), ("part 1", vec![Solid, Negative, Modifier]));
    let infill = json!({"infill": {"density": 100, "pattern": "zigzag"}});
    assert_eq!(Value::from(part.volumes[2].settings.clone()), infill);
}

#[test]
fn orcas_parts_that_share_a_mesh_keep_their_own_kinds_and_the_objects_filament() {
    let subtypes =
        ["normal_part", "negative_part", "modifier_part", "support_blocker", "support_enforcer"];
    let mut components = String::new();
    let mut parts = String::new();
    for (index, subtype) in subtypes.iter().enumerate() {
        let matrix = format!("1 0 0 0 1 0 0 0 1 {index} 0 0");
        components +=
            &format!(r#"<component p:path="/a.model" objectid="1" transform="{matrix}"/>"#);
        let name = metadata(&[("name", &format!("R&amp;D {index}"))]);
        parts += &format!(r#"<part id="1" subtype="{subtype}">{name}</part>"#);
    }
    let keys = metadata(&[("name", "Hook"), ("extruder", "3")]);
    let file = package(
        &object(2, &components),
        &item(2, [0.0; 3]),
        &[
            ("a.model", &model_file("centimeter", &tile(1), "")),
            (ORCA_OBJECTS, &format!(r#"<config><object id="2">{keys}{parts}</object></config>"#)),
            (ORCA_PROFILE, r##"{"filament_colour": ["#00ae42FF", "", "#FFFFFF"]}"##),
        ],
    );
    let scene = scene(&file);
    let hook = &scene.plates[0].objects[0];
    assert_eq!(kinds(hook), [Solid, Negative, Modifier, SupportBlocker, SupportEnforcer]);
    assert_eq!([hook.name.as_str(), hook.volumes[4].model.name()], ["Hook", "R&D 4"]);
    assert_eq!([hook.volumes[0].filament, hook.volumes[2].filament], [Some(2), None]);
    assert_eq!(hook.volumes[3].model.mesh().bounds(DAffine3::IDENTITY).1.x, 50.0 + 3.0);
    assert_eq!(scene.filament_colours, ["#00AE42", "", "#FFFFFF"]);
}

#[test]
fn paint_stays_on_its_triangle_with_its_corners_in_the_order_of_the_file() {
    let wedge = |attributes: &str| {
        let vertices = [[0, 0, 0], [9, 0, 0], [0, 9, 0], [0, 0, 9]]
            .map(|[x, y, z]| format!(r#"<vertex x="{x}" y="{y}" z="{z}"/>"#));
        let faces = [([0, 2, 1], ""), ([0, 1, 3], attributes), ([1, 2, 3], ""), ([2, 0, 3], "")]
            .map(|([a, b, c], more)| format!(r#"<triangle v1="{a}" v2="{b}" v3="{c}" {more}/>"#));
        let mirrored = r#"<component objectid="1" transform="-1 0 0 0 1 0 0 0 1 0 0 0"/>"#;
        let resources = object(1, &(vertices.concat() + &faces.concat())) + &object(2, mirrored);
        scene(&package(&resources, &item(2, [0.0; 3]), &[]))
    };
    for attributes in [
        r#"slic3rpe:custom_supports="841" slic3rpe:custom_seam="8" slic3rpe:mmu_segmentation="0C""#,
        r#"paint_supports="841" paint_seam="8" paint_color="0C""#,
    ] {
        let scene = wedge(attributes);
        let paint = &scene.plates[0].objects[0].volumes[0].paint;
        let lists = [&paint.supports, &paint.seams, &paint.colours].map(|list| list.triangles());
        assert_eq!(lists.map(|list| list[0].code.as_str()), ["841", "8", "0C"]);
        let corners = [vec3(0.0, 0.0, 0.0), vec3(-9.0, 0.0, 0.0), vec3(0.0, 0.0, 9.0)];
        assert!(lists.iter().all(|list| list.len() == 1 && list[0].corners == corners));
    }
    let spoilt = wedge(r#"paint_supports="3" paint_fuzzy_skin="4""#);
    assert!(spoilt.plates[0].objects[0].volumes[0].paint.is_empty());
    assert!(said(&spoilt).contains("fuzzy skin") && said(&spoilt).contains("damaged"));
}
