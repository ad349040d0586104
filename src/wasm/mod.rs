//! The JavaScript boundary: conversion only. The types that callers see are in `types.d.ts`.

mod input;
mod output;
#[cfg(test)]
mod tests;

use crate::error::fail;
use crate::settings::{Resolve, Settings};
use crate::{Part, Stage};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = include_str!("types.d.ts");

#[wasm_bindgen(start, private)]
fn report_panics() {
    console_error_panic_hook::set_once();
}

#[wasm_bindgen(skip_typescript)]
pub fn slice(models: &JsValue, settings: &JsValue, options: &JsValue) -> Result<JsValue, JsValue> {
    let settings: Settings = input::settings(settings)?;
    input::with_progress(options, |progress| {
        progress.report(Stage::Reading, 0.0);
        let models = input::models(models)?;
        Ok(output::print(crate::slice(&input::parts(&models), &settings, progress)?))
    })
}

#[wasm_bindgen(js_name = placeModels, skip_typescript)]
pub fn place_models(models: &JsValue, settings: &JsValue) -> Result<JsValue, JsValue> {
    let settings: Settings = input::settings(settings)?;
    let models = input::models(models)?;
    let parts = input::parts(&models);
    let placed = |(part, transform): (&Part, _)| output::placed_model(part.model, transform);
    Ok(parts.iter().zip(crate::layout(&parts, &settings)).map(placed).collect::<js_sys::Array>().into())
}

#[wasm_bindgen(js_name = resolveSettings, skip_typescript)]
pub fn resolve_settings(job: &JsValue, settings: &JsValue) -> Result<JsValue, JsValue> {
    Ok(output::plain(&(kind_of(job)?.resolve)(settings)?))
}

#[wasm_bindgen(js_name = settingsSchema, skip_typescript)]
pub fn settings_schema(job: &JsValue) -> Result<JsValue, JsValue> {
    Ok(output::plain(&(kind_of(job)?.schema)()))
}

/// One function's settings, with their type erased.
struct SettingsKind {
    schema: fn() -> serde_json::Value,
    resolve: fn(&JsValue) -> crate::Result<serde_json::Value>,
}

fn kind_of(job: &JsValue) -> crate::Result<SettingsKind> {
    fn kind<S: Resolve>() -> SettingsKind {
        SettingsKind { schema: S::schema, resolve: |given| Ok(crate::settings::to_json(&input::settings::<S>(given)?)) }
    }
    match job.as_string().as_deref() {
        Some("slice") => Ok(kind::<Settings>()),
        _ => fail!(InvalidArgument, "The first argument must be \"slice\"."),
    }
}
