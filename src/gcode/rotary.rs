//! The axis that turns a mandrel, as G-code drives it.
//!
//! A toolpath counts X in millimetres round the bare mandrel. The file may give that axis another
//! letter and count it in degrees, and firmwares differ in what F then means. The writer and the
//! reader both convert here. Start and end code for a sleeve must also never home the axis.

use super::text::Text;
use crate::settings::{Axis, Rotary, RotaryFirmware, RotaryUnit};
use crate::toolpath::Mandrel;
use glam::DVec3;

/// How a file drives a mandrel.
#[derive(Clone, Copy)]
pub struct Drive {
    pub mandrel: Mandrel,
    /// The axis's letter, in upper case.
    pub letter: u8,
    pub in_degrees: bool,
    /// The firmware is RepRapFirmware, and not Marlin.
    pub reprap: bool,
}

impl Drive {
    pub fn new(mandrel: Mandrel, rotary: &Rotary) -> Self {
        let letter = match rotary.axis {
            Axis::X => b'X',
            Axis::A => b'A',
            Axis::B => b'B',
            Axis::C => b'C',
            Axis::D => b'D',
            Axis::U => b'U',
            Axis::V => b'V',
            Axis::W => b'W',
        };
        Self {
            mandrel,
            letter,
            in_degrees: rotary.unit == RotaryUnit::Degrees,
            reprap: rotary.firmware == RotaryFirmware::RepRap,
        }
    }

    /// The axis's units in a millimetre of the bare mandrel.
    pub fn units_per_mm(self) -> f64 {
        if self.in_degrees { 360.0 / self.mandrel.girth() } else { 1.0 }
    }

    /// F for each mm/s over the surface, for a move that ends at `z`.
    ///
    /// F is the speed along the axes that the firmware takes for linear. X always is one. Marlin
    /// leaves every further axis out, and RepRapFirmware only A to D; such an axis has F to itself
    /// when nothing else moves.
    pub fn feed_per_speed(self, shift: DVec3, z: f64) -> f64 {
        let turn = shift.x * self.units_per_mm();
        let linear = shift.y.hypot(shift.z);
        let is_linear = self.letter == b'X' || self.reprap && self.letter >= b'U';
        let counted = if is_linear || linear == 0.0 { turn.hypot(linear) } else { linear };
        if counted == 0.0 {
            return 60.0;
        }
        let over_surface = (shift.x * self.mandrel.stretch(z)).hypot(linear);
        60.0 * counted / over_surface
    }

    /// Appends the axis's word for a toolpath's X.
    pub fn word(self, text: &mut Text, x: f32) {
        text.bytes.extend([b' ', self.letter]);
        text.word("", f64::from(x) * self.units_per_mm(), if self.in_degrees { 4 } else { 3 });
    }

    /// Motor steps in a unit of the axis: equation 1 of Wei, Urban and Ritzmann (2021), inverted.
    pub fn steps_per_unit(self, rotary: &Rotary) -> f64 {
        let steps_per_turn = f64::from(rotary.motor_steps * rotary.microsteps) * rotary.gear;
        steps_per_turn / (self.mandrel.girth() * self.units_per_mm())
    }

    /// What the reader needs to wrap the file again.
    pub fn write_header(self, text: &mut Text, rotary: &Rotary) {
        text.word("; mandrel_diameter = ", self.mandrel.diameter, 6).end();
        text.word("; mandrel_first_layer_z = ", self.mandrel.first_layer_z, 3).end();
        text.line(&format!("; rotary_axis = {}", char::from(self.letter)));
        text.line(if self.in_degrees { "; rotary_unit = degrees" } else { "; rotary_unit = mm" });
        text.word("; rotary_steps_per_unit = ", self.steps_per_unit(rotary), 4).end();
    }

    /// Never homes the rotary axis, which has no endstop. Y is homed once the nozzle is lifted.
    pub fn write_start(self, text: &mut Text, rotary: &Rotary) {
        if self.reprap {
            text.line("M564 S0 H0 ; the mandrel turns without limit, and is never homed");
            text.line("M203 I0.01 ; Y creeps along a helix");
        } else {
            text.line("M211 S0 ; software endstops off: the mandrel turns without limit");
            text.line("M420 S0 ; no bed levelling");
            text.line("M205 S0 T0 ; no minimum feed: Y creeps along a helix");
        }
        if rotary.send_steps {
            text.word(&format!("M92 {}", char::from(self.letter)), self.steps_per_unit(rotary), 4)
                .end();
        }
        if rotary.home_z {
            text.line("G28 Z");
        } else {
            text.line("G92 Z0 ; the nozzle was set to touch the mandrel");
        }
        text.line(&format!("G92 {}0 E0", char::from(self.letter)));
    }

    /// Undoes `write_start`, and lets the motors go.
    pub fn write_end(self, text: &mut Text) {
        text.line("M400");
        text.line(if self.reprap { "M564 S1 H1" } else { "M211 S1" });
        text.put(&format!("M84 {} Y E", char::from(self.letter)));
        text.line(" ; Z stays powered, so that nothing sinks onto the sleeve");
    }
}
