//! Pressure advance: the settings and the start code go in, and the firmware's command comes out.
//!
//! The right value depends on the extruder, so none is written unless the filament or the printer
//! states one. From the strongest to the weakest: the filament's code, `filament.pressureAdvance`,
//! the printer's start code, and the estimate from `printer.pressureAdvance`.

use super::messages;
use super::target::Target;
use crate::gcode::text::Text;
use crate::message::Message;
use crate::settings::{AdvanceCommand, Flavour};
use crate::toolpath::custom_code::last_value;

/// Each firmware's command, and what stands before its value.
const COMMANDS: [(&str, &str); 3] =
    [("M900", "K"), ("M572", "S"), ("SET_PRESSURE_ADVANCE", "ADVANCE=")];

/// Values are written with four decimals.
const TOLERANCE: f64 = 5e-5;

/// The advance that some code leaves set.
fn set_by(code: &str) -> Option<f64> {
    last_value(code, &COMMANDS)
}

/// Appends the command, to follow `start_code`, which ends with the filament's code.
pub fn write(text: &mut Text, start_code: &str, filament_code: &str, target: &Target) {
    let settings = &target.settings;
    let wanted = match (settings.filament.pressure_advance, set_by(start_code)) {
        _ if set_by(filament_code).is_some() => None,
        (Some(stated), Some(set)) if (stated - set).abs() < TOLERANCE => None,
        (Some(stated), _) => Some(stated),
        (None, Some(_)) => None,
        (None, None) => settings.estimated_advance(),
    };
    let Some(advance) = wanted else { return };
    match (target.flavour(), settings.gcode.advance_command) {
        (Flavour::MakerBot, _) => {}
        (Flavour::Klipper, _) => text.word("SET_PRESSURE_ADVANCE ADVANCE=", advance, 4).end(),
        (Flavour::RepRap, _) => text.word("M572 D0 S", advance, 4).end(),
        (_, AdvanceCommand::Prusa) => text.word("M572 S", advance, 4).end(),
        (_, AdvanceCommand::Bambu) => text.word("M900 K", advance, 4).line(" L1000 M10"),
        (_, AdvanceCommand::Usual) => text.word("M900 K", advance, 4).end(),
    }
}

/// Says so if the filament's code goes over a value that was stated.
pub fn warning(filament_code: &str, target: &Target) -> Option<Message> {
    let stated = target.settings.filament.pressure_advance?;
    let set = set_by(filament_code)?;
    ((stated - set).abs() >= TOLERANCE).then(|| messages::advance_set_by_code(stated))
}
