//! Heats the chamber for start code in Beadwork's own language that does not.

use super::target::Target;
use crate::gcode::text::Text;
use crate::toolpath::custom_code::Effects;

/// Waits for the chamber after the start `code`, by when the bed helps to warm it.
pub fn heat(text: &mut Text, code: &str, target: &Target) {
    if let Some(degrees) = wanted(target)
        && !Effects::of(code, &target.settings.temperature).sets_chamber
    {
        text.word("M191 S", degrees, 0).end();
    }
}

pub fn turn_off(text: &mut Text, target: &Target) {
    if wanted(target).is_some() {
        text.line("M141 S0");
    }
}

/// In °C. A wait for more than the printer can reach would never end.
fn wanted(target: &Target) -> Option<u16> {
    let settings = &target.settings;
    // An imported filament names a temperature whether or not its printer had a heater.
    let is_imported = !settings.gcode.filament_variables.is_empty();
    let unless_known = if is_imported { 0 } else { u16::MAX };
    let highest = settings.printer.max_chamber_temperature.unwrap_or(unless_known);
    let degrees = settings.temperature.chamber.min(highest);
    (degrees > 0 && !target.is_makerbot()).then_some(degrees)
}
