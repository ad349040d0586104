//! Settings for JavaScript: their schema, and the resolver for one object or for layers.
//!
//! The first argument of each function names the kind of settings. `settings.d.ts` has the types.

use super::{input, output};
use crate::message::{Result, messages};
use crate::settings::{
    DecodeSettings, Layered, LayeredSettings, Settings, SettingsLayer, SleeveSettings, Stack,
    quoted,
};
use serde_json::Value;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = include_str!("settings.d.ts");

messages! { "wasm":
    error(InvalidArgument) unknown_settings_kind() =
        "The first argument must be \"slice\", \"decode\" or \"sleeve\".";
    error(InvalidArgument) layers_not_an_object(given: &str) =
        "The layers must be an object with keys such as printer and job, not {given}.";
    error(InvalidArgument) unknown_layer(name: &str, known: Vec<&str>) =
        "There is no layer \"{name}\". The layers are {known}.";
    error(InvalidArgument) layer_not_an_object(name: &str, given: &str) =
        "The layer {name} must be an object of settings, or a list of those, not {given}.";
}

#[wasm_bindgen(js_name = resolveSettings, skip_typescript)]
pub fn resolve_settings(job: &JsValue, settings: &JsValue) -> Result<JsValue, JsValue> {
    let kind = kind_of(job)?;
    Ok(output::plain(&(kind.resolve)(&input::json(settings)?)?))
}

#[wasm_bindgen(js_name = resolveLayers, skip_typescript)]
pub fn resolve_layers(
    job: &JsValue,
    layers: &JsValue,
    options: &JsValue,
) -> Result<JsValue, JsValue> {
    let kind = kind_of(job)?;
    let layers = layers_in(&input::json(layers)?)?;
    let is_checked = input::field(options, "check").as_bool() != Some(false);
    let stack = if is_checked { (kind.stack)(&layers)? } else { (kind.stack_unchecked)(&layers)? };
    Ok(output::object([
        ("values", output::plain(&stack.values())),
        ("origins", output::plain(&stack.origins())),
        ("given", output::plain(&stack.given())),
    ]))
}

#[wasm_bindgen(js_name = settingsSchema, skip_typescript)]
pub fn settings_schema(job: &JsValue) -> Result<JsValue, JsValue> {
    let kind = kind_of(job)?;
    let mut schema = (kind.schema)();
    note_owners(&mut schema, "", kind.owner_of);
    Ok(output::plain(&schema))
}

/// One function's settings, with their type erased.
struct SettingsKind {
    schema: fn() -> Value,
    owner_of: fn(&str) -> SettingsLayer,
    resolve: fn(&Value) -> Result<Value>,
    stack: fn(&LayeredSettings) -> Result<Stack>,
    stack_unchecked: fn(&LayeredSettings) -> Result<Stack>,
}

impl SettingsKind {
    fn of<S: Layered>() -> Self {
        Self {
            schema: S::schema,
            owner_of: S::owner_of,
            resolve: |given| Ok(crate::settings::to_json(&crate::settings::resolve::<S>(given)?)),
            stack: |layers| Ok(layers.resolve::<S>()?.stack),
            stack_unchecked: LayeredSettings::stack_unchecked::<S>,
        }
    }
}

fn kind_of(job: &JsValue) -> Result<SettingsKind> {
    match job.as_string().as_deref() {
        Some("slice") => Ok(SettingsKind::of::<Settings>()),
        Some("sleeve") => Ok(SettingsKind::of::<SleeveSettings>()),
        Some("decode") => Ok(SettingsKind::of::<DecodeSettings>()),
        _ => Err(unknown_settings_kind()),
    }
}

/// Reads `{ printer: {...}, job: [{...}, {...}] }`. Of a layer's list, the later entry counts.
fn layers_in(given: &Value) -> Result<LayeredSettings> {
    let mut layers = LayeredSettings::default();
    if given.is_null() {
        return Ok(layers);
    }
    let by_name = given.as_object().ok_or_else(|| layers_not_an_object(&quoted(given)))?;
    for (name, entries) in by_name {
        let Some(layer) = SettingsLayer::ALL.iter().find(|layer| layer.name() == name) else {
            return Err(unknown_layer(
                name,
                SettingsLayer::ALL.iter().map(|layer| layer.name()).collect(),
            ));
        };
        for keys in entries.as_array().map_or(std::slice::from_ref(entries), Vec::as_slice) {
            if !keys.is_object() && !keys.is_null() {
                return Err(layer_not_an_object(name, &quoted(keys)));
            }
            layers.add(*layer, keys);
        }
    }
    Ok(layers)
}

/// Writes `belongsTo` into each setting that describes the printer or the filament.
fn note_owners(schema: &mut Value, path: &str, owner_of: fn(&str) -> SettingsLayer) {
    if let Some(Value::Object(properties)) = schema.get_mut("properties") {
        for (key, inner) in properties {
            let inner_path = if path.is_empty() { key.clone() } else { format!("{path}.{key}") };
            note_owners(inner, &inner_path, owner_of);
        }
    } else if owner_of(path) != SettingsLayer::Job {
        schema["belongsTo"] = owner_of(path).name().into();
    }
}
