//! A point cloud along the beads: each is split into round(length / spacing) steps, and repeated points are dropped.

use super::is_included;
use crate::io::limits::POINTS;
use crate::message::{Result, fail};
use crate::settings::DecodeSettings;
use crate::toolpath::{Move, MoveKind, Toolpath};
use glam::{DVec3, IVec3, Vec3};
use rustc_hash::FxHashSet;
use std::fmt::Write;

/// Points are in whole micrometres, as in G-code, which decides what counts as a repeat.
pub fn point_cloud(toolpath: &Toolpath, settings: &DecodeSettings) -> Result<Vec<IVec3>> {
    let is_wanted = |(_, step): &(Vec3, &Move)| match step.kind {
        MoveKind::Bead => is_included(step.role, &settings.include),
        kind => kind == MoveKind::Travel && settings.include.travels,
    };
    let segments = || {
        toolpath.moves().filter(is_wanted).map(|(from, step)| {
            let stretch = DVec3::ONE.with_x(toolpath.mandrel.map_or(1.0, |mandrel| mandrel.stretch(step.to.z.into())));
            let [from, to] = [from, step.to].map(|at| (at.as_dvec3() * 1000.0).round());
            (from, to, (((to - from) * stretch).length() / 1000.0 / settings.point_spacing).round().max(1.0))
        })
    };
    let count: f64 = segments().map(|(.., steps)| steps).sum();
    if count == 0.0 {
        fail!(NothingToPrint, "has no beads to take points from. To use its other moves, include them.");
    }
    if count > POINTS as f64 {
        fail!(
            LimitExceeded,
            "would give {:.0} million points, and the limit is {} million. Raise pointSpacing.",
            (count / 1e6).ceil(),
            POINTS / 1_000_000
        );
    }
    let mut seen = FxHashSet::default();
    let points = segments()
        .flat_map(|(from, to, steps)| (0..=steps as u32).map(move |step| from.lerp(to, f64::from(step) / steps)));
    let wrapped = |at: DVec3| toolpath.mandrel.map_or(at, |mandrel| mandrel.wrap(at / 1000.0) * 1000.0);
    Ok(points.map(|at| wrapped(at).round().as_ivec3()).filter(|&at| seen.insert(at)).collect())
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

/// Legacy VTK. An unstructured grid with a cell for each point is what both ParaView and meshio open.
pub fn to_vtk(points: &[IVec3]) -> String {
    let count = points.len();
    let mut text = format!(
        "# vtk DataFile Version 4.2\nBeadwork points\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS {count} double\n"
    );
    text += &to_asc(points);
    text += &format!("CELLS {count} {}\n", 2 * count);
    text.extend((0..count).map(|index| format!("1 {index}\n")));
    text + &format!("CELL_TYPES {count}\n") + &"1\n".repeat(count)
}
