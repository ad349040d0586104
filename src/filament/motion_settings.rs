//! What is read to put paths in order and turn them into moves.
//!
//! It is the cache's key for those steps. Temperatures and the form of the G-code are not in it,
//! so changing them redoes neither.

use crate::section::{LayerSpec, RoleSettings, Roles};
use crate::settings::{
    Adhesion, Cooling, Deposition, Filament, Infill, Paste, Printer, Process, Retraction, Settings,
    Skin, SupportStyle, Travel,
};
use crate::toolpath::Role;
use std::sync::Arc;

/// A layer, with all that its moves depend on.
pub type MotionSpec = LayerSpec<Arc<MotionSettings>>;

impl MotionSpec {
    /// How the beads of a role are laid in this layer.
    pub fn role(&self, role: Role) -> RoleSettings {
        self.settings.roles.get(role, self.place())
    }
}

#[derive(Clone, PartialEq)]
pub struct MotionSettings {
    pub layer_height: f64,
    pub first_layer_height: f64,
    pub line_width: f64,
    pub roles: Roles,
    pub travel_speed: f64,
    /// Left out, it is the machine's.
    pub travel_acceleration: Option<u16>,
    pub is_supported: bool,
    /// Whether the print starts with a priming line.
    pub is_primed: bool,
    pub skin: Skin,
    pub infill: Infill,
    pub adhesion: Adhesion,
    pub cooling: Cooling,
    /// The percentage of a wall's bead that must be over air for the fan of overhangs.
    pub fan_threshold: f64,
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
            roles: Roles::of(all),
            travel_speed: all.speed.travel,
            travel_acceleration: all.acceleration.travel,
            is_supported: all.support.style != SupportStyle::None,
            is_primed: all.gcode.prime && all.printer.process == Process::Filament,
            skin: all.skin.clone(),
            infill: all.infill.clone(),
            adhesion: all.adhesion.clone(),
            cooling: all.cooling.clone(),
            fan_threshold: all.bridges.fan_threshold,
            travel: all.travel.clone(),
            retraction: all.retraction.clone(),
            filament: all.filament.clone(),
            deposition: all.deposition.clone(),
            paste: all.paste.clone(),
            printer: all.printer.clone(),
        }
    }
}
