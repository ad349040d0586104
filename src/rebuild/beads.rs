//! The moves of one layer as strokes in the plane, each with the role that it was printed for.
//! Travels are dropped, and the beads between them are joined, so that their area can be found.

use crate::geometry::{Stroke, StrokePoint};
use crate::settings::{Include, SolidStyle, bead};
use crate::toolpath::{BeadPath, Move, MoveKind, Role, bead_paths, traces};
use glam::Vec3;

/// How far, in mm, an outline may move when points are dropped: a few steps of G-code's rounding.
pub const TOLERANCE: f64 = 0.005;
/// Beads closer than this, in mm, have fused. No bead is taken to be narrower.
pub const HAIRLINE: f64 = 0.05;

/// What is known of how a toolpath was made.
#[derive(Clone, Copy)]
pub struct Origin {
    /// False if the roles are guesses.
    pub roles_stated: bool,
    /// The slicer took beads for rectangles, so that their round sides bulge beyond the model.
    pub rectangular_beads: bool,
}

/// A run of beads, seen from above.
pub struct FlatPath {
    pub stroke: Stroke,
    pub role: Role,
}

/// Whether the user wants beads of this role. Those of the part itself are always wanted.
pub fn is_included(role: Role, include: &Include) -> bool {
    match role {
        Role::Custom | Role::WipeTower => include.purge,
        Role::Skirt => include.skirt,
        Role::Support | Role::SupportInterface => include.support,
        _ => true,
    }
}

/// The paths of moves that begin at `start`. For the part's own shape, a loop is closed across its
/// seam, so that no air gets in there.
pub fn paths(start: Vec3, moves: &[Move], origin: Origin, style: SolidStyle) -> Vec<FlatPath> {
    if style == SolidStyle::Printed {
        // As printed, a bead is the rectangle that holds its plastic.
        let runs = traces(start, moves);
        return runs.map(|run| path(points(run.from, run.beads, true), run.beads)).collect();
    }
    // Paste runs from the inside into the outer wall without a break, and only that wall tells
    // where air is. So runs are parted where they enter or leave it.
    let is_outer = |step: &Move| matches!(step.role, Role::OuterWall | Role::OverhangWall);
    let belong_together = |a: &Move, b: &Move| {
        a.kind != MoveKind::Bead || b.kind != MoveKind::Bead || is_outer(a) == is_outer(b)
    };
    let mut paths = Vec::new();
    let mut at = start;
    for run in moves.chunk_by(belong_together) {
        for BeadPath { moves: range, closed, .. } in bead_paths(at, run) {
            let from = if range.start == 0 { at } else { run[range.start - 1].to };
            let figure = &run[range];
            let mut points = points(from, figure, origin.rectangular_beads);
            if closed {
                points.push(points[0]);
            }
            paths.push(path(points, figure));
        }
        at = run[run.len() - 1].to;
    }
    paths
}

fn path(points: Vec<StrokePoint>, moves: &[Move]) -> FlatPath {
    FlatPath { stroke: Stroke { points }.simplified(TOLERANCE / 2.0), role: moves[0].role }
}

/// Moves have a width from end to end, and a stroke has one at each point. At a corner it is the
/// mean of both beads, weighted by their lengths.
fn points(start: Vec3, moves: &[Move], as_rectangles: bool) -> Vec<StrokePoint> {
    let mut points: Vec<StrokePoint> = Vec::new();
    for trace in traces(start, moves) {
        let mut last_length = 0.0;
        points.push(StrokePoint { at: trace.from.truncate().into(), width: 0.0 });
        for (from, step) in trace.segments() {
            let bulge = if as_rectangles { bead::overlap(step.height.into()) } else { 0.0 };
            let width = (f64::from(step.width) - bulge).max(HAIRLINE);
            let length = f64::from(from.distance(step.to));
            if let Some(corner) = points.last_mut() {
                corner.width += (width - corner.width) * length / (length + last_length);
            }
            points.push(StrokePoint { at: step.to.truncate().into(), width });
            last_length = length;
        }
    }
    points
}
