//! The commands of a deposition machine, which has a laser, powder and gas in place of an extruder.

use super::pauses::Stop;
use crate::gcode::read::meter;
use crate::gcode::words::Text;
use crate::message::Result;
use crate::settings::{Facts, Process, Settings, expand};
use crate::toolpath::{Move, MoveKind, Toolpath};

pub struct Laser {
    on: String,
    off: String,
    powder_on: String,
    powder_off: String,
    gas_on: String,
    gas_off: String,
    settle: Dwell,
    cool: Dwell,
    shield: Dwell,
}

struct Dwell {
    seconds: f64,
    code: String,
}

impl Dwell {
    /// The command may be any machine's, so a comment tells readers the time. Returns the comment's line.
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
    pub fn of(settings: &Settings) -> Result<Option<Self>> {
        if settings.printer.process != Process::Deposition {
            return Ok(None);
        }
        let own = &settings.deposition;
        let [on, off, powder_on, powder_off, gas_on, gas_off] =
            own.switches().map(|(key, code)| expand(code, key, settings, &Facts::default()));
        let dwell = |seconds: f64| -> Result<Dwell> {
            let seconds = (seconds * 1000.0).round() / 1000.0;
            let facts = Facts { dwell: Some(seconds), ..Facts::default() };
            Ok(Dwell { seconds, code: expand(&own.dwell, "deposition.dwell", settings, &facts)? })
        };
        Ok(Some(Self {
            on: on?,
            off: off?,
            powder_on: powder_on?,
            powder_off: powder_off?,
            gas_on: gas_on?,
            gas_off: gas_off?,
            settle: dwell(own.settle_time)?,
            cool: dwell(own.layer_dwell)?,
            shield: dwell(own.shield_time)?,
        }))
    }

    /// Starts each layer but the first with a move that stays where it is, and only takes time. A pause cools too.
    pub fn insert_dwells(&self, toolpath: &mut Toolpath, stops: &[Option<Stop>]) {
        let seconds = self.cool.seconds as f32;
        let layers = toolpath.runs_mut().into_iter().skip(1).zip(stops).skip(1);
        for ((before, moves), _) in layers.filter(|(_, stop)| stop.is_none() && seconds > 0.0) {
            moves.insert(0, Move { kind: MoveKind::Travel, seconds, filament: 0.0, width: 0.0, height: 0.0, ..before });
        }
    }

    /// The file states no amounts, so each track holds what a reader works out from its size.
    pub fn meter(toolpath: &mut Toolpath, settings: &Settings) {
        for (before, moves) in toolpath.runs_mut() {
            moves.iter_mut().for_each(|step| step.filament = 0.0);
            meter(before.to, moves, &settings.filament);
        }
    }

    /// The comment tells readers what the command means.
    pub fn switch(&self, text: &mut Text, on: bool) {
        text.line(if on { ";LASER:1" } else { ";LASER:0" });
        text.lines_of(if on { &self.on } else { &self.off });
    }

    pub fn start_streams(&self, text: &mut Text) {
        text.lines_of(&self.gas_on);
        text.lines_of(&self.powder_on);
        self.settle.write(text);
    }

    /// While the head is still over the hot metal.
    pub fn stop_streams(&self, text: &mut Text) {
        text.lines_of(&self.powder_off);
        self.shield.write(text);
        text.lines_of(&self.gas_off);
    }

    /// Returns the line of the dwell.
    pub fn cool(&self, text: &mut Text) -> u32 {
        self.cool.write(text)
    }

    /// Like the pause itself, the settling after it is left out of the time estimate.
    pub fn pause(&self, text: &mut Text) {
        let settle = if self.settle.seconds > 0.0 { &self.settle.code[..] } else { "" };
        [&self.powder_off, &self.gas_off, "M0", &self.gas_on, &self.powder_on, settle]
            .into_iter()
            .for_each(|code| text.lines_of(code));
    }
}
