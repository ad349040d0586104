//! Real files. They are in the folder that `BEADWORK_CORPUS` names, and not in the project.

use crate::common::*;
use beadwork::Model;
use glam::DAffine3;

#[test]
#[ignore = "needs BEADWORK_CORPUS"]
fn real_models_at_full_infill_take_their_own_volume_and_height() {
    let closed = [
        "benchy.stl",
        "gear.stl",
        "fandisk.stl",
        "screw.stl",
        "as-found/3dbenchy-project.3mf",
        "as-found/multiple_cylinders.3mf",
        "as-found/20mmbox-CR.stl",
    ];
    // The bunny's holes are small, so the volume under its triangles is nearly its own.
    for name in closed.into_iter().chain(["open-bunny.stl"]) {
        let file = corpus(&format!("models/{name}"));
        let model = Model::read(&file, name).unwrap();
        let (low, high) = model.mesh().bounds(DAffine3::IDENTITY);
        let volume: f64 = (0..model.mesh().triangles.len())
            .map(|triangle| model.mesh().volume_under(triangle, low.midpoint(high).with_z(low.z)))
            .sum();
        let printed = Printed::of(try_slice(&file, solid()).unwrap());
        assert_within_percent(printed.volume(), volume, 3.0);
        // The bunny stands on a pip one layer high, and is lowered by that.
        let pip = if name == "open-bunny.stl" { 0.2 } else { 0.0 };
        assert_near(printed.beads().last().unwrap().to.z, high.z - low.z - pip, 0.11);
    }
}

#[test]
#[ignore = "needs BEADWORK_CORPUS"]
fn a_3mf_split_over_many_files_prints_like_the_same_in_one() {
    let volume = |name: &str| {
        let file = corpus(&format!("models/as-found/{name}"));
        Printed::of(try_slice(&file, json!({"layerHeight": 0.4})).unwrap()).volume()
    };
    assert_within_percent(volume("cube_gears_prod_req.3mf"), volume("cube_gears.3mf"), 0.1);
}

#[test]
#[ignore = "needs BEADWORK_CORPUS"]
fn other_slicers_files_have_the_layers_and_filament_that_they_state() {
    let table = String::from_utf8(corpus("gcode/expected.tsv")).unwrap();
    let mut stated_totals = 0;
    for row in table.lines().skip(1) {
        let columns: Vec<&str> = row.split('\t').collect();
        let file = corpus(&format!("gcode/{}", columns[0]));
        let totals = try_decode(&file, json!({})).unwrap().summary.totals;
        assert_eq!(totals.layers.to_string(), columns[1], "{row}");
        if let Some(Ok(stated)) = columns.get(2).map(|stated| stated.parse()) {
            assert_within_percent(totals.filament_mm, stated, 1.0);
            stated_totals += 1;
        }
    }
    assert!(stated_totals >= 5, "only {stated_totals} files state their filament");
}

#[test]
#[ignore = "needs BEADWORK_CORPUS"]
fn levelled_spiral_and_multicolour_files_keep_their_layers_without_comments() {
    for (name, layers) in [
        ("matterslice2.22", 10),
        ("prusaslicer-vase", 334),
        ("bambustudio1.8-multicolour", 40),
        ("mini-cube", 120),
    ] {
        let file = corpus(&format!("gcode/{name}.gcode"));
        assert_eq!(
            try_decode(&without_comments(&file), json!({})).unwrap().summary.totals.layers,
            layers,
            "{name}"
        );
    }
}
