//! Arguments from JavaScript, which may be anything.

use super::output::plain;
use crate::error::fail;
use crate::settings::{Placement, Resolve};
use crate::{Model, Part, Progress, Result, Stage};
use js_sys::{Array, ArrayBuffer, DataView, Function, JSON, Reflect, Uint8Array};
use wasm_bindgen::prelude::*;

pub fn field(object: &JsValue, key: &str) -> JsValue {
    Reflect::get(object, &key.into()).unwrap_or(JsValue::UNDEFINED)
}

pub fn settings<S: Resolve>(given: &JsValue) -> Result<S> {
    if given.is_null_or_undefined() {
        return S::resolve(&serde_json::Value::Null);
    }
    // JSON would turn NaN into null, which means "not given".
    let mut spell_out = |_key: JsValue, value: JsValue| match value.as_f64() {
        Some(number) if !number.is_finite() => JsValue::from(number.to_string()),
        _ => value,
    };
    let replacer = Closure::<dyn FnMut(JsValue, JsValue) -> JsValue>::borrow_mut(&mut spell_out);
    let json = JSON::stringify_with_replacer(given, replacer.as_ref()).ok().and_then(|json| json.as_string());
    match json.and_then(|json| serde_json::from_str(&json).ok()) {
        Some(given) => S::resolve(&given),
        None => fail!(InvalidArgument, "The settings must be a plain object that JSON can hold."),
    }
}

/// Bytes alone or `{ bytes, name }`.
pub fn bytes(source: &JsValue) -> Result<Uint8Array> {
    let named = field(source, "bytes");
    let bytes = if named.is_object() { &named } else { source };
    let view = if ArrayBuffer::is_view(bytes) {
        // Every view has the three properties of a `DataView` that are read here.
        let view: &DataView = bytes.unchecked_ref();
        Uint8Array::new_with_byte_offset_and_length(
            &view.buffer(),
            view.byte_offset() as u32,
            view.byte_length() as u32,
        )
    } else if bytes.is_instance_of::<ArrayBuffer>() {
        Uint8Array::new(bytes)
    } else {
        fail!(InvalidArgument, "A file must be given as a Uint8Array, an ArrayBuffer or {{ bytes, name }}.");
    };
    Ok(view)
}

/// The bytes, copied into the engine, and the name.
pub fn file(source: &JsValue, default_name: &str) -> Result<(Vec<u8>, String)> {
    Ok((bytes(source)?.to_vec(), field(source, "name").as_string().unwrap_or_else(|| default_name.to_owned())))
}

pub fn models(sources: &JsValue) -> Result<Vec<(Model, Option<Placement>)>> {
    let sources = if Array::is_array(sources) { Array::from(sources).to_vec() } else { vec![sources.clone()] };
    let model = |(index, source): (usize, &JsValue)| {
        let default_name = if sources.len() == 1 { "The model".to_owned() } else { format!("Model {}", index + 1) };
        let (bytes, name) = file(source, &default_name)?;
        let placement = Some(field(source, "placement")).filter(|placement| !placement.is_null_or_undefined());
        Ok((Model::read(&bytes, &name)?, placement.as_ref().map(settings).transpose()?))
    };
    sources.iter().enumerate().map(model).collect()
}

pub fn parts(models: &[(Model, Option<Placement>)]) -> Vec<Part<'_>> {
    models.iter().map(|(model, placement)| Part { model, placement: placement.clone() }).collect()
}

/// Runs `work` with the caller's `options.onProgress`. What that throws is thrown on when the work is done.
pub fn with_progress<T>(options: &JsValue, work: impl FnOnce(Progress) -> Result<T>) -> Result<T, JsValue> {
    let Ok(callback) = field(options, "onProgress").dyn_into::<Function>() else { return Ok(work(Progress::SILENT)?) };
    let thrown = std::cell::OnceCell::new();
    let listener = |stage: Stage, done: f64| {
        if let Err(error) = callback.call2(&JsValue::NULL, &done.into(), &plain(&stage)) {
            thrown.get_or_init(|| error);
        }
    };
    let result = work(Progress::new(&listener))?;
    thrown.into_inner().map_or(Ok(result), Err)
}
