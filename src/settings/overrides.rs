//! Settings of single plates, parts, volumes and height ranges: the last layers.
//!
//! Each holds only the keys that were given, which `overlay` lays over the job's settings. The
//! groups here are never filled in: they say which keys each of them may have.

use super::infill::Infill;
use super::machine::Cooling;
use super::motion::Speed;
use super::placement::Placement;
use super::plate::PlateKeys;
use super::roles::{Flow, Width};
use super::shell::{Bridges, Skin, Walls};
use super::slicing::Slicing;
use super::support::Support;
use super::volume::{VOLUME_KEYS, VolumeKeys};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

/// Declares a set of keys that has the schema of a group, but no values for the keys left out.
macro_rules! overrides {
    ($(#[doc = $about:literal])* $name:ident has the keys of $shape:ident, $typescript:literal) => {
        $(#[doc = $about])*
        #[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
        #[cfg_attr(feature = "js", derive(tsify::Tsify))]
        #[serde(transparent)]
        pub struct $name(
            #[cfg_attr(feature = "js", tsify(type = $typescript))] pub Map<String, Value>,
        );

        json_schema!($name, |generator| {
            let mut schema = $shape::json_schema(generator);
            schema.insert("inherits".to_owned(), true.into());
            schema
        });
    };
}

overrides! {
    /// What differs for one plate.
    PlateSettings has the keys of PlateKeys, "PlateKeys"
}

overrides! {
    /// One volume of a part.
    VolumeSettings has the keys of VolumeKeys, "VolumeKeys"
}

overrides! {
    /// What differs for one part.
    PartSettings has the keys of PartKeys, "PartKeys"
}

overrides! {
    /// What differs between two heights of a part.
    HeightRange has the keys of RangeKeys, "RangeKeys"
}

group! {
    /// The keys that a part can have. Those left out are the job's.
    PartKeys {
        /// The plate that it stands on, counted from 1.
        "Plate" plate: u32 = 1, 1..=1000 "";
        /// Turned off, the part stays in the project and is not printed.
        "Print this part" printable: bool = true;
        "Placement" placement: Placement;
        /// Thinner layers look smoother and take longer.
        "Layer height" layer_height: f64 = 0.2, 0.01..=5 "mm"
            => when "printer.process" ["filament", "paste", "deposition"];
        /// Width of a bead.
        "Line width" line_width: f64 = 0.45, 0.1..=10 "mm";
        "Slicing" slicing: Slicing;
        "Walls" walls: Walls;
        "Top and bottom" skin: Skin;
        "Infill" infill: Infill;
        "Bridges" bridges: Bridges;
        "Support" support: Support;
        "Width by role" width: Width;
        "Flow by role" flow: Flow;
        "Speed" speed: Speed;
        /// They take the place of the job's.
        "Height ranges" ranges: Vec<HeightRange>;
        /// All that the part is made of. Left empty, it is what its file holds.
        "Volumes" volumes: Vec<VolumeSettings>;
    }
}

group! {
    /// The keys that a height range can have. Those left out are the part's.
    RangeKeys {
        /// Height above the part's base at which the range starts.
        "From" from: f64 = 0.0, 0..=2000 "mm";
        /// Height at which it ends.
        "To" to: f64 = 2000.0, 0..=2000 "mm";
        /// It holds in place of adaptive layers too.
        "Layer height" layer_height: f64 = 0.2, 0.01..=5 "mm";
        /// Width of a bead.
        "Line width" line_width: f64 = 0.45, 0.1..=10 "mm";
        "Walls" walls: Walls;
        "Top and bottom" skin: Skin;
        "Infill" infill: Infill;
        "Width by role" width: Width;
        "Flow by role" flow: Flow;
        "Speed" speed: Speed;
        "Temperature" temperature: RangeTemperature;
        "Cooling" cooling: Cooling;
    }
}

group! {
    /// The heater that can change with the height.
    RangeTemperature {
        /// Nozzle temperature. The first layer keeps its own.
        "Nozzle" nozzle: u16 = 205, 170..=350 "°C";
    }
}

impl PartSettings {
    /// Copies of a part differ only in their placements, which conflict with nothing.
    pub(super) fn besides_placement(&self) -> impl Iterator<Item = (&String, &Value)> {
        self.0.iter().filter(|(key, _)| *key != "placement")
    }

    /// The plate that the part stands on, counted from 1.
    pub(crate) fn plate(&self) -> u32 {
        self.0.get("plate").and_then(Value::as_f64).map_or(1, |plate| plate as u32)
    }

    pub(crate) fn is_printable(&self) -> bool {
        self.0.get("printable") != Some(&Value::Bool(false))
    }

    /// Empty if the part is what its file holds.
    pub(crate) fn volumes(&self) -> Vec<VolumeSettings> {
        let entries = self.0.get("volumes").and_then(Value::as_array).into_iter().flatten();
        entries.filter_map(Value::as_object).cloned().map(VolumeSettings).collect()
    }
}

impl VolumeSettings {
    /// The keys that say how the volume is printed, without those that say what and where it is.
    pub(crate) fn print_keys(&self) -> Map<String, Value> {
        let mut keys = self.0.clone();
        keys.retain(|key, _| VOLUME_KEYS.contains(&key.as_str()));
        keys
    }
}

impl HeightRange {
    /// The heights at which the range starts and ends.
    pub fn span(&self) -> (f64, f64) {
        let whole = RangeKeys::default();
        (self.number("from").unwrap_or(whole.from), self.number("to").unwrap_or(whole.to))
    }

    pub(crate) fn layer_height(&self) -> Option<f64> {
        self.number("layerHeight")
    }

    fn number(&self, key: &str) -> Option<f64> {
        self.0.get(key).and_then(Value::as_f64)
    }
}
