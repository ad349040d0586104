//! Instances, their placements, and the plates that they stand on.

use super::*;
use beadwork::Model;
use glam::{DQuat, EulerRot, Vec3Swizzles};
use proptest::prelude::*;

const PRUSA_BED: (&str, &str) = (PRUSA_PROFILE, "; bed_shape = 0x0,250x0,250x210,0x210\n");

/// For each plate, each object's X, and whether it is printed.
fn places(scene: &Scene) -> Vec<Vec<(f64, bool)>> {
    let place = |object: &Object| {
        (own(object, "placement.x").as_f64().unwrap_or(0.0), own(object, "printable") != false)
    };
    scene.plates.iter().map(|plate| plate.objects.iter().map(place).collect()).collect()
}

fn tiles_at(places: &[[f64; 3]], more: &[(&str, &str)]) -> Vec<u8> {
    package(&tile(1), &places.iter().map(|&place| item(1, place)).collect::<String>(), more)
}

fn orca_plate(keys: &[(&str, &str)], copies: &[u32]) -> String {
    let instance = |copy: &u32| {
        let keys = metadata(&[("object_id", "1"), ("instance_id", &copy.to_string())]);
        format!("<model_instance>{keys}</model_instance>")
    };
    format!("<plate>{}{}</plate>", metadata(keys), copies.iter().map(instance).collect::<String>())
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn every_vertex_stands_where_the_items_matrix_puts_it(
        turns in prop::array::uniform3(prop_oneof![-180.0..180.0, (-2..=2).prop_map(|n| 90.0 * f64::from(n))]),
        stretch in prop::array::uniform3(prop_oneof![Just(1.0), Just(-1.0), 0.2..3.0, -3.0..-0.2]),
        shear in prop_oneof![3 => Just(0.0), 1 => 0.1..0.5],
    ) {
        let [x, y, z] = turns.map(f64::to_radians);
        let turn = DQuat::from_euler(EulerRot::XYZ, x, y, z);
        let mut matrix = DAffine3::from_scale_rotation_translation(stretch.into(), turn, DVec3::ZERO);
        matrix.matrix3.y_axis += shear * matrix.matrix3.x_axis;
        let shape = Shape::star(&[9.0, 3.0, 5.0, 7.0, 2.0], 4.0).moved(3.0, 1.0, 2.0);
        let stored = Model::read(&shape.binary_stl(), "star").unwrap();
        let (low, high) = stored.mesh().bounds(matrix);
        matrix.translation = DVec3::new(70.0, 80.0, -low.z);
        let file = package(&object(1, &shape.mesh_xml()), &item_with(1, matrix), &[(PRUSA_OBJECTS, "<config/>")]);

        let project = Project::read(&file, "star.3mf").unwrap();
        let settings = project.settings().unwrap();
        let placed = beadwork::layout(&project.parts(), &settings)[0];
        let mesh = project.models()[0].mesh();
        prop_assert_eq!(mesh == stored.mesh(), shear == 0.0);
        let middle = settings.printer.width / 2.0 - low.midpoint(high).xy() - matrix.translation.xy();
        for vertex in &stored.mesh().vertices {
            let wanted = matrix.transform_point3(vertex.as_dvec3()) + middle.extend(0.0);
            let is_there = |own: &glam::Vec3| placed.transform_point3(own.as_dvec3()).distance(wanted) < 1e-3;
            prop_assert!(mesh.vertices.iter().any(is_there), "{wanted}");
        }
    }
}

#[test]
fn prusaslicers_instances_share_their_mesh_and_each_finds_the_bed_by_itself() {
    let aliases =
        [2, 3].map(|id| object(id, r#"<components><component objectid="1"/></components>"#));
    let config = format!(
        r#"<object id="1">{}</object>"#,
        metadata(&[("name", "Tile"), ("perimeters", "5")])
    );
    let build = [item(1, [20.0, 9.0, 0.0]), item(2, [40.0, 9.0, -0.5]), item(3, [80.0, 9.0, 7.0])];
    let file =
        package(&(tile(1) + &aliases.concat()), &build.concat(), &[(PRUSA_OBJECTS, &config)]);

    let scene = scene(&file);
    assert_eq!(scene.source, Some("PrusaSlicer"));
    assert_eq!(places(&scene), [[(-30.0, true), (-10.0, true), (30.0, true)]]);
    let tiles = &scene.plates[0].objects;
    assert!(tiles.iter().all(|tile| tile.name == "Tile" && own(tile, "walls.count") == 5));
    assert!(std::ptr::eq(tiles[0].volumes[0].model.mesh(), tiles[2].volumes[0].model.mesh()));
    assert_within_percent(printed(&file, solid()).volume(), 200.0 + 150.0 + 200.0, 5.0);
}

#[test]
fn prusaslicers_beds_are_plates_and_what_is_beside_them_is_parked() {
    // The beds lie 0.3 of their diagonal apart, which is 98 mm.
    let spread = [[30.0, 50.0, 0.0], [-40.0, 50.0, 0.0], [590.0, 50.0, 0.0], [20.0, 400.0, 0.0]];
    let grid = scene(&tiles_at(&spread, &[PRUSA_BED]));
    assert_eq!(
        places(&grid),
        [vec![(0.0, true), (-70.0, false)], vec![(0.0, true)], vec![(0.0, true)]]
    );
    assert!(said(&grid).contains("not printed"));

    // Older versions arrange into a row, a fifth of a bed apart.
    let row = [[30.0, 50.0, 0.0], [310.0, 50.0, 0.0], [610.0, 50.0, 0.0]];
    assert_eq!(places(&scene(&tiles_at(&row, &[PRUSA_BED]))), [[(0.0, true)]; 3]);

    let all_beside = [[-30.0, -50.0, 0.0], [-50.0, -50.0, 0.0]];
    assert_eq!(
        places(&scene(&tiles_at(&all_beside, &[PRUSA_BED]))),
        [[(10.0, true), (-10.0, true)]]
    );
}

#[test]
fn orcas_plates_keep_their_numbers_names_and_settings() {
    let plates = [
        orca_plate(&[], &[]),
        orca_plate(&[("plater_name", "Lids"), ("print_sequence", "by object")], &[0]),
        orca_plate(&[("spiral_mode", "true")], &[1]),
    ];
    let config = format!("<config>{}</config>", plates.concat());
    let profile = r#"{"printable_area": ["0x0", "200x0", "200x200", "0x200"]}"#;
    // The last is in no list, and stands on the second plate.
    let spread = [[260.0, 50.0, 0.0], [50.0, -200.0, 0.0], [380.0, 50.0, 0.0]];
    let file = tiles_at(&spread, &[(ORCA_OBJECTS, &config), (ORCA_PROFILE, profile)]);

    let scene = scene(&file);
    assert_eq!(places(&scene), [vec![], vec![(-60.0, true), (60.0, true)], vec![(0.0, true)]]);
    assert_eq!(scene.plates[1].name, "Lids");
    assert_eq!(scene.plates[1].settings["sequence"], "objects");
    assert_eq!(own(&scene.plates[2].objects[0], "walls.vase"), true);
    assert_within_percent(printed(&file, solid()).volume(), 400.0, 5.0);
}

#[test]
fn an_only_copy_is_on_the_plate_that_lists_it_under_any_number() {
    let config = orca_plate(&[], &[7]);
    let build = item(2, [0.0; 3]) + &item(1, [30.0, 0.0, 0.0]);
    let scene = scene(&package(&(tile(1) + &tile(2)), &build, &[(ORCA_OBJECTS, &config)]));
    assert_eq!(places(&scene), [[(-30.0, false), (0.0, true)]]);
    assert!(said(&scene).ends_with(": object 1.\n"));
}

#[test]
fn an_object_too_small_to_print_does_not_stop_the_others() {
    let speck = object(2, &Shape::block(0.05, 0.05, 0.05).mesh_xml());
    let build = item(1, [0.0; 3]) + &item(2, [90.0, 0.0, 0.0]) + &item(1, [30.0, 0.0, -1.98]);
    let file = package(&(tile(1) + &speck), &build, &[(PRUSA_OBJECTS, "<config/>")]);
    assert!(said(&scene(&file)).contains("too small"));
    assert_within_percent(printed(&file, solid()).volume(), 200.0, 5.0);
}

#[test]
fn a_plain_3mf_of_one_object_prints_as_its_stl_does() {
    let shape = Shape::star(&[9.0, 3.0, 5.0, 7.0], 1.0);
    let file = package(&object(1, &shape.mesh_xml()), &item(1, [64.0, 0.0, -0.5]), &[]);
    assert_eq!(scene(&file).source, None);
    let stl = shape.moved(64.0, 0.0, -0.5).binary_stl();
    assert!(printed(&file, json!({})).text == printed(&stl, json!({})).text);
}

#[test]
fn a_plain_3mf_has_an_object_for_each_assembly_and_cuts_nothing_off() {
    let scene = scene(&tiles_at(&[[0.0; 3], [40.0, 0.0, -1.0], [0.0, 4.0, 2.0]], &[]));
    assert_eq!(places(&scene), [[(-20.0, true), (20.0, true)]]);
    let [stack, lone] = &scene.plates[0].objects[..] else { panic!() };
    assert_eq!(stack.volumes[0].model.mesh().bounds(DAffine3::IDENTITY).1.z, 4.0);
    assert_eq!(own(lone, "placement.sink").as_f64().unwrap_or(0.0), 0.0);
}
