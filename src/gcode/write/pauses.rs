//! Takes the nozzle off the print for a pause, and brings it back. Not every firmware does that by itself.

use crate::gcode::words::as_written;
use crate::settings::{PauseKind, Settings};
use crate::toolpath::{Move, MoveKind, Toolpath};
use glam::{Vec3, Vec3Swizzles};

/// Room, in mm, between the parked nozzle and the top of the print.
const LIFT: f64 = 10.0;

/// A pause at the start of a layer.
#[derive(Clone, Copy)]
pub struct Stop {
    pub kind: PauseKind,
    /// How many moves lead to the parking place.
    pub parked_after: usize,
    /// How many lead there and back.
    pub moves: usize,
}

/// Returns the stop of each layer.
pub fn insert(toolpath: &mut Toolpath, settings: &Settings) -> Vec<Option<Stop>> {
    let kinds: Vec<_> = toolpath.layers.iter().map(|layer| layer.pause_before).collect();
    let stop = |(layer, kind): (usize, Option<PauseKind>)| {
        let (stop, detour) = detour(kind?, layer, toolpath, settings)?;
        toolpath.layers[layer].moves.splice(..0, detour);
        Some(stop)
    };
    kinds.into_iter().enumerate().map(stop).collect()
}

fn detour(kind: PauseKind, layer: usize, toolpath: &Toolpath, settings: &Settings) -> Option<(Stop, Vec<Move>)> {
    let earlier = || toolpath.layers[..layer].iter().rev().map(|layer| &layer.moves).chain([&toolpath.lead_in]);
    let backwards = || earlier().flat_map(|run| run.iter().rev());
    let before = *backwards().next()?;
    let owed: f32 = backwards().take_while(|step| step.kind != MoveKind::Bead).map(|step| -step.filament).sum();
    let length = (settings.retraction.length * 1e5).round() / 1e5;
    let lifted = (f64::from(before.to.z) + LIFT).min(settings.printer.height);
    let above = as_written(before.to.with_z(lifted as f32)).as_vec3();
    // A machine that only lifts at the end of a print has no place to park.
    let parked = match toolpath.lead_out[..] {
        [.., lift, park] if lift.to.xy() != park.to.xy() => park.to.with_z(above.z),
        _ => above,
    };

    let mut path = Detour { moves: Vec::new(), last: before, settings };
    let (own, held) = if owed > 5e-6 { (0.0, owed) } else { (length as f32, length as f32) };
    // New filament is loaded up to the nozzle, so the change begins and ends with nothing pulled back.
    let returned = if kind == PauseKind::FilamentChange { (held * 1e5).round() / 1e5 } else { 0.0 };
    path.feed(-own).go(above).go(parked).feed(returned);
    let parked_after = path.moves.len();
    path.feed(-returned).go(above).go(before.to).feed(own);
    Some((Stop { kind, parked_after, moves: path.moves.len() }, path.moves))
}

struct Detour<'a> {
    moves: Vec<Move>,
    last: Move,
    settings: &'a Settings,
}

impl Detour<'_> {
    fn go(&mut self, to: Vec3) -> &mut Self {
        let speed = if to.z == self.last.to.z { self.settings.speed.travel } else { self.settings.printer.z_speed };
        self.push(MoveKind::Travel, to, 0.0, speed)
    }

    fn feed(&mut self, filament: f32) -> &mut Self {
        let kind = if filament < 0.0 { MoveKind::Retract } else { MoveKind::Unretract };
        self.push(kind, self.last.to, filament, self.settings.retraction.speed)
    }

    fn push(&mut self, kind: MoveKind, to: Vec3, filament: f32, speed: f64) -> &mut Self {
        if to != self.last.to || filament != 0.0 {
            let speed = ((speed * 60.0).round().max(1.0) / 60.0) as f32;
            self.last = Move { kind, to, filament, speed, seconds: 0.0, width: 0.0, height: 0.0, ..self.last };
            self.moves.push(self.last);
        }
        self
    }
}
