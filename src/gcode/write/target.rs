//! The machine that a file is written for: all that the writer needs besides the toolpath.
//!
//! A `Job` goes in, and its settings are adapted to the process, with a laser's code filled in.

use super::laser::Laser;
use crate::gcode::rotary::Drive;
use crate::message::Result;
use crate::settings::{Flavour, KlipperLimit, Process, Rotary, Settings};

/// What a caller gives the writer.
pub struct Job<'a> {
    pub settings: &'a Settings,
    /// Of the parts.
    pub names: &'a [&'a str],
    /// For a sleeve.
    pub rotary: Option<(Drive, &'a Rotary)>,
}

/// A job, made ready for writing.
pub struct Target<'a> {
    /// As the machine's process reads them.
    pub settings: Settings,
    pub(super) part_names: &'a [&'a str],
    pub(super) rotary: Option<(Drive, &'a Rotary)>,
    /// For a deposition machine.
    pub(super) laser: Option<Laser>,
    pub(super) klipper_limit: Option<KlipperLimit>,
}

impl<'a> Target<'a> {
    /// Fails if a laser's code has an unknown placeholder.
    pub fn new(job: &Job<'a>) -> Result<Self> {
        let settings = job.settings.for_process();
        let laser = Laser::of(&settings)?;
        let klipper_limit = settings.klipper_limit();
        Ok(Self { settings, part_names: job.names, rotary: job.rotary, laser, klipper_limit })
    }

    pub(super) fn flavour(&self) -> Flavour {
        self.settings.gcode.flavour
    }

    pub(super) fn is_makerbot(&self) -> bool {
        self.flavour() == Flavour::MakerBot
    }

    /// Whether it has heaters and a fan.
    pub fn melts_filament(&self) -> bool {
        self.settings.printer.process == Process::Filament
    }

    /// Whether the user's code may use this placeholder. Some are costly to work out.
    pub fn user_code_mentions(&self, placeholder: &str) -> bool {
        let mention = |name: &str| self.settings.code_mentions(name);
        // A maker's code has names of its own for the time.
        mention(placeholder) || placeholder == "seconds" && mention("print_time")
    }
}
