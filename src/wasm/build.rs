//! Functions on whole builds, for JavaScript. The types that callers see are in `build.d.ts`.

use super::input;
use super::output::{self, assign, object, plain};
use crate::build;
use crate::build::Project;
use crate::io::limits::FileKind;
use crate::scene::{Model, Part};
use crate::settings::Placement;
use glam::DMat4;
use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = include_str!("build.d.ts");

#[wasm_bindgen(js_name = placeModels, skip_typescript)]
pub fn place_models(models: &JsValue, settings: &JsValue) -> Result<JsValue, JsValue> {
    let project = input::project(models, settings)?;
    let (parts, settings) = (project.parts(), project.resolved_settings()?);
    let placed = |(part, placement): (&Part, Placement)| {
        let transform = crate::scene::layout::placed_at(part.model, &placement, &settings);
        let matrix = DMat4::from(transform).to_cols_array();
        let placed = assign(
            output::mesh(part.model.mesh(), transform),
            [("placement", plain(&placement)), ("matrix", plain(&matrix))],
        );
        match build::likely_unit(part.model, &placement, &settings) {
            Some(unit) => assign(placed, [("likelyUnit", plain(&unit))]),
            None => placed,
        }
    };
    Ok(parts.iter().zip(build::placements(&parts, &settings)).map(placed).collect::<Array>().into())
}

#[wasm_bindgen(js_name = orientModels, skip_typescript)]
pub fn orient_models(models: &JsValue, settings: &JsValue, options: &JsValue) -> Result<JsValue, JsValue> {
    input::with_progress(options, |progress| {
        let project = input::project(models, settings)?;
        Ok(plain(&build::best_placements(&project.parts(), &project.resolved_settings()?, progress)?))
    })
}

#[wasm_bindgen(js_name = arrangeModels, skip_typescript)]
pub fn arrange_models(models: &JsValue, settings: &JsValue) -> Result<JsValue, JsValue> {
    let project = input::project(models, settings)?;
    Ok(plain(&build::arrange(&project.parts(), &project.resolved_settings()?)))
}

#[wasm_bindgen(js_name = inspectBuild, skip_typescript)]
pub fn inspect_build(models: &JsValue, settings: &JsValue) -> Result<JsValue, JsValue> {
    let project = input::project(models, settings)?;
    Ok(plain(&build::inspect(&project.parts(), &project.resolved_settings()?)))
}

#[wasm_bindgen(js_name = layOnFace, skip_typescript)]
pub fn lay_on_face(placement: &JsValue, normal: &JsValue) -> Result<JsValue, JsValue> {
    // What is not three numbers is refused as no direction.
    let normal = serde_wasm_bindgen::from_value(normal.clone()).unwrap_or([0.0; 3]);
    Ok(plain(&build::lay_on_face(&input::settings(placement)?, normal)?))
}

#[wasm_bindgen(js_name = splitModel, skip_typescript)]
pub fn split_model(model: &JsValue) -> Result<JsValue, JsValue> {
    let mut project = input::project(model, &JsValue::NULL)?;
    project.split()?;
    let placed = project.models().iter().zip(build::placements(&project.parts(), &project.resolved_settings()?));
    Ok(placed
        .map(|(model, at)| assign(source(model, stl(model)), [("placement", plain(&at))]))
        .collect::<Array>()
        .into())
}

#[wasm_bindgen(js_name = saveProject, skip_typescript)]
pub fn save_project(models: &JsValue, settings: &JsValue, options: &JsValue) -> Result<JsValue, JsValue> {
    let mut project = input::project(models, settings)?;
    if let Some(cell) = super::cell(options)? {
        project.set_cell(cell);
    }
    Ok(Uint8Array::from(&project.write()?[..]).into())
}

#[wasm_bindgen(js_name = openProject, skip_typescript)]
pub fn open_project(file: &JsValue) -> Result<JsValue, JsValue> {
    let (bytes, name) = input::file(file, "The project", FileKind::Model)?;
    let project = Project::from_file(&bytes, &name)?;
    let mut files: Vec<JsValue> = Vec::new();
    for (index, model) in project.models().iter().enumerate() {
        let original = project.models()[..index].iter().position(|other| other.mesh() == model.mesh());
        files.push(original.map_or_else(|| stl(model), |original| files[original].clone()));
    }
    let models: Array = project.models().iter().zip(files).map(|(model, bytes)| source(model, bytes)).collect();
    let warnings: Vec<&String> = project.models().iter().flat_map(Model::warnings).collect();
    let messages: Vec<_> = project.models().iter().flat_map(Model::messages).collect();
    let opened = object([
        ("models", models.into()),
        ("settings", plain(&project.given())),
        ("warnings", plain(&warnings)),
        ("messages", plain(&messages)),
    ]);
    Ok(match project.cell(&project.resolved_settings()?) {
        Some(cell) => assign(opened, [("cell", source(cell, stl(cell)))]),
        None => opened,
    })
}

#[wasm_bindgen(js_name = isProject, skip_typescript)]
pub fn is_project(file: &JsValue) -> Result<bool, JsValue> {
    let bytes = input::bytes(file)?;
    Ok(crate::io::archive::is_zip(&bytes.subarray(0, 4).to_vec()) && Project::is_in(&bytes.to_vec()))
}

fn stl(model: &Model) -> JsValue {
    Uint8Array::from(&model.mesh().to_stl()[..]).into()
}

fn source(model: &Model, bytes: JsValue) -> JsValue {
    object([("bytes", bytes), ("name", model.name().into())])
}
