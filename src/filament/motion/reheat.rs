//! How long a bead of a raster cools before its neighbour is laid.

use crate::geometry::{Lines, Point};
use crate::toolpath::{Move, MoveKind, time_run, with_starts};
use glam::{Vec3, Vec3Swizzles};
use std::ops::Range;

/// A straight bead, and the times in seconds at which it is begun and finished.
#[derive(Clone, Copy)]
pub struct Laid {
    pub from: Point,
    pub to: Point,
    pub start: f64,
    pub end: f64,
}

/// The longest time between two beads that lie side by side on neighbouring lines.
pub fn oldest_neighbour(beads: Vec<Laid>, lines: Lines) -> f64 {
    let level = |point: Point| (lines.direction.perp_dot(point) - lines.phase) / lines.spacing;
    let on_line =
        |bead: &Laid| [bead.from, bead.to].iter().all(|&end| (level(end) - level(bead.from).round()).abs() < 0.02);
    let mut beads: Vec<(i32, Laid)> =
        beads.into_iter().filter(on_line).map(|bead| (level(bead.from).round() as i32, bead)).collect();
    beads.sort_by_key(|bead| bead.0);

    let span = |bead: &Laid| (bead.from.dot(lines.direction), bead.to.dot(lines.direction));
    let wait = |a: &Laid, b: &Laid| {
        let ((a_from, a_to), (b_from, b_to)) = (span(a), span(b));
        let (low, high) = (a_from.min(a_to).max(b_from.min(b_to)), a_from.max(a_to).min(b_from.max(b_to)));
        let time = |bead: &Laid, at: f64| {
            bead.start + (bead.end - bead.start) * (at - span(bead).0) / (span(bead).1 - span(bead).0)
        };
        // The wait changes evenly along the contact, so it is longest at one of its ends.
        if low < high {
            [low, high].map(|at| (time(a, at) - time(b, at)).abs()).into_iter().fold(0.0, f64::max)
        } else {
            0.0
        }
    };
    let rows: Vec<&[(i32, Laid)]> = beads.chunk_by(|a, b| a.0 == b.0).collect();
    let neighbours = rows.windows(2).filter(|pair| pair[1][0].0 == pair[0][0].0 + 1);
    let pairs = neighbours.flat_map(|pair| pair[0].iter().flat_map(|a| pair[1].iter().map(move |b| (&a.1, &b.1))));
    pairs.map(|(a, b)| wait(a, b)).fold(0.0, f64::max)
}

/// The moves of a raster whose cooling time is limited.
pub struct Watch {
    pub moves: Range<usize>,
    pub lines: Lines,
    pub limit: f64,
}

/// The longest cooling time that is over its limit, in moves that begin at `start`.
pub fn too_cold(start: Vec3, moves: &mut [Move], watches: &[Watch]) -> Option<f64> {
    if !watches.is_empty() {
        time_run(start, moves, None);
    }
    let oldest = |watch: &Watch| {
        let (mut clock, mut beads) = (0.0, Vec::new());
        let from = watch.moves.start.checked_sub(1).map_or(start, |before| moves[before].to);
        for (from, step) in with_starts(from, &moves[watch.moves.clone()]) {
            let start = clock;
            clock += f64::from(step.seconds);
            if step.kind == MoveKind::Bead {
                beads.push(Laid { from: from.xy().as_dvec2(), to: step.to.xy().as_dvec2(), start, end: clock });
            }
        }
        Some(oldest_neighbour(beads, watch.lines)).filter(|&oldest| oldest > watch.limit)
    };
    watches.iter().filter_map(oldest).reduce(f64::max)
}
