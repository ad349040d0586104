//! Arguments from JavaScript, which may be anything.

use super::output::plain;
use crate::build::Project;
use crate::io::limits::{FileKind, check_input_size};
use crate::message::{Result, fail};
use crate::settings::{Placement, Resolve};
use crate::work::progress::{Progress, Stage};
use js_sys::{Array, ArrayBuffer, DataView, Function, JSON, Reflect, Uint8Array};
use wasm_bindgen::prelude::*;

pub fn field(object: &JsValue, key: &str) -> JsValue {
    Reflect::get(object, &key.into()).unwrap_or(JsValue::UNDEFINED)
}

pub fn settings<S: Resolve>(given: &JsValue) -> Result<S> {
    Ok(S::resolve(&json(given)?)?)
}

pub fn json(given: &JsValue) -> Result<serde_json::Value> {
    if given.is_null_or_undefined() {
        return Ok(serde_json::Value::Null);
    }
    // JSON would turn NaN into null, which means "not given".
    let mut spell_out = |_key: JsValue, value: JsValue| match value.as_f64() {
        Some(number) if !number.is_finite() => JsValue::from(number.to_string()),
        _ => value,
    };
    let replacer = Closure::<dyn FnMut(JsValue, JsValue) -> JsValue>::borrow_mut(&mut spell_out);
    let json = JSON::stringify_with_replacer(given, replacer.as_ref()).ok().and_then(|json| json.as_string());
    match json.and_then(|json| serde_json::from_str(&json).ok()) {
        Some(given) => Ok(given),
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
pub fn file(source: &JsValue, default_name: &str, kind: FileKind) -> Result<(Vec<u8>, String)> {
    named(source, default_name, kind).map(|(bytes, name)| (bytes.to_vec(), name))
}

fn named(source: &JsValue, default_name: &str, kind: FileKind) -> Result<(Uint8Array, String)> {
    let (bytes, name) = (bytes(source)?, field(source, "name").as_string().unwrap_or_else(|| default_name.to_owned()));
    check_input_size(&name, bytes.length().into(), kind)?;
    Ok((bytes, name))
}

/// Models and projects, with the caller's settings over those of the projects.
pub fn project(sources: &JsValue, given: &JsValue) -> Result<Project> {
    let sources = if Array::is_array(sources) { Array::from(sources).to_vec() } else { vec![sources.clone()] };
    let (mut project, mut placed) = (Project::default(), Vec::new());
    // A source with the very bytes and name of the one before it is a copy, and is not read again.
    let identity = |source: &JsValue| ["bytes", "name"].map(|key| field(source, key));
    let is_copy = |a: &JsValue, b: &JsValue| field(a, "name").is_string() && identity(a) == identity(b);
    let copies: Vec<&[JsValue]> = sources.chunk_by(is_copy).collect();
    let mut files = Vec::new();
    let mut number = 1;
    for copies in &copies {
        let default_name = if sources.len() == 1 { "The model".to_owned() } else { format!("Model {number}") };
        files.push(named(&copies[0], &default_name, FileKind::Model)?);
        number += copies.len();
    }
    for ((copies, read), (_, name)) in copies.iter().zip(super::memory::projects(&files)?).zip(&files) {
        for (source, read) in copies.iter().zip(std::iter::repeat_n(read, copies.len())) {
            let placement = field(source, "placement");
            if !placement.is_null_or_undefined() {
                if read.models().len() > 1 {
                    fail!(InvalidArgument, "{name} is a project of several parts. Place them with settings.parts.");
                }
                placed.push((project.models().len(), settings::<Placement>(&placement)?));
            }
            project.append(read);
        }
    }
    project.overlay(&json(given)?)?;
    placed.iter().for_each(|(index, placement)| project.place(*index, placement));
    Ok(project)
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
