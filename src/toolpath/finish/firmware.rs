//! Takes out of a toolpath what the machine cannot be told, so that the view and the time estimate
//! show what it will really do.

use crate::settings::{Flavour, Process, Settings};
use crate::toolpath::layer::Toolpath;

/// A MakerBot's fan is on or off, and paste and laser machines have neither fan nor heater. All
/// three keep to the machine's one acceleration.
pub(super) fn limit_state(toolpath: &mut Toolpath, settings: &Settings) {
    let melts_filament = settings.printer.process == Process::Filament;
    if melts_filament && settings.gcode.flavour != Flavour::MakerBot {
        return;
    }
    for (_, moves) in toolpath.runs_mut() {
        for step in moves {
            step.acceleration = settings.printer.acceleration;
            if !melts_filament {
                step.fan = 0;
                step.temperature = 0;
            } else if step.fan > 0 {
                step.fan = u8::MAX;
            }
        }
    }
}
