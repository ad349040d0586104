//! Settings as their sources state them: one set of keys for each layer.
//!
//! A layer holds only the keys that it has a say in, as nested JSON. `resolver` turns the layers
//! into complete settings. Since no layer is ever written into another, replacing one, as choosing
//! another printer does, leaves nothing of it behind.

use super::tree::{at_path, merge};
use serde::Serialize;
use serde_json::Value;
use std::collections::BTreeMap;

/// Where a value comes from. A later layer goes over an earlier one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[cfg_attr(feature = "js", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum SettingsLayer {
    /// What each setting is declared with.
    Defaults,
    /// The file of the `machine`, and over that the layer's own keys.
    Printer,
    Nozzle,
    /// What other slicers call a print or a process preset.
    Quality,
    /// The file of the `material`, and over that the layer's own keys.
    Filament,
    /// What was given for this print. Settings that name no layer lie here.
    Job,
    Plate,
    /// It takes the keys of an entry of `parts`.
    Object,
    /// It takes the keys of an entry of `parts`.
    Volume,
    /// It takes the keys of an entry of `ranges`.
    HeightRange,
}

impl SettingsLayer {
    /// Every layer, the earliest first.
    pub const ALL: &[Self] = &[
        Self::Defaults,
        Self::Printer,
        Self::Nozzle,
        Self::Quality,
        Self::Filament,
        Self::Job,
        Self::Plate,
        Self::Object,
        Self::Volume,
        Self::HeightRange,
    ];

    /// How JSON and JavaScript spell it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Defaults => "defaults",
            Self::Printer => "printer",
            Self::Nozzle => "nozzle",
            Self::Quality => "quality",
            Self::Filament => "filament",
            Self::Job => "job",
            Self::Plate => "plate",
            Self::Object => "object",
            Self::Volume => "volume",
            Self::HeightRange => "heightRange",
        }
    }
}

/// The keys that each layer states. Nothing is checked until they are resolved.
///
/// ```
/// use beadwork::settings::{LayeredSettings, Settings, SettingsLayer};
/// use serde_json::json;
///
/// let mut layers = LayeredSettings::default();
/// layers.replace(SettingsLayer::Printer, json!({"machine": "ender-3"}));
/// layers.replace(SettingsLayer::Filament, json!({"material": "TPU"}));
/// let resolved = layers.resolve::<Settings>()?;
/// assert_eq!(resolved.origin("retraction.length"), Some(SettingsLayer::Printer));
/// assert_eq!(resolved.origin("retraction.speed"), Some(SettingsLayer::Filament));
/// # Ok::<(), beadwork::message::Failure>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct LayeredSettings {
    keys: BTreeMap<SettingsLayer, Value>,
}

impl LayeredSettings {
    /// Settings that name no layer: all of them are the job's.
    pub(super) fn of_job(keys: &Value) -> Self {
        let mut layers = Self::default();
        layers.replace(SettingsLayer::Job, keys.clone());
        layers
    }

    /// Replaces a layer whole. `null` empties it.
    pub fn replace(&mut self, layer: SettingsLayer, keys: Value) {
        if keys.is_null() {
            self.keys.remove(&layer);
        } else {
            self.keys.insert(layer, keys);
        }
    }

    /// Lays more keys over those that a layer has.
    pub fn add(&mut self, layer: SettingsLayer, keys: &Value) {
        if !keys.is_null() {
            merge(self.keys.entry(layer).or_default(), keys);
        }
    }

    /// Sets one key of a layer by its dotted path, such as `infill.density`.
    pub fn set(&mut self, layer: SettingsLayer, path: &str, value: Value) {
        self.add(layer, &at_path(path, value));
    }

    /// The keys of a layer, unless it is empty.
    pub fn get(&self, layer: SettingsLayer) -> Option<&Value> {
        self.keys.get(&layer)
    }

    /// The layers that state anything, the earliest first.
    pub(super) fn iter(&self) -> impl Iterator<Item = (SettingsLayer, &Value)> {
        self.keys.iter().map(|(layer, keys)| (*layer, keys))
    }
}
