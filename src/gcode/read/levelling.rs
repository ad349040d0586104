//! Files whose Z follows an uneven bed, so that a bead's height says nothing of its layer.
//!
//! Heights are then compared only between beads at the same place, on a coarse grid. That shows
//! where a new layer begins, and how far it lies above the last.

use crate::toolpath::{Layer, Move, MoveKind, Trace, traces, with_starts};
use glam::{IVec2, Vec3, Vec3Swizzles};
use rustc_hash::FxHashMap;

/// Beads whose tops differ by less, in mm, are at one height.
pub const SAME_HEIGHT: f32 = 0.005;
/// The grid's cell, in mm.
const CELL: f32 = 2.0;
/// Within one cell, beads are in one layer if their tops differ by less, in mm.
pub const THINNEST_LAYER: f32 = 0.06;
/// A fall of more than this, in mm, is the start of another object.
const FALL_TO_NEXT_OBJECT: f32 = 2.0;

/// The top of the plastic in each cell that has any.
pub type HeightMap = FxHashMap<IVec2, f32>;

/// Whether Z follows an uneven bed.
#[inline(never)]
pub fn is_levelled(moves: &[Move]) -> bool {
    let mut beads = 0;
    let mut rising = 0;
    let mut falling = 0;
    for (from, bead) in
        with_starts(Vec3::ZERO, moves).filter(|(_, step)| step.kind == MoveKind::Bead)
    {
        beads += 1;
        rising += u64::from(bead.to.z > from.z);
        falling += u64::from(bead.to.z < from.z);
    }
    // A vase or a sloped seam only rises.
    falling > 3 && falling * 200 > beads && falling * 4 > rising
}

/// The cells along a trace, each with the trace's height there.
fn cells<'a>(trace: &Trace<'a>) -> impl Iterator<Item = (IVec2, f32)> + use<'a> {
    trace.segments().flat_map(|(from, bead)| {
        let count = (from.distance(bead.to) / CELL).ceil().clamp(1.0, 200.0);
        let points = (0..count as u32).map(move |step| from.lerp(bead.to, step as f32 / count));
        points.map(|at| ((at.xy() / CELL).floor().as_ivec2(), at.z))
    })
}

/// The cells that a layer covers.
pub fn height_map(layer: &Layer) -> HeightMap {
    let Some((first, rest)) = layer.moves.split_first() else { return HeightMap::default() };
    traces(first.to, rest).flat_map(|trace| cells(&trace)).collect()
}

/// The index of each layer's first bead. A new layer starts with a trace that lies mostly above the
/// present layer's plastic, or far below its top.
pub fn first_beads(traces: &[Trace]) -> Vec<usize> {
    let mut firsts = Vec::from_iter(traces.first().map(|trace| trace.first));
    let mut tops = HeightMap::default();
    let mut last_z = f32::MIN;
    for trace in traces {
        let mut above = 0;
        let mut beside = 0;
        for rise in cells(trace).filter_map(|(cell, z)| Some(z - tops.get(&cell)?)) {
            if rise > THINNEST_LAYER {
                above += 1;
            } else {
                beside += 1;
            }
        }
        if above > beside || trace.from.z < last_z - FALL_TO_NEXT_OBJECT {
            firsts.push(trace.first);
            tops.clear();
        }
        tops.extend(cells(trace));
        last_z = trace.end().z;
    }
    firsts
}

/// Gives the layers the Z that they were sliced at, from how far each lies above the last.
pub fn flatten(layers: &mut [Layer]) {
    // Each layer's mean rise, to 0.01 mm. One that stands on nothing has none.
    let mut mean_rises = Vec::new();
    let mut below = HeightMap::default();
    for layer in &*layers {
        let tops = height_map(layer);
        let rises: Vec<f32> =
            tops.iter().filter_map(|(cell, z)| Some(z - below.get(cell)?)).collect();
        let mean = (rises.iter().sum::<f32>() / rises.len() as f32 * 100.0).round() / 100.0;
        mean_rises.push((mean > SAME_HEIGHT).then_some(mean));
        below = tops;
    }

    let usual = mean_rises.iter().flatten().next().copied().unwrap_or(0.2);
    let mut flat_z = 0.0;
    let mut last_top = f32::MIN;
    for (layer, rise) in layers.iter_mut().zip(mean_rises) {
        if layer.z < last_top - FALL_TO_NEXT_OBJECT {
            flat_z = 0.0;
        }
        last_top = layer.z;
        if layer.height == 0.0 {
            layer.height = rise.unwrap_or(usual);
        }
        flat_z += layer.height;
        layer.z = flat_z;
    }
}
