//! The ways into the resolver: from one set of keys with `Resolve`, or from layers.
//!
//! Both check the keys against the type's schema, stack them with `resolver`, and then ask the type
//! whether its values go together.

use super::check::checked;
use super::followers::add_followers;
use super::layers::{LayeredSettings, SettingsLayer};
use super::resolver::{Source, Stack};
use super::tree::to_json;
use crate::message::{Error, Failure, Result};
use schemars::{JsonSchema, generate::SchemaSettings};
use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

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
        let options = SchemaSettings::draft2020_12().with(|schema| schema.inline_subschemas = true);
        options.into_generator().into_root_schema_for::<Self>().to_value()
    }

    /// Checks the settings that a user gave, and fills in the rest from the presets and defaults.
    fn resolve(given: &Value) -> Result<Self, Error> {
        // The keys are the job's, so they go over a preset of any layer.
        fn under_the_job<S: Resolve>(settings: &S) -> Vec<Source> {
            let presets = settings.presets().into_iter();
            presets.map(|keys| Source::preset(SettingsLayer::Printer, keys)).collect()
        }
        let layers = LayeredSettings::of_job(given);
        let stack = Stack::checked(&layers, cached_schema::<Self>(), under_the_job::<Self>)?;
        let settings: Self = add_followers(stack).typed()?;
        settings.check_conflicts()?;
        Ok(settings)
    }

    /// Checks settings whose fields may have been set directly.
    fn validate(&self) -> Result<(), Error> {
        checked(&to_json(self), cached_schema::<Self>(), "")?;
        self.check_conflicts()
    }
}

/// What the resolver asks of Beadwork's own types of settings. No other crate can name it.
pub trait Declared {
    /// Paths of settings and groups, each with the layer that it belongs to.
    const OWNERS: &[(&str, SettingsLayer)] = &[];

    /// The data files that these settings name.
    fn named_presets(&self) -> Vec<Source> {
        Vec::new()
    }

    /// As `Resolve::check_conflicts`, with the message as data.
    fn conflicts(&self) -> Result<()> {
        Ok(())
    }
}

/// Settings that can be resolved from layers: `Settings`, `SleeveSettings`, `DecodeSettings` and
/// `Placement`.
pub trait Layered: Resolve + Declared {
    /// Whether a setting describes the printer or the filament, or is a choice for the job. A form
    /// keeps a typed value in that layer, so that a bed size goes when another printer is chosen.
    fn owner_of(path: &str) -> SettingsLayer {
        let holds = |group: &str| {
            path.strip_prefix(group).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        let innermost = Self::OWNERS
            .iter()
            .filter(|(group, _)| holds(group))
            .max_by_key(|(group, _)| group.len());
        innermost.map_or(SettingsLayer::Job, |(_, layer)| *layer)
    }
}

impl<S: Resolve + Declared> Layered for S {}

/// Complete settings, and where each value came from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ResolvedLayers<S> {
    pub settings: S,
    pub(crate) stack: Stack,
}

impl<S> ResolvedLayers<S> {
    /// The layer that gave the setting at a dotted path its value. `None` if there is no such
    /// setting.
    pub fn origin(&self, path: &str) -> Option<SettingsLayer> {
        self.stack.origin(path)
    }

    /// The layer of every setting, by its dotted path.
    pub fn origins(&self) -> BTreeMap<String, SettingsLayer> {
        self.stack.origins()
    }

    /// The stated keys that count, as one object that `Resolve::resolve` turns into the same
    /// settings.
    pub fn given(&self) -> Value {
        self.stack.given()
    }
}

impl LayeredSettings {
    /// Checks every layer, and lays them over one another.
    pub fn resolve<S: Layered>(&self) -> Result<ResolvedLayers<S>, Failure> {
        let stack = add_followers(Stack::checked(self, cached_schema::<S>(), S::named_presets)?);
        let settings: S = stack.typed()?;
        settings.conflicts()?;
        Ok(ResolvedLayers { settings, stack })
    }

    /// See `Stack::unchecked`.
    #[cfg(feature = "js")]
    pub(crate) fn stack_unchecked<S: Layered>(&self) -> Result<Stack> {
        Stack::unchecked(self, cached_schema::<S>(), S::named_presets).map(add_followers)
    }
}

/// As `Resolve::resolve`, with the message of a failure as data.
pub(crate) fn resolve<S: Layered>(given: &Value) -> Result<S> {
    Ok(LayeredSettings::of_job(given).resolve()?.settings)
}

/// As `Resolve::validate`, with the message of a failure as data.
pub(crate) fn validate<S: Layered>(settings: &S) -> Result<()> {
    checked(&to_json(settings), cached_schema::<S>(), "")?;
    settings.conflicts()
}

/// Making a schema takes many times as long as checking settings against it.
pub(crate) fn cached_schema<S: Resolve>() -> &'static Value {
    static SCHEMAS: Mutex<BTreeMap<Cow<str>, &Value>> = Mutex::new(BTreeMap::new());
    let mut schemas = SCHEMAS.lock().unwrap_or_else(PoisonError::into_inner);
    schemas.entry(S::schema_id()).or_insert_with(|| Box::leak(Box::new(S::schema())))
}
