//! The one resolver: from layers of keys to complete settings, each value with its layer.
//!
//! ```text
//! layers ─► check each ─► find the presets they name ─► stack in order ─► typed settings
//! ```
//!
//! `machine` and `material` name data files. Whichever layer names one, the file goes in at the
//! bottom of the printer's or the filament's layer. So a material's temperature goes over a
//! printer's, and what is typed for the job goes over both.

use super::check::{checked, sound_part};
use super::key_messages as messages;
use super::layers::{LayeredSettings, SettingsLayer};
use super::tree::{at_path, find, leaf_paths, merge, merge_known, remove_covered, to_json};
use super::version::{strip_version, without_version};
use crate::message::Result;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};
use std::collections::BTreeMap;

/// Who gave some keys. Within a layer, a later one goes over an earlier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Author {
    /// A data file.
    Preset,
    Caller,
    /// `followers`, which works them out from other settings.
    Follower,
}

/// Keys from one place, with the layer that they lie in.
#[derive(Clone, Debug)]
pub struct Source {
    layer: SettingsLayer,
    author: Author,
    pub(super) keys: Value,
}

impl Source {
    pub(super) fn preset(layer: SettingsLayer, keys: Value) -> Self {
        Self { layer, author: Author::Preset, keys }
    }

    fn stated(layer: SettingsLayer, keys: Value) -> Self {
        Self { layer, author: Author::Caller, keys }
    }
}

/// Finds the presets that some settings name. It is given them without any preset applied.
pub(super) type PresetsOf<S> = fn(&S) -> Vec<Source>;

/// Everything that has a say in some settings, in the order in which it is laid down.
#[derive(Clone, Debug)]
pub(crate) struct Stack {
    defaults: Value,
    sources: Vec<Source>,
}

impl Stack {
    /// Stacks layers whose keys must all be known and in range.
    pub(super) fn checked<S>(
        layers: &LayeredSettings,
        schema: &Value,
        presets_of: PresetsOf<S>,
    ) -> Result<Self>
    where
        S: Default + Serialize + DeserializeOwned,
    {
        let mut stack = Self { defaults: to_json(&S::default()), sources: Vec::new() };
        for (layer, keys) in layers.iter() {
            let keys = checked(&without_version(keys)?, schema_of(layer, schema), "")?;
            stack.sources.push(Source::stated(layer, only_settings(layer, keys)));
        }
        let presets = presets_of(&stack.typed()?);
        Ok(stack.with_presets(presets))
    }

    /// Stacks layers whatever their values, for a form that shows a wrong value as it was typed.
    /// Only the sound values name presets.
    #[cfg_attr(not(feature = "js"), allow(dead_code))]
    pub(super) fn unchecked<S>(
        layers: &LayeredSettings,
        schema: &Value,
        presets_of: PresetsOf<S>,
    ) -> Result<Self>
    where
        S: Default + Serialize + DeserializeOwned,
    {
        let mut stack = Self { defaults: to_json(&S::default()), sources: Vec::new() };
        let mut sound_stack = stack.clone();
        for (layer, keys) in layers.iter() {
            let mut keys = keys.clone();
            strip_version(&mut keys);
            if let Some(sound) = sound_part(&keys, schema_of(layer, schema)) {
                // This gives the sound values their standard spelling.
                merge(&mut keys, &sound);
                sound_stack.sources.push(Source::stated(layer, only_settings(layer, sound)));
            }
            stack.sources.push(Source::stated(layer, only_settings(layer, keys)));
        }
        let presets = presets_of(&sound_stack.typed()?);
        Ok(stack.with_presets(presets))
    }

    /// Puts each preset under the stated keys of its layer.
    fn with_presets(mut self, presets: Vec<Source>) -> Self {
        self.sources.extend(presets);
        self.sources.sort_by_key(|source| (source.layer, source.author));
        self
    }

    /// Lays a value that was worked out from others on top of a layer.
    pub(super) fn derive(&mut self, layer: SettingsLayer, path: &str, value: Value) {
        let index = self.sources.partition_point(|source| source.layer <= layer);
        let keys = at_path(path, value);
        self.sources.insert(index, Source { layer, author: Author::Follower, keys });
    }

    pub(super) fn derive_unless_stated(&mut self, layer: SettingsLayer, path: &str, value: Value) {
        if !self.is_stated(path) {
            self.derive(layer, path, value);
        }
    }

    /// Whether a setting's value is the caller's.
    pub(super) fn is_stated(&self, path: &str) -> bool {
        let last = self.sources.iter().rfind(|source| find(&source.keys, path).is_some());
        last.is_some_and(|source| source.author == Author::Caller)
    }

    /// One setting's value. It is null if there is no such setting.
    pub(super) fn value(&self, path: &str) -> &Value {
        self.value_among(self.sources.iter(), path)
    }

    /// As `value`, by the defaults and the data files alone.
    pub(super) fn stock(&self, path: &str) -> &Value {
        self.value_among(self.sources.iter().filter(|source| source.author == Author::Preset), path)
    }

    fn value_among<'a>(
        &'a self,
        sources: impl DoubleEndedIterator<Item = &'a Source>,
        path: &str,
    ) -> &'a Value {
        let Some(default) = find(&self.defaults, path) else { return &Value::Null };
        sources.rev().find_map(|source| find(&source.keys, path)).unwrap_or(default)
    }

    /// Every setting's value.
    pub(crate) fn values(&self) -> Value {
        let mut values = self.defaults.clone();
        for source in &self.sources {
            match source.author {
                Author::Preset | Author::Follower => merge_known(&mut values, &source.keys),
                Author::Caller => merge(&mut values, &source.keys),
            }
        }
        values
    }

    pub(super) fn typed<S: DeserializeOwned>(&self) -> Result<S> {
        typed(self.values())
    }

    /// The last layer that states a setting. `None` if the path is that of a group, or of nothing.
    pub(super) fn origin(&self, path: &str) -> Option<SettingsLayer> {
        find(&self.defaults, path).filter(|value| !value.is_object())?;
        let last = self.sources.iter().rfind(|source| find(&source.keys, path).is_some());
        Some(last.map_or(SettingsLayer::Defaults, |source| source.layer))
    }

    /// The layer of every setting, by its path.
    pub(crate) fn origins(&self) -> BTreeMap<String, SettingsLayer> {
        let with_origin = |path: String| self.origin(&path).map(|layer| (path, layer));
        leaf_paths(&self.defaults, "").into_iter().filter_map(with_origin).collect()
    }

    /// The stated keys that count, as one layer that resolves to the same values. A key that a
    /// later preset covers is left out, because in one layer it would go over that preset.
    pub(crate) fn given(&self) -> Value {
        let mut given = Value::Object(Map::new());
        for source in &self.sources {
            match source.author {
                Author::Preset => remove_covered(&mut given, &source.keys),
                Author::Caller => merge(&mut given, &source.keys),
                // What it was worked out from may be just the value that it covers.
                Author::Follower => merge_known(&mut given, &source.keys),
            }
        }
        given
    }
}

/// Lays one more layer over settings that are resolved already. Keys that name no setting or group
/// of `settings`, as a range's `from` and `to`, are passed over.
pub(super) fn overlaid<S: Serialize + DeserializeOwned>(
    settings: &S,
    keys: &Map<String, Value>,
) -> Result<S> {
    let mut values = to_json(settings);
    for (key, value) in keys {
        if let Some(known) = values.get_mut(key) {
            merge(known, value);
        }
    }
    typed(values)
}

fn typed<S: DeserializeOwned>(values: Value) -> Result<S> {
    #[cfg(core_only)]
    super::catalogue::check_is_in_core(&values["machine"])?;
    serde_json::from_value(values).map_err(|cause| messages::wrong_type(&cause.to_string()))
}

/// The keys that a layer may have. One object cannot have a bed or a start code of its own.
fn schema_of(layer: SettingsLayer, whole: &Value) -> &Value {
    let list = match layer {
        SettingsLayer::Object | SettingsLayer::Volume => "parts",
        SettingsLayer::HeightRange => "ranges",
        _ => return whole,
    };
    whole["properties"][list].get("items").unwrap_or(whole)
}

/// Drops the keys of a range or a part that say where and what it is, and are no settings.
fn only_settings(layer: SettingsLayer, mut keys: Value) -> Value {
    let others = match layer {
        SettingsLayer::HeightRange => ["from", "to"],
        SettingsLayer::Object | SettingsLayer::Volume => ["printable", "volumes"],
        _ => return keys,
    };
    if let Some(group) = keys.as_object_mut() {
        group.retain(|key, _| !others.contains(&key.as_str()));
    }
    keys
}
