//! Profile import, for JavaScript.

use super::{input, output};
use crate::formats::profile::{self, Kind};
use crate::io::limits::FileKind;
use crate::message::fail;
use js_sys::Array;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = include_str!("profile.d.ts");

#[wasm_bindgen(js_name = importProfile, skip_typescript)]
pub fn import_profile(files: &JsValue, options: &JsValue) -> Result<JsValue, JsValue> {
    let sources = if Array::is_array(files) { Array::from(files).to_vec() } else { vec![files.clone()] };
    let files = sources
        .iter()
        .map(|source| input::file(source, "The profile", FileKind::Model))
        .collect::<crate::message::Result<Vec<_>>>()?;
    let files: Vec<_> = files.iter().map(|(bytes, name)| (&bytes[..], &name[..])).collect();
    let wanted = wanted(options)?;
    let wanted: Vec<_> = wanted.iter().map(|(kind, name)| (*kind, &name[..])).collect();
    Ok(output::plain(&profile::import(&files, &wanted)?))
}

fn wanted(options: &JsValue) -> crate::message::Result<Vec<(Kind, String)>> {
    let given = Kind::ALL.into_iter().map(|kind| (kind, input::field(options, kind.name())));
    let named = |(kind, name): (Kind, JsValue)| match name.as_string() {
        Some(name) => Ok((kind, name)),
        None => fail!(InvalidArgument, "options.{} must be the name of a preset.", kind.name()),
    };
    given.filter(|(_, name)| !name.is_null_or_undefined()).map(named).collect()
}
