//! Gathers a run of moves back into the lines and loops that its beads form.
//!
//! A *trace* is beads laid without a break. A *bead path* is a trace, or several that together
//! close a loop. Guessing roles and rebuilding a solid both start from these.

use super::moves::{Move, MoveKind, with_starts};
use crate::geometry::{Point, signed_area};
use glam::{Vec3, Vec3Swizzles};
use std::ops::Range;

/// A loop may be broken this often. Cura leaves out pieces of a wall where it would overlap itself.
const MOST_BREAKS: usize = 200;
/// In radians. A trace that stops within this angle of pointing at its start is coasting to it.
const COASTING_ANGLE: f32 = 0.7;

/// Beads laid without a break. There is at least one.
#[derive(Clone, Copy)]
pub struct Trace<'a> {
    /// The index of the first bead among the moves that were searched.
    pub first: usize,
    /// Where the first bead starts.
    pub from: Vec3,
    pub beads: &'a [Move],
}

impl<'a> Trace<'a> {
    /// Each bead, with the place where it starts.
    pub fn segments(&self) -> impl Iterator<Item = (Vec3, &'a Move)> + use<'a> {
        with_starts(self.from, self.beads)
    }

    /// The start and every corner, seen from above.
    pub fn points(&self) -> impl Iterator<Item = Point> + use<'a> {
        let ends = self.beads.iter().map(|bead| bead.to);
        [self.from].into_iter().chain(ends).map(|at| at.xy().into())
    }

    pub fn end(&self) -> Vec3 {
        self.beads[self.beads.len() - 1].to
    }

    /// The index of the move after the last bead.
    fn after(&self) -> usize {
        self.first + self.beads.len()
    }

    /// Seen from above.
    fn length(&self) -> f64 {
        self.segments().map(|(from, bead)| f64::from(from.xy().distance(bead.to.xy()))).sum()
    }
}

/// The traces among moves that begin at `start`. A change of role starts a new one only between
/// the part's plastic and other plastic.
pub fn traces(start: Vec3, moves: &[Move]) -> impl Iterator<Item = Trace<'_>> {
    let mut first = 0;
    let mut from = start;
    let groups = moves.chunk_by(|a, b| a.kind == b.kind && a.role.is_part() == b.role.is_part());
    groups.filter_map(move |beads| {
        let trace = Trace { first, from, beads };
        first = trace.after();
        from = trace.end();
        (beads[0].kind == MoveKind::Bead).then_some(trace)
    })
}

/// A loop, which may be made of several traces, or a trace that is in no loop.
pub struct BeadPath {
    /// From its first bead to its last, among the moves that were searched.
    pub moves: Range<usize>,
    pub points: Vec<Point>,
    pub closed: bool,
    /// Of the middle bead of its first trace.
    pub width: f64,
}

impl BeadPath {
    pub fn length(&self) -> f64 {
        self.points.windows(2).map(|pair| pair[0].distance(pair[1])).sum()
    }
}

/// The loops and open lines among moves that begin at `start`, in print order.
pub fn bead_paths(start: Vec3, moves: &[Move]) -> Vec<BeadPath> {
    let traces: Vec<Trace> = traces(start, moves).collect();
    let mut paths = Vec::new();
    let mut rest = &traces[..];
    while let Some(first) = rest.first() {
        let width = f64::from(first.beads[first.beads.len() / 2].width);
        let count = count_in_loop(rest, moves, width);
        let (own, later) = rest.split_at(count.unwrap_or(1));
        paths.push(BeadPath {
            moves: first.first..own[own.len() - 1].after(),
            points: own.iter().flat_map(Trace::points).collect(),
            closed: count.is_some(),
            width,
        });
        rest = later;
    }
    paths
}

/// How many traces, from the first, make up a loop.
fn count_in_loop(traces: &[Trace], moves: &[Move], width: f64) -> Option<usize> {
    let start = traces[0].from.xy();
    let mut length = 0.0;
    for (index, trace) in traces.iter().enumerate().take(MOST_BREAKS) {
        length += trace.length();

        // Slicers stop a loop just short of its start. If they coast, they stop earlier.
        let gap = start - trace.end().xy();
        let (last_from, last_bead) = trace.segments().last()?;
        let heading = (last_bead.to - last_from).xy();
        let coasts = gap.angle_to(heading).abs() < COASTING_ANGLE;
        let widest_gap =
            if coasts { (length / 30.0).clamp(0.8 * width, 4.0 * width) } else { 0.8 * width };
        if f64::from(gap.length()) <= widest_gap && length > 3.0 * width {
            let points: Vec<Point> = traces[..=index].iter().flat_map(Trace::points).collect();
            // A zigzag that ends beside its start encloses next to nothing.
            return (signed_area(&points).abs() > 0.08 * width * length).then_some(index + 1);
        }

        if !may_continue_loop(trace, traces.get(index + 1)?, moves, width) {
            return None;
        }
    }
    None
}

/// A break within a loop is very short, or is crossed at printing speed without retracting.
fn may_continue_loop(trace: &Trace, next: &Trace, moves: &[Move], width: f64) -> bool {
    let is_short = f64::from(trace.end().distance(next.from)) < 0.5 * width;
    let printing_speed = 1.01 * trace.beads[0].speed;
    let is_slow_travel =
        |step: &Move| step.kind == MoveKind::Travel && step.speed <= printing_speed;
    is_short || moves[trace.after()..next.first].iter().all(is_slow_travel)
}
