//! The time of each move, as firmware plans it.
//!
//! A move speeds up, cruises and brakes: a trapezoid of speed. Corners are limited by junction
//! deviation. A pass forward finds how fast each move could begin, and a pass backward lowers that
//! to what it can still brake from.
//!
//! Moves are taken four at a time, one in each lane of a `Vec4`. Which limit holds is hard for a
//! processor to predict, and lanes need no branches.

use super::layer::Toolpath;
use super::mandrel::{Mandrel, true_shift};
use super::moves::{Move, MoveKind};
use crate::work::parallel;
use glam::{Vec3, Vec4};

/// How far, in mm, a corner is thought of as rounded. At 1,000 mm/s² a right angle is then taken at
/// 11 mm/s, close to the 8 to 10 mm/s jerk of stock Marlin machines.
const JUNCTION_DEVIATION: f32 = 0.05;
const LANES: usize = 4;

/// Sets `seconds` of every move. The machine is taken to stop between layers, so they are timed in
/// parallel.
pub fn estimate_times(toolpath: &mut Toolpath) {
    let mandrel = toolpath.mandrel;
    parallel::each(toolpath.runs_mut(), |(before, moves)| time_run(before.to, moves, mandrel));
}

/// Sets `seconds` of moves that start and end at rest.
pub fn time_run(start: Vec3, moves: &mut [Move], mandrel: Option<Mandrel>) {
    let mut forward = ForwardPass { position: start, ..ForwardPass::default() };
    let batches: Vec<MoveBatch> =
        moves.chunks(LANES).map(|moves| forward.accelerate(moves, mandrel)).collect();

    let mut next_entry_squared = Vec4::ZERO;
    for (moves, mut batch) in moves.chunks_mut(LANES).zip(batches).rev() {
        let seconds = batch.brake(next_entry_squared).to_array();
        let lengths = batch.length.to_array();
        for ((step, seconds), length) in moves.iter_mut().zip(seconds).zip(lengths) {
            // What neither moves nor feeds is a dwell, which comes with its time.
            if length > 0.0 {
                step.seconds = seconds;
            } else if step.filament != 0.0 {
                step.seconds = step.filament.abs() / step.speed;
            }
        }
        next_entry_squared = batch.entry_squared;
    }
}

/// Four consecutive moves, one in each lane.
struct MoveBatch {
    length: Vec4,
    speed: Vec4,
    twice_acceleration: Vec4,
    /// The square of the speed with which each begins.
    entry_squared: Vec4,
}

/// What timing needs of one move. The default stands in after the last move of a run.
#[derive(Default)]
struct Motion {
    shift: Vec3,
    speed: f32,
    acceleration: f32,
}

/// What the last four moves leave to the next.
#[derive(Default)]
struct ForwardPass {
    position: Vec3,
    /// X, Y and Z of each one's unit direction.
    heading: [Vec4; 3],
    speed: Vec4,
    /// The square of the speed that each could reach by its end.
    reached_squared: Vec4,
}

impl ForwardPass {
    /// Each move begins as fast as its corner and the moves before it allow. One with no length is
    /// a stop.
    #[inline(never)]
    fn accelerate(&mut self, moves: &[Move], mandrel: Option<Mandrel>) -> MoveBatch {
        let a = self.advance(moves.first(), mandrel);
        let b = self.advance(moves.get(1), mandrel);
        let c = self.advance(moves.get(2), mandrel);
        let d = self.advance(moves.get(3), mandrel);
        let x = Vec4::new(a.shift.x, b.shift.x, c.shift.x, d.shift.x);
        let y = Vec4::new(a.shift.y, b.shift.y, c.shift.y, d.shift.y);
        let z = Vec4::new(a.shift.z, b.shift.z, c.shift.z, d.shift.z);
        let acceleration =
            Vec4::new(a.acceleration, b.acceleration, c.acceleration, d.acceleration);
        let length = (x * x + y * y + z * z).sqrt();
        let if_moving = |value: Vec4| Vec4::select(length.cmpgt(Vec4::ZERO), value, Vec4::ZERO);
        let speed = if_moving(Vec4::new(a.speed, b.speed, c.speed, d.speed));
        let per_length = if_moving(length.recip());

        // A corner of inner angle θ allows v² = a δ sin(θ/2) / (1 − sin(θ/2)).
        let heading = [x * per_length, y * per_length, z * per_length];
        let product = |axis: usize| heading[axis] * previous(self.heading[axis], heading[axis]);
        let cosine = product(0) + product(1) + product(2);
        let half_sine = ((1.0 + cosine) * 0.5).clamp(Vec4::ZERO, Vec4::splat(0.999_999)).sqrt();
        let corner_squared = acceleration * JUNCTION_DEVIATION * half_sine / (1.0 - half_sine);
        let slower = speed.min(previous(self.speed, speed));
        let mut entry_squared = corner_squared.min(slower * slower);

        // Along a move, v² can grow by 2 a s. Each round settles one more lane.
        let gain = 2.0 * acceleration * length;
        for _ in 0..LANES {
            entry_squared = entry_squared.min(previous(self.reached_squared, entry_squared + gain));
        }
        self.heading = heading;
        self.speed = speed;
        self.reached_squared = entry_squared + gain;
        MoveBatch { length, speed, twice_acceleration: 2.0 * acceleration, entry_squared }
    }

    #[inline(always)]
    fn advance(&mut self, step: Option<&Move>, mandrel: Option<Mandrel>) -> Motion {
        let Some(step) = step else { return Motion::default() };
        let from = std::mem::replace(&mut self.position, step.to);
        let shift = match step.kind {
            MoveKind::Reset => Vec3::ZERO,
            _ => true_shift(mandrel, from, step.to),
        };
        Motion { shift, speed: step.speed, acceleration: step.acceleration.into() }
    }
}

impl MoveBatch {
    /// Slows each entry to what the moves after it allow, and returns the seconds.
    #[inline(never)]
    fn brake(&mut self, next_entry_squared: Vec4) -> Vec4 {
        let gain = self.twice_acceleration * self.length;
        for _ in 0..LANES {
            let exit_squared = following(self.entry_squared, next_entry_squared);
            self.entry_squared = self.entry_squared.min(exit_squared + gain);
        }
        let exit_squared = following(self.entry_squared, next_entry_squared);
        // A short move brakes before it has reached its speed.
        let peak = self.speed.min(((self.entry_squared + exit_squared + gain) * 0.5).sqrt());
        // Each ramp loses (peak − v)² / (2 a peak) against covering its distance at the peak speed.
        let rise = peak - self.entry_squared.sqrt();
        let fall = peak - exit_squared.sqrt();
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
