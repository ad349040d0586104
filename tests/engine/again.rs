//! Slicing again with the steps of the last slice.

use crate::common::shapes::Shape;
use crate::common::{assert_accepted, run_cases, seeded, try_slice};
use beadwork::settings::{Resolve, Settings};
use beadwork::{Cache, ErrorCode, Model, Part, Progress, Stage};
use proptest::prelude::*;
use serde_json::{Value, json};
use std::cell::RefCell;

/// A tower with an overhang, beside a block.
fn models() -> Vec<Model> {
    let tower =
        Shape::stack(&[[6.0, 6.0, 0.0], [6.0, 6.0, 2.0], [14.0, 12.0, 3.0], [12.0, 12.0, 5.0]]);
    [tower, Shape::block(9.0, 9.0, 3.0)]
        .iter()
        .map(|shape| Model::read(&shape.binary_stl(), "part").unwrap())
        .collect()
}

/// The file, and the stage of each report of progress.
fn slice(
    models: &[Model],
    settings: &Value,
    cache: &Cache,
) -> (Result<Vec<u8>, String>, Vec<Stage>) {
    let parts: Vec<Part> = models.iter().map(|model| Part { model, placement: None }).collect();
    let reports = RefCell::new(Vec::new());
    let listener = |stage, _| reports.borrow_mut().push(stage);
    let print = Settings::resolve(settings).and_then(|settings| {
        beadwork::slice_again(&parts, None, &settings, cache, Progress::new(&listener))
    });
    (print.map(|print| print.file).map_err(|error| error.message), reports.take())
}

fn changes() -> Vec<Value> {
    vec![
        json!({ "temperature": { "nozzle": 222 } }),
        json!({ "infill": { "density": 45 } }),
        json!({ "infill": { "pattern": "gyroid" } }),
        json!({ "walls": { "count": 3 } }),
        json!({ "walls": { "seam": "rear" } }),
        json!({ "walls": { "xyCompensation": 0.2 } }),
        json!({ "skin": { "top": 2, "ironing": true } }),
        json!({ "layerHeight": 0.3 }),
        json!({ "lineWidth": 0.5 }),
        json!({ "slicing": { "adaptive": true } }),
        json!({ "support": { "style": "tree" } }),
        json!({ "support": { "style": "block" } }),
        json!({ "adhesion": { "style": "raft" } }),
        json!({ "speed": { "print": 33 } }),
        json!({ "gcode": { "arcs": true } }),
        json!({ "printer": { "width": 12 } }),
        json!({ "machine": "photon-s" }),
        json!({ "parts": [{ "placement": { "x": 60, "y": 50 } }, { "placement": { "x": 120, "y": 50 } }] }),
        json!({ "ranges": [{ "from": 1, "to": 2, "infill": { "density": 70 } }] }),
    ]
}

#[test]
fn the_file_never_depends_on_what_was_sliced_before() {
    let printed = run_cases(seeded(8), Just(changes()).prop_shuffle(), |order| {
        let models = models();
        let cache = Cache::default();
        let mut printed = Vec::new();
        for pair in order.windows(2).take(8) {
            let mut settings = pair[0].clone();
            settings.as_object_mut().unwrap().extend(pair[1].as_object().unwrap().clone());
            let (again, _) = slice(&models, &settings, &cache);
            let (fresh, _) = slice(&models, &settings, &Cache::default());
            assert!(again == fresh, "{settings}");
            printed.push(fresh.is_ok());
        }
        printed
    });
    assert_accepted(&printed.concat(), 60, "pairs of changes");
}

#[test]
fn the_changes_above_are_all_settings_that_change_the_file() {
    let models = models();
    let usual = slice(&models, &json!({}), &Cache::default()).0;
    for change in changes() {
        assert!(Settings::resolve(&change).is_ok(), "{change}");
        assert!(slice(&models, &change, &Cache::default()).0 != usual, "{change}");
    }
}

/// A step that runs reports its progress, and one that is kept does not.
#[test]
fn only_the_steps_that_a_change_reaches_are_run_again() {
    let (models, cache) = (&models()[..1], Cache::default());
    let reports = |settings: Value| {
        let (file, reports) = slice(models, &settings, &cache);
        assert!(file.is_ok(), "{file:?}");
        let count = |stage: Stage| reports.iter().filter(|&&report| report == stage).count();
        [Stage::Sections, Stage::Supports, Stage::Paths].map(count)
    };
    let support = json!({ "style": "tree" });
    let first = reports(json!({ "support": support }));
    let nothing = reports(json!({ "support": support }));
    assert!(
        first.iter().zip(nothing).all(|(&first, nothing)| first > nothing),
        "{first:?} {nothing:?}"
    );

    assert_eq!(reports(json!({ "support": support, "temperature": { "nozzle": 222 } })), nothing);
    assert_eq!(
        reports(
            json!({ "support": support, "parts": [{ "placement": { "x": 70.3, "y": 81.7 } }] })
        ),
        nothing
    );
    let [sections, supports, paths] =
        reports(json!({ "support": support, "infill": { "density": 45 } }));
    assert_eq!([sections, supports], nothing[..2]);
    assert!(nothing[2] < paths && paths < first[2]);
}

#[test]
fn a_print_of_too_many_layers_or_moves_is_refused() {
    let printer = json!({ "width": 2000, "depth": 2000, "height": 2000 });
    let refusal = |shape: Shape, settings: Value| {
        let error = try_slice(&shape.binary_stl(), settings).unwrap_err();
        assert_eq!(error.code, ErrorCode::LimitExceeded, "{}", error.message);
        error.message
    };
    let tall =
        refusal(Shape::block(5.0, 5.0, 1500.0), json!({ "printer": printer, "layerHeight": 0.01 }));
    assert!(tall.contains("100000 layers"), "{tall}");
    let dense = json!({ "printer": printer, "infill": { "pattern": "gyroid", "density": 60 } });
    assert!(refusal(Shape::block(900.0, 900.0, 100.0), dense).contains("20 million"));
}
