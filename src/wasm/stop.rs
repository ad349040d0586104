//! The caller's stop signal, as the package hands it over.
//!
//! The signal lies in a buffer of the caller's, outside the engine's memory, so the engine asks a
//! JavaScript function for it. Only the calling thread does, so this works without threads too.

use js_sys::Function;
use std::cell::OnceCell;
use wasm_bindgen::prelude::*;

thread_local! {
    /// Returns whether the caller asks to stop. It is empty unless `init` was given a `stop`.
    static SHOULD_STOP: OnceCell<Function> = const { OnceCell::new() };
}

/// Gives this instance its stop signal, once.
#[wasm_bindgen(js_name = __stopWhen, skip_typescript)]
pub fn stop_when(should_stop: Function) {
    SHOULD_STOP.with(|cell| drop(cell.set(should_stop)));
}

pub fn is_asked_to_stop() -> bool {
    let ask = |should_stop: &Function| {
        should_stop.call0(&JsValue::NULL).is_ok_and(|answer| answer.is_truthy())
    };
    SHOULD_STOP.with(|cell| cell.get().is_some_and(ask))
}
