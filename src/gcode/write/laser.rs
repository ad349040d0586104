//! The commands of a deposition machine, which has a laser, powder and gas in place of an extruder.
//!
//! Such machines share no standard, so each command is the user's own code, from the settings.
//! Comments beside them say what they mean, which lets any such file be read back.

use crate::gcode::text::Text;
use crate::message::Result;
use crate::settings::{Facts, Process, Settings, expand};
use crate::toolpath::rounding::round_dwell;

/// The user's code for each action, with its placeholders filled in.
pub struct Laser {
    on: String,
    off: String,
    powder_on: String,
    powder_off: String,
    gas_on: String,
    gas_off: String,
    /// Until the stream of powder is steady.
    settle: Dwell,
    /// Between layers.
    cool: Dwell,
    /// At the end, while gas still keeps the air off the hot metal.
    shield: Dwell,
}

/// A wait, and the code for it.
struct Dwell {
    seconds: f64,
    code: String,
}

impl Dwell {
    fn new(seconds: f64, settings: &Settings) -> Result<Self> {
        let seconds = round_dwell(seconds);
        let facts = Facts { dwell: Some(seconds), ..Facts::default() };
        let code = expand(&settings.deposition.dwell, "deposition.dwell", settings, &facts)?;
        Ok(Self { seconds, code })
    }

    /// Writes a comment with the time, and the code. Returns the comment's line.
    fn write(&self, text: &mut Text) -> u32 {
        let line = text.lines + 1;
        if self.seconds > 0.0 {
            text.word(";DWELL:", self.seconds, 3).end();
            text.lines_of(&self.code);
        }
        line
    }
}

impl Laser {
    /// `None` for any other kind of machine.
    pub fn of(settings: &Settings) -> Result<Option<Self>> {
        if settings.printer.process != Process::Deposition {
            return Ok(None);
        }
        let own = &settings.deposition;
        let [on, off, powder_on, powder_off, gas_on, gas_off] =
            own.switches().map(|(key, code)| expand(code, key, settings, &Facts::default()));
        Ok(Some(Self {
            on: on?,
            off: off?,
            powder_on: powder_on?,
            powder_off: powder_off?,
            gas_on: gas_on?,
            gas_off: gas_off?,
            settle: Dwell::new(own.settle_time, settings)?,
            cool: Dwell::new(own.layer_dwell, settings)?,
            shield: Dwell::new(own.shield_time, settings)?,
        }))
    }

    /// Turns the laser on or off.
    pub fn switch(&self, text: &mut Text, on: bool) {
        text.line(if on { ";LASER:1" } else { ";LASER:0" });
        text.lines_of(if on { &self.on } else { &self.off });
    }

    /// Turns on gas and powder, before the first layer.
    pub fn start_streams(&self, text: &mut Text) {
        text.lines_of(&self.gas_on);
        text.lines_of(&self.powder_on);
        self.settle.write(text);
    }

    /// Turns them off, while the head is still over the hot metal.
    pub fn stop_streams(&self, text: &mut Text) {
        text.lines_of(&self.powder_off);
        self.shield.write(text);
        text.lines_of(&self.gas_off);
    }

    /// Waits between layers. Returns the line of the dwell.
    pub fn cool(&self, text: &mut Text) -> u32 {
        self.cool.write(text)
    }

    /// Like the pause itself, the settling after it is left out of the time estimate.
    pub fn pause(&self, text: &mut Text) {
        let settle = if self.settle.seconds > 0.0 { &self.settle.code[..] } else { "" };
        for code in [&self.powder_off, &self.gas_off, "M0", &self.gas_on, &self.powder_on, settle] {
            text.lines_of(code);
        }
    }
}
