//! Slicing and decoding, for JavaScript: the two jobs that the core has as well as the whole
//! engine. The types that callers see are in `types.d.ts`.

use super::progress::with_progress;
use super::{input, kept, output};
use crate::io::limits::FileKind;
use crate::settings::DecodeSettings;
use crate::work::progress::Stage;
use crate::{api, build};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(skip_typescript)]
pub fn slice(models: &JsValue, given: &JsValue, options: &JsValue) -> Result<JsValue, JsValue> {
    with_progress(options, |progress| {
        progress.report(Stage::Reading, 0.0);
        let project = input::whole_project(models, given)?;
        let given_cell = input::cell(options)?;
        let settings = project.resolved_settings()?;
        let cell = given_cell.as_ref().or(project.cell(&settings));
        let mut print = kept::STEPS
            .with(|cache| api::slice_again(&project.parts(), cell, &settings, cache, progress))?;
        print.summary.warn(project.messages().iter().cloned());
        // A caller that chooses a plate knows of the others.
        if input::field(given, "plate").is_undefined() {
            print.summary.warn(build::left_out(&project.parts(), &settings));
        }
        Ok(output::print(print))
    })
}

#[wasm_bindgen(js_name = decodeGcode, skip_typescript)]
pub fn decode_gcode(
    file: &JsValue,
    settings: &JsValue,
    options: &JsValue,
) -> Result<JsValue, JsValue> {
    let settings: DecodeSettings = input::settings(settings)?;
    with_progress(options, |progress| {
        let file = input::file(file, "The file", FileKind::Gcode)?;
        let decoded = api::decode_gcode(&file.bytes, &file.name, &settings, progress)?;
        Ok(output::decoded(decoded, file.bytes.len()))
    })
}
