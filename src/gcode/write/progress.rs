//! M73, which has the printer's display show how far the print is and how long it will still take.
//!
//! The times of the moves are added up as they are written. A new M73 goes before each move that
//! changes the percentage or the minutes.

use super::target::Target;
use crate::gcode::text::Text;
use crate::settings::Flavour;
use crate::toolpath::rounding::nearest_whole;
use crate::toolpath::{Move, Toolpath};

/// What one M73 says, in whole numbers.
#[derive(Clone, Copy, PartialEq)]
pub struct Status {
    percent: f64,
    minutes_left: f64,
}

impl Status {
    pub const DONE: Self = Self { percent: 100.0, minutes_left: 0.0 };

    pub fn at_start(total_seconds: f64) -> Self {
        Self { percent: 0.0, minutes_left: minutes(total_seconds) }
    }

    pub fn write(self, text: &mut Text, flavour: Flavour) {
        text.word("M73 P", self.percent, 0);
        if flavour != Flavour::MakerBot {
            text.word(" R", self.minutes_left, 0);
        }
        text.end();
    }
}

/// The printer's display at some point of the print.
#[derive(Clone, Copy)]
pub struct ProgressDisplay {
    flavour: Flavour,
    elapsed_seconds: f64,
    total_seconds: f64,
    shown: Status,
}

impl ProgressDisplay {
    /// The display as each layer begins, or `None` for each if the file reports no progress.
    pub fn at_each_layer(toolpath: &Toolpath, target: &Target) -> Vec<Option<Self>> {
        let total_seconds = toolpath.runs().map(|run| seconds(run)).sum();
        let mut display = Self {
            flavour: target.flavour(),
            elapsed_seconds: seconds(&toolpath.lead_in),
            total_seconds,
            shown: Status::at_start(total_seconds),
        };
        let mut displays = Vec::with_capacity(toolpath.layers.len());
        for layer in &toolpath.layers {
            displays.push(target.settings.gcode.progress.then_some(display));
            display.elapsed_seconds += seconds(&layer.moves);
            display.shown = display.status();
        }
        displays
    }

    /// Counts the moves that are about to be written, and updates the display if they change it.
    pub fn advance(&mut self, text: &mut Text, moves: &[Move]) {
        self.elapsed_seconds += seconds(moves);
        let status = self.status();
        if self.shown != status {
            self.shown = status;
            status.write(text, self.flavour);
        }
    }

    /// 100% is kept for the end of the file, because some printers take it to mean that.
    fn status(&self) -> Status {
        let percent = (100.0 * self.elapsed_seconds / self.total_seconds) as u32;
        let minutes_left = minutes(self.total_seconds - self.elapsed_seconds);
        Status { percent: percent.min(99).into(), minutes_left }
    }
}

fn seconds(moves: &[Move]) -> f64 {
    moves.iter().map(|step| f64::from(step.seconds)).sum()
}

fn minutes(seconds: f64) -> f64 {
    nearest_whole(seconds / 60.0)
}
