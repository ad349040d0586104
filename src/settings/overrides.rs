//! Settings of single parts and of height ranges: the last layers.
//!
//! Each holds only the keys that were given. The job is resolved once, and those keys are laid over
//! the result wherever a part or a range is planned.

use super::infill::Infill;
use super::key_messages as messages;
use super::machine::Cooling;
use super::motion::Speed;
use super::placement::Placement;
use super::resolve::Declared;
use super::resolver;
use super::shell::{Bridges, Skin, Walls};
use super::slice::{Settings, Slicing};
use super::support::Support;
use crate::message::{Error, Result};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use std::borrow::Cow;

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
    fn besides_placement(&self) -> impl Iterator<Item = (&String, &Value)> {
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

impl Settings {
    /// The settings of the part with this index.
    pub fn of_part(&self, index: usize) -> Result<Cow<'_, Self>, Error> {
        Ok(self.for_part(index)?)
    }

    /// As `of_part`, with the message of a failure as data.
    pub(crate) fn for_part(&self, index: usize) -> Result<Cow<'_, Self>> {
        let Some(PartSettings(keys)) = self.parts.get(index) else { return Ok(Cow::Borrowed(self)) };
        let mut own = self.overlaid(keys)?;
        if !keys.contains_key("ranges") {
            own.ranges.clone_from(&self.ranges);
        }
        Ok(Cow::Owned(own))
    }

    /// The placement that `parts` gives the part with this index, if any.
    pub fn placement_of(&self, index: usize) -> Option<Placement> {
        let PartSettings(keys) = self.parts.get(index)?;
        resolver::overlaid(&self.placement, keys.get("placement")?.as_object()?).ok()
    }

    /// The settings that hold in a range. They have no ranges of their own.
    pub(crate) fn within(&self, HeightRange(keys): &HeightRange) -> Result<Self> {
        self.overlaid(keys)
    }

    /// These settings with one more layer over them: a plate's, an object's, a volume's or a range's.
    /// The result has only the `parts` and `ranges` that `keys` state. No range or conflict is checked.
    pub(crate) fn overlaid(&self, keys: &Map<String, Value>) -> Result<Self> {
        resolver::overlaid(&self.without_lists(), keys)
    }

    /// A whole clone for each part or range would cost the square of their number.
    fn without_lists(&self) -> Self {
        macro_rules! with_clones {
            ($($field:ident)*) => {
                Self { $($field: Clone::clone(&self.$field),)* parts: vec![], ranges: vec![] }
            };
        }
        with_clones!(
            machine material layer_height first_layer_height line_width first_layer_line_width
            placement slicing walls skin infill bridges support adhesion speed acceleration
            temperature cooling travel retraction filament resin powder deposition paste gcode printer
        )
    }

    /// Refuses a part or a range whose keys conflict with the settings under them.
    pub(super) fn check_overrides(&self) -> Result<()> {
        for (index, part) in self.parts.iter().enumerate() {
            let is_copy = index > 0 && part.besides_placement().eq(self.parts[index - 1].besides_placement());
            if !is_copy {
                let conflicts = self.for_part(index)?.conflicts();
                conflicts.map_err(|failure| failure.in_context(messages::in_part(index + 1)))?;
            }
        }
        for (index, range) in self.ranges.iter().enumerate() {
            let (from, to) = range.span();
            if from >= to {
                return Err(messages::empty_range(from, to));
            }
            let conflicts = self.within(range)?.check_beads();
            conflicts.map_err(|failure| failure.in_context(messages::in_range(index, from, to)))?;
        }
        Ok(())
    }
}
