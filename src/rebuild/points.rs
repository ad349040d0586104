//! A toolpath as a point cloud, and that cloud as text. Each move is split into
//! round(length / spacing) equal steps, and points that repeat are dropped.

use super::beads::is_included;
use super::messages;
use crate::io::limits::POINTS;
use crate::message::Result;
use crate::settings::DecodeSettings;
use crate::toolpath::{Move, MoveKind, Toolpath};
use glam::{DVec3, IVec3, Vec3};
use rustc_hash::FxHashSet;
use std::fmt::Write;

/// A move that gives points. Its ends are in whole micrometres.
struct Segment {
    from: DVec3,
    to: DVec3,
    steps: f64,
}

/// Points are in whole micrometres, as in G-code, which decides what counts as a repeat.
pub fn point_cloud(toolpath: &Toolpath, settings: &DecodeSettings) -> Result<Vec<IVec3>> {
    let count: f64 = segments(toolpath, settings).map(|segment| segment.steps).sum();
    if count == 0.0 {
        return Err(messages::no_beads_for_points());
    }
    if count > POINTS as f64 {
        return Err(messages::too_many_points((count / 1e6).ceil(), POINTS / 1_000_000));
    }
    let mut points = Vec::new();
    let mut seen = FxHashSet::default();
    for Segment { from, to, steps } in segments(toolpath, settings) {
        for step in 0..steps as u32 + 1 {
            let mut at = from.lerp(to, f64::from(step) / steps);
            if let Some(mandrel) = toolpath.mandrel {
                at = mandrel.wrap(at / 1000.0) * 1000.0;
            }
            let point = at.round().as_ivec3();
            if seen.insert(point) {
                points.push(point);
            }
        }
    }
    Ok(points)
}

fn segments(toolpath: &Toolpath, settings: &DecodeSettings) -> impl Iterator<Item = Segment> {
    let is_wanted = |(_, step): &(Vec3, &Move)| match step.kind {
        MoveKind::Bead => is_included(step.role, &settings.include),
        kind => kind == MoveKind::Travel && settings.include.travels,
    };
    toolpath.moves().filter(is_wanted).map(|(from, step)| {
        let [from, to] = [from, step.to].map(|at| (at.as_dvec3() * 1000.0).round());
        // On a mandrel, a move along X is the longer the farther out it lies.
        let stretch = toolpath.mandrel.map_or(1.0, |mandrel| mandrel.stretch(step.to.z.into()));
        let length = ((to - from) * DVec3::ONE.with_x(stretch)).length() / 1000.0;
        Segment { from, to, steps: (length / settings.point_spacing).round().max(1.0) }
    })
}

/// Three numbers to a line.
pub fn to_asc(points: &[IVec3]) -> String {
    let mut text = String::with_capacity(points.len() * 24);
    for at in points.iter().map(|at| at.as_dvec3() / 1000.0) {
        // Writing to a string cannot fail.
        let _ = writeln!(text, "{} {} {}", at.x, at.y, at.z);
    }
    text
}

/// Legacy VTK. An unstructured grid with a cell for each point is what both ParaView and meshio
/// open.
pub fn to_vtk(points: &[IVec3]) -> String {
    let count = points.len();
    let mut text = String::from("# vtk DataFile Version 4.2\nBeadwork points\nASCII\n");
    text += &format!("DATASET UNSTRUCTURED_GRID\nPOINTS {count} double\n");
    text += &to_asc(points);
    text += &format!("CELLS {count} {}\n", 2 * count);
    text.extend((0..count).map(|index| format!("1 {index}\n")));
    text + &format!("CELL_TYPES {count}\n") + &"1\n".repeat(count)
}
