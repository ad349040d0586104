//! Real files. These tests have nothing to do unless `BEADWORK_CORPUS` is set.

use crate::common::*;
use beadwork::Model;
use glam::DAffine3;

#[test]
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
        let Some(file) = corpus(&format!("models/{name}")) else { return };
        let model = Model::read(&file, name).unwrap();
        let (low, high) = model.mesh().bounds(DAffine3::IDENTITY);
        let volume: f64 = (0..model.mesh().triangles.len())
            .map(|triangle| model.mesh().volume_under(triangle, low.midpoint(high).with_z(low.z)))
            .sum();
        let printed = Printed::of(try_slice(&file, solid()).unwrap());
        assert_within_percent(printed.volume(), volume, 3.0);
        assert_near(printed.beads().last().unwrap().to.z, high.z - low.z, 0.11);
    }
}

#[test]
fn a_3mf_split_over_many_files_prints_like_the_same_in_one() {
    let volume =
        |name: &str| Some(Printed::of(try_slice(&corpus(name)?, json!({"layerHeight": 0.4})).unwrap()).volume());
    if let (Some(one), Some(many)) =
        (volume("models/as-found/cube_gears.3mf"), volume("models/as-found/cube_gears_prod_req.3mf"))
    {
        assert_within_percent(many, one, 0.1);
    }
}
