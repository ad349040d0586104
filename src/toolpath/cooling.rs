//! Slows small layers down, so that each sets before the next is laid on it.
//!
//! All beads of the layer get one cap on their speed, found by bisection. The fastest give way
//! first, which leaves the outer wall, and so the surface, unchanged for as long as possible.

use super::moves::{Move, MoveKind, with_starts};
use super::rounding::round_speed;
use crate::settings::Cooling;
use glam::Vec3;

/// The cap is found to within this, in mm/s.
const SPEED_TOLERANCE: f64 = 0.05;

/// Caps the speed of the beads so that the layer, which begins at `start`, takes its minimum time.
pub fn slow_down(start: Vec3, moves: &mut [Move], cooling: &Cooling) {
    let min_time = cooling.min_layer_time;
    if min_time <= 0.0 || seconds_with_cap(start, moves, f64::INFINITY) >= min_time {
        return;
    }
    let mut slow = cooling.min_speed;
    let mut fast = moves.iter().map(|step| f64::from(step.speed)).fold(slow, f64::max);
    while fast - slow > SPEED_TOLERANCE {
        let middle = f64::midpoint(slow, fast);
        if seconds_with_cap(start, moves, middle) >= min_time {
            slow = middle;
        } else {
            fast = middle;
        }
    }
    let cap = round_speed(slow);
    for bead in moves.iter_mut().filter(|step| step.kind == MoveKind::Bead) {
        bead.speed = bead.speed.min(cap);
    }
}

/// The layer's time if no bead is faster than `cap`. It leaves out acceleration, which only adds.
fn seconds_with_cap(start: Vec3, moves: &[Move], cap: f64) -> f64 {
    let seconds = |(from, step): (Vec3, &Move)| {
        let speed = f64::from(step.speed);
        let capped = if step.kind == MoveKind::Bead { speed.min(cap) } else { speed };
        f64::from(from.distance(step.to)) / capped
    };
    with_starts(start, moves).filter(|(_, step)| step.kind != MoveKind::Reset).map(seconds).sum()
}
