//! What is asked of a file before any job, for JavaScript: its size, its kind, and its settings.
//! The types that callers see are in `files.d.ts`.

use super::{input, messages, output};
use crate::formats::images;
use crate::io::limits::{self, FileKind};
use crate::{api, settings};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = include_str!("files.d.ts");

#[wasm_bindgen(js_name = checkFileSize, skip_typescript)]
pub fn check_file_size(name: &JsValue, bytes: &JsValue, kind: &JsValue) -> Result<(), JsValue> {
    let bytes = bytes.as_f64().filter(|bytes| *bytes >= 0.0);
    let kind = kind.as_string().and_then(|kind| serde_json::from_value(kind.into()).ok());
    match (name.as_string(), bytes, kind) {
        (Some(name), Some(bytes), Some(kind)) => {
            Ok(limits::check_input_size(&name, bytes as u64, kind)?)
        }
        _ => Err(messages::bad_size_arguments().into()),
    }
}

#[wasm_bindgen(js_name = isGcode, skip_typescript)]
pub fn is_gcode(file: &JsValue) -> Result<bool, JsValue> {
    Ok(api::is_gcode(&input::enough_to_tell(file)?))
}

#[wasm_bindgen(js_name = isLayerImages, skip_typescript)]
pub fn is_layer_images(file: &JsValue) -> Result<bool, JsValue> {
    Ok(images::is_layer_images(&input::enough_to_tell(file)?))
}

#[wasm_bindgen(js_name = parseSettings, skip_typescript)]
pub fn parse_settings(file: &JsValue, name: &JsValue) -> Result<JsValue, JsValue> {
    let default_name = name.as_string().unwrap_or_else(|| "The file".to_owned());
    let file = input::file(file, &default_name, FileKind::Settings)?;
    Ok(output::plain(&settings::read_file(&file.bytes, &file.name)?))
}
