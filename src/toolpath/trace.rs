//! Beads gathered into the lines and loops that they form.

use super::{Move, MoveKind, with_starts};
use crate::geometry::{Point, signed_area};
use glam::{Vec3, Vec3Swizzles};
use std::ops::Range;

/// A loop may be broken this often. Cura leaves out pieces of a wall where it would overlap itself.
const MOST_BREAKS: usize = 200;

/// Beads laid without a break.
#[derive(Clone, Copy)]
pub struct Trace<'a> {
    /// The index of the first bead among the moves that were searched.
    pub first: usize,
    pub from: Vec3,
    pub beads: &'a [Move],
}

impl<'a> Trace<'a> {
    pub fn segments(&self) -> impl Iterator<Item = (Vec3, &'a Move)> + use<'a> {
        with_starts(self.from, self.beads)
    }

    pub fn points(&self) -> impl Iterator<Item = Point> + use<'a> {
        [self.from].into_iter().chain(self.beads.iter().map(|bead| bead.to)).map(|at| at.xy().into())
    }

    pub fn end(&self) -> Vec3 {
        self.beads[self.beads.len() - 1].to
    }
}

/// The traces among moves that begin at `start`. A change of role starts a new one only between part and other plastic.
pub fn traces(start: Vec3, moves: &[Move]) -> impl Iterator<Item = Trace<'_>> {
    let runs = moves.chunk_by(|a, b| a.kind == b.kind && a.role.is_part() == b.role.is_part());
    let located = runs.scan((0, start), |(next, at), beads| {
        let trace = Trace { first: *next, from: *at, beads };
        (*next, *at) = (*next + beads.len(), trace.end());
        Some(trace)
    });
    located.filter(|trace| trace.beads[0].kind == MoveKind::Bead)
}

/// A loop, which may be made of several traces, or a trace that is in no loop.
pub struct Figure {
    pub moves: Range<usize>,
    pub points: Vec<Point>,
    pub closed: bool,
    /// Of its middle bead.
    pub width: f64,
}

impl Figure {
    pub fn length(&self) -> f64 {
        self.points.windows(2).map(|pair| pair[0].distance(pair[1])).sum()
    }
}

pub fn figures(start: Vec3, moves: &[Move]) -> Vec<Figure> {
    let traces: Vec<Trace> = traces(start, moves).collect();
    let (mut figures, mut next) = (Vec::new(), 0);
    while let Some(first) = traces.get(next) {
        let width = f64::from(first.beads[first.beads.len() / 2].width);
        let count = count_in_loop(&traces[next..], moves, width);
        let own = &traces[next..next + count.unwrap_or(1)];
        let last = &own[own.len() - 1];
        let points = own.iter().flat_map(Trace::points).collect();
        figures.push(Figure {
            moves: first.first..last.first + last.beads.len(),
            points,
            closed: count.is_some(),
            width,
        });
        next += own.len();
    }
    figures
}

/// How many traces, from the first, make up a loop.
fn count_in_loop(traces: &[Trace], moves: &[Move], width: f64) -> Option<usize> {
    let start = traces[0].from.xy();
    let mut length = 0.0;
    for (index, trace) in traces.iter().enumerate().take(MOST_BREAKS) {
        length += trace.segments().map(|(from, bead)| f64::from(from.xy().distance(bead.to.xy()))).sum::<f64>();
        // Slicers stop a loop just short of its start. If they coast, they stop earlier, still heading for it.
        let (gap, heading) =
            (start - trace.end().xy(), trace.segments().last().map(|(from, bead)| (bead.to - from).xy())?);
        let coasts = gap.angle_to(heading).abs() < 0.7;
        let widest_gap = if coasts { (length / 30.0).clamp(0.8 * width, 4.0 * width) } else { 0.8 * width };
        if f64::from(gap.length()) <= widest_gap && length > 3.0 * width {
            let points: Vec<Point> = traces[..=index].iter().flat_map(Trace::points).collect();
            // A zigzag that ends beside its start encloses next to nothing.
            return (signed_area(&points).abs() > 0.08 * width * length).then_some(index + 1);
        }
        // A break in a loop is crossed at printing speed, or is very short.
        let between = &moves[trace.first + trace.beads.len()..traces.get(index + 1)?.first];
        let is_short = f64::from(trace.end().distance(traces[index + 1].from)) < 0.5 * width;
        let is_unhurried =
            between.iter().all(|step| step.kind == MoveKind::Travel && step.speed <= 1.01 * trace.beads[0].speed);
        if !is_short && !is_unhurried {
            return None;
        }
    }
    None
}
