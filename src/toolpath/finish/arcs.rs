//! Finds the beads that lie on a circle, so that they can be written as one G2 or G3.
//!
//! From each bead, the search takes as many more as still fit a circle. Those are noted in
//! `Layer::arcs`, and replaced by the segments that a reader cuts the arc into, so the toolpath
//! stays what the file says.

use crate::message::Message;
use crate::settings::{Flavour, Settings};
use crate::toolpath::arc::Arc;
use crate::toolpath::layer::{FittedArc, Layer, Toolpath};
use crate::toolpath::messages;
use crate::toolpath::moves::{Move, MoveKind};
use crate::toolpath::rounding::{as_written, e_decimals};
use crate::work::parallel;
use glam::{DVec2, Vec3, Vec3Swizzles};
use std::ops::RangeInclusive;

/// How far, in mm, an arc may stray from the beads that it replaces.
const TOLERANCE: f64 = 0.02;
/// An arc feeds evenly, so its beads' filament per millimetre may differ by only this share.
const FLOW_TOLERANCE: f64 = 0.05;
/// Any two beads lie on a circle.
const FEWEST_BEADS: usize = 3;
/// In mm. Firmware cuts a smaller circle into too few segments, and its floats are too coarse for
/// a larger one.
const RADII: RangeInclusive<f64> = 1.0..=1000.0;
/// In radians. Ends that nearly meet could be read as a whole circle, or as nothing.
const LONGEST_SWEEP: f64 = 5.5;
/// In mm, for the same reason.
const SHORTEST_CHORD: f64 = 0.3;

/// A circle, and how many beads follow it.
#[derive(Clone, Copy)]
struct Fit {
    bead_count: usize,
    /// From the start of the arc, as the file states it.
    centre: DVec2,
    clockwise: bool,
}

/// Fits arcs in every layer, if the settings ask for them.
pub(super) fn fit(toolpath: &mut Toolpath, settings: &Settings, warnings: &mut Vec<Message>) {
    if !settings.gcode.arcs {
        return;
    }
    if settings.gcode.flavour == Flavour::MakerBot {
        warnings.push(messages::flavour_has_no_arcs());
        return;
    }
    let e_scale = 10f64.powi(e_decimals(settings.printer.process) as i32);
    parallel::each(toolpath.layers_mut(), |(before, layer)| fit_layer(before.to, layer, e_scale));
}

/// E is rounded to whole multiples of 1 / `e_scale`.
fn fit_layer(mut from: Vec3, layer: &mut Layer, e_scale: f64) {
    let straight = std::mem::take(&mut layer.moves);
    for mut rest in straight.chunk_by(|a, b| shared_state(a) == shared_state(b)) {
        while let Some(first) = rest.first() {
            let is_level_bead = first.kind == MoveKind::Bead && first.to.z == from.z;
            let fit = if is_level_bead { longest_fit(from, rest) } else { None };
            let (taken, later) = rest.split_at(fit.map_or(1, |fit| fit.bead_count));
            match fit {
                Some(fit) => push_arc(layer, from, taken, fit, e_scale),
                None => layer.moves.push(*first),
            }
            from = taken[taken.len() - 1].to;
            rest = later;
        }
    }
}

/// What all beads of one arc must have in common: everything but X, Y and their filament.
fn shared_state(step: &Move) -> Move {
    Move { to: Vec3::Z * step.to.z, filament: 0.0, ..*step }
}

/// Appends the arc that replaces `beads`, which start at `from`.
fn push_arc(layer: &mut Layer, from: Vec3, beads: &[Move], fit: Fit, e_scale: f64) {
    let Fit { centre, clockwise, .. } = fit;
    let to = beads[beads.len() - 1].to;
    let arc = Arc { from: as_written(from), to: as_written(to), clockwise };
    let ends: Vec<_> = arc.segment_ends(arc.from.xy() + centre, 0.0).collect();

    let exact_filament: f64 = beads.iter().map(|bead| f64::from(bead.filament)).sum();
    let filament = (exact_filament * e_scale).round() / e_scale;
    let share = (filament / ends.len() as f64) as f32;

    let start = layer.moves.len();
    let segments = ends.iter().map(|end| Move { to: end.as_vec3(), filament: share, ..beads[0] });
    layer.moves.extend(segments);
    layer.arcs.push(FittedArc { moves: start..layer.moves.len(), centre, clockwise, filament });
}

/// Takes beads in steps that double while they fit, and then in steps that halve.
fn longest_fit(from: Vec3, beads: &[Move]) -> Option<Fit> {
    let attempt = |count: usize| fit_circle(from, beads.get(..count)?);
    // A few very short beads say nothing of a radius, so a longer start is tried too.
    let mut best = attempt(FEWEST_BEADS).or_else(|| attempt(4 * FEWEST_BEADS))?;
    let mut step = 2;
    let mut is_doubling = true;
    while step > 0 {
        match attempt(best.bead_count + step) {
            Some(longer) => best = longer,
            None => is_doubling = false,
        }
        step = if is_doubling { step * 2 } else { step / 2 };
    }
    Some(best)
}

/// The circle through the start, a middle corner and the end, if every bead follows it with the
/// same flow. All points here are measured from the start.
fn fit_circle(from: Vec3, beads: &[Move]) -> Option<Fit> {
    let end_of = |bead: &Move| (bead.to.as_dvec3() - from.as_dvec3()).xy();
    let middle = end_of(&beads[(beads.len() - 1) / 2]);
    let end = end_of(&beads[beads.len() - 1]);
    // Positive for a turn to the left.
    let bend = middle.perp_dot(end);
    let circumcentre =
        (end * middle.length_squared() - middle * end.length_squared()).perp() / (-2.0 * bend);
    let centre = (circumcentre * 1000.0).round() / 1000.0;
    let radius = centre.length();
    if !RADII.contains(&radius) || end.length() < SHORTEST_CHORD {
        return None;
    }

    let is_on_circle = |point: DVec2| (point.distance(centre) - radius).abs() <= TOLERANCE;
    let flow = f64::from(beads[0].filament) / end_of(&beads[0]).length();
    let mut last = DVec2::ZERO;
    let mut length = 0.0;
    for bead in beads {
        let to = end_of(bead);
        let along = to - last;
        // A chord is farthest from its circle where it comes nearest to the centre.
        let share = ((centre - last).dot(along) / along.length_squared()).clamp(0.0, 1.0);
        let nearest = last + along * share;
        let turns_alike = (last - centre).perp_dot(along) * bend > 0.0;
        let flow_ratio = f64::from(bead.filament) / (flow * along.length());
        let flows_alike = (flow_ratio - 1.0).abs() < FLOW_TOLERANCE;
        if !(turns_alike && flows_alike && is_on_circle(to) && is_on_circle(nearest)) {
            return None;
        }
        last = to;
        length += along.length();
    }
    let fit = Fit { bead_count: beads.len(), centre, clockwise: bend < 0.0 };
    (length < LONGEST_SWEEP * radius).then_some(fit)
}
