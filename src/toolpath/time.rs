//! The time of each move, as firmware plans it: trapezoids of speed, with corners limited by junction deviation.

use super::{Mandrel, Move, MoveKind, Toolpath, true_shift};
use crate::work::parallel;
use glam::{Vec3, Vec4};

/// How far, in mm, a corner is thought of as rounded. At 1,000 mm/s² a right angle is then taken at 11 mm/s, close
/// to the 8 to 10 mm/s jerk of stock Marlin machines.
const JUNCTION_DEVIATION: f32 = 0.05;

/// Sets `seconds` of every move. The machine is taken to stop between layers, so they are timed in parallel.
pub fn estimate_times(toolpath: &mut Toolpath) {
    let mandrel = toolpath.mandrel;
    parallel::each(toolpath.runs_mut(), |(before, moves)| time_run(before.to, moves, mandrel));
}

/// Four consecutive moves, one in each lane. Lanes have no branches, and the limits on speed are hard to predict.
struct Four {
    length: Vec4,
    speed: Vec4,
    twice_acceleration: Vec4,
    /// The square of the speed with which each begins.
    entry: Vec4,
}

/// Times moves that start and end at rest.
pub fn time_run(start: Vec3, moves: &mut [Move], mandrel: Option<Mandrel>) {
    let mut ahead = LookAhead { at: start, ..LookAhead::default() };
    let fours: Vec<Four> = moves.chunks(4).map(|moves| ahead.accelerate(moves, mandrel)).collect();
    let mut next_entry = Vec4::ZERO;
    for (moves, mut four) in moves.chunks_mut(4).zip(fours).rev() {
        let seconds = four.brake(next_entry).to_array();
        for ((step, seconds), length) in moves.iter_mut().zip(seconds).zip(four.length.to_array()) {
            // What neither moves nor feeds is a dwell, which comes with its time.
            if length > 0.0 {
                step.seconds = seconds;
            } else if step.filament != 0.0 {
                step.seconds = step.filament.abs() / step.speed;
            }
        }
        next_entry = four.entry;
    }
}

/// What the last four moves leave to the next.
#[derive(Default)]
struct LookAhead {
    at: Vec3,
    heading: [Vec4; 3],
    speed: Vec4,
    /// The square of the speed that each could reach by its end.
    reached: Vec4,
}

impl LookAhead {
    /// Each move begins as fast as its corner and the moves before it allow. One with no length is a stop.
    #[inline(never)]
    fn accelerate(&mut self, moves: &[Move], mandrel: Option<Mandrel>) -> Four {
        let mut lane = |index: usize| {
            let Some(step) = moves.get(index) else { return (Vec3::ZERO, 0.0, 0.0) };
            let from = std::mem::replace(&mut self.at, step.to);
            let shift = if step.kind == MoveKind::Reset { Vec3::ZERO } else { true_shift(mandrel, from, step.to) };
            (shift, step.speed, f32::from(step.acceleration))
        };
        let (a, b, c, d) = (lane(0), lane(1), lane(2), lane(3));
        let along = |axis: usize| Vec4::new(a.0[axis], b.0[axis], c.0[axis], d.0[axis]);
        let (x, y, z, acceleration) = (along(0), along(1), along(2), Vec4::new(a.2, b.2, c.2, d.2));
        let length = (x * x + y * y + z * z).sqrt();
        let if_moving = |value: Vec4| Vec4::select(length.cmpgt(Vec4::ZERO), value, Vec4::ZERO);
        let (speed, per_length) = (if_moving(Vec4::new(a.1, b.1, c.1, d.1)), if_moving(length.recip()));

        let heading = [x * per_length, y * per_length, z * per_length];
        let agreement = |axis: usize| heading[axis] * previous(self.heading[axis], heading[axis]);
        let cosine = agreement(0) + agreement(1) + agreement(2);
        let half_angle_sine = ((1.0 + cosine) * 0.5).clamp(Vec4::ZERO, Vec4::splat(0.999_999)).sqrt();
        let corner = acceleration * JUNCTION_DEVIATION * half_angle_sine / (1.0 - half_angle_sine);
        let slower = speed.min(previous(self.speed, speed));

        let (mut entry, gain) = (corner.min(slower * slower), 2.0 * acceleration * length);
        // Each round settles one more lane.
        (0..4).for_each(|_| entry = entry.min(previous(self.reached, entry + gain)));
        (self.heading, self.speed, self.reached) = (heading, speed, entry + gain);
        Four { length, speed, twice_acceleration: 2.0 * acceleration, entry }
    }
}

impl Four {
    /// Slows each entry to what the moves after it allow, and returns the seconds.
    #[inline(never)]
    fn brake(&mut self, next_entry: Vec4) -> Vec4 {
        let gain = self.twice_acceleration * self.length;
        (0..4).for_each(|_| self.entry = self.entry.min(following(self.entry, next_entry) + gain));
        let exit = following(self.entry, next_entry);
        let peak = self.speed.min(((self.entry + exit + gain) * 0.5).sqrt());
        // Each ramp loses (peak − v)² / (2 a peak) against covering its distance at the peak speed.
        let (rise, fall) = (peak - self.entry.sqrt(), peak - exit.sqrt());
        (gain + rise * rise + fall * fall) / (self.twice_acceleration * peak)
    }
}

/// For each lane, the value of the move before it.
fn previous(earlier: Vec4, own: Vec4) -> Vec4 {
    Vec4::new(earlier.w, own.x, own.y, own.z)
}

/// For each lane, the value of the move after it.
fn following(own: Vec4, later: Vec4) -> Vec4 {
    Vec4::new(own.y, own.z, own.w, later.x)
}
