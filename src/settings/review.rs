//! Finds settings that can be printed with, but hardly well: resolved settings go in, and warnings
//! come out. What cannot be printed at all is in `conflicts`.

use super::gcode::Language;
use super::machine::Process;
use super::messages;
use super::slice::Settings;
use crate::io::text::rounded;
use crate::message::Message;
use serde_json::{Map, Value};

// Line widths, in nozzles. Profiles give supports and top surfaces narrower lines on purpose.
const NARROWEST_LINE: f64 = 0.8;
const NARROWEST_OF_A_ROLE: f64 = 0.6;
const WIDEST_LINE: f64 = 2.0;
/// The width that is advised.
const USUAL_LINE: f64 = 1.125;

impl Settings {
    /// The warnings about a filament printer's settings, with those of its parts and ranges.
    pub(crate) fn review(&self) -> Vec<Message> {
        let mut warnings = Vec::new();
        if self.printer.process != Process::Filament {
            return warnings;
        }
        let overrides = self.overrides();
        warnings.extend(self.unsuited_width(&overrides));
        self.review_heat(&overrides, &mut warnings);
        warnings.extend(self.unsuited_plate());
        if let Some(own) = self.filament.retraction.filter(|&own| own != self.retraction.length) {
            warnings.push(messages::filament_retraction_unused(own, self.retraction.length));
        }
        warnings
    }

    /// A zero beside other plates' temperatures means that the filament does not suit this one.
    fn unsuited_plate(&self) -> Option<Message> {
        let heat = &self.temperature;
        let is_cold = self.gcode.language == Language::Orca && heat.first_layer_bed == 0;
        let is_unsuited =
            heat.plates.iter().any(|entry| entry.plate == self.gcode.build_plate && entry.bed == 0)
                && heat.plates.iter().any(|entry| entry.bed > 0);
        (is_cold && is_unsuited).then(messages::plate_unsuited)
    }

    /// The keys of every part and of every height range.
    fn overrides(&self) -> Vec<&Map<String, Value>> {
        let mut all: Vec<_> = self.ranges.iter().map(|range| &range.0).collect();
        for part in &self.parts {
            all.push(&part.0);
            let ranges = part.0.get("ranges").and_then(Value::as_array);
            all.extend(ranges.into_iter().flatten().filter_map(Value::as_object));
        }
        all
    }

    /// Only the first is named, since a profile for another nozzle has many.
    fn unsuited_width(&self, overrides: &[&Map<String, Value>]) -> Option<Message> {
        let nozzle = self.printer.nozzle;
        let mut widths = vec![("lineWidth", self.line_width)];
        widths.extend(self.first_layer_line_width.map(|width| ("firstLayerLineWidth", width)));
        widths.extend(self.width.given());
        for keys in overrides {
            let own = keys.get("lineWidth").and_then(Value::as_f64);
            widths.extend(own.map(|width| ("lineWidth", width)));
        }
        let (key, width) = widths.into_iter().find(|&(key, width)| {
            let least =
                if key.starts_with("width.") { NARROWEST_OF_A_ROLE } else { NARROWEST_LINE };
            !(least..=WIDEST_LINE).contains(&rounded(width / nozzle))
        })?;
        Some(messages::width_unsuited(key, width, nozzle, rounded(USUAL_LINE * nozzle)))
    }

    /// One warning for each heater that is asked for more than it can give.
    fn review_heat(&self, overrides: &[&Map<String, Value>], warnings: &mut Vec<Message>) {
        let Self { printer, temperature: heat, .. } = self;
        let in_ranges =
            overrides.iter().filter_map(|keys| keys.get("temperature")?["nozzle"].as_f64());
        let nozzle = in_ranges.map(|degrees| degrees as u16).fold(heat.nozzle, u16::max);
        let mut check = |limit_key: &str, limit: Option<u16>, targets: &[(&str, u16)]| {
            if let Some(limit) = limit
                && let Some(&(key, target)) = targets.iter().max_by_key(|(_, target)| *target)
                && target > limit
            {
                warnings.push(messages::too_hot(key, target.into(), limit_key, limit.into()));
            }
        };
        check(
            "printer.maxNozzleTemperature",
            printer.max_nozzle_temperature,
            &[
                ("temperature.firstLayerNozzle", heat.first_layer_nozzle),
                ("temperature.nozzle", nozzle),
            ],
        );
        check(
            "printer.maxBedTemperature",
            printer.max_bed_temperature,
            &[("temperature.firstLayerBed", heat.first_layer_bed), ("temperature.bed", heat.bed)],
        );
        check(
            "printer.maxChamberTemperature",
            printer.max_chamber_temperature,
            &[("temperature.chamber", heat.chamber)],
        );
    }
}
