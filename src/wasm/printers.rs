//! The list of printers, for JavaScript. The types that callers see are in `printers.d.ts`.

use super::{input, output};
use crate::message::{messages, whole_engine};
use crate::settings::{Machine, Settings, resolve};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = include_str!("printers.d.ts");

messages! { "wasm":
    error(InvalidArgument) query_not_text() = "The words to search for must be a string.";
}

#[wasm_bindgen(js_name = listPrinters, skip_typescript)]
pub fn list_printers(query: &JsValue) -> Result<JsValue, JsValue> {
    if !query.is_null_or_undefined() && !query.is_string() {
        return Err(query_not_text().into());
    }
    let found: crate::message::Result<Vec<crate::settings::PrinterInfo>> =
        whole_engine!(Ok(Machine::search(&query.as_string().unwrap_or_default())));
    Ok(output::plain(&found?))
}

#[wasm_bindgen(js_name = describePrinter, skip_typescript)]
pub fn describe_printer(machine: &JsValue) -> Result<JsValue, JsValue> {
    let given = serde_json::json!({ "machine": input::json(machine)? });
    let machine: Machine = resolve::<Settings>(&given)?.machine;
    Ok(output::plain(&machine.info()))
}
