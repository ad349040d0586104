//! The JavaScript boundary: conversion only. The types that callers see are in `types.d.ts`.

mod build;
mod files;
mod health;
#[cfg(target_arch = "wasm32")]
mod heap;
mod images;
mod input;
mod memory;
mod output;
mod pool;
mod profile;
mod settings;
#[cfg(test)]
mod tests;

use crate::io::limits::FileKind;
use crate::settings::{DecodeSettings, SleeveSettings};
use crate::work::progress::Stage;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = include_str!("types.d.ts");

#[wasm_bindgen(start, private)]
fn report_panics() {
    std::panic::set_hook(Box::new(|panic| match panic.payload().downcast_ref() {
        // A list can have half of the memory at most, and one that outgrows that never reaches the allocator.
        Some(&"capacity overflow") => health::note_lack_of_memory(),
        _ => console_error_panic_hook::hook(panic),
    }));
}

#[wasm_bindgen(skip_typescript)]
pub fn slice(models: &JsValue, settings: &JsValue, options: &JsValue) -> Result<JsValue, JsValue> {
    input::with_progress(options, |progress| {
        progress.report(Stage::Reading, 0.0);
        let project = input::project(models, settings)?;
        let (given, settings) = (cell(options)?, project.resolved_settings()?);
        let cell = given.as_ref().or(project.cell(&settings));
        let print =
            memory::STEPS.with(|cache| crate::api::slice_again(&project.parts(), cell, &settings, cache, progress))?;
        Ok(output::print(print))
    })
}

fn cell(options: &JsValue) -> crate::message::Result<Option<crate::scene::Model>> {
    optional_file(options, "cell", "The cell")?
        .map(|(bytes, name)| crate::scene::Model::from_file(&bytes, &name))
        .transpose()
}

#[wasm_bindgen(js_name = checkPrint, skip_typescript)]
pub fn check_print(models: &JsValue, settings: &JsValue, options: &JsValue) -> Result<JsValue, JsValue> {
    input::with_progress(options, |progress| {
        let project = input::project(models, settings)?;
        let (parts, settings) = (project.parts(), project.resolved_settings()?);
        crate::api::can_check_print(&settings)?;
        let print = memory::STEPS
            .with(|cache| crate::api::slice_again(&parts, None, &settings, cache, progress.within(0.0, 0.4)))?;
        Ok(output::deviation(&crate::api::check_print(&parts, &settings, &print.toolpath, progress.within(0.4, 1.0))))
    })
}

#[wasm_bindgen(js_name = decodeGcode, skip_typescript)]
pub fn decode_gcode(file: &JsValue, settings: &JsValue, options: &JsValue) -> Result<JsValue, JsValue> {
    let settings: DecodeSettings = input::settings(settings)?;
    input::with_progress(options, |progress| {
        let (bytes, name) = input::file(file, "The file", FileKind::Gcode)?;
        Ok(output::decoded(crate::api::decode_gcode(&bytes, &name, &settings, progress)?, bytes.len()))
    })
}

#[wasm_bindgen(js_name = sleeveGcode, skip_typescript)]
pub fn sleeve_gcode(settings: &JsValue, options: &JsValue) -> Result<JsValue, JsValue> {
    let settings: SleeveSettings = input::settings(settings)?;
    input::with_progress(options, |progress| {
        let relief = optional_file(options, "relief", "The relief")?;
        let relief = relief.as_ref().map(|(bytes, name)| (&bytes[..], &name[..]));
        Ok(output::sleeve(crate::api::sleeve_gcode(&settings, relief, progress)?))
    })
}

fn optional_file(
    options: &JsValue,
    key: &str,
    default_name: &str,
) -> crate::message::Result<Option<(Vec<u8>, String)>> {
    let source = Some(input::field(options, key)).filter(|source| !source.is_null_or_undefined());
    source.map(|source| input::file(&source, default_name, FileKind::Model)).transpose()
}

#[wasm_bindgen(js_name = isGcode, skip_typescript)]
pub fn is_gcode(file: &JsValue) -> Result<bool, JsValue> {
    Ok(crate::api::is_gcode(&enough_to_tell(file)?))
}

/// The start of a file. Only a zip, whose directory is at its end, has to be copied whole.
fn enough_to_tell(file: &JsValue) -> crate::message::Result<Vec<u8>> {
    let bytes = input::bytes(file)?;
    let start = bytes.subarray(0, crate::io::limits::SNIFF_BYTES as u32).to_vec();
    Ok(if crate::io::archive::is_zip(&start) { bytes.to_vec() } else { start })
}
