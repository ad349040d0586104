//! Makes the `Progress` for one call, of the caller's `onProgress` and the stop signal.

use super::stop::is_asked_to_stop;
use super::{input, output};
use crate::message::Result;
use crate::work::progress::{Progress, Stage};
use js_sys::Function;
use std::cell::OnceCell;
use wasm_bindgen::prelude::*;

/// Runs `work` with the caller's `options.onProgress`. The first thing that this throws is thrown
/// on when the work is done.
pub fn with_progress<T>(
    options: &JsValue,
    work: impl FnOnce(Progress) -> Result<T>,
) -> Result<T, JsValue> {
    let callback = input::field(options, "onProgress").dyn_into::<Function>().ok();
    let thrown = OnceCell::new();
    let listener = |stage: Stage, done: f64| {
        if let Some(callback) = &callback
            && let Err(error) = callback.call2(&JsValue::NULL, &done.into(), &output::plain(&stage))
        {
            thrown.get_or_init(|| error);
        }
    };
    let result = work(Progress::new(&listener).stop_when(&is_asked_to_stop))?;
    thrown.into_inner().map_or(Ok(result), Err)
}
