//! How much filament a move feeds, in each of the ways that G-code has had of saying so.

use super::dialect::Dialect;
use super::line::{Statement, Words, statement};
use crate::io::text;
use crate::settings::Firmware;

/// Lines that are looked at to see how a file uses its extruder.
const LOOK_AHEAD: usize = 600;
/// A file that changes its mode on every line would otherwise be read hundreds of times over.
const MOST_LOOKS: usize = 1000;
/// Absolute values fall only in a wipe. Relative ones rise and fall with the length of the move, about equally often.
const RELATIVE_SHARE: f64 = 0.3;

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Absolute,
    Relative,
    Undeclared,
    /// M83 and then G90, after which Marlin 2 is absolute and other firmware is not.
    Disputed,
}

pub struct Extruder {
    firmware: Firmware,
    mode: Mode,
    /// The last of M82 and M83 was M83, and the values have not shown otherwise since.
    asked_for_relative: bool,
    axes_relative: bool,
    /// The positions of E, A and B.
    positions: [f64; 3],
    /// Whether the file has E at all. MakerBot's extruders are A and B, and before that M101 switched a motor on.
    has_e: Option<bool>,
    has_fed: bool,
    looks: usize,
    pub motor_on: bool,
    pub diameter: Option<f64>,
    diameter_is_forced: bool,
    volumetric: bool,
    pub warning: Option<&'static str>,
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
            warning: None,
        }
    }

    /// M82 and M83.
    pub fn set_relative(&mut self, relative: bool) {
        (self.mode, self.asked_for_relative) = (if relative { Mode::Relative } else { Mode::Absolute }, relative);
        // Klipper stays relative under G91.
        self.axes_relative &= self.firmware == Firmware::Klipper;
    }

    /// G90 and G91.
    pub fn set_axes_relative(&mut self, relative: bool) {
        self.axes_relative = relative && !matches!(self.firmware, Firmware::RepRap | Firmware::PrusaMk3);
        if !relative && self.asked_for_relative && matches!(self.firmware, Firmware::Auto | Firmware::Marlin) {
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
        self.volumetric = words.get(b'S').map_or(self.volumetric, |on| on != 0.0);
    }

    /// G92.
    pub fn set_position(&mut self, words: &Words, unit: f64, zero_all: bool) {
        for (position, letter) in self.positions.iter_mut().zip(*b"EAB") {
            *position = words.get(letter).map_or(if zero_all { 0.0 } else { *position }, |value| value * unit);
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

    /// The millimetres of filament that a move feeds, and its tool if the axis says that. `ahead` starts at its line.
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
        let area = || std::f64::consts::FRAC_PI_4 * self.diameter.unwrap_or(1.75).powi(2);
        (if self.volumetric { fed * unit * unit / area() } else { fed }, tool)
    }

    #[inline(never)]
    fn feed_makerbot(&mut self, words: &Words, unit: f64) -> (f64, Option<u8>) {
        let [a, b] = [(1, b'A'), (2, b'B')]
            .map(|(axis, letter)| words.get(letter).map_or(0.0, |value| self.advance(axis, value * unit)));
        (a + b, (a != 0.0 || b != 0.0).then_some(u8::from(a == 0.0)))
    }

    #[inline(always)]
    fn advance(&mut self, axis: usize, value: f64) -> f64 {
        let is_relative = self.axes_relative || self.mode == Mode::Relative;
        // The difference of two decimals is a decimal, but for the noise of binary fractions.
        let fed = if is_relative { value } else { ((value - self.positions[axis]) * 1e9).round_ties_even() / 1e9 };
        self.positions[axis] += fed;
        self.has_fed = true;
        fed
    }

    #[cold]
    #[inline(never)]
    fn settle_mode(&mut self, ahead: &[u8]) {
        self.looks += 1;
        let values = if self.looks > MOST_LOOKS { Vec::new() } else { e_values(ahead, true) };
        let pairs: Vec<bool> = values.windows(2).filter_map(|pair| Some(pair[1]? <= pair[0]?)).collect();
        let falls = pairs.iter().filter(|&&falls| falls).count();
        // With nothing to go by, M83 was more likely meant than undone, unless the firmware is known to undo it.
        let by_default = self.mode == Mode::Disputed && self.firmware == Firmware::Auto;
        let relative = if pairs.is_empty() { by_default } else { falls as f64 >= RELATIVE_SHARE * pairs.len() as f64 };
        if relative && !pairs.is_empty() {
            self.warning.get_or_insert(match self.mode {
                Mode::Undeclared => {
                    "has relative extrusion but never says so with M83. It is read as relative; the printer must be \
                     set to that."
                }
                _ => "has G90 after M83, which makes Marlin 2 extrude absolutely. Its values are read as relative.",
            });
        }
        if !pairs.is_empty() || self.mode == Mode::Disputed {
            self.asked_for_relative = relative && self.mode == Mode::Disputed || pairs.is_empty();
            self.mode = if relative { Mode::Relative } else { Mode::Absolute };
        }
    }
}

/// The E of the next moves. With `printing_only`, anything that breaks a run of printing moves gives a `None`, and
/// the next change of mode ends the list.
fn e_values(ahead: &[u8], printing_only: bool) -> Vec<Option<f64>> {
    let mut values = Vec::new();
    let mut words = Words::default();
    for (_, line) in text::lines(&ahead[..ahead.len().min(LOOK_AHEAD * 80)]).take(LOOK_AHEAD) {
        match statement(line) {
            Ok(Statement::Command(b'G', 0..=3, rest)) if words.read(rest).is_ok() && words.has(b'E') => {
                values.push(words.get(b'E').filter(|_| !printing_only || words.has_any(b"XYIJ")));
            }
            Ok(Statement::Command(b'G', 92, _)) => values.push(None),
            Ok(Statement::Command(b'M', 82 | 83, _) | Statement::Command(b'G', 91, _)) if printing_only => break,
            _ => {}
        }
    }
    values
}
