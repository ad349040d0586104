//! A maker's code between two moves of a layer: a finished block goes in, and comes out with the
//! way back to the print, and with the time that both take.
//!
//! The block is run through the reader, which finds where it leaves the nozzle.

use super::moves::MoveWriter;
use super::target::Target;
use super::{firmware, header};
use crate::gcode::read::replay;
use crate::gcode::text::Text;
use crate::message::{Result, whole_engine};
use crate::scene::route::Router;
use crate::toolpath::custom_code::Effects;
use crate::toolpath::{Move, MoveKind, Toolpath};
use crate::work::progress::Progress;
use glam::{Vec3, Vec3Swizzles};
use std::sync::Arc;

/// A maker's code for one layer.
pub struct LayerCode {
    pub before: Insertion,
    /// For when the nozzle has risen to the layer.
    pub after: Insertion,
    /// In place of the flavour's own command.
    pub pause: Option<Insertion>,
}

impl LayerCode {
    pub fn seconds(&self) -> f32 {
        let pause = self.pause.as_ref().map_or(0.0, |pause| pause.seconds);
        self.before.seconds + self.after.seconds + pause
    }
}

/// Finished text that goes between two moves.
pub struct Insertion {
    text: Text,
    /// Where it leaves the nozzle, if it moves it.
    end: Option<Vec3>,
    /// It carries the nozzle off without a thought for the filament, which would ooze on the way.
    wants_retraction: bool,
    sets_acceleration: bool,
    router: Arc<Router>,
    seconds: f32,
}

impl Insertion {
    /// `text` has these `effects`, and follows the move `at` or one that ends near it.
    pub fn new(
        text: Text,
        effects: &Effects,
        at: Move,
        router: Arc<Router>,
        target: &Target,
    ) -> Result<Self> {
        let end = if effects.moves() { end_of(&text.bytes, Some(at), target)? } else { None };
        let mut insertion = Self {
            text,
            end: effects.moves().then(|| end.unwrap_or(at.to)),
            wants_retraction: effects.moves_across && !effects.feeds,
            sets_acceleration: effects.sets_acceleration,
            router,
            seconds: 0.0,
        };
        if effects.moves() || effects.feeds || effects.dwells {
            insertion.seconds = insertion.time(at, target)?;
        }
        Ok(insertion)
    }

    /// `is_primed` if the filament is not pulled back.
    pub fn write(&self, writer: &mut MoveWriter, is_primed: bool) {
        // The core has no maker's code, and need not hold what routes it.
        if cfg!(core_only) {
            return;
        }
        let retracts = is_primed && self.wants_retraction;
        if retracts {
            writer.feed_retraction(-1.0);
        }
        writer.insert(&self.text);
        if let Some(end) = self.end {
            let [from, to] = [end, writer.place()].map(|place| place.xy().as_dvec2());
            writer.return_to_last(end.z, &self.router.turns(from, to).unwrap_or_default());
        }
        if retracts {
            writer.feed_retraction(1.0);
        }
        if self.sets_acceleration {
            writer.forget_state();
        }
    }

    fn time(&self, at: Move, target: &Target) -> Result<f32> {
        let mut writer = MoveWriter::after(at, 0, target);
        writer.text.line("G90");
        firmware::set_acceleration(&mut writer.text, at.acceleration, target);
        self.write(&mut writer, false);
        writer.text.line("M400");
        let text = &writer.text.bytes;
        let moves = replay(text, Some(at), &header::description(target).bytes)?;

        // The first of these tells the planner where the nozzle is. The last takes a final dwell.
        let end = moves.last().map_or(at.to, |step| step.to);
        let standing = |to, line| Move { to, line, kind: MoveKind::Reset, filament: 0.0, ..at };
        let lead_in = [standing(at.to, 0)].into_iter().chain(moves);
        let lead_in = lead_in.chain([standing(end, writer.text.lines)]).collect();
        let mut toolpath = Toolpath { lead_in, ..Toolpath::default() };
        let ends = Some([&text[..], &[]]);
        let limits = &target.settings.motion;
        whole_engine!(crate::gcode::time_planned(&mut toolpath, ends, limits, Progress::SILENT))?;
        Ok(toolpath.lead_in.iter().map(|step| step.seconds).sum())
    }
}

/// Where some code leaves the nozzle, after the move `before` or at the start of a file. `None` if
/// it makes no move.
pub fn end_of(code: &[u8], before: Option<Move>, target: &Target) -> Result<Option<Vec3>> {
    let moves = replay(code, before, &header::description(target).bytes)?;
    Ok(moves.last().map(|step| step.to))
}
