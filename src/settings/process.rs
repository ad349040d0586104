//! Restates the settings of paste and metal in the terms that planning and writing have for
//! filament. A barrel becomes a thick filament and suck-back a retraction, so those steps need no
//! special case.

use super::bead;
use super::gcode::{Container, Flavour};
use super::machine::{Filament, Process, Retraction};
use super::motion::Speed;
use super::motion_limits::MotionLimits;
use super::roles::{Flow, Width};
use super::shell::Walls;
use super::slice::Settings;
use super::support::AdhesionStyle;
use std::f64::consts::FRAC_PI_4;

/// The time, in seconds, that sucking paste back takes.
const SUCK_BACK_TIME: f64 = 0.25;

impl Settings {
    /// What the G-code is stored in. Only filament printers take anything but text.
    pub(crate) fn container(&self) -> Container {
        if self.printer.process == Process::Filament {
            self.gcode.container
        } else {
            Container::Text
        }
    }

    /// The settings as this machine's process reads them. What it has no use for, such as a raft or
    /// a temperature left over from a filament printer, is turned off.
    pub(crate) fn for_process(&self) -> Self {
        let mut own = self.clone();
        match self.printer.process {
            Process::Paste => own.adapt_to_paste(),
            Process::Deposition => own.adapt_to_deposition(),
            _ => return own,
        }
        own.motion = MotionLimits::default();
        own.drop_role_values();
        own
    }

    /// The form shows these only for filament, so elsewhere they would act unseen.
    fn drop_role_values(&mut self) {
        self.width = Width::default();
        self.flow = Flow::default();
        let Speed { print, outer_wall, first_layer, travel, .. } = self.speed;
        self.speed = Speed { print, outer_wall, first_layer, travel, ..Speed::default() };
    }

    fn adapt_to_paste(&mut self) {
        let paste = &self.paste;
        let volume = paste.volume_per_unit();
        let length = paste.suck_back / volume;
        let speed = (length / SUCK_BACK_TIME).max(0.1);
        self.filament = feedstock(volume, paste.density, paste.flow);
        self.retraction = Retraction { length, speed, min_travel: 0.0, z_hop: paste.lift };
        self.skin.ironing = false;
    }

    fn adapt_to_deposition(&mut self) {
        let own = &self.deposition;
        let width = self.line_width;
        // Where tracks overlap, each adds only the strip between it and the last.
        let spacing = bead::spacing(width, self.layer_height);
        let percent = (100.0 * self.hatch_distance(width) / spacing).min(100.0);
        self.filament = feedstock(1.0, own.density, (percent * 100.0).round() / 100.0);
        self.retraction = Retraction {
            length: 0.0,
            min_travel: 2.0 * width,
            z_hop: own.lift,
            ..Retraction::default()
        };
        self.walls = Walls::default();
        self.adhesion.style = AdhesionStyle::None;
        // A machine tool's controller knows none of a printer's extras.
        self.gcode.flavour = Flavour::Marlin;
        self.gcode.progress = false;
        self.gcode.labels = false;
        self.gcode.thumbnails = Vec::new();
    }
}

/// The filament of which a millimetre has this volume. Its numbers are rounded as the file states
/// them.
fn feedstock(volume: f64, density: f64, flow: f64) -> Filament {
    let diameter = ((volume / FRAC_PI_4).sqrt() * 1e6).round() / 1e6;
    Filament { diameter, density: (density * 1e3).round() / 1e3, flow, ..Filament::default() }
}
