//! What is asked of a file before any job, for JavaScript.

use super::{input, output};
use crate::io::limits::{self, FileKind};
use crate::message::fail;
use crate::settings;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = include_str!("files.d.ts");

#[wasm_bindgen(js_name = checkFileSize, skip_typescript)]
pub fn check_input_size(name: &JsValue, bytes: &JsValue, kind: &JsValue) -> Result<(), JsValue> {
    let arguments = || {
        let kind = kind.as_string().and_then(|kind| serde_json::from_value(kind.into()).ok());
        match (name.as_string(), bytes.as_f64().filter(|bytes| *bytes >= 0.0), kind) {
            (Some(name), Some(bytes), Some(kind)) => Ok((name, bytes as u64, kind)),
            _ => fail!(InvalidArgument, "Give a name, a size in bytes, and \"model\", \"gcode\" or \"settings\"."),
        }
    };
    Ok(arguments().and_then(|(name, bytes, kind)| limits::check_input_size(&name, bytes, kind))?)
}

#[wasm_bindgen(js_name = parseSettings, skip_typescript)]
pub fn parse_settings(file: &JsValue, name: &JsValue) -> Result<JsValue, JsValue> {
    let (bytes, name) = input::file(file, name.as_string().as_deref().unwrap_or("The file"), FileKind::Settings)?;
    Ok(output::plain(&settings::parse_file(&bytes, &name)?))
}
