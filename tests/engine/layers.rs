//! Layers, roles and bead sizes of G-code, from its comments and from its moves.

use crate::common::*;
use beadwork::toolpath::{MoveKind, Role};
use std::f64::consts::TAU;

/// A square of 20 mm, with the filament of a 0.2 × 0.4 mm bead.
fn square(x: f64, z: impl Fn(f64, f64) -> f64) -> String {
    let corners = [(0.0, 0.0), (20.0, 0.0), (20.0, 20.0), (0.0, 20.0), (0.0, 0.0)];
    let line = |(index, (dx, y)): (usize, (f64, f64))| {
        format!(
            "G1 X{} Y{y} Z{:.3}{}\n",
            x + dx,
            z(x + dx, y),
            if index > 0 { " E0.5938" } else { "" }
        )
    };
    corners.into_iter().enumerate().map(line).collect()
}

fn tops(gcode: &str) -> Vec<f32> {
    try_decode(format!("M83\n{gcode}").as_bytes(), json!({}))
        .unwrap()
        .toolpath
        .layers
        .iter()
        .map(|layer| (layer.z * 100.0).round() / 100.0)
        .collect()
}

#[test]
fn hops_lifts_and_purge_lines_make_no_layers() {
    let purge = "G1 X-30 Y0 Z0.28\nG1 Y100 E10\nG1 X-29.7\nG1 Y0 E10\n";
    let layer =
        |z: f64| format!("G1 Z{}\nG3 Z{} I1 J0 P1\n{}", z + 0.4, z + 0.8, square(0.0, |_, _| z));
    assert_eq!(tops(&(purge.to_owned() + &[0.2, 0.4, 0.6].map(layer).concat())), [0.2, 0.4, 0.6]);
}

#[test]
fn software_levelling_makes_no_layers() {
    let layers = [0.2, 0.4, 0.6, 0.8].map(|z| {
        square(0.0, |x, y| z + 1.0 + 0.01 * x - 0.008 * y)
            + &square(40.0, |x, y| z + 1.0 + 0.01 * x - 0.008 * y)
    });
    assert_eq!(tops(&layers.concat()), [0.2, 0.4, 0.6, 0.8]);
}

#[test]
fn a_vase_has_a_layer_for_each_turn() {
    let step = |index: u32| {
        let turns = f64::from(index) / 50.0;
        let radius = 10.0 + 0.2 * turns + 2.0 * (5.0 * TAU * turns).sin();
        format!(
            "G1 X{:.3} Y{:.3} Z{:.3} E{}\n",
            radius * (TAU * turns).cos(),
            radius * (TAU * turns).sin(),
            0.2 + 0.2 * turns,
            index.min(1)
        )
    };
    assert_eq!(tops(&(0..=250).map(step).collect::<String>()), [0.4, 0.6, 0.8, 1.0, 1.2]);
}

#[test]
fn objects_printed_in_turn_keep_the_files_order() {
    let tower = |x: f64| [0.3, 0.5, 0.7].map(|z| square(x, |_, _| z)).concat();
    let gcode = format!("M83\n{}{}", tower(0.0), tower(50.0));
    let layers = try_decode(gcode.as_bytes(), json!({})).unwrap().toolpath.layers;
    assert_eq!(
        layers.iter().map(|layer| (layer.z, layer.height)).collect::<Vec<_>>(),
        [(0.3, 0.3), (0.5, 0.2), (0.7, 0.2)].repeat(2)
    );
}

#[test]
fn width_comes_from_the_extruded_volume() {
    let gcode = format!("M83\n{}", square(0.0, |_, _| 0.2));
    let width = |settings: Value| {
        try_decode(gcode.as_bytes(), settings).unwrap().toolpath.layers[0]
            .moves
            .last()
            .unwrap()
            .width
    };
    assert_near(width(json!({})).into(), 0.4, 1e-3);
    assert_near(width(json!({"filamentDiameter": 2.85})).into(), 0.99, 1e-2);
}

#[test]
fn each_slicers_comments_give_layers_and_roles() {
    let dialects = [
        (";LAYER:0", ";TYPE:WALL-OUTER", ";TYPE:SUPPORT"),
        (";LAYER_CHANGE\n;LAYER:7", ";TYPE:External perimeter", ";TYPE:Support material"),
        (
            "; CHANGE_LAYER\n; layer num/total_layer_count: 1/2",
            "; FEATURE: Outer wall",
            "; FEATURE: Support",
        ),
        ("; layer 1, Z = 0.2", "; feature outer perimeter", "; support"),
        (
            "; BEGIN_LAYER_OBJECT z=0.2",
            "; 'Perimeter Path', 0.4 [feed mm/s]",
            "; 'Support (may Stack) Path', 1 [feed mm/s]",
        ),
        ("(Slice 0, 1 Extruder)", "(inset path, length: 5)", "(support path, length: 2)"),
    ];
    for (mark, wall, support) in dialects {
        // Both layers are at one height, so only their marks can part them.
        let gcode =
            format!("M83\n{mark}\n{wall}\n{0}{mark}\n{support}\n{0}", square(0.0, |_, _| 0.2));
        let layers = try_decode(gcode.as_bytes(), json!({})).unwrap().toolpath.layers;
        assert_eq!(
            layers.iter().map(|layer| layer.moves.last().unwrap().role).collect::<Vec<_>>(),
            [Role::OuterWall, Role::Support],
            "{mark}"
        );
    }
}

#[test]
fn without_comments_the_moves_tell_the_roles() {
    let table =
        Shape::stack(&[[12.0, 12.0, 0.0], [12.0, 12.0, 3.0], [30.0, 30.0, 3.0], [30.0, 30.0, 6.0]]);
    for adhesion in ["skirt", "brim"] {
        let print = try_slice(
            &table.binary_stl(),
            json!({"adhesion": {"style": adhesion}, "support": {"style": "block"}}),
        )
        .unwrap();
        let bare = without_comments(&print.file);
        let guessed = try_decode(&bare, json!({})).unwrap().toolpath;
        assert_eq!(guessed.layers.len(), 30);
        let family = |role: Role| match role {
            Role::SolidInfill | Role::TopSkin | Role::Bridge | Role::GapFill => Role::Infill,
            Role::SupportInterface => Role::Support,
            Role::OverhangWall => Role::OuterWall,
            other => other,
        };
        let beads = print
            .toolpath
            .moves()
            .zip(guessed.moves())
            .filter(|((_, step), _)| step.kind == MoveKind::Bead);
        let wrong: f32 = beads
            .filter(|((_, known), (_, guess))| family(known.role) != family(guess.role))
            .map(|((_, bead), _)| bead.filament)
            .sum();
        assert!(
            f64::from(wrong) < 0.02 * print.summary.filament_mm,
            "{adhesion}: {wrong} of {}",
            print.summary.filament_mm
        );
    }
}
