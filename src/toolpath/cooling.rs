//! Slows small layers down and gives them more fan, so that each sets before the next is laid.
//!
//! All beads of the layer get one cap on their speed, found by bisection. The fastest give way
//! first, which leaves the outer wall, and so the surface, unchanged for as long as possible.

use super::fan::{follow_fan_curve, has_fan_curve};
use super::moves::{Move, MoveKind, with_starts};
use super::rounding::round_speed;
use crate::settings::Cooling;
use glam::Vec3;

/// The cap is found to within this, in mm/s.
const SPEED_TOLERANCE: f64 = 0.05;

/// Moves of a layer that have one set of cooling settings. It lasts until the next stretch.
pub struct Stretch<'a> {
    pub first_move: usize,
    /// The index of the layer in its object.
    pub layer: usize,
    pub cooling: &'a Cooling,
}

/// Sets the fan of each stretch by the layer's time, and slows the layer as `strictest` asks.
pub fn cool(start: Vec3, moves: &mut [Move], stretches: &[Stretch], strictest: &Cooling) {
    let mut seconds = None;
    let mut end = moves.len();
    for &Stretch { first_move, layer, cooling } in stretches.iter().rev() {
        if has_fan_curve(cooling, layer) {
            let seconds =
                *seconds.get_or_insert_with(|| seconds_with_cap(start, moves, f64::INFINITY));
            follow_fan_curve(&mut moves[first_move..end], cooling, layer, seconds);
        }
        end = first_move;
    }
    slow_down(start, moves, strictest);
}

/// Caps the speed of the beads so that the layer, which begins at `start`, takes its minimum time.
fn slow_down(start: Vec3, moves: &mut [Move], cooling: &Cooling) {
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
