//! Settings of single parts and of height ranges: the last layers.
//!
//! Each holds only the keys that were given, which `overlay` lays over the job's settings. The
//! groups here are never filled in: they say which keys a part or a range may have.

use super::infill::Infill;
use super::machine::Cooling;
use super::motion::Speed;
use super::placement::Placement;
use super::roles::{Flow, Width};
use super::shell::{Bridges, Skin, Walls};
use super::slicing::Slicing;
use super::support::Support;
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
