//! The settings that hold for one part, or in one of its height ranges.
//!
//! The job is resolved once. The keys of a part or a range are laid over that result wherever it is
//! planned, by the same rule as any other layer.

use super::machine::Process;
use super::overrides::{HeightRange, PartSettings, PlateSettings};
use super::placement::Placement;
use super::plate::Sequence;
use super::resolver;
use super::slice::Settings;
use crate::message::{Error, Result};
use serde_json::{Map, Value};
use std::borrow::Cow;

impl Settings {
    /// The settings of the part with this index.
    pub fn of_part(&self, index: usize) -> Result<Cow<'_, Self>, Error> {
        Ok(self.for_part(index)?)
    }

    /// As `of_part`, with the message of a failure as data.
    pub(crate) fn for_part(&self, index: usize) -> Result<Cow<'_, Self>> {
        let Some(PartSettings(keys)) = self.parts.get(index) else {
            return Ok(Cow::Borrowed(self));
        };
        let mut own = self.overlaid(keys)?;
        if !keys.contains_key("ranges") {
            own.ranges.clone_from(&self.ranges);
        }
        Ok(Cow::Owned(own))
    }

    /// The plate on which the part with this index is printed, counted from 1. A part that is not
    /// printable has none.
    pub fn plate_of(&self, index: usize) -> Option<u32> {
        match self.parts.get(index) {
            Some(part) => part.is_printable().then(|| part.plate()),
            None => Some(1),
        }
    }

    /// Whether a plate is printed object by object.
    pub(crate) fn is_by_object(&self, plate: u32) -> bool {
        let entry = plate.checked_sub(1).and_then(|index| self.plates.get(index as usize));
        let own = entry.and_then(|PlateSettings(keys)| keys.get("sequence")?.as_str());
        let is_chosen = own.map_or(self.sequence == Sequence::Objects, |own| own == "objects");
        is_chosen && self.printer.process == Process::Filament
    }

    /// How many plates there are, empty ones included.
    pub fn plate_count(&self) -> u32 {
        let last_used = self.parts.iter().map(PartSettings::plate).max().unwrap_or(1);
        last_used.max(self.plates.len() as u32)
    }

    /// These settings with the keys of a plate over them, and with that plate chosen.
    pub(crate) fn for_plate(&self, plate: u32) -> Result<Cow<'_, Self>> {
        let mut settings = Cow::Borrowed(self);
        let entry = plate.checked_sub(1).and_then(|index| self.plates.get(index as usize));
        if let Some(PlateSettings(keys)) = entry {
            settings = Cow::Owned(resolver::overlaid(self, keys)?);
        }
        if self.plate != plate {
            settings.to_mut().plate = plate;
        }
        Ok(settings)
    }

    /// The placement that `parts` gives the part with this index, if any.
    pub fn placement_of(&self, index: usize) -> Option<Placement> {
        let PartSettings(keys) = self.parts.get(index)?;
        resolver::overlaid(&self.placement, keys.get("placement")?.as_object()?).ok()
    }

    /// The settings that hold in a range. They have no ranges of their own.
    pub(crate) fn within(&self, HeightRange(keys): &HeightRange) -> Result<Self> {
        let mut within = self.overlaid(keys)?;
        // One speed that is asked for holds, as it does for the job.
        let states = |key: &str| keys.get("cooling").is_some_and(|own| own.get(key).is_some());
        if states("fan") && !states("maxFan") {
            within.cooling.max_fan = None;
            within.cooling.always_on |= !states("alwaysOn");
        }
        Ok(within)
    }

    /// These settings with one more layer over them: a plate's, an object's, a volume's or a
    /// range's. The result has only the `parts` and `ranges` that `keys` state. No range or
    /// conflict is checked.
    pub(crate) fn overlaid(&self, keys: &Map<String, Value>) -> Result<Self> {
        resolver::overlaid(&self.without_lists(), keys)
    }

    /// A whole clone for each part or range would cost the square of their number.
    fn without_lists(&self) -> Self {
        macro_rules! with_clones {
            ($($field:ident)*) => {
                Self {
                    $($field: Clone::clone(&self.$field),)*
                    parts: vec![],
                    plates: vec![],
                    ranges: vec![],
                }
            };
        }
        with_clones!(
            machine material layer_height first_layer_height line_width first_layer_line_width
            width flow sequence plate project_colours
            placement slicing walls skin infill bridges support adhesion speed acceleration
            temperature cooling travel retraction filament resin powder deposition paste gcode
            printer head motion
        )
    }
}
