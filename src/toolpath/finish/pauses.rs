//! Takes the nozzle off the print for a pause, and brings it back.
//!
//! Not every firmware parks by itself, so a layer with `pause_before` gets a detour as its first
//! moves: retract, lift, park, and the same in reverse. It ends exactly as it began. Between two
//! objects it starts above the second, so that new filament does not touch the first.

use crate::settings::{PauseKind, Settings};
use crate::toolpath::layer::{PauseDetour, Toolpath};
use crate::toolpath::moves::{Move, MoveKind};
use crate::toolpath::rounding::as_written;
use glam::{Vec3, Vec3Swizzles};

/// Room, in mm, between the parked nozzle and the top of the print.
const LIFT: f64 = 10.0;
/// Half a step of E. Less than this is the noise of adding up, and no retraction.
const SMALLEST_RETRACTION: f32 = 5e-6;

/// Gives each layer that has a pause its detour.
pub(super) fn insert_detours(toolpath: &mut Toolpath, settings: &Settings) {
    for index in 0..toolpath.layers.len() {
        if let Some(kind) = toolpath.layers[index].pause_before
            && let Some((detour, moves)) = plan_detour(kind, index, toolpath, settings)
        {
            let layer = &mut toolpath.layers[index];
            let start = layer.arrival(index).len();
            layer.moves.splice(start..start, moves);
            layer.detour = Some(detour);
        }
    }
}

/// There is none if no move comes before the layer.
fn plan_detour(
    kind: PauseKind,
    layer: usize,
    toolpath: &Toolpath,
    settings: &Settings,
) -> Option<(PauseDetour, Vec<Move>)> {
    let before = *moves_back_from(toolpath, layer).next()?;
    // Objects that are finished may be higher than the nozzle.
    let highest = toolpath.layers[..layer].iter().map(|below| below.z).fold(before.to.z, f32::max);
    let lifted = (f64::from(highest) + LIFT).min(settings.printer.height);
    let above = as_written(before.to.with_z(lifted as f32)).as_vec3();
    // The nozzle parks where it does after the print. A machine that then only lifts has no place.
    let parked = match toolpath.lead_out[..] {
        [.., lift, park] if lift.to.xy() != park.to.xy() => park.to.with_z(above.z),
        _ => above,
    };

    // The detour retracts, unless the last layer has ended with a retraction.
    let since_last_bead =
        moves_back_from(toolpath, layer).take_while(|step| step.kind != MoveKind::Bead);
    let retracted_before: f32 = since_last_bead.map(|step| -step.filament).sum();
    let is_retracted = retracted_before > SMALLEST_RETRACTION;
    let length = ((settings.retraction.length * 1e5).round() / 1e5) as f32;
    let own_retraction = if is_retracted { 0.0 } else { length };
    let retracted = if is_retracted { retracted_before } else { length };
    // New filament is loaded up to the nozzle, so a change begins and ends with none pulled back.
    let fed_while_parked = match kind {
        PauseKind::FilamentChange => (retracted * 1e5).round() / 1e5,
        _ => 0.0,
    };

    let mut path = DetourBuilder { moves: Vec::new(), last: before, settings };
    path.feed(-own_retraction);
    path.go_to(above);
    path.go_to(parked);
    path.feed(fed_while_parked);
    let start = toolpath.layers[layer].arrival(layer).len();
    let parked_after = start + path.moves.len();
    path.feed(-fed_while_parked);
    path.go_to(above);
    path.go_to(before.to);
    path.feed(own_retraction);
    Some((PauseDetour { kind, parked_after, move_count: start + path.moves.len() }, path.moves))
}

/// The moves before a layer and those of its arrival, the latest first.
fn moves_back_from(toolpath: &Toolpath, layer: usize) -> impl Iterator<Item = &Move> {
    let layers = toolpath.layers[..layer].iter().rev().map(|layer| &layer.moves);
    let earlier = layers.chain([&toolpath.lead_in]).flat_map(|run| run.iter().rev());
    toolpath.layers[layer].arrival(layer).iter().rev().chain(earlier)
}

/// Collects a detour's moves, and leaves out those that do nothing. Unlike a `Pen`, it keeps the
/// acceleration of the move before, and feeds any length.
struct DetourBuilder<'a> {
    moves: Vec<Move>,
    last: Move,
    settings: &'a Settings,
}

impl DetourBuilder<'_> {
    fn go_to(&mut self, to: Vec3) {
        let Settings { speed, printer, .. } = self.settings;
        let speed = if to.z == self.last.to.z { speed.travel } else { printer.z_speed };
        self.push(MoveKind::Travel, to, 0.0, speed);
    }

    /// A negative length is pulled back.
    fn feed(&mut self, filament: f32) {
        let kind = if filament < 0.0 { MoveKind::Retract } else { MoveKind::Unretract };
        self.push(kind, self.last.to, filament, self.settings.retraction.speed);
    }

    fn push(&mut self, kind: MoveKind, to: Vec3, filament: f32, speed: f64) {
        if to != self.last.to || filament != 0.0 {
            let speed = ((speed * 60.0).round().max(1.0) / 60.0) as f32;
            self.last = Move {
                kind,
                to,
                filament,
                speed,
                seconds: 0.0,
                width: 0.0,
                height: 0.0,
                ..self.last
            };
            self.moves.push(self.last);
        }
    }
}
