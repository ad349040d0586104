//! The files of resin machines, for JavaScript.
//!
//! The engine keeps only the index of an open file. The file stays on the caller's side, and each
//! layer's bytes are fetched from there when it is decoded.

use crate::formats::images::Index;
use crate::io::limits::FileKind;
use crate::wasm::{input, messages, output};
use js_sys::Uint8Array;
use std::ops::Range;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = openLayerImages, skip_typescript)]
pub fn open_layer_images(file: &JsValue) -> Result<JsValue, JsValue> {
    let copy = input::file(file, "The file", FileKind::Gcode)?;
    let index = Index::of(&copy.bytes, &copy.name)?;
    let info = output::plain(&index.info);
    let source = input::bytes(file)?;
    let layer = move |layer: JsValue| decode_layer(&index, &source, &layer);
    let layer = Closure::<dyn FnMut(JsValue) -> Result<Uint8Array, JsValue>>::new(layer);
    Ok(output::assign(info, [("layer", layer.into_js_value())]))
}

fn decode_layer(
    index: &Index,
    source: &Uint8Array,
    layer: &JsValue,
) -> Result<Uint8Array, JsValue> {
    let whole_number = layer.as_f64().filter(|layer| *layer >= 0.0 && layer.fract() == 0.0);
    let layer = whole_number.ok_or_else(messages::bad_layer_index)?;
    let fetch = |span: Range<usize>| source.subarray(span.start as u32, span.end as u32).to_vec();
    Ok(Uint8Array::from(&index.decode(layer as usize, fetch)?[..]))
}
