//! Each role's own speed, width and flow, and the general values that they fall back on.

use crate::common::*;
use beadwork::ErrorCode;
use beadwork::settings::merge;

/// The key of each role that has a width and a flow, and its name in the G-code.
const ROLES: [(&str, &str); 6] = [
    ("outerWall", "External perimeter"),
    ("innerWall", "Perimeter"),
    ("infill", "Internal infill"),
    ("solidInfill", "Solid infill"),
    ("topSkin", "Top solid infill"),
    ("support", "Support material"),
];

/// A thick roof on a leg, with supports, and with no limit on flow to slow a bead down.
fn table(more: Value) -> Printed {
    let mut given = json!({"support": {"style": "block"}, "filament": {"maxFlow": 100}});
    merge(&mut given, &more);
    let levels = [[14.0, 14.0, 0.0], [14.0, 14.0, 3.0], [30.0, 30.0, 3.0], [30.0, 30.0, 7.0]];
    print(&Shape::stack(&levels), given)
}

/// The median of some measure of a role's long beads above the first layer.
fn usual(printed: &Printed, role: &str, measure: fn(&printed::Step) -> f64) -> f64 {
    let beads =
        printed.role(role).into_iter().filter(|bead| bead.to.z > 0.3 && bead.length() > 3.0);
    let mut values: Vec<f64> = beads.map(measure).collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

#[test]
fn a_speed_is_that_of_its_role_alone() {
    for (key, name) in ROLES {
        let printed = table(json!({"speed": {"print": 50, "outerWall": 50}}));
        assert_near(usual(&printed, name, |bead| bead.speed), 50.0, 0.1);
        let mut given = json!({"speed": {"print": 50, "outerWall": 50}});
        given["speed"][key] = json!(33);
        let printed = table(given);
        for (_, other) in ROLES {
            let expected = if other == name { 33.0 } else { 50.0 };
            assert_near(usual(&printed, other, |bead| bead.speed), expected, 0.1);
        }
    }
}

#[test]
fn a_width_is_that_of_its_role_alone() {
    for (key, name) in ROLES {
        let printed = table(json!({"width": {key: 0.7}}));
        for (_, other) in ROLES {
            // Fills stray a little from their width, to fit their area or their density.
            let expected = if other == name { 0.7 } else { 0.45 };
            assert_within_percent(usual(&printed, other, printed::Step::width), expected, 12.0);
        }
    }
}

#[test]
fn a_solid_block_takes_its_volume_and_size_whatever_the_widths() {
    let block = Shape::block(20.0, 15.0, 4.0);
    for [outer, inner, fill] in [[0.35, 0.7, 0.5], [0.7, 0.35, 0.6], [0.42, 0.45, 0.8]] {
        let width = json!({
            "outerWall": outer, "innerWall": inner,
            "infill": fill, "solidInfill": fill, "topSkin": outer,
        });
        let printed = print(&block, json!({"infill": {"density": 100}, "width": width}));
        assert_within_percent(printed.volume(), block.volume(), 2.0);
        assert_near(printed::extent(&printed.layer(10)).x, 20.0, 0.02);
    }
}

#[test]
fn a_flow_scales_the_plastic_of_its_role_and_moves_no_path() {
    let plain = table(json!({}));
    let sum = |printed: &Printed, role: &str, measure: fn(&printed::Step) -> f64| -> f64 {
        printed.role(role).into_iter().map(measure).sum()
    };
    for (key, name) in ROLES {
        let printed = table(json!({"flow": {key: 120}}));
        for (_, other) in ROLES {
            let ratio = |measure| sum(&printed, other, measure) / sum(&plain, other, measure);
            assert_near(ratio(printed::Step::volume), if other == name { 1.2 } else { 1.0 }, 0.01);
            assert_near(ratio(printed::Step::length), 1.0, 0.005);
        }
    }
}

#[test]
fn the_outer_walls_flow_holds_in_a_vase() {
    let wall = |flow: u32| {
        let given = json!({"walls": {"vase": true}, "flow": {"outerWall": flow}});
        let printed = print(&Shape::block(20.0, 20.0, 4.0), given);
        printed.layer(10).into_iter().map(printed::Step::volume).sum::<f64>()
    };
    assert_near(wall(130) / wall(100), 1.3, 0.01);
}

#[test]
fn a_width_below_the_layer_height_is_refused_by_its_key() {
    let stl = Shape::block(5.0, 5.0, 1.0).binary_stl();
    let error = try_slice(&stl, json!({"width": {"topSkin": 0.15}})).unwrap_err();
    assert_eq!(error.code, ErrorCode::InvalidSetting);
    assert!(error.message.contains("width.topSkin"), "{error}");
}

#[test]
fn paste_takes_no_width_or_flow_that_a_filament_printer_left_behind() {
    let stl = Shape::block(30.0, 30.0, 4.0).binary_stl();
    let file = |mut given: Value| {
        given["machine"] = json!("ceramic-delta");
        try_slice(&stl, given).unwrap().file
    };
    let left =
        json!({"width": {"outerWall": 0.4}, "flow": {"infill": 60}, "speed": {"innerWall": 300}});
    assert!(file(left) == file(json!({})));
}
