//! Placing parts on the bed, for JavaScript. None of these changes anything: each returns what the
//! caller may pass to the next. The types that callers see are in `build.d.ts`.

use super::output::{self, assign, plain};
use super::{input, messages};
use crate::build;
use crate::formats::project::Project;
use crate::message::{Result, whole_engine};
use crate::scene::layout::{self, placed_at};
use crate::scene::{Model, pose};
use crate::settings::{Placement, Settings};
use glam::DMat4;
use js_sys::Array;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = include_str!("build.d.ts");

#[wasm_bindgen(js_name = placeModels, skip_typescript)]
pub fn place_models(models: &JsValue, settings: &JsValue) -> Result<JsValue, JsValue> {
    let project = input::project(models, settings)?;
    let settings = project.resolved_settings()?;
    let parts = project.parts();
    let placed = Array::new();
    for (part, placement) in parts.iter().zip(layout::placements(&parts, &settings)) {
        placed.push(&placed_part(part.model, &placement, &settings));
    }
    Ok(placed.into())
}

/// A `PlacedPart`: the mesh in the bed's coordinates, and how it got there.
fn placed_part(model: &Model, placement: &Placement, settings: &Settings) -> JsValue {
    let transform = placed_at(model, placement, settings);
    let matrix = DMat4::from(transform).to_cols_array();
    let mesh = output::mesh(model.mesh(), transform);
    let placed = assign(mesh, [("placement", plain(placement)), ("matrix", plain(&matrix))]);
    match build::likely_unit(model, placement, settings) {
        Some(unit) => assign(placed, [("likelyUnit", plain(&unit))]),
        None => placed,
    }
}

#[wasm_bindgen(js_name = arrangeModels, skip_typescript)]
pub fn arrange_models(models: &JsValue, settings: &JsValue) -> Result<JsValue, JsValue> {
    let project = input::project(models, settings)?;
    Ok(plain(&build::arrange(&project.parts(), &settings_to_arrange(&project)?)))
}

#[wasm_bindgen(js_name = arrangePlates, skip_typescript)]
pub fn arrange_plates(models: &JsValue, settings: &JsValue) -> Result<JsValue, JsValue> {
    let project = input::project(models, settings)?;
    Ok(plain(&build::arrange_plates(&project.parts(), &settings_to_arrange(&project)?)))
}

/// Arranging runs a maker's start code, which the core cannot do.
fn settings_to_arrange(project: &Project) -> Result<Settings> {
    let settings = project.resolved_settings()?;
    if settings.has_makers_code() { whole_engine!(Ok(settings)) } else { Ok(settings) }
}

#[wasm_bindgen(js_name = fillBed, skip_typescript)]
pub fn fill_bed(models: &JsValue, settings: &JsValue, index: &JsValue) -> Result<JsValue, JsValue> {
    let project = input::project(models, settings)?;
    let index = serde_wasm_bindgen::from_value::<Option<usize>>(index.clone());
    let index = index.map_err(|_| messages::not_an_index())?.unwrap_or(0);
    Ok(plain(&build::fill_with_copies(&project.parts(), &project.resolved_settings()?, index)?))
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
    Ok(plain(&pose::lay_on_face(&input::settings(placement)?, normal)?))
}
