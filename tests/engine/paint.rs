//! Painted supports and seams, seam marks, and layer heights that follow a profile.

use crate::common::*;
use crate::scenes::{centre, mushroom, plate, slice, try_slice_with};
use beadwork::{Cache, PaintedTriangle, Painting, Plate};
use glam::{DVec3, Vec3};

const ENFORCER: &str = "4";
const BLOCKER: &str = "8";

/// Gives a code to the triangles of a shape that have all their corners somewhere.
fn painting(shape: &Shape, code: &str, is_there: impl Fn(Vec3) -> bool) -> Painting {
    let chosen = shape.0.iter().filter(|corners| corners.iter().all(|&at| is_there(at)));
    Painting::new(chosen.map(|&corners| PaintedTriangle::new(corners, code.to_owned())).collect())
}

/// The mushroom, with paint under the right quarter of its roof.
fn painted_mushroom(code: &str) -> Plate {
    let mut plate = plate(mushroom(), []);
    plate.objects[0].volumes[0].paint.supports =
        painting(&mushroom(), code, |at| at.z == 5.0 && at.x > 0.0);
    plate
}

#[test]
fn paint_blocks_and_enforces_support_of_every_style() {
    for style in ["block", "column", "tree"] {
        let sides = |plate: &Plate, is_automatic: bool, turn: f64| {
            let support = json!({"style": style, "automatic": is_automatic});
            let given = json!({"support": support, "placement": {"rotateZ": turn}});
            let printed = Printed::of(slice(plate, given));
            let support = printed.role("Support");
            let tips: Vec<_> = support.into_iter().filter(|bead| bead.to.z > 4.7).collect();
            [-7.5, 7.5].map(|x| printed::gap(&tips, x, 0.0) < 2.5)
        };
        assert_eq!(sides(&painted_mushroom(BLOCKER), true, 0.0), [true, false], "{style}");
        assert_eq!(sides(&painted_mushroom(ENFORCER), false, 0.0), [false, true], "{style}");
        assert_eq!(sides(&painted_mushroom(ENFORCER), false, 180.0), [true, false], "{style}");
    }
}

#[test]
fn paint_counts_on_slopes_and_on_every_machine_that_has_support() {
    let funnel =
        |width: f32| Shape::stack(&[[6.0, 6.0, 0.0], [6.0, 6.0, 2.0], [width, width, 6.0]]);
    let coarse = json!({"hatchDistance": 1});
    let blocks = json!({"style": "block"});
    for machine in [
        json!({"support": blocks}),
        json!({"machine": "prusa-sl1", "layerHeight": 0.2, "support": {"style": "column"}}),
        json!({"machine": "generic-lpbf", "layerHeight": 0.2, "powder": coarse, "support": blocks}),
    ] {
        // A shallow funnel needs support, and a steep one does not.
        let amount = |width: f32, code: &str, is_automatic: bool| {
            let mut plate = plate(funnel(width), []);
            let is_on_slope = |at: Vec3| at.z >= 2.0 && at.x != 0.0;
            plate.objects[0].volumes[0].paint.supports =
                painting(&funnel(width), code, is_on_slope);
            let mut given = machine.clone();
            given["support"]["automatic"] = json!(is_automatic);
            let summary = slice(&plate, given).summary;
            summary.resin_ml.unwrap_or(summary.seconds)
        };
        let blocked = amount(24.0, BLOCKER, true);
        assert!(blocked < amount(24.0, "", true), "{machine}");
        assert!(amount(12.0, ENFORCER, false) > amount(12.0, "", false), "{machine}");
        if machine.get("machine").is_none() {
            assert_eq!(blocked, amount(24.0, "", false));
        }
    }
}

#[test]
fn enforcers_that_go_unused_are_reported() {
    let ids = |code: &str| -> Vec<String> {
        let summary = slice(&painted_mushroom(code), json!({})).summary;
        summary.messages.iter().map(|message| message.id.to_string()).collect()
    };
    assert_eq!(ids(ENFORCER), ["section.enforcers_unused"]);
    assert!(ids(BLOCKER).is_empty());
}

/// Where each layer's outer wall starts, from the bed's centre.
fn seams(printed: &Printed) -> Vec<DVec3> {
    let walls = printed.role("External perimeter");
    let layers = walls.chunk_by(|a, b| a.layer == b.layer);
    layers.map(|beads| beads[0].from - DVec3::new(centre(), centre(), 0.0)).collect()
}

const RULES: [&str; 4] = ["aligned", "nearest", "rear", "random"];

#[test]
fn the_seam_keeps_to_a_painted_line_and_out_of_blocked_paint() {
    // One facet of 48 is 1.3 mm wide.
    let cylinder = Shape::star(&[10.0; 48], 3.0);
    for rule in RULES {
        let seams_with = |paint: Painting| {
            let mut plate = plate(cylinder.clone(), []);
            plate.objects[0].volumes[0].paint.seams = paint;
            seams(&Printed::of(slice(&plate, json!({"walls": {"seam": rule}}))))
        };
        let line = painting(&cylinder, ENFORCER, |at| at.y < -9.9 && at.x > -0.1);
        for seam in seams_with(line) {
            let reach = if rule == "aligned" { 0.15 } else { 1.0 };
            assert!(seam.y < -9.0 && (seam.x - 0.64).abs() < reach, "{rule}: {seam}");
        }
        let all_but_the_left =
            painting(&cylinder, BLOCKER, |at| at.x > -9.0 && at.x != 0.0 || at.y.abs() > 9.0);
        for seam in seams_with(all_but_the_left) {
            assert!(seam.x < -8.4, "{rule}: {seam}");
        }
    }
}

#[test]
fn a_split_triangle_takes_the_seam_only_where_it_is_painted() {
    // The middle piece of four spans X from -5 to 5 at 2 mm, and ends in a point at the bottom.
    let corners =
        [Vec3::new(-10.0, -5.0, 0.0), Vec3::new(10.0, -5.0, 0.0), Vec3::new(0.0, -5.0, 4.0)];
    let mut plate = plate(Shape::block(20.0, 10.0, 4.0), []);
    let middle = PaintedTriangle::new(corners, "00043".to_owned());
    plate.objects[0].volumes[0].paint.seams = Painting::new(vec![middle]);
    for seam in seams(&Printed::of(slice(&plate, json!({})))) {
        let is_on_paint = seam.y < -4.0 && seam.x.abs() < 0.2;
        assert_eq!(is_on_paint, seam.z < 2.1, "{seam}");
    }
}

#[test]
fn marks_draw_the_seam_and_go_over_paint() {
    let block = Shape::block(20.0, 10.0, 3.0);
    let mut painted = plate(block.clone(), []);
    painted.objects[0].volumes[0].paint.seams = painting(&block, ENFORCER, |at| at.x == 10.0);
    let marks = json!([
        {"kind": "blocker", "x": 10, "width": 4, "depth": 20},
        {"kind": "enforcer", "shape": "ball", "x": -3, "y": -5, "z": 1.5, "width": 4},
    ]);
    for rule in RULES {
        let given = json!({"parts": [{"walls": {"seam": rule, "seamMarks": marks}}]});
        for seam in seams(&Printed::of(slice(&painted, given))) {
            assert!(seam.y < -4.0 && (seam.x + 3.0).abs() < 2.0, "{rule}: {seam}");
        }
    }
}

#[test]
fn a_seam_that_is_blocked_all_round_goes_where_it_would_have() {
    let block = Shape::block(10.0, 10.0, 1.0);
    let everywhere = json!({"walls": {"seamMarks": [{"width": 50, "depth": 50}]}});
    assert_eq!(seams(&print(&block, everywhere)), seams(&print(&block, json!({}))));
}

#[test]
fn broken_paint_is_refused() {
    let given = json!({"support": {"style": "block"}});
    let failure = try_slice_with(&painted_mushroom("43"), given, &Cache::default()).unwrap_err();
    assert_eq!(failure.message.id, "paint.code_cut_off");
}

#[test]
fn layers_follow_a_profile_and_skins_keep_their_thickness() {
    let points = [[0.0, 0.3], [2.0, 0.3], [5.0, 0.15], [5.0, 0.08]];
    let profile = points.map(|[z, height]| json!({"z": z, "height": height}));
    let printed =
        print(&Shape::block(12.0, 12.0, 8.0), json!({"slicing": {"layerProfile": profile}}));
    for bead in printed.beads().filter(|bead| bead.layer > 1) {
        let bottom = bead.to.z - bead.height;
        let expected = if bottom < 5.0 { 0.3 - 0.05 * (bottom - 2.0).max(0.0) } else { 0.08 };
        assert_near(bead.height, expected, 0.001);
    }
    let highest = |role: &str| printed.role(role).iter().map(|bead| bead.to.z).fold(0.0, f64::max);
    assert_near(highest("Top solid infill"), 8.0, 0.04);
    assert_near(highest("Internal infill"), 8.0 - 0.75, 0.1);
}

#[test]
fn a_profile_with_layers_too_thick_for_the_nozzle_is_refused() {
    let given =
        json!({"slicing": {"layerProfile": [{"z": 0, "height": 0.2}, {"z": 3, "height": 0.5}]}});
    let failure = try_slice(&Shape::block(5.0, 5.0, 5.0).binary_stl(), given).unwrap_err();
    assert!(failure.message.contains("slicing.layerProfile"), "{failure}");
}
