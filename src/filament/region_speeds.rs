//! Gives paths the speeds and flows of the regions that they run through.
//!
//! The islands of a wall group go in, and come out with the same beads. A path that passes into a
//! region with another speed is cut there, and its pieces follow one another without a stop. So a
//! modifier that only slows a wall leaves no seam in it.

use super::motion_settings::{MotionSettings, MotionSpec};
use super::path::{Island, Islands, Path, Start};
use crate::geometry::{Boundary, Point, Stroke};
use crate::section::{FullLayerSpec, Roles, Zones};
use crate::toolpath::Role;
use crate::work::cache::Shared;
use crate::work::parallel;
use crate::work::progress::Progress;
use std::sync::Arc;

/// A path is cut within this distance, in mm, of the edge of a region.
const STEP: f64 = 0.1;

/// Whether two regions move alike.
pub fn is_alike(a: &FullLayerSpec, b: &FullLayerSpec) -> bool {
    Roles::of(&a.settings) == Roles::of(&b.settings)
        && a.settings.infill.cooling_limit == b.settings.infill.cooling_limit
}

/// A zone in one layer.
struct Claim<'a> {
    spec: &'a MotionSpec,
    area: Boundary,
}

pub fn with_region_speeds(
    (islands, zones): &(Islands, Zones<Arc<MotionSettings>>),
    _: Progress,
) -> Islands {
    Shared::new(parallel::map(islands.len(), |layer| {
        let main = &zones.main[layer];
        let claims =
            zones.claims(layer).map(|(spec, area)| Claim { spec, area: Boundary::of(area) });
        // The turn of a vase must stay one loop.
        let claims: Vec<Claim> = claims.filter(|_| !main.is_vase).collect();
        let of_group = |paths: &Vec<Path>| -> Vec<Path> {
            paths.iter().flat_map(|path| pieces(path, main, &claims)).collect()
        };
        let of_island = |island: &Island| Island {
            outline: island.outline.clone(),
            groups: island.groups.iter().map(of_group).collect(),
        };
        islands[layer].iter().map(of_island).collect()
    }))
}

/// Whether a path would be laid otherwise with one spec than with the other.
fn differs(path: &Path, a: &MotionSpec, b: &MotionSpec) -> bool {
    let record = |spec: &MotionSpec, role: Role| {
        let record = spec.role(role);
        [record.speed, record.flow, record.fan]
    };
    let differs_in = |role: Role| record(a, role) != record(b, role);
    let is_wall = matches!(path.role, Role::OuterWall | Role::InnerWall);
    let limits = [a, b].map(|spec| spec.settings.infill.cooling_limit);
    differs_in(path.role)
        || (is_wall && differs_in(Role::OverhangWall))
        || (path.cooled_raster.is_some() && limits[0] != limits[1])
}

/// The stretches of a path in each zone that lays it otherwise than the main one, and between them.
fn pieces(path: &Path, main: &MotionSpec, claims: &[Claim]) -> Vec<Path> {
    let claims: Vec<&Claim> =
        claims.iter().filter(|claim| differs(path, main, claim.spec)).collect();
    if claims.is_empty() {
        return vec![path.clone()];
    }
    let claim_at = |at: Point| claims.iter().position(|claim| claim.area.contains(at));

    let mut stretches: Vec<(Option<usize>, Stroke)> = Vec::new();
    for (from, to) in path.stroke.segments() {
        let may_change = claims.iter().any(|claim| claim.area.crosses((from.at, to.at)));
        let steps = if may_change { (from.at.distance(to.at) / STEP).ceil().max(1.0) } else { 1.0 };
        for step in (0..steps as u32).map(f64::from) {
            let claim = claim_at(from.at.lerp(to.at, (step + 0.5) / steps));
            let end = if step + 1.0 == steps { to } else { from.lerp(to, (step + 1.0) / steps) };
            match stretches.last_mut() {
                Some((last, stroke)) if *last == claim => {
                    // The steps of one segment need no corners between them.
                    if step > 0.0 {
                        stroke.points.pop();
                    }
                    stroke.points.push(end);
                }
                _ => {
                    let points = vec![from.lerp(to, step / steps), end];
                    stretches.push((claim, Stroke { points }));
                }
            }
        }
    }

    let is_cut = stretches.len() > 1;
    let mut start =
        if is_cut && path.start == Start::Anywhere { Start::AtFirstPoint } else { path.start };
    let mut pieces = Vec::with_capacity(stretches.len());
    for (claim, stroke) in stretches {
        let settings = claim.map(|index| claims[index].spec.settings.clone());
        pieces.push(Path { start, settings, ..path.along(stroke) });
        start = Start::AfterPrevious;
    }
    pieces
}
