//! Typed settings, their limits, and the machine and material database.

#[macro_use]
mod declare;
pub mod bead;
mod check;
mod decode;
mod deposition;
mod gcode;
mod infill;
mod machine;
mod motion;
mod overrides;
mod paste;
mod placeholders;
mod placement;
mod powder;
mod presets;
mod process;
mod resin;
mod shell;
mod sleeve;
mod slice;
mod support;
mod table;

pub use decode::*;
pub use deposition::*;
pub use gcode::*;
pub use infill::*;
pub use machine::*;
pub use motion::*;
pub use overrides::*;
pub use paste::*;
pub(crate) use placeholders::{Facts, expand};
pub use placement::*;
pub use powder::*;
pub use presets::*;
pub use resin::*;
pub use shell::*;
pub use sleeve::*;
pub use slice::*;
pub use support::*;

use crate::io::json::{self, Repeats};
use crate::io::limits::{FileKind, check_input_size};
use crate::io::text;
use crate::message::{Error, ErrorCode, Result, fail};
use crate::message::{Failure, Message};
use schemars::{JsonSchema, generate::SchemaSettings};
use serde::{Serialize, de::DeserializeOwned};
use serde_json::{Map, Value};
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

/// The format of stored settings. A file may state it as `version`.
pub const VERSION: u64 = 1;

/// A complete set of settings for one of the engine's functions.
pub trait Resolve: Default + Serialize + DeserializeOwned + JsonSchema {
    /// The presets that these settings name, weakest first.
    fn presets(&self) -> Vec<Value> {
        Vec::new()
    }

    /// Refuses values that are each in range but do not go together.
    fn check_conflicts(&self) -> Result<(), Error> {
        Ok(())
    }

    /// The JSON Schema, with each setting's `title`, `description`, `default`, range and `unit`.
    fn schema() -> Value {
        let generator = SchemaSettings::draft2020_12().with(|schema| schema.inline_subschemas = true).into_generator();
        generator.into_root_schema_for::<Self>().to_value()
    }

    /// Checks the settings that a user gave, and fills in the rest from the presets and defaults.
    fn resolve(given: &Value) -> Result<Self, Error> {
        let given = check::checked(&without_version(given)?, kept_schema::<Self>(), "")?;
        let layered = |layers: Vec<Value>| {
            let mut all = to_json(&Self::default());
            layers.iter().for_each(|preset| merge_known(&mut all, preset));
            merge(&mut all, &given);
            serde_json::from_value::<Self>(all)
                .map_err(|cause| Failure::new(ErrorCode::InvalidSetting, Message::unnamed(cause.to_string())))
        };
        let settings = layered(layered(Vec::new())?.presets())?;
        settings.check_conflicts()?;
        Ok(settings)
    }

    /// Checks settings whose fields may have been set directly.
    fn validate(&self) -> Result<(), Error> {
        check::checked(&to_json(self), kept_schema::<Self>(), "")?;
        self.check_conflicts()
    }
}

impl Resolve for Placement {}

/// Making a schema takes many times as long as checking settings against it.
fn kept_schema<S: Resolve>() -> &'static Value {
    static SCHEMAS: Mutex<BTreeMap<Cow<str>, &Value>> = Mutex::new(BTreeMap::new());
    let mut schemas = SCHEMAS.lock().unwrap_or_else(PoisonError::into_inner);
    schemas.entry(S::schema_id()).or_insert_with(|| Box::leak(Box::new(S::schema())))
}

pub(crate) fn to_json(settings: &impl Serialize) -> Value {
    serde_json::to_value(settings).expect("settings are plain data")
}

fn without_version(given: &Value) -> Result<Value> {
    let mut given = if given.is_null() { Value::Object(Map::new()) } else { given.clone() };
    if let Some(version) = given.as_object_mut().and_then(|keys| keys.shift_remove("version"))
        && version.as_f64() != Some(VERSION as f64)
    {
        fail!(
            InvalidSetting,
            "These settings have version {}, and this Beadwork reads version {VERSION}. Update Beadwork.",
            quoted(&version)
        );
    }
    Ok(given)
}

/// Lays `top` over `base`, group by group.
pub fn merge(base: &mut Value, top: &Value) {
    match (base, top) {
        (Value::Object(base), Value::Object(top)) => {
            top.iter().for_each(|(key, value)| merge(base.entry(key).or_insert(Value::Null), value));
        }
        (base, top) => *base = top.clone(),
    }
}

/// As `merge`, for the keys that `base` has. A material states a bed temperature, and a sleeve has no bed.
fn merge_known(base: &mut Value, top: &Value) {
    match (base, top) {
        (Value::Object(base), Value::Object(top)) => {
            base.iter_mut()
                .filter_map(|(key, value)| Some((value, top.get(key)?)))
                .for_each(|(value, top)| merge_known(value, top));
        }
        (base, top) => *base = top.clone(),
    }
}

/// Reads a settings file as editors save it: in any encoding, with comments and with trailing commas.
pub fn parse_file(bytes: &[u8], name: &str) -> Result<Value, Error> {
    check_input_size(name, bytes.len() as u64, FileKind::Settings)?;
    Ok(parse_object(bytes).map_err(|error| error.about(&text::one_line(name)))?)
}

/// Its messages have no subject.
pub(crate) fn parse_object(bytes: &[u8]) -> Result<Value> {
    // A file that is cut off is malformed too: settings are typed, not downloaded.
    match json::parse(bytes, Repeats::Refuse).map_err(|error| Failure::new(ErrorCode::MalformedFile, *error.message))? {
        settings @ Value::Object(_) => Ok(settings),
        _ => fail!(MalformedFile, "must hold a JSON object, such as {{\"layerHeight\": 0.2}}."),
    }
}

/// A given value, short enough for a message.
pub(crate) fn quoted(value: &Value) -> String {
    text::excerpt(value.to_string().as_bytes())
}
