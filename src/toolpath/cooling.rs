//! Slows small layers down, so that each sets before the next is laid on it.

use super::{Move, MoveKind, round_speed, with_starts};
use crate::settings::Cooling;
use glam::Vec3;

/// Caps the speed of the beads so that the layer takes its minimum time. The fastest beads give way first, which
/// leaves the outer wall, and so the surface, unchanged for as long as possible. Acceleration only adds to the time.
pub fn slow_down(start: Vec3, moves: &mut [Move], cooling: &Cooling) {
    let seconds_at = |cap: f64| -> f64 {
        let seconds = |(from, step): (Vec3, &Move)| {
            let speed = f64::from(step.speed);
            f64::from(from.distance(step.to)) / if step.kind == MoveKind::Bead { speed.min(cap) } else { speed }
        };
        with_starts(start, &*moves).filter(|(_, step)| step.kind != MoveKind::Reset).map(seconds).sum()
    };
    if cooling.min_layer_time <= 0.0 || seconds_at(f64::INFINITY) >= cooling.min_layer_time {
        return;
    }
    let (mut slow, mut fast) =
        (cooling.min_speed, moves.iter().map(|step| f64::from(step.speed)).fold(cooling.min_speed, f64::max));
    while fast - slow > 0.05 {
        let middle = f64::midpoint(slow, fast);
        *(if seconds_at(middle) >= cooling.min_layer_time { &mut slow } else { &mut fast }) = middle;
    }
    let cap = round_speed(slow);
    moves.iter_mut().filter(|step| step.kind == MoveKind::Bead).for_each(|step| step.speed = step.speed.min(cap));
}
