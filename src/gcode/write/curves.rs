//! Finds the beads that lie on a circle, to write them as one G2 or G3.

use super::Target;
use crate::gcode::arc::Arc;
use crate::gcode::words::as_written;
use crate::message::Message;
use crate::settings::Flavour;
use crate::toolpath::{Move, MoveKind, Toolpath};
use crate::work::parallel;
use glam::{DVec2, Vec3, Vec3Swizzles};
use std::ops::{Range, RangeInclusive};

/// How far, in mm, an arc may stray from the beads that it replaces.
const TOLERANCE: f64 = 0.02;
const FEWEST_BEADS: usize = 3;
/// In mm. Firmware cuts a smaller circle into too few pieces, and its floats are too coarse for a larger one.
const RADII: RangeInclusive<f64> = 1.0..=1000.0;
/// In radians. Ends that nearly meet could be read as a whole circle, or as nothing.
const LONGEST_SWEEP: f64 = 5.5;
/// In mm, for the same reason.
const SHORTEST_CHORD: f64 = 0.3;

pub struct Curve {
    /// Its pieces among the moves of the layer.
    pub moves: Range<usize>,
    /// From the curve's start.
    pub centre: DVec2,
    pub clockwise: bool,
    pub filament: f64,
}

/// Returns the curves of each layer. Their beads are replaced by the pieces that a reader cuts the arc into.
pub fn fit(toolpath: &mut Toolpath, target: &Target, warnings: &mut Vec<Message>) -> Vec<Vec<Curve>> {
    let (wanted, possible) = (target.settings.gcode.arcs, target.flavour() != Flavour::MakerBot);
    if wanted && !possible {
        warnings.push(Message::unnamed("The MakerBot flavour has no arcs, so curves are written as straight moves."));
    }
    let (count, scale) = (toolpath.layers.len(), 10f64.powi(target.e_decimals() as i32));
    let mut runs = toolpath.runs_mut();
    let fit = |(before, moves): &mut (Move, &mut Vec<Move>)| {
        if wanted && possible { fit_run(before.to, moves, scale) } else { Vec::new() }
    };
    parallel::each(&mut runs[1..=count], fit)
}

/// E is rounded to whole multiples of 1 / `scale`.
fn fit_run(mut from: Vec3, moves: &mut Vec<Move>, scale: f64) -> Vec<Curve> {
    let (straight, mut curves) = (std::mem::take(moves), Vec::new());
    let manner = |step: &Move| Move { to: Vec3::Z * step.to.z, filament: 0.0, ..*step };
    for mut rest in straight.chunk_by(|a, b| manner(a) == manner(b)) {
        while let Some(first) = rest.first() {
            let is_level_bead = first.kind == MoveKind::Bead && first.to.z == from.z;
            let found = is_level_bead.then(|| longest_arc(from, rest)).flatten();
            let (beads, after) = rest.split_at(found.map_or(1, |(count, _)| count));
            match found {
                Some((_, circle)) => curves.push(lay(from, beads, circle, scale, moves)),
                None => moves.push(*first),
            }
            (from, rest) = (beads[beads.len() - 1].to, after);
        }
    }
    curves
}

#[derive(Clone, Copy)]
struct Circle {
    /// From the start of the arc, as the file states it.
    centre: DVec2,
    clockwise: bool,
}

fn lay(from: Vec3, beads: &[Move], Circle { centre, clockwise }: Circle, scale: f64, moves: &mut Vec<Move>) -> Curve {
    let arc = Arc { from: as_written(from), to: as_written(beads[beads.len() - 1].to), clockwise };
    let filament = (beads.iter().map(|bead| f64::from(bead.filament)).sum::<f64>() * scale).round() / scale;
    let ends: Vec<_> = arc.pieces(arc.from.xy() + centre, 0.0).collect();
    let (start, share) = (moves.len(), (filament / ends.len() as f64) as f32);
    moves.extend(ends.iter().map(|end| Move { to: end.as_vec3(), filament: share, ..beads[0] }));
    Curve { moves: start..moves.len(), centre, clockwise, filament }
}

/// Doubles the number of beads while they fit, then halves the step.
fn longest_arc(from: Vec3, beads: &[Move]) -> Option<(usize, Circle)> {
    let attempt = |count: usize| Some((count, circle(from, beads.get(..count)?)?));
    // A few very short beads say nothing of a radius, so a longer start is tried too.
    let mut best = attempt(FEWEST_BEADS).or_else(|| attempt(4 * FEWEST_BEADS))?;
    let (mut step, mut growing) = (2, true);
    while step > 0 {
        let longer = attempt(best.0 + step);
        (best, growing) = (longer.unwrap_or(best), growing && longer.is_some());
        step = if growing { step * 2 } else { step / 2 };
    }
    Some(best)
}

/// The circle through the start, a middle corner and the end, if every bead follows it with the same flow.
fn circle(from: Vec3, beads: &[Move]) -> Option<Circle> {
    let at = |bead: &Move| (bead.to.as_dvec3() - from.as_dvec3()).xy();
    let (middle, end) = (at(&beads[(beads.len() - 1) / 2]), at(&beads[beads.len() - 1]));
    let bend = middle.perp_dot(end);
    let centre = (end * middle.length_squared() - middle * end.length_squared()).perp() / (-2.0 * bend);
    let centre = (centre * 1000.0).round() / 1000.0;
    let radius = centre.length();
    if !RADII.contains(&radius) || end.length() < SHORTEST_CHORD {
        return None;
    }
    let is_on_circle = |point: DVec2| (point.distance(centre) - radius).abs() <= TOLERANCE;
    let flow = f64::from(beads[0].filament) / at(&beads[0]).length();
    let (mut last, mut length) = (DVec2::ZERO, 0.0);
    for bead in beads {
        let (to, along) = (at(bead), at(bead) - last);
        let nearest = last + along * ((centre - last).dot(along) / along.length_squared()).clamp(0.0, 1.0);
        let goes_round = (last - centre).perp_dot(along) * bend > 0.0;
        let flows_alike = (f64::from(bead.filament) / (flow * along.length()) - 1.0).abs() < 0.05;
        if !(goes_round && flows_alike && is_on_circle(to) && is_on_circle(nearest)) {
            return None;
        }
        (last, length) = (to, length + along.length());
    }
    (length < LONGEST_SWEEP * radius).then_some(Circle { centre, clockwise: bend < 0.0 })
}
