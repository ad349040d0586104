//! The look-ahead: blocks go in, and the seconds of their moves come out.
//!
//! Each block is a trapezoid of speed. It begins as fast as its corner allows, the blocks before it
//! can reach, and the blocks after it can brake from. The same is worked out a second time with the
//! smooth acceleration. That gives a row of hills, and no block may be faster than its hill's top:
//!
//! ```text
//!  speed     ______              ── as it is run
//!           /  /\  \     ____
//!          / /    \ \   / /\ \   /\ with the smooth acceleration
//!         //        \\_//    \\
//! ```

use super::segment::Block;
use std::ops::Range;

/// With so many blocks waiting, the first half is timed. The other half is far more than any
/// machine needs to brake in.
const LONGEST_QUEUE: usize = 4096;

/// The square of the speed along one block, at one acceleration.
#[derive(Clone, Copy)]
struct Ramp {
    entry: f64,
    exit: f64,
    /// How much it can grow or shrink from end to end: 2 a s.
    gain: f64,
}

impl Ramp {
    /// Begins at `corner`, or at what the ramp `before` it can reach.
    fn after(before: Option<Ramp>, corner: f64, gain: f64) -> Self {
        let reached = before.map_or(f64::INFINITY, |before| before.entry + before.gain);
        Self { entry: corner.min(reached), exit: 0.0, gain }
    }

    /// Ends at `exit`, and begins no faster than it can brake from.
    fn braked_to(self, exit: f64) -> Self {
        Self { entry: self.entry.min(exit + self.gain), exit, ..self }
    }

    fn only_rises(&self) -> bool {
        self.entry + self.gain <= self.exit
    }

    fn only_falls(&self) -> bool {
        self.exit + self.gain <= self.entry
    }

    /// Where speeding up would meet braking.
    fn peak(&self) -> f64 {
        (self.entry + self.exit + self.gain) / 2.0
    }
}

/// A block that waits for its time.
#[derive(Clone)]
struct Waiting {
    real: Ramp,
    smooth: Ramp,
    top_squared: f64,
    acceleration: f64,
    /// The moves that share its time.
    moves: Range<usize>,
}

impl Waiting {
    /// Its time, if the square of its speed stays within `cap`.
    fn seconds(&self, cap: f64) -> f64 {
        let peak = self.real.peak().min(self.top_squared).min(cap).sqrt();
        // Each ramp loses (peak − v)² / (2 a peak) against covering its distance at the peak speed.
        let rise = (peak - self.real.entry.sqrt()).max(0.0);
        let fall = (peak - self.real.exit.sqrt()).max(0.0);
        (self.real.gain + rise * rise + fall * fall) / (2.0 * self.acceleration * peak)
    }
}

/// The blocks since the last stop, and the times of those before.
pub struct Queue {
    waiting: Vec<Waiting>,
    last: Option<Block>,
    /// For each move of the toolpath.
    seconds: Vec<f32>,
}

impl Queue {
    pub fn new(move_count: usize) -> Self {
        Self { waiting: Vec::new(), last: None, seconds: vec![0.0; move_count] }
    }

    /// The block that the next one follows, unless the machine is at rest.
    pub fn last(&self) -> Option<&Block> {
        self.last.as_ref()
    }

    /// Adds a block, whose time goes to the moves with these indices.
    pub fn push(&mut self, block: Block, moves: Range<usize>) {
        let slower = self.last.map_or(block.speed, |last| last.speed.min(block.speed));
        let corner = block.corner_squared.min(slower * slower);
        let twice_length = 2.0 * block.segment.length;
        let before = self.waiting.last();
        let real = Ramp::after(before.map(|it| it.real), corner, twice_length * block.acceleration);
        let smooth_gain = twice_length * block.smooth_acceleration;
        let smooth = Ramp::after(before.map(|it| it.smooth), corner, smooth_gain);
        let top_squared = block.speed * block.speed;
        self.waiting.push(Waiting {
            real,
            smooth,
            top_squared,
            acceleration: block.acceleration,
            moves,
        });
        self.last = Some(block);

        if self.waiting.len() == LONGEST_QUEUE {
            // Timing brakes for a stop at the end, which the later half will not have to make.
            let later = self.waiting[LONGEST_QUEUE / 2..].to_vec();
            self.time_first(LONGEST_QUEUE / 2);
            self.waiting = later;
        }
    }

    /// Brings the machine to rest.
    pub fn stop(&mut self) {
        self.time_first(self.waiting.len());
        self.waiting.clear();
        self.last = None;
    }

    /// Stops, and adds a wait to the move with this index, or to the last if there is none.
    pub fn dwell(&mut self, seconds: f64, next_move: usize) {
        self.stop();
        let index = next_move.min(self.seconds.len().saturating_sub(1));
        if let Some(total) = self.seconds.get_mut(index) {
            *total += seconds as f32;
        }
    }

    /// The seconds of every move.
    pub fn finish(mut self) -> Vec<f32> {
        self.stop();
        self.seconds
    }

    /// Plans the waiting blocks to end at rest, and times the first `count` of them.
    fn time_first(&mut self, count: usize) {
        let mut real_exit = 0.0;
        let mut smooth_exit = 0.0;
        for block in self.waiting.iter_mut().rev() {
            block.real = block.real.braked_to(real_exit);
            block.smooth = block.smooth.braked_to(smooth_exit);
            real_exit = block.real.entry;
            smooth_exit = block.smooth.entry;
        }

        let mut start = 0;
        while start < count {
            let hill = Hill::at_start_of(&self.waiting[start..]);
            let mut cap = hill.top_squared;
            for (index, block) in self.waiting[start..count].iter().take(hill.length).enumerate() {
                // Past the top, nothing speeds up again.
                if index >= hill.descent_start {
                    cap = cap.min(block.real.entry);
                }
                let share = block.seconds(cap) / block.moves.len() as f64;
                for seconds in &mut self.seconds[block.moves.clone()] {
                    *seconds += share as f32;
                }
            }
            start += hill.length;
        }
    }
}

/// Blocks whose smooth speed only rises, then perhaps one in which it turns, then blocks in which
/// it only falls.
struct Hill {
    length: usize,
    descent_start: usize,
    top_squared: f64,
}

impl Hill {
    /// There must be a block, and the hill has at least that.
    fn at_start_of(blocks: &[Waiting]) -> Self {
        let ascent = blocks.iter().take_while(|block| block.smooth.only_rises()).count();
        let turns_within = blocks.get(ascent).is_some_and(|block| !block.smooth.only_falls());
        let descent_start = ascent + usize::from(turns_within);
        let (climb, rest) = blocks.split_at(descent_start);
        let descent = rest.iter().take_while(|block| block.smooth.only_falls()).count();
        let top_squared =
            climb.last().map_or(f64::INFINITY, |top| top.smooth.peak().min(top.top_squared));
        Self { length: descent_start + descent, descent_start, top_squared }
    }
}
