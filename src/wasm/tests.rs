//! The boundary, run as wasm in Node by wasm-bindgen-test: what goes in and comes out as
//! JavaScript values. The package round it is tested in `tests/web`.

use super::build::place_models;
use super::jobs::slice;
use js_sys::{Array, Float32Array, Function, JSON, Reflect, Uint8Array, Uint32Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_test::wasm_bindgen_test;

const NOTHING: &JsValue = &JsValue::UNDEFINED;

/// A wedge, 10 mm along each axis.
fn model() -> JsValue {
    let obj = "v 0 0 0\nv 10 0 0\nv 0 10 0\nv 0 0 10\n\
               f 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n";
    Uint8Array::from(obj.as_bytes()).into()
}

fn get(value: &JsValue, path: &str) -> JsValue {
    path.split('.').fold(value.clone(), |inner, key| Reflect::get(&inner, &key.into()).unwrap())
}

fn json(text: &str) -> JsValue {
    JSON::parse(text).unwrap()
}

#[wasm_bindgen_test]
fn a_print_is_typed_arrays_that_agree_with_its_summary() {
    let print = slice(&model(), &json(r#"{"layerHeight": 0.25}"#), NOTHING).unwrap();
    assert!(get(&print, "file").is_instance_of::<Uint8Array>());
    let starts: Uint32Array = get(&print, "toolpath.layerStarts").dyn_into().unwrap();
    assert_eq!(get(&print, "summary.layers"), starts.length() - 1);
    let seconds: Float32Array = get(&print, "toolpath.seconds").dyn_into().unwrap();
    assert_eq!(get(&print, "toolpath.positions.length"), 3 * seconds.length());
    let total: f64 = seconds.to_vec().into_iter().map(f64::from).sum();
    assert!((total - get(&print, "summary.seconds").as_f64().unwrap()).abs() < 1e-6);
}

#[wasm_bindgen_test]
fn bad_input_throws_an_error_with_a_code() {
    let not_a_number = json(r#"{"infill": {}}"#);
    Reflect::set(&get(&not_a_number, "infill"), &"gap".into(), &f64::NAN.into()).unwrap();
    let cases = [
        (Uint8Array::new_with_length(0).into(), JsValue::UNDEFINED, "empty_file"),
        ("model.stl".into(), JsValue::UNDEFINED, "invalid_argument"),
        (Array::new().into(), JsValue::UNDEFINED, "invalid_argument"),
        (model(), json(r#"{"layerHight": 0.2}"#), "unknown_setting"),
        (model(), not_a_number, "invalid_setting"),
        (model(), json(r#"{"placement": {"scale": 5000}}"#), "does_not_fit"),
    ];
    for (models, settings, code) in cases {
        let error = slice(&models, &settings, NOTHING).unwrap_err();
        assert!(error.is_instance_of::<js_sys::Error>());
        assert_eq!(get(&error, "code"), code);
    }
}

#[wasm_bindgen_test]
fn progress_rises_from_zero_to_one() {
    let options = json(r#"{"seen": []}"#);
    Reflect::set(
        &options,
        &"onProgress".into(),
        &Function::new_with_args("done", "this.push(done)").bind0(&get(&options, "seen")),
    )
    .unwrap();
    slice(&model(), NOTHING, &options).unwrap();
    let seen: Vec<f64> =
        Array::from(&get(&options, "seen")).iter().map(|done| done.as_f64().unwrap()).collect();
    assert!(seen.len() > 4 && seen.windows(2).all(|pair| pair[1] > pair[0] - 1e-9), "{seen:?}");
    assert_eq!((seen[0], seen[seen.len() - 1]), (0.0, 1.0));
}

#[wasm_bindgen_test]
fn a_placed_model_stands_in_the_middle_of_the_bed() {
    let placed =
        place_models(&model(), &json(r#"{"placement": {"x": 20, "scale": 200}}"#)).unwrap();
    assert_eq!(JSON::stringify(&get(&placed, "0.min")).unwrap(), "[120,100,0]");
    assert_eq!(JSON::stringify(&get(&placed, "0.max")).unwrap(), "[140,120,20]");
}
