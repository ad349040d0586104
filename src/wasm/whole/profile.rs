//! Other slicers' profiles, for JavaScript. The types that callers see are in `profile.d.ts`.

use crate::formats::profile::{self, Kind};
use crate::io::limits::FileKind;
use crate::message::Result;
use crate::wasm::{input, messages, output};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = include_str!("profile.d.ts");

#[wasm_bindgen(js_name = importProfile, skip_typescript)]
pub fn import_profile(sources: &JsValue, options: &JsValue) -> Result<JsValue, JsValue> {
    let mut files = Vec::new();
    for source in input::list(sources) {
        files.push(input::file(&source, "The profile", FileKind::Model)?);
    }
    let files: Vec<_> = files.iter().map(|file| (&file.bytes[..], &file.name[..])).collect();
    let wanted = wanted_presets(options)?;
    let wanted: Vec<_> = wanted.iter().map(|(kind, name)| (*kind, &name[..])).collect();
    Ok(output::plain(&profile::import(&files, &wanted)?))
}

/// The names in `options.printer`, `.print` and `.filament`.
fn wanted_presets(options: &JsValue) -> Result<Vec<(Kind, String)>> {
    let mut wanted = Vec::new();
    for kind in Kind::ALL {
        let given = input::field(options, kind.name());
        if !given.is_null_or_undefined() {
            let name = given.as_string().ok_or_else(|| messages::bad_preset_name(kind.name()))?;
            wanted.push((kind, name));
        }
    }
    Ok(wanted)
}
