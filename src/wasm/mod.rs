//! The JavaScript boundary: conversion only.
//!
//! Each exported function takes its arguments apart with `input`, calls the engine, and builds its
//! result with `output`. The types that callers see are written by hand, in the `.d.ts` files.
//! Names that begin with `__` are for the package's own code, in `package/`.

mod build;
mod files;
mod health;
#[cfg(target_arch = "wasm32")]
mod heap;
mod input;
mod jobs;
mod kept;
mod messages;
mod output;
mod pool;
mod printers;
mod progress;
mod settings;
mod stop;
#[cfg(test)]
mod tests;
#[cfg(not(core_only))]
mod whole;

use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = include_str!("types.d.ts");

/// The package calls this in place of any function that the core does not export.
#[cfg(core_only)]
#[wasm_bindgen(js_name = __notInCore, skip_typescript)]
pub fn not_in_core() -> Result<(), JsValue> {
    Err(crate::message::not_in_core().into())
}
