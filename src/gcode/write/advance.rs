//! Pressure advance: the settings and the start code go in, and the firmware's command comes out.
//!
//! The right value depends on the extruder, so none is written unless the filament or the printer
//! states one. Start code that sets it has the last word.

use super::target::Target;
use crate::gcode::text::Text;
use crate::settings::{AdvanceCommand, Flavour};

/// Appends the command, to follow `start_code`.
pub fn write(text: &mut Text, _start_code: &str, target: &Target) {
    let settings = &target.settings;
    let Some(advance) = settings.filament.pressure_advance.or(settings.printer.pressure_advance)
    else {
        return;
    };
    match (target.flavour(), settings.gcode.advance_command) {
        (Flavour::MakerBot, _) => {}
        (Flavour::Klipper, _) => text.word("SET_PRESSURE_ADVANCE ADVANCE=", advance, 4).end(),
        (Flavour::RepRap, _) => text.word("M572 D0 S", advance, 4).end(),
        (_, AdvanceCommand::Prusa) => text.word("M572 S", advance, 4).end(),
        (_, AdvanceCommand::Bambu) => text.word("M900 K", advance, 4).line(" L1000 M10"),
        (_, AdvanceCommand::Usual) => text.word("M900 K", advance, 4).end(),
    }
}
