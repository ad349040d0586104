//! How much filament a move feeds, in each of the ways that G-code has had of saying so.
//!
//! E may be absolute or relative, a length or a volume, called A or B, or missing altogether. Where
//! the commands leave the mode open, the next few hundred values of E settle it.

use super::dialect::{Dialect, USUAL_DIAMETER};
use super::line::{Statement, Words, statement};
use super::messages;
use crate::io::text;
use crate::message::Message;
use crate::settings::Firmware;

/// Lines that are looked at to see how a file uses its extruder.
const LOOK_AHEAD: usize = 600;
/// A file that changes its mode on every line would otherwise be read hundreds of times over.
const MOST_LOOKS: usize = 1000;
/// E is relative if at least this share of its values are no higher than the last. Absolute values
/// fall only in a wipe. Relative ones rise and fall with the length of the move, about equally.
const RELATIVE_SHARE: f64 = 0.3;

/// What a value of E means.
#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Absolute,
    Relative,
    /// Neither M82 nor M83 has come yet.
    Undeclared,
    /// M83 and then G90, after which Marlin 2 is absolute and other firmware is not.
    Disputed,
}

/// A place where E was taken as relative, although the commands did not settle that.
struct Guess {
    mode: Mode,
    /// How many bytes of the file were left.
    bytes_ahead: usize,
}

/// The extruder's modes and position.
pub struct Extruder {
    firmware: Firmware,
    mode: Mode,
    /// The last of M82 and M83 was M83, and the values have not shown otherwise since.
    asked_for_relative: bool,
    /// G91 is in force, on firmware where that holds for E too.
    axes_relative: bool,
    /// The positions of E, A and B.
    positions: [f64; 3],
    /// Whether the file has E at all. MakerBot's extruders are A and B, and before that M101
    /// switched a motor on. It is `None` until that is needed.
    has_e: Option<bool>,
    has_fed: bool,
    /// How often `settle_mode` has run.
    looks: usize,
    /// Between M101 and M103.
    pub motor_on: bool,
    /// Of the filament.
    pub diameter: Option<f64>,
    diameter_is_forced: bool,
    /// E is a volume.
    volumetric: bool,
    first_guess: Option<Guess>,
}

impl Extruder {
    pub fn new(dialect: &Dialect) -> Self {
        let Dialect { firmware, diameter, diameter_is_forced, volumetric, .. } = *dialect;
        Self {
            firmware,
            diameter,
            diameter_is_forced,
            volumetric,
            mode: if dialect.makerbot { Mode::Absolute } else { Mode::Undeclared },
            asked_for_relative: false,
            axes_relative: false,
            positions: [0.0; 3],
            // On a mandrel, A and B are no extruders.
            has_e: dialect.drive.map(|_| true),
            has_fed: false,
            looks: 0,
            motor_on: false,
            first_guess: None,
        }
    }

    /// M82 and M83.
    pub fn set_relative(&mut self, relative: bool) {
        self.mode = if relative { Mode::Relative } else { Mode::Absolute };
        self.asked_for_relative = relative;
        // Klipper stays relative under G91.
        self.axes_relative &= self.firmware == Firmware::Klipper;
    }

    /// G90 and G91.
    pub fn set_axes_relative(&mut self, relative: bool) {
        self.axes_relative =
            relative && !matches!(self.firmware, Firmware::RepRap | Firmware::PrusaMk3);
        if !relative
            && self.asked_for_relative
            && matches!(self.firmware, Firmware::Auto | Firmware::Marlin)
        {
            self.mode = Mode::Disputed;
        }
    }

    /// M200.
    pub fn set_volumetric(&mut self, words: &Words, unit: f64) {
        if let Some(diameter) = words.get(b'D').map(|diameter| diameter * unit) {
            self.volumetric = (0.1..=50.0).contains(&diameter);
            if self.volumetric && !self.diameter_is_forced {
                self.diameter = Some(diameter);
            }
        }
        if let Some(on) = words.get(b'S') {
            self.volumetric = on != 0.0;
        }
    }

    /// G92.
    pub fn set_position(&mut self, words: &Words, unit: f64, zero_all: bool) {
        for (position, letter) in self.positions.iter_mut().zip(*b"EAB") {
            if let Some(value) = words.get(letter) {
                *position = value * unit;
            } else if zero_all {
                *position = 0.0;
            }
        }
    }

    /// Whether the file only switches its flow on and off, and states no amounts.
    pub fn is_unmetered(&mut self, ahead: &[u8]) -> bool {
        !self.has_fed && !self.has_e(ahead)
    }

    #[inline(never)]
    fn has_e(&mut self, ahead: &[u8]) -> bool {
        *self.has_e.get_or_insert_with(|| e_values(ahead, false).iter().any(Option::is_some))
    }

    /// The millimetres of filament that a move feeds, and its tool if the axis says that. `ahead`
    /// is the file from the start of its line.
    #[inline(always)]
    pub fn feed(&mut self, words: &Words, unit: f64, ahead: &[u8]) -> (f64, Option<u8>) {
        let (fed, tool) = match words.get(b'E') {
            Some(value) => {
                self.has_e = Some(true);
                if !self.axes_relative && matches!(self.mode, Mode::Undeclared | Mode::Disputed) {
                    self.settle_mode(ahead);
                }
                (self.advance(0, value * unit), None)
            }
            None if words.has_any(b"AB") && !self.has_e(ahead) => self.feed_makerbot(words, unit),
            None => return (0.0, None),
        };
        let area = || std::f64::consts::FRAC_PI_4 * self.diameter.unwrap_or(USUAL_DIAMETER).powi(2);
        (if self.volumetric { fed * unit * unit / area() } else { fed }, tool)
    }

    /// A is the first tool's extruder, and B the second's.
    #[inline(never)]
    fn feed_makerbot(&mut self, words: &Words, unit: f64) -> (f64, Option<u8>) {
        let a = words.get(b'A').map_or(0.0, |value| self.advance(1, value * unit));
        let b = words.get(b'B').map_or(0.0, |value| self.advance(2, value * unit));
        let tool = if a != 0.0 {
            Some(0)
        } else if b != 0.0 {
            Some(1)
        } else {
            None
        };
        (a + b, tool)
    }

    /// Moves one of E, A and B, and returns by how much.
    #[inline(always)]
    fn advance(&mut self, axis: usize, value: f64) -> f64 {
        let is_relative = self.axes_relative || self.mode == Mode::Relative;
        // The difference of two decimals is a decimal, but for the noise of binary fractions.
        let fed = if is_relative {
            value
        } else {
            ((value - self.positions[axis]) * 1e9).round_ties_even() / 1e9
        };
        self.positions[axis] += fed;
        self.has_fed = true;
        fed
    }

    /// Decides between absolute and relative from the values that come next.
    #[cold]
    #[inline(never)]
    fn settle_mode(&mut self, ahead: &[u8]) {
        self.looks += 1;
        let values = if self.looks > MOST_LOOKS { Vec::new() } else { e_values(ahead, true) };
        let falls: Vec<bool> =
            values.windows(2).filter_map(|pair| Some(pair[1]? <= pair[0]?)).collect();
        let is_disputed = self.mode == Mode::Disputed;
        if falls.is_empty() {
            // With nothing to go by, M83 was more likely meant than undone, unless the firmware is
            // known to undo it. An undeclared mode stays open for a later look.
            if is_disputed {
                let is_relative = self.firmware == Firmware::Auto;
                self.mode = if is_relative { Mode::Relative } else { Mode::Absolute };
            }
            self.asked_for_relative |= is_disputed;
            return;
        }
        let fall_count = falls.iter().filter(|&&falls| falls).count();
        let is_relative = fall_count as f64 >= RELATIVE_SHARE * falls.len() as f64;
        if is_relative {
            self.first_guess.get_or_insert(Guess { mode: self.mode, bytes_ahead: ahead.len() });
        }
        self.asked_for_relative = is_relative && is_disputed;
        self.mode = if is_relative { Mode::Relative } else { Mode::Absolute };
    }

    /// The warning for a file that a printer may read otherwise than we did.
    pub fn warning(&self, gcode: &[u8]) -> Option<Message> {
        let guess = self.first_guess.as_ref()?;
        let before = &gcode[..gcode.len() - guess.bytes_ahead];
        let line = text::lines(before).last().map_or(1, |(number, _)| number + 1);
        Some(match guess.mode {
            Mode::Undeclared => messages::undeclared_relative_extrusion(line),
            _ => messages::g90_after_m83(line),
        })
    }
}

/// The E of the next moves. With `printing_only`, anything that breaks a run of printing moves
/// gives a `None`, and the next change of mode ends the list.
fn e_values(ahead: &[u8], printing_only: bool) -> Vec<Option<f64>> {
    let mut values = Vec::new();
    let mut words = Words::default();
    // The bytes are limited too, against a file of very long lines.
    let window = &ahead[..ahead.len().min(LOOK_AHEAD * 80)];
    for (_, line) in text::lines(window).take(LOOK_AHEAD) {
        match statement(line) {
            Ok(Statement::Command(b'G', 0..=3, rest))
                if words.read(rest).is_ok() && words.has(b'E') =>
            {
                values.push(words.get(b'E').filter(|_| !printing_only || words.has_any(b"XYIJ")));
            }
            Ok(Statement::Command(b'G', 92, _)) => values.push(None),
            Ok(Statement::Command(b'M', 82 | 83, _) | Statement::Command(b'G', 91, _))
                if printing_only =>
            {
                break;
            }
            _ => {}
        }
    }
    values
}
