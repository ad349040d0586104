//! Settings of single parts and of height ranges. Each holds only the keys that were given, and is laid over the job's.

use super::*;
use serde::Deserialize;
use std::borrow::Cow;

macro_rules! overrides {
    ($(#[doc = $about:literal])* $name:ident has the keys of $shape:ident, $typescript:literal) => {
        $(#[doc = $about])*
        #[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
        #[cfg_attr(feature = "js", derive(tsify::Tsify))]
        #[serde(transparent)]
        pub struct $name(#[cfg_attr(feature = "js", tsify(type = $typescript))] pub Map<String, Value>);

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
        "Layer height" layer_height: f64 = 0.2, 0.01..=5 "mm";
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

impl HeightRange {
    /// The heights at which the range starts and ends.
    pub fn span(&self) -> (f64, f64) {
        let (height, whole) = (|key: &str| self.0.get(key).and_then(Value::as_f64), RangeKeys::default());
        (height("from").unwrap_or(whole.from), height("to").unwrap_or(whole.to))
    }

    pub(crate) fn layer_height(&self) -> Option<f64> {
        self.0.get("layerHeight").and_then(Value::as_f64)
    }
}

impl Settings {
    /// The settings of the part with this index.
    pub fn of_part(&self, index: usize) -> Result<Cow<'_, Self>, Error> {
        let Some(PartSettings(keys)) = self.parts.get(index) else { return Ok(Cow::Borrowed(self)) };
        let mut own = self.with(keys)?;
        if !keys.contains_key("ranges") {
            own.ranges.clone_from(&self.ranges);
        }
        Ok(Cow::Owned(own))
    }

    /// The placement that `parts` gives the part with this index, if any.
    pub fn placement_of(&self, index: usize) -> Option<Placement> {
        let mut placement = to_json(&self.placement);
        merge(&mut placement, self.parts.get(index)?.0.get("placement")?);
        serde_json::from_value(placement).ok()
    }

    /// The settings that hold in a range. They have no ranges of their own.
    pub(crate) fn within(&self, range: &HeightRange) -> Result<Self> {
        self.with(&range.0)
    }

    fn with(&self, keys: &Map<String, Value>) -> Result<Self> {
        let mut all = to_json(&self.without_lists());
        for (key, value) in keys {
            if let Some(known) = all.get_mut(key) {
                merge(known, value);
            }
        }
        serde_json::from_value(all)
            .map_err(|cause| Failure::new(ErrorCode::InvalidSetting, Message::unnamed(cause.to_string())))
    }

    /// A whole clone for each part or range would cost the square of their number.
    fn without_lists(&self) -> Self {
        macro_rules! with_clones {
            ($($field:ident)*) => { Self { $($field: Clone::clone(&self.$field),)* parts: Vec::new(), ranges: Vec::new() } };
        }
        with_clones!(
            machine material layer_height first_layer_height line_width first_layer_line_width placement slicing walls
            skin infill bridges support adhesion speed acceleration temperature cooling travel retraction filament
            resin powder deposition paste gcode printer
        )
    }

    pub(super) fn check_overrides(&self) -> Result<()> {
        // Copies differ only in their placements, which conflict with nothing.
        fn besides_placement(part: &PartSettings) -> impl Iterator<Item = (&String, &Value)> {
            part.0.iter().filter(|(key, _)| *key != "placement")
        }
        let is_new = |&index: &usize| {
            index == 0 || besides_placement(&self.parts[index]).ne(besides_placement(&self.parts[index - 1]))
        };
        for index in (0..self.parts.len()).filter(is_new) {
            self.of_part(index)?
                .check_conflicts()
                .map_err(|error| Failure::from(error).about(&format!("In part {},", index + 1)))?;
        }
        for range in &self.ranges {
            let (from, to) = range.span();
            if from >= to {
                fail!(InvalidSetting, "A height range runs from {from} to {to} mm. Let it end above its start.");
            }
            self.within(range)?.check_beads().map_err(|error| error.about(&format!("From {from} to {to} mm,")))?;
        }
        Ok(())
    }
}
