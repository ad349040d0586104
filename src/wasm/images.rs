//! Files of layer images, for JavaScript.

use super::{input, output};
use crate::formats::images::Index;
use crate::io::limits::FileKind;
use crate::message::fail;
use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = isLayerImages, skip_typescript)]
pub fn is_layer_images(file: &JsValue) -> Result<bool, JsValue> {
    Ok(crate::formats::images::is_layer_images(&super::enough_to_tell(file)?))
}

/// The file stays on the caller's side. Each layer's bytes are fetched from there when it is decoded.
#[wasm_bindgen(js_name = openLayerImages, skip_typescript)]
pub fn open_layer_images(file: &JsValue) -> Result<JsValue, JsValue> {
    let (bytes, name) = input::file(file, "The file", FileKind::Gcode)?;
    let (index, source) = (Index::of(&bytes, &name)?, input::bytes(file)?);
    let info = output::plain(&index.info);
    let decode = move |layer: JsValue| -> crate::message::Result<Vec<u8>> {
        let Some(layer) = layer.as_f64().filter(|layer| *layer >= 0.0 && layer.fract() == 0.0) else {
            fail!(InvalidArgument, "A layer must be given as a whole number, counted from 0.");
        };
        index.decode(layer as usize, |span| source.subarray(span.start as u32, span.end as u32).to_vec())
    };
    let layer = move |layer: JsValue| Ok(Uint8Array::from(&decode(layer)?[..]));
    let layer = Closure::<dyn FnMut(JsValue) -> Result<Uint8Array, JsValue>>::new(layer);
    Ok(output::assign(info, [("layer", layer.into_js_value())]))
}
