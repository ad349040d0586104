//! Arguments from JavaScript, which may be anything, as the engine's own types.
//!
//! Settings cross as JSON. Files are checked for size while they are still on the caller's side,
//! and models are read through `kept`, so that a file which was seen before is not read again.

use super::kept::{self, CallersFile};
use super::messages;
use crate::formats::project::Project;
use crate::io::archive::is_zip;
use crate::io::limits::{FileKind, SNIFF_BYTES, check_input_size};
use crate::message::{Result, whole_engine};
use crate::scene::Model;
use crate::settings::{Layered, Placement};
use js_sys::{Array, ArrayBuffer, DataView, JSON, Reflect, Uint8Array};
use serde_json::Value;
use wasm_bindgen::prelude::*;

/// A file that has been copied into the engine's memory.
pub struct File {
    pub bytes: Vec<u8>,
    pub name: String,
}

/// A property, or `undefined` if it is missing or `object` is no object.
pub fn field(object: &JsValue, key: &str) -> JsValue {
    Reflect::get(object, &key.into()).unwrap_or(JsValue::UNDEFINED)
}

/// The items of an array, or anything else as the only item.
pub fn list(given: &JsValue) -> Vec<JsValue> {
    if Array::is_array(given) { Array::from(given).to_vec() } else { vec![given.clone()] }
}

/// Settings, checked and with everything filled in.
pub fn settings<S: Layered>(given: &JsValue) -> Result<S> {
    crate::settings::resolve(&json(given)?)
}

pub fn json(given: &JsValue) -> Result<Value> {
    if given.is_null_or_undefined() {
        return Ok(Value::Null);
    }
    // JSON would turn NaN into null, which means "not given".
    let mut spell_out = |_key: JsValue, value: JsValue| match value.as_f64() {
        Some(number) if !number.is_finite() => JsValue::from(number.to_string()),
        _ => value,
    };
    let replacer = Closure::<dyn FnMut(JsValue, JsValue) -> JsValue>::borrow_mut(&mut spell_out);
    let text = JSON::stringify_with_replacer(given, replacer.as_ref())
        .ok()
        .and_then(|text| text.as_string());
    text.and_then(|text| serde_json::from_str(&text).ok()).ok_or_else(messages::settings_not_json)
}

/// A view of a file's bytes, which are given alone or as `{ bytes, name }`. Nothing is copied.
pub fn bytes(source: &JsValue) -> Result<Uint8Array> {
    let named = field(source, "bytes");
    let bytes = if named.is_object() { &named } else { source };
    if ArrayBuffer::is_view(bytes) {
        // Every view has the three properties of a `DataView` that are read here.
        let view: &DataView = bytes.unchecked_ref();
        let offset = view.byte_offset() as u32;
        let length = view.byte_length() as u32;
        Ok(Uint8Array::new_with_byte_offset_and_length(&view.buffer(), offset, length))
    } else if bytes.is_instance_of::<ArrayBuffer>() {
        Ok(Uint8Array::new(bytes))
    } else {
        Err(messages::not_a_file())
    }
}

/// Enough of a file to tell its format: its start, or all of a zip, whose directory is at its end.
pub fn enough_to_tell(source: &JsValue) -> Result<Vec<u8>> {
    let bytes = bytes(source)?;
    let start = bytes.subarray(0, SNIFF_BYTES as u32).to_vec();
    if is_zip(&start) { whole_engine!(Ok(bytes.to_vec())) } else { Ok(start) }
}

/// Copies a file into the engine. `default_name` is for one that is given without a name.
pub fn file(source: &JsValue, default_name: &str, kind: FileKind) -> Result<File> {
    let CallersFile { bytes, name } = callers_file(source, default_name, kind)?;
    Ok(File { bytes: bytes.to_vec(), name })
}

fn callers_file(source: &JsValue, default_name: &str, kind: FileKind) -> Result<CallersFile> {
    let bytes = bytes(source)?;
    let name = field(source, "name").as_string().unwrap_or_else(|| default_name.to_owned());
    check_input_size(&name, bytes.length().into(), kind)?;
    Ok(CallersFile { bytes, name })
}

/// The model or image in `options[key]`, if there is one.
pub fn optional_file(options: &JsValue, key: &str, default_name: &str) -> Result<Option<File>> {
    let source = field(options, key);
    if source.is_null_or_undefined() {
        return Ok(None);
    }
    file(&source, default_name, FileKind::Model).map(Some)
}

/// The unit cell of a resin job, from `options.cell`.
pub fn cell(options: &JsValue) -> Result<Option<Model>> {
    let file = optional_file(options, "cell", "The cell")?;
    file.map(|file| Project::read_as_model(&file.bytes, &file.name)).transpose()
}

/// Models and projects, with the caller's settings over those of the projects. Another slicer's
/// project is one part, so that the caller gets one answer for its file.
pub fn project(sources: &JsValue, given: &JsValue) -> Result<Project> {
    read_project(&list(sources), &json(given)?, true)
}

/// As `project`, but another slicer's project brings its objects and its author's settings, unless
/// the caller treats it as one model.
pub fn whole_project(sources: &JsValue, given: &JsValue) -> Result<Project> {
    let sources = list(sources);
    let given = json(given)?;
    let is_placed = |source: &JsValue| !field(source, "placement").is_null_or_undefined();
    let is_one_part =
        Project::takes_one_part_each(sources.len(), &given) || sources.iter().any(is_placed);
    read_project(&sources, &given, is_one_part)
}

fn read_project(sources: &[JsValue], given: &Value, is_one_part: bool) -> Result<Project> {
    let runs_of_copies: Vec<&[JsValue]> = sources.chunk_by(is_copy).collect();

    // Each run of copies is read once.
    let mut files = Vec::new();
    let mut number = 1;
    for copies in &runs_of_copies {
        let default_name =
            if sources.len() == 1 { "The model".to_owned() } else { format!("Model {number}") };
        files.push(callers_file(&copies[0], &default_name, FileKind::Model)?);
        number += copies.len();
    }
    let contents = kept::projects(&files)?;

    let mut project = Project::default();
    let mut placements = Vec::new();
    for ((copies, content), file) in runs_of_copies.iter().zip(contents).zip(&files) {
        let content = content.for_job(is_one_part, given)?;
        for (source, content) in copies.iter().zip(std::iter::repeat_n(content, copies.len())) {
            let placement = field(source, "placement");
            if !placement.is_null_or_undefined() {
                if content.models().len() > 1 {
                    return Err(messages::placement_of_project(&file.name));
                }
                placements.push((project.models().len(), settings::<Placement>(&placement)?));
            }
            project.append(content);
        }
    }

    // A model's own placement goes over one in the settings.
    kept::overlay(&mut project, given)?;
    for (index, placement) in &placements {
        project.place(*index, placement);
    }
    Ok(project)
}

/// Whether two sources have the very same array and name.
fn is_copy(first: &JsValue, second: &JsValue) -> bool {
    let identity = |source: &JsValue| ["bytes", "name"].map(|key| field(source, key));
    field(first, "name").is_string() && identity(first) == identity(second)
}
