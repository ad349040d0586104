//! What is read to turn paths into moves. Temperatures and the form of the G-code come after that.

use crate::settings::*;

#[derive(Clone, PartialEq)]
pub struct MotionSettings {
    pub layer_height: f64,
    pub first_layer_height: f64,
    pub line_width: f64,
    pub first_layer_line_width: f64,
    pub is_supported: bool,
    pub is_primed: bool,
    pub skin: Skin,
    pub infill: Infill,
    pub bridges: Bridges,
    pub adhesion: Adhesion,
    pub speed: Speed,
    pub acceleration: Acceleration,
    pub cooling: Cooling,
    pub travel: Travel,
    pub retraction: Retraction,
    pub filament: Filament,
    pub deposition: Deposition,
    pub paste: Paste,
    pub printer: Printer,
}

impl MotionSettings {
    pub fn of(all: &Settings) -> Self {
        Self {
            layer_height: all.layer_height,
            first_layer_height: all.first_layer_height,
            line_width: all.line_width,
            first_layer_line_width: all.width_of_layer(0),
            is_supported: all.support.style != SupportStyle::None,
            is_primed: all.gcode.prime && all.printer.process == Process::Filament,
            skin: all.skin.clone(),
            infill: all.infill.clone(),
            bridges: all.bridges.clone(),
            adhesion: all.adhesion.clone(),
            speed: all.speed.clone(),
            acceleration: all.acceleration.clone(),
            cooling: all.cooling.clone(),
            travel: all.travel.clone(),
            retraction: all.retraction.clone(),
            filament: all.filament.clone(),
            deposition: all.deposition.clone(),
            paste: all.paste.clone(),
            printer: all.printer.clone(),
        }
    }
}
