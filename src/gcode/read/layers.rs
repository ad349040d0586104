//! Where layers begin, when the file does not say, and the toolpath cut up at those places.

use crate::geometry::{Bounds, Point};
use crate::toolpath::{Layer, Move, MoveKind, Role, Toolpath, Trace, traces, with_starts};
use glam::{IVec2, Vec3, Vec3Swizzles};
use rustc_hash::FxHashMap;

/// Beads whose tops differ by less, in mm, are in one layer.
const SAME_LEVEL: f32 = 0.005;
/// On a levelled bed, beads within one cell of this size are in one layer if they differ by less than `LEAST_STEP`.
const CELL: f32 = 2.0;
const LEAST_STEP: f32 = 0.06;
/// No first layer is thicker, in mm, unless its nozzle is unusually wide.
const THICKEST_FIRST_LAYER: f32 = 0.35;

/// The first move of a layer, and what the file states of it.
pub struct Mark {
    pub start: usize,
    pub z: Option<f32>,
    pub height: Option<f32>,
}

impl Mark {
    pub fn at(start: usize) -> Self {
        Self { start, z: None, height: None }
    }
}

/// Whether Z follows an uneven bed, so that it says nothing of layers by itself.
#[inline(never)]
pub fn is_levelled(moves: &[Move]) -> bool {
    let (mut beads, mut rising, mut falling) = (0, 0, 0);
    for (from, bead) in with_starts(Vec3::ZERO, moves).filter(|(_, step)| step.kind == MoveKind::Bead) {
        beads += 1;
        rising += u64::from(bead.to.z > from.z);
        falling += u64::from(bead.to.z < from.z);
    }
    // A vase or a sloped seam only rises.
    falling > 3 && falling * 200 > beads && falling * 4 > rising
}

/// Finds layers from the beads alone, so that hops and lifts make none.
pub fn find(moves: &[Move], levelled: bool) -> Vec<Mark> {
    let all: Vec<Trace> = traces(Vec3::ZERO, moves).collect();
    let firsts_of = |traces: &[Trace]| if levelled { firsts_when_levelled(traces) } else { firsts_by_height(traces) };
    let purges = count_purges(&all, &firsts_of(&all));
    // A layer starts with the moves that lead to its first bead.
    let after_last_bead =
        |first: usize| moves[..first].iter().rposition(|step| step.kind == MoveKind::Bead).map_or(0, |last| last + 1);
    firsts_of(&all[purges..]).into_iter().map(|first| Mark::at(after_last_bead(first))).collect()
}

/// The first bead of each layer.
fn firsts_by_height(traces: &[Trace]) -> Vec<usize> {
    let mut firsts = Vec::new();
    let mut level = f32::NAN;
    let mut begin = |first: usize, top: f32| {
        if level.is_nan() || (top - level).abs() > SAME_LEVEL {
            firsts.push(first);
        }
        level = top;
    };
    for trace in traces {
        let end = trace.end().z;
        if trace
            .segments()
            .all(|(from, bead)| (from.z - end).abs() <= SAME_LEVEL && (bead.to.z - end).abs() <= SAME_LEVEL)
        {
            begin(trace.first, end);
        } else {
            turns(trace, &mut begin);
        }
    }
    firsts
}

/// Reports the first bead and the top of each turn of a rising trace. A turn ends where it comes nearest to its start,
/// once it has turned more than halfway round. A sloped seam is one turn.
fn turns(trace: &Trace, report: &mut impl FnMut(usize, f32)) {
    let (mut first, mut start) = (trace.first, trace.from.xy());
    let (mut turned, mut farthest, mut heading) = (0.0f32, 0.0f32, None);
    for (index, (from, bead)) in (trace.first..).zip(trace.segments()) {
        let (here, next) = (from.xy().distance(start), bead.to.xy().distance(start));
        let direction = (bead.to - from).xy();
        if turned.abs() > 3.5 && here <= next && here < farthest / 4.0 {
            report(first, from.z);
            (first, start, turned, farthest, heading) = (index, from.xy(), 0.0, 0.0, None);
        }
        turned += heading.replace(direction).map_or(0.0, |last| last.angle_to(direction));
        farthest = farthest.max(bead.to.xy().distance(start));
    }
    // A short tail belongs to the last turn.
    if first == trace.first || turned.abs() > 3.5 {
        report(first, trace.end().z);
    }
}

fn cells<'a>(trace: &'a Trace) -> impl Iterator<Item = (IVec2, f32)> + 'a {
    trace.segments().flat_map(|(from, bead)| {
        let count = (from.distance(bead.to) / CELL).ceil().clamp(1.0, 200.0);
        (0..count as u32)
            .map(move |step| from.lerp(bead.to, step as f32 / count))
            .map(|at| ((at.xy() / CELL).floor().as_ivec2(), at.z))
    })
}

/// A new layer starts with a trace that lies above the present layer's plastic, or far below its top.
fn firsts_when_levelled(traces: &[Trace]) -> Vec<usize> {
    let mut firsts = Vec::from_iter(traces.first().map(|trace| trace.first));
    let mut tops: FxHashMap<IVec2, f32> = FxHashMap::default();
    let mut last_z = f32::MIN;
    for trace in traces {
        let (mut above, mut beside) = (0, 0);
        for step in cells(trace).filter_map(|(cell, z)| Some(z - tops.get(&cell)?)) {
            *(if step > LEAST_STEP { &mut above } else { &mut beside }) += 1;
        }
        if above > beside || trace.from.z < last_z - 2.0 {
            firsts.push(trace.first);
            tops.clear();
        }
        tops.extend(cells(trace));
        last_z = trace.end().z;
    }
    firsts
}

/// Purge lines are the first traces, if they are no loops and keep clear of where the print rises.
fn count_purges(traces: &[Trace], firsts: &[usize]) -> usize {
    let [_, .., last] = firsts else { return 0 };
    let upper = traces.iter().filter(|trace| trace.first >= *firsts.get(2).unwrap_or(last));
    let print = Bounds::of(upper.flat_map(Trace::points)).grown(1.0);
    let is_purge = |trace: &&Trace| {
        let size = Bounds::of(trace.points()).size();
        let is_loop = size.min_element() > 1.5 && trace.from.distance(trace.end()) < 1.0;
        let is_clear =
            |(from, bead): (Vec3, &Move)| !Bounds::of([from, bead.to].map(|at| Point::from(at.xy()))).overlaps(print);
        !is_loop && trace.segments().all(is_clear)
    };
    let count = traces.iter().take_while(is_purge).count();
    // If what follows would then start in the air, these were its first layer.
    match (traces[..count].last(), traces.get(count)) {
        (Some(purge), Some(next)) if next.from.z <= THICKEST_FIRST_LAYER.max(purge.end().z + LEAST_STEP) => count,
        _ => 0,
    }
}

/// Cuts from the end and gives the memory back as it goes, so that a large file is never held twice.
#[inline(never)]
pub fn split(mut moves: Vec<Move>, marks: &[Mark], levelled: bool) -> Toolpath {
    let last_start = marks.last().map_or(moves.len(), |mark| mark.start);
    let last_bead =
        moves[last_start..].iter().rposition(|step| step.kind == MoveKind::Bead && step.role != Role::Custom);
    let mut lead_out = moves.split_off(last_start + last_bead.map_or(0, |last| last + 1));
    let mut layers = Vec::with_capacity(marks.len());
    for mark in marks.iter().rev() {
        let own = moves.split_off(mark.start);
        moves.shrink_to_fit();
        let last = own.iter().rfind(|step| step.kind == MoveKind::Bead).or(own.last()).or(moves.last());
        layers.push(Layer {
            z: mark.z.or(last.map(|step| step.to.z)).unwrap_or(0.0),
            height: mark.height.unwrap_or(0.0),
            moves: own,
            ..Layer::default()
        });
    }
    layers.reverse();
    moves.iter_mut().chain(&mut lead_out).for_each(|step| step.role = Role::Custom);
    if levelled {
        flatten(&mut layers);
    }
    Toolpath { mandrel: None, lead_in: moves, layers, lead_out }
}

/// The height of the plastic in each cell that a layer covers.
pub fn cover(layer: &Layer) -> FxHashMap<IVec2, f32> {
    let Some((first, rest)) = layer.moves.split_first() else { return FxHashMap::default() };
    traces(first.to, rest).flat_map(|trace| cells(&trace).collect::<Vec<_>>()).collect()
}

/// Gives the layers of a levelled print the Z that they were sliced at, from how far each lies above the last.
fn flatten(layers: &mut [Layer]) {
    let mut below: FxHashMap<IVec2, f32> = FxHashMap::default();
    let mut steps = Vec::new();
    for layer in &*layers {
        let tops = cover(layer);
        let rises: Vec<f32> = tops.iter().filter_map(|(cell, z)| Some(z - below.get(cell)?)).collect();
        let rise = (rises.iter().sum::<f32>() / rises.len() as f32 * 100.0).round() / 100.0;
        steps.push(Some(rise).filter(|&rise| rise > SAME_LEVEL));
        below = tops;
    }
    let usual = steps.iter().flatten().next().copied().unwrap_or(0.2);
    let (mut z, mut last_top) = (0.0, f32::MIN);
    for (layer, step) in layers.iter_mut().zip(steps) {
        let starts_an_object = layer.z < std::mem::replace(&mut last_top, layer.z) - 2.0;
        layer.height = if layer.height > 0.0 { layer.height } else { step.unwrap_or(usual) };
        z = layer.height + if starts_an_object { 0.0 } else { z };
        layer.z = z;
    }
}
