//! Saving, opening and splitting projects, for JavaScript. Each part goes back to the caller as a
//! binary STL, which any other function takes. The types that callers see are in `build.d.ts`.

use crate::formats::project::Project;
use crate::io::archive::is_zip;
use crate::io::limits::FileKind;
use crate::message::{Message, in_english};
use crate::scene::Model;
use crate::scene::layout::placements;
use crate::wasm::input;
use crate::wasm::output::{assign, object, plain};
use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = splitModel, skip_typescript)]
pub fn split_model(model: &JsValue) -> Result<JsValue, JsValue> {
    let mut project = input::project(model, &JsValue::NULL)?;
    project.split_parts()?;
    let placements = placements(&project.parts(), &project.resolved_settings()?);
    let solids = Array::new();
    for (model, placement) in project.models().iter().zip(placements) {
        solids.push(&assign(part_file(model, stl(model)), [("placement", plain(&placement))]));
    }
    Ok(solids.into())
}

#[wasm_bindgen(js_name = saveProject, skip_typescript)]
pub fn save_project(
    models: &JsValue,
    settings: &JsValue,
    options: &JsValue,
) -> Result<JsValue, JsValue> {
    let mut project = input::project(models, settings)?;
    if let Some(cell) = input::cell(options)? {
        project.set_cell(cell);
    }
    Ok(Uint8Array::from(&project.to_3mf()?[..]).into())
}

#[wasm_bindgen(js_name = openProject, skip_typescript)]
pub fn open_project(file: &JsValue) -> Result<JsValue, JsValue> {
    let file = input::file(file, "The project", FileKind::Model)?;
    let project = Project::from_file(&file.bytes, &file.name)?;
    let messages: Vec<Message> =
        project.models().iter().flat_map(Model::messages).cloned().collect();
    let opened = object([
        ("models", part_files(project.models()).into()),
        ("settings", plain(&project.given())),
        ("warnings", plain(&in_english(&messages))),
        ("messages", plain(&messages)),
    ]);
    Ok(match project.cell(&project.resolved_settings()?) {
        Some(cell) => assign(opened, [("cell", part_file(cell, stl(cell)))]),
        None => opened,
    })
}

#[wasm_bindgen(js_name = isProject, skip_typescript)]
pub fn is_project(file: &JsValue) -> Result<bool, JsValue> {
    let bytes = input::bytes(file)?;
    let signature = bytes.subarray(0, 4).to_vec();
    Ok(is_zip(&signature) && Project::is_in(&bytes.to_vec()))
}

/// A `PartFile` for each model. Copies of a mesh share one array, by which they are known again.
fn part_files(models: &[Model]) -> Array {
    let mut arrays: Vec<JsValue> = Vec::new();
    for (index, model) in models.iter().enumerate() {
        let original = models[..index].iter().position(|other| other.mesh() == model.mesh());
        arrays.push(original.map_or_else(|| stl(model), |original| arrays[original].clone()));
    }
    models.iter().zip(arrays).map(|(model, bytes)| part_file(model, bytes)).collect()
}

fn part_file(model: &Model, bytes: JsValue) -> JsValue {
    object([("bytes", bytes), ("name", model.name().into())])
}

fn stl(model: &Model) -> JsValue {
    Uint8Array::from(&model.mesh().to_stl()[..]).into()
}
