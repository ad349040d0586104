//! Arranging over several plates, filling a bed, and the room that is kept for what is no part.

use crate::common::*;
use beadwork::build::{Arranged, Faults, arrange, arrange_plates, fill_bed, inspect, placements};
use beadwork::settings::{Placement, Resolve, Settings, merge};
use beadwork::{Model, Part, Progress, layout};
use glam::{DVec2, Vec3Swizzles, dvec2};
use proptest::prelude::*;

fn model(shape: &Shape) -> Model {
    Model::read(&shape.binary_stl(), "part.stl").unwrap()
}

fn blocks(count: usize, side: f32, height: f32) -> Vec<Model> {
    vec![model(&Shape::block(side, side, height)); count]
}

fn loose(models: &[Model]) -> Vec<Part<'_>> {
    models.iter().map(|model| Part { model, placement: None }).collect()
}

fn resolved(given: &Value) -> Settings {
    Settings::resolve(given).unwrap()
}

/// The settings with each part's plate and placement in them.
fn with_places(given: &Value, places: &[Arranged]) -> Settings {
    let mut all = given.clone();
    merge(&mut all, &json!({ "parts": places }));
    resolved(&all)
}

/// The corners of the box round each part, seen from above.
fn boxes(models: &[Model], settings: &Settings) -> Vec<[DVec2; 2]> {
    let placed = models.iter().zip(layout(&loose(models), settings));
    let corners = placed.map(|(model, transform)| model.mesh().bounds(transform));
    corners.map(|(low, high)| [low.xy(), high.xy()]).collect()
}

fn arranged(models: &[Model], given: &Value) -> (Vec<u32>, Settings) {
    let places = arrange_plates(&loose(models), &resolved(given));
    (places.iter().map(|place| place.plate).collect(), with_places(given, &places))
}

fn is_sound(models: &[Model], settings: &Settings) -> bool {
    inspect(&loose(models), settings).iter().all(|faults| *faults == Faults::default())
}

#[test]
fn what_does_not_fit_goes_onto_new_plates() {
    let models = blocks(9, 95.0, 1.0);
    let (plates, settings) = arranged(&models, &json!({}));
    assert_eq!(plates, [1, 1, 1, 1, 2, 2, 2, 2, 3]);
    assert!(is_sound(&models, &settings));
    assert_eq!(boxes(&models, &settings)[8], [DVec2::splat(62.5), DVec2::splat(157.5)]);
}

#[test]
fn a_part_as_large_as_the_bed_gets_a_plate_and_a_larger_one_stays_beside_its_own() {
    let models = [219.0, 10.0, 400.0].map(|side| model(&Shape::block(side, side, 1.0)));
    let (plates, settings) = arranged(&models, &json!({}));
    assert_eq!(plates, [2, 1, 1]);
    let faults = inspect(&loose(&models), &settings);
    assert_eq!(
        faults.iter().map(|part| part.beyond_mm > 0.0).collect::<Vec<_>>(),
        [false, false, true]
    );
    assert!(faults.iter().all(|part| part.collides_with.is_empty()));
}

#[test]
fn parts_keep_their_plates_and_unprintable_ones_their_places() {
    let models = blocks(4, 150.0, 1.0);
    let parked = json!({"printable": false, "placement": {"x": 500}});
    let given = json!({"parts": [{"plate": 3}, parked, {}, {}]});
    let found = arrange_plates(&loose(&models), &resolved(&given));
    let places: Vec<_> = found.iter().map(|part| (part.plate, part.placement.x)).collect();
    assert_eq!(places, [(3, 0.0), (1, 500.0), (1, 0.0), (4, 0.0)]);
}

#[test]
fn only_printable_parts_of_one_plate_are_in_each_others_way() {
    let models = blocks(3, 20.0, 1.0);
    let settings = resolved(&json!({"parts": [{}, {"plate": 2}, {"printable": false}]}));
    assert!(placements(&loose(&models), &settings).iter().all(|at| *at == Placement::default()));
    assert!(is_sound(&models, &settings));
}

#[test]
fn a_bed_is_filled_with_as_many_copies_as_fit() {
    // The skirt and the priming line leave 211 × 205 mm, and parts are 2 mm apart.
    for (side, count) in [(100.0, 4), (30.0, 36), (150.0, 1), (9.0, 19 * 18)] {
        let filled = fill_bed(&loose(&blocks(1, side, 1.0)), &Settings::default(), 0).unwrap();
        assert_eq!(filled.copies.len() + 1, count, "{side} mm");
        assert_eq!(filled.placement == Placement::default(), count == 1);
    }
}

#[test]
fn copies_keep_clear_of_the_parts_that_stay() {
    let mut models = vec![model(&Shape::block(90.0, 60.0, 1.0)), blocks(1, 30.0, 1.0).remove(0)];
    let first = json!({"placement": {"x": 20, "y": -10}});
    let filled = fill_bed(&loose(&models), &resolved(&json!({"parts": [first]})), 1).unwrap();
    assert!(filled.copies.len() > 15);
    let mut parts = vec![first, json!({"placement": filled.placement})];
    parts.extend(filled.copies.iter().map(|placement| json!({"placement": placement})));
    models.resize(parts.len(), models[1].clone());
    assert!(is_sound(&models, &resolved(&json!({"parts": parts}))));
}

#[test]
fn a_bed_is_not_filled_with_a_part_that_is_missing_or_unprintable() {
    let models = blocks(1, 10.0, 1.0);
    let settings = resolved(&json!({"parts": [{"printable": false}]}));
    for (index, words) in [(0, "not to be printed"), (1, "no part 1")] {
        assert!(fill_bed(&loose(&models), &settings, index).unwrap_err().message.contains(words));
    }
}

#[test]
fn a_full_bed_leaves_room_for_adhesion_and_the_priming_line() {
    for shape in ["rectangle", "round"] {
        for style in ["skirt", "brim", "raft"] {
            let given = json!({
                "printer": {"shape": shape, "width": 90, "depth": 90},
                "adhesion": {"style": style},
                "gcode": {"thumbnails": []},
            });
            let models = blocks(40, 12.5, 0.2);
            let (plates, settings) = arranged(&models, &given);
            assert!(plates.contains(&2));
            let mut first_plate = Vec::new();
            for (index, model) in models.iter().enumerate().filter(|&(index, _)| plates[index] == 1)
            {
                first_plate.push(Part { model, placement: settings.placement_of(index) });
            }
            let print = beadwork::slice(&first_plate, &resolved(&given), Progress::SILENT).unwrap();
            assert_eq!(print.summary.warnings, [""; 0], "{shape} {style}");
        }
    }
}

#[test]
fn a_full_bed_keeps_clear_of_the_line_that_the_start_code_draws() {
    let codes = [
        ("beadwork", "G28\nG1 X208 Y20 Z0.3\nG1 Y90 E9"),
        ("prusaslicer", "G28\nG1 X{print_bed_max[0] - 12} Y20 Z0.3\nG1 Y90 E9"),
    ];
    for (language, start) in codes {
        let given = json!({"gcode": {"language": language, "start": start, "prime": false}});
        let models = blocks(60, 32.0, 1.0);
        let (_, settings) = arranged(&models, &given);
        let right = boxes(&models, &settings).iter().map(|[_, high]| high.x).fold(0.0, f64::max);
        // The skirt reaches 3.9 mm from the parts.
        assert!((180.0..208.0 - 3.9).contains(&right), "{language}: {right}");
    }
}

#[test]
fn a_lone_model_leaves_the_centre_only_for_an_excluded_area() {
    let place = |side: f32, corners: [u32; 4]| {
        let settings = resolved(&json!({"printer": {"excluded": [{"corners": corners}]}}));
        let models = blocks(1, side, 1.0);
        let Placement { x, y, .. } = placements(&loose(&models), &settings)[0];
        (dvec2(x, y), inspect(&loose(&models), &settings)[0].in_excluded_area)
    };
    assert_eq!(place(170.0, [0, 0, 18, 28]), (DVec2::ZERO, false));
    let (moved, is_excluded) = place(190.0, [0, 0, 18, 28]);
    assert!(moved != DVec2::ZERO && !is_excluded);
    assert_eq!(place(210.0, [0, 0, 18, 28]), (DVec2::ZERO, true));
}

#[test]
fn supports_stay_within_the_room_that_is_kept_for_them() {
    let table = [[3.0, 3.0, 0.0], [3.0, 3.0, 5.0], [12.0, 12.0, 5.0], [12.0, 12.0, 5.4]];
    let models = vec![model(&Shape::stack(&table)); 2];
    for style in ["block", "column", "tree"] {
        let given = json!({
            "support": {"style": style, "diameter": 5, "xyGap": 3},
            "adhesion": {"style": "none"},
            "gcode": {"thumbnails": []},
        });
        let settings = resolved(&given);
        let filament = |parts: &[Part]| {
            let print = beadwork::slice(parts, &settings, Progress::SILENT).unwrap();
            let supports = print.summary.roles.iter().filter(|total| !total.role.is_part());
            supports
                .filter(|total| total.role != beadwork::toolpath::Role::Custom)
                .map(|total| total.filament_mm)
                .sum::<f64>()
        };
        let mut parts = loose(&models);
        for (part, placement) in parts.iter_mut().zip(arrange(&loose(&models), &settings)) {
            part.placement = Some(placement);
        }
        assert_within_percent(filament(&parts), 2.0 * filament(&parts[..1]), 0.1);
    }
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn arranged_parts_keep_out_of_excluded_areas(
        sizes in prop::collection::vec((10.0f32..70.0, 10.0f32..70.0), 1..12),
        corner in (0.0..150.0, 0.0..150.0),
        size in (5.0..90.0, 5.0..90.0),
    ) {
        let models: Vec<Model> =
            sizes.iter().map(|&(width, depth)| model(&Shape::block(width, depth, 1.0))).collect();
        let low = DVec2::from(corner);
        let high = low + DVec2::from(size);
        let given = json!({"printer": {"excluded": [{"corners": [low.x, low.y, high.x, high.y]}]}});
        let (plates, settings) = arranged(&models, &given);
        let boxes = boxes(&models, &settings);
        for (index, &[min, max]) in boxes.iter().enumerate() {
            let gap = |low: DVec2, high: DVec2| (low - max).max(min - high).max_element();
            prop_assert!(min.min_element() > 0.0 && max.max_element() < 220.0);
            prop_assert!(gap(low, high) > 0.0);
            for other in (0..index).filter(|&other| plates[other] == plates[index]) {
                prop_assert!(gap(boxes[other][0], boxes[other][1]) > 1.9);
            }
        }
    }
}
