//! Where layers begin when the file does not say, and the moves cut up at those places.
//!
//! Only beads count, so hops and lifts make no layer. A layer begins where they change height, and
//! in a vase with each turn of the spiral. Purge lines before the print belong to no layer.

use super::levelling::{self, SAME_HEIGHT, THINNEST_LAYER};
use crate::geometry::{Bounds, Point};
use crate::toolpath::{Layer, Move, MoveKind, Role, Toolpath, Trace, traces};
use glam::{Vec2, Vec3, Vec3Swizzles};

/// No first layer is thicker, in mm, unless its nozzle is unusually wide.
const THICKEST_FIRST_LAYER: f32 = 0.35;
/// In radians: a little more than half a turn.
const MOST_OF_A_TURN: f32 = 3.5;

/// Where a layer begins, and what the file states of it.
pub struct LayerStart {
    pub first_move: usize,
    pub z: Option<f32>,
    pub height: Option<f32>,
}

impl LayerStart {
    pub fn at(first_move: usize) -> Self {
        Self { first_move, z: None, height: None }
    }
}

/// Finds the layers of a file that marks none.
pub fn find_starts(moves: &[Move], is_levelled: bool) -> Vec<LayerStart> {
    let all: Vec<Trace> = traces(Vec3::ZERO, moves).collect();
    let first_beads = if is_levelled { levelling::first_beads } else { first_beads_by_height };
    let purges = count_purges(&all, &first_beads(&all));
    let mut starts = Vec::new();
    for first_bead in first_beads(&all[purges..]) {
        // A layer starts with the moves that lead to its first bead.
        let bead_before = moves[..first_bead].iter().rposition(|step| step.kind == MoveKind::Bead);
        starts.push(LayerStart::at(bead_before.map_or(0, |index| index + 1)));
    }
    starts
}

/// The index of each layer's first bead.
fn first_beads_by_height(traces: &[Trace]) -> Vec<usize> {
    let mut firsts = Vec::new();
    let mut last_top: Option<f32> = None;
    let mut visit = |first: usize, top: f32| {
        if last_top.is_none_or(|last| (top - last).abs() > SAME_HEIGHT) {
            firsts.push(first);
        }
        last_top = Some(top);
    };
    for trace in traces {
        let top = trace.end().z;
        let is_at_top = |at: Vec3| (at.z - top).abs() <= SAME_HEIGHT;
        if trace.segments().all(|(from, bead)| is_at_top(from) && is_at_top(bead.to)) {
            visit(trace.first, top);
        } else {
            visit_turns(trace, &mut visit);
        }
    }
    firsts
}

/// One turn of a rising trace, as far as it has been followed.
struct Turn {
    first_bead: usize,
    start: Vec2,
    /// The sum of its corners, in radians.
    angle: f32,
    /// The farthest that it has been from its start.
    farthest: f32,
    heading: Option<Vec2>,
}

impl Turn {
    fn new(first_bead: usize, start: Vec2) -> Self {
        Self { first_bead, start, angle: 0.0, farthest: 0.0, heading: None }
    }

    /// A turn ends where it comes nearest to its start, once it has gone more than halfway round.
    fn ends_before(&self, from: Vec2, to: Vec2) -> bool {
        let here = from.distance(self.start);
        self.angle.abs() > MOST_OF_A_TURN
            && here <= to.distance(self.start)
            && here < self.farthest / 4.0
    }

    fn follow(&mut self, from: Vec2, to: Vec2) {
        if let Some(last) = self.heading.replace(to - from) {
            self.angle += last.angle_to(to - from);
        }
        self.farthest = self.farthest.max(to.distance(self.start));
    }
}

/// Gives `visit` the first bead and the top of each turn of a rising trace. A sloped seam is one.
fn visit_turns(trace: &Trace, visit: &mut impl FnMut(usize, f32)) {
    let mut turn = Turn::new(trace.first, trace.from.xy());
    for (index, (from, bead)) in (trace.first..).zip(trace.segments()) {
        if turn.ends_before(from.xy(), bead.to.xy()) {
            visit(turn.first_bead, from.z);
            turn = Turn::new(index, from.xy());
        }
        turn.follow(from.xy(), bead.to.xy());
    }
    // A short tail belongs to the last turn.
    if turn.first_bead == trace.first || turn.angle.abs() > MOST_OF_A_TURN {
        visit(turn.first_bead, trace.end().z);
    }
}

/// Purge lines are the first traces, if they are no loops and keep clear of where the print rises.
fn count_purges(traces: &[Trace], first_beads: &[usize]) -> usize {
    let [_, .., last] = first_beads else { return 0 };
    // From the third layer on, since the purge lines may have been taken for the first two.
    let upper_start = *first_beads.get(2).unwrap_or(last);
    let upper = traces.iter().filter(|trace| trace.first >= upper_start);
    let print = Bounds::of(upper.flat_map(Trace::points)).grown(1.0);
    let count = traces.iter().take_while(|trace| is_purge(trace, print)).count();

    // If what follows would then start in the air, these were its first layer.
    let Some(last_purge) = traces[..count].last() else { return 0 };
    let highest_start = THICKEST_FIRST_LAYER.max(last_purge.end().z + THINNEST_LAYER);
    if traces.get(count).is_some_and(|next| next.from.z <= highest_start) { count } else { 0 }
}

fn is_purge(trace: &Trace, print: Bounds) -> bool {
    let size = Bounds::of(trace.points()).size();
    let is_loop = size.min_element() > 1.5 && trace.from.distance(trace.end()) < 1.0;
    let is_clear = |(from, bead): (Vec3, &Move)| {
        let ends = [from, bead.to].map(|at| Point::from(at.xy()));
        !Bounds::of(ends).overlaps(print)
    };
    !is_loop && trace.segments().all(is_clear)
}

/// Cuts the moves into a lead-in, layers and a lead-out. It cuts from the end and gives the memory
/// back as it goes, so that a large file is never held twice.
#[inline(never)]
pub fn split(mut moves: Vec<Move>, starts: &[LayerStart], is_levelled: bool) -> Toolpath {
    // The lead-out begins after the last bead that is not the end code's.
    let last_start = starts.last().map_or(moves.len(), |start| start.first_move);
    let is_print_bead = |step: &Move| step.kind == MoveKind::Bead && step.role != Role::Custom;
    let last_bead = moves[last_start..].iter().rposition(is_print_bead);
    let mut lead_out = moves.split_off(last_start + last_bead.map_or(0, |index| index + 1));

    let mut layers = Vec::with_capacity(starts.len());
    for start in starts.iter().rev() {
        let own = moves.split_off(start.first_move);
        moves.shrink_to_fit();
        let last_bead = own.iter().rfind(|step| step.kind == MoveKind::Bead);
        let last_z = last_bead.or(own.last()).or(moves.last()).map(|step| step.to.z);
        let z = start.z.or(last_z).unwrap_or(0.0);
        layers.push(Layer {
            z,
            height: start.height.unwrap_or(0.0),
            moves: own,
            ..Layer::default()
        });
    }
    layers.reverse();

    for step in moves.iter_mut().chain(&mut lead_out) {
        step.role = Role::Custom;
    }
    if is_levelled {
        levelling::flatten(&mut layers);
    }
    Toolpath { mandrel: None, lead_in: moves, layers, lead_out }
}
