//! How long a bead of a raster cools before its neighbour is laid.
//!
//! Beads with their times go in, and the longest wait comes out. The pattern whose cooling time is
//! limited asks with estimated times, and the finished moves are checked with their real ones.

use crate::geometry::{Lines, Point};
use crate::toolpath::{Move, MoveKind, time_run, with_starts};
use glam::{Vec3, Vec3Swizzles};
use std::ops::Range;

/// A bead whose ends are farther than this from a line, in spacings, is a link between lines.
const ON_LINE: f64 = 0.02;

/// A straight bead, and the times in seconds at which it is begun and finished.
#[derive(Clone, Copy)]
pub struct TimedBead {
    pub from: Point,
    pub to: Point,
    pub start: f64,
    pub end: f64,
}

/// A bead on a line of a raster. Its ends are distances along that line.
struct LineBead {
    line: i32,
    from: f64,
    to: f64,
    start: f64,
    end: f64,
}

impl LineBead {
    fn of(TimedBead { from, to, start, end }: TimedBead, lines: Lines) -> Option<Self> {
        let across = |point: Point| (lines.direction.perp_dot(point) - lines.phase) / lines.spacing;
        let line = across(from).round();
        let is_on_line = |point: Point| (across(point) - line).abs() < ON_LINE;
        if !(is_on_line(from) && is_on_line(to)) {
            return None;
        }
        let from = from.dot(lines.direction);
        let to = to.dot(lines.direction);
        Some(Self { line: line as i32, from, to, start, end })
    }

    /// When the nozzle passes this distance along the line.
    fn time_at(&self, along: f64) -> f64 {
        self.start + (self.end - self.start) * (along - self.from) / (self.to - self.from)
    }

    /// The longest time between this bead and one on the next line, where they lie side by side.
    fn wait_for(&self, other: &Self) -> f64 {
        let low = self.from.min(self.to).max(other.from.min(other.to));
        let high = self.from.max(self.to).min(other.from.max(other.to));
        let wait_at = |along: f64| (self.time_at(along) - other.time_at(along)).abs();
        // The wait changes evenly along the contact, so it is longest at one of its ends.
        if low < high { wait_at(low).max(wait_at(high)) } else { 0.0 }
    }
}

/// The longest time between two beads that lie side by side on neighbouring lines.
pub fn longest_wait(beads: Vec<TimedBead>, lines: Lines) -> f64 {
    let mut beads: Vec<LineBead> =
        beads.into_iter().filter_map(|bead| LineBead::of(bead, lines)).collect();
    beads.sort_by_key(|bead| bead.line);
    let by_line: Vec<&[LineBead]> = beads.chunk_by(|a, b| a.line == b.line).collect();

    let mut longest: f64 = 0.0;
    for pair in by_line.windows(2).filter(|pair| pair[1][0].line == pair[0][0].line + 1) {
        for bead in pair[0] {
            for neighbour in pair[1] {
                longest = longest.max(bead.wait_for(neighbour));
            }
        }
    }
    longest
}

/// A raster whose cooling time is limited, among the moves of its layer.
pub struct LimitedRaster {
    pub moves: Range<usize>,
    pub lines: Lines,
    /// In seconds.
    pub limit: f64,
}

impl LimitedRaster {
    /// `moves` are those of the layer, with their times. They begin at `start`.
    fn timed_beads(&self, start: Vec3, moves: &[Move]) -> Vec<TimedBead> {
        let start = moves[..self.moves.start].last().map_or(start, |before| before.to);
        let mut beads = Vec::new();
        let mut clock = 0.0;
        for (from, step) in with_starts(start, &moves[self.moves.clone()]) {
            let start = clock;
            clock += f64::from(step.seconds);
            if step.kind == MoveKind::Bead {
                let from = from.xy().as_dvec2();
                let to = step.to.xy().as_dvec2();
                beads.push(TimedBead { from, to, start, end: clock });
            }
        }
        beads
    }
}

/// The longest cooling time that is over its limit, in moves that begin at `start`.
pub fn too_cold(start: Vec3, moves: &mut [Move], rasters: &[LimitedRaster]) -> Option<f64> {
    if rasters.is_empty() {
        return None;
    }
    time_run(start, moves, None);
    let wait_over_limit = |raster: &LimitedRaster| {
        let wait = longest_wait(raster.timed_beads(start, moves), raster.lines);
        (wait > raster.limit).then_some(wait)
    };
    rasters.iter().filter_map(wait_over_limit).reduce(f64::max)
}
