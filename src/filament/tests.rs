//! What cannot be seen through the public interface: copied layers, and a width for each role.

use super::repeats::testing::{COPIES, IS_COPYING};
use super::walls::loops::{WallBeads, walls};
use crate::api::slice_plate;
use crate::geometry::{Bounds, Point, Region};
use crate::scene::{Mesh, Model, Object, Plate};
use crate::section::Bead;
use crate::settings::{self, Resolve, Settings};
use crate::work::cache::Cache;
use crate::work::progress::Progress;
use glam::vec3;
use serde_json::{Value, json};

/// A block on a narrower one: long runs of equal layers, with an overhang, a bottom and a top.
fn table() -> Plate {
    let mut mesh = Mesh::default();
    let half_widths = [(5.1, 0.0), (5.1, 2.4), (7.3, 2.4), (7.3, 8.0)];
    for (half, z) in half_widths {
        let corners = [(-1.0, -0.9), (1.0, -0.9), (1.0, 0.9), (-1.0, 0.9)];
        mesh.vertices.extend(corners.map(|(x, y)| vec3(x * half, y * half, z)));
    }
    mesh.triangles.extend([[0, 2, 1], [0, 3, 2], [12, 13, 14], [12, 14, 15]]);
    for ring in [0, 4, 8] {
        for side in 0..4 {
            let from = ring + side;
            let to = ring + (side + 1) % 4;
            mesh.triangles.extend([[from, to, to + 4], [from, to + 4, from + 4]]);
        }
    }
    Plate::new(vec![Object::new(Model::of_mesh(mesh, "table").unwrap())])
}

/// Slices with copying and without, and returns how many layers were copied. `None` if the
/// settings conflict.
fn copies_that_change_nothing(plate: &Plate, given: &Value) -> Option<usize> {
    let settings: Settings = settings::resolve(given).ok()?;
    let slice = |is_copying: bool| {
        IS_COPYING.set(is_copying);
        COPIES.set(0);
        let print = slice_plate(plate, &settings, &Cache::default(), Progress::SILENT).unwrap();
        (print.file, COPIES.get())
    };
    let (afresh, none) = slice(false);
    let (copied, count) = slice(true);
    assert_eq!(none, 0);
    assert!(afresh == copied, "copying changes the G-code of {given}");
    Some(count)
}

/// Settings that each differ from the defaults in one key of `schema`, with every choice tried.
fn single_changes(schema: &Value) -> Vec<Value> {
    if let Some(groups) = schema["properties"].as_object() {
        let nested = groups.iter().flat_map(|(key, group)| {
            single_changes(group).into_iter().map(move |value| json!({ key: value }))
        });
        return nested.collect();
    }
    if let Some(choices) = schema["enum"].as_array() {
        return choices.clone();
    }
    if let Some(usual) = schema["default"].as_bool() {
        return vec![json!(!usual)];
    }
    let (Some(least), Some(most)) = (schema["minimum"].as_f64(), schema["maximum"].as_f64()) else {
        return Vec::new();
    };
    let usual = schema["default"].as_f64().unwrap_or(least);
    let other = if schema["type"].to_string().contains("integer") {
        usual + 1.0
    } else {
        1.25 * usual + 0.05
    };
    vec![json!(other.min(most))]
}

#[test]
fn copying_layers_changes_nothing_whatever_a_height_range_sets() {
    let plate = table();
    let changes = single_changes(&Settings::schema()["properties"]["ranges"]["items"]);
    let mut compared = 0;
    for mut range in changes.iter().cloned() {
        range["from"] = json!(4.0);
        range["to"] = json!(5.5);
        let given = json!({"ranges": [range], "gcode": {"thumbnails": []}});
        if let Some(copies) = copies_that_change_nothing(&plate, &given) {
            assert!(copies > 0, "no layer is copied with {given}");
            compared += 1;
        }
    }
    assert!(
        compared >= 60 && compared * 10 >= changes.len() * 9,
        "{compared} of {}",
        changes.len()
    );
}

#[test]
fn copying_layers_changes_nothing_in_any_pattern() {
    let plate = table();
    let schema = Settings::schema();
    let patterns =
        schema["properties"]["infill"]["properties"]["pattern"]["enum"].as_array().unwrap();
    assert!(patterns.len() >= 14);
    for pattern in patterns {
        for infill in [json!({}), json!({"density": 100}), json!({"stagger": 0.3})] {
            let mut given =
                json!({"infill": infill, "skin": {"ironing": true}, "gcode": {"thumbnails": []}});
            given["infill"]["pattern"] = pattern.clone();
            assert!(copies_that_change_nothing(&plate, &given).unwrap() > 0);
        }
    }
}

#[test]
fn a_narrow_outer_wall_and_wide_inner_ones_lie_side_by_side() {
    let square = Region::rectangle(Bounds { min: Point::ZERO, max: Point::splat(20.0) });
    let outer = Bead::new(0.4, 0.2);
    let inner = Bead::new(0.7, 0.2);
    let walls = walls(&square, true, 3, WallBeads { outer, inner });

    // The outer bead's side is on the outline, and neighbours are half a spacing each apart.
    let second = 0.2 + (outer.spacing() + inner.spacing()) / 2.0;
    let expected = [(0.2, 0.4), (second, 0.7), (second + inner.spacing(), 0.7)];
    assert_eq!(walls.levels.len(), expected.len());
    for (strokes, (inset, width)) in walls.levels.iter().zip(expected) {
        assert_eq!(strokes.len(), 1);
        assert!((strokes[0].bounds().min.x - inset).abs() < 0.005);
        assert!(strokes[0].points.iter().all(|point| (point.width - width).abs() < 1e-9));
    }
}
