//! Chooses where each loop of wall starts.

use super::shell::Shells;
use crate::filament::path::{Path, Start};
use crate::geometry::{Boundary, Point, Region, Stroke};
use crate::section::{FullLayerSpec, LayerSpec, Sections, by_layer};
use crate::settings::Seam;
use crate::toolpath::Role;
use crate::work::cache::Shared;
use crate::work::parallel;
use crate::work::progress::Progress;
use std::cell::LazyCell;

// Costs are in millimetres of distance from the seam below.
/// A seam on a smooth wall. It is more than `NEW_SEAM`, so any sharp corner wins over staying in line.
const SMOOTH: f64 = 4.0;
/// A seam that does not continue the one below.
const NEW_SEAM: f64 = 2.0;
/// A seam on an outer corner, which hides it less well than an inner one.
const OUTER_CORNER: f64 = 1.0;
/// A seam over air, where a loop cannot start.
const HANGING: f64 = 10.0;
/// A corner is judged by the wall this far, in mm, before and after it.
const CORNER_SIZE: f64 = 0.5;

fn is_loop(path: &Path, role: Role) -> bool {
    path.role == role && path.stroke.is_closed()
}

#[derive(PartialEq)]
pub struct SeamSettings {
    seam: Seam,
    wall_count: u32,
}

/// Those of one island, in groups.
type Walls = Vec<Vec<Path>>;

pub fn settings(specs: &[FullLayerSpec]) -> Vec<LayerSpec<SeamSettings>> {
    by_layer(specs, |spec| SeamSettings { seam: spec.settings.walls.seam, wall_count: spec.settings.walls.count })
}

/// The walls of each island of each layer, with their loops turned to start at the seams.
pub fn seamed(
    (shells, sections, specs): &(Shells, Sections, Vec<LayerSpec<SeamSettings>>),
    _: Progress,
) -> Shared<Vec<Vec<Walls>>> {
    let priced = parallel::map(shells.len(), |layer| {
        let islands: Vec<Walls> = shells[layer].iter().map(|shell| shell.walls.clone()).collect();
        let below = layer.checked_sub(1).map(|below| &sections[below]);
        let costs = (specs[layer].settings.seam == Seam::Aligned).then(|| corner_costs(&islands, below));
        (islands, costs.unwrap_or_default())
    });
    let (mut layers, costs): (Vec<_>, Vec<_>) = priced.into_iter().unzip();
    let mut below: Vec<Point> = Vec::new();
    for ((islands, costs), spec) in layers.iter_mut().zip(costs).zip(specs) {
        let (mut seams, mut costs) = (Vec::new(), costs.into_iter());
        for groups in islands {
            for path in groups.iter_mut().flatten().filter(|path| is_loop(path, Role::OuterWall)) {
                let (stroke, costs) = (&path.stroke, costs.next().unwrap_or_default());
                let place = match spec.settings.seam {
                    _ if spec.is_vase => stroke.nearest(below.first().copied().unwrap_or(stroke.start())),
                    Seam::Nearest => continue,
                    Seam::Aligned => aligned(stroke, &costs, &below),
                    Seam::Rear => rear(stroke),
                    Seam::Random => stroke.place_after(stroke.length() * scatter(spec.index, seams.len())),
                };
                path.stroke.start_at(place);
                path.start = Start::AtFirstPoint;
                seams.push(path.stroke.start());
            }
        }
        below = seams;
    }
    parallel::each(layers.iter_mut().zip(specs), |(islands, spec)| {
        islands.iter_mut().for_each(|walls| follow_outer_seams(walls, spec));
    });
    Shared::new(layers)
}

/// For each outer loop of a layer, how much a seam at each of its corners would show.
fn corner_costs(islands: &[Walls], below: Option<&Region>) -> Vec<Vec<f64>> {
    let ground = LazyCell::new(|| below.map(Boundary::of));
    let of_loop = |stroke: &Stroke| {
        let corners = &stroke.points[..stroke.points.len() - 1];
        let cost = |index: usize| {
            let at = corners[index].at;
            let way = |step: usize| {
                let others = (1..corners.len()).map(|count| corners[(index + count * step) % corners.len()].at - at);
                others.into_iter().find(|way| way.length() >= CORNER_SIZE).unwrap_or(Point::X)
            };
            let turn = (-way(corners.len() - 1)).angle_to(way(1)).to_degrees();
            // The facets of a curved wall are no corners.
            let sharpness = ((turn.abs() - 25.0) / 45.0).clamp(0.0, 1.0);
            let hangs = ground.as_ref().is_some_and(|ground| ground.depth(at, corners[index].width) < 0.0);
            SMOOTH
                + sharpness * (if turn > 0.0 { OUTER_CORNER } else { 0.0 } - SMOOTH)
                + if hangs { HANGING } else { 0.0 }
        };
        (0..corners.len()).map(cost).collect()
    };
    let loops = islands.iter().flatten().flatten().filter(|path| is_loop(path, Role::OuterWall));
    loops.map(|path| of_loop(&path.stroke)).collect()
}

fn aligned(stroke: &Stroke, costs: &[f64], below: &[Point]) -> (usize, f64) {
    let reach = stroke.bounds().grown(NEW_SEAM);
    let near: Vec<Point> = below.iter().copied().filter(|&seam| reach.contains(seam)).collect();
    let corners = costs.iter().enumerate().map(|(corner, &cost)| ((corner, 0.0), cost));
    let in_line = near.iter().map(|&seam| stroke.nearest(seam)).map(|place| {
        let hangs = costs[place.0].min(costs[(place.0 + 1) % costs.len()]) >= HANGING;
        (place, SMOOTH + if hangs { HANGING } else { 0.0 })
    });
    let total = |(place, cost): ((usize, f64), f64)| {
        let at = stroke.point_at(place).at;
        // Of places that are otherwise equal, the one at the rear is seen least.
        (place, cost + near.iter().map(|seam| seam.distance(at)).fold(NEW_SEAM, f64::min) - at.y * 1e-3)
    };
    corners.chain(in_line).map(total).min_by(|a, b| a.1.total_cmp(&b.1)).map_or((0, 0.0), |best| best.0)
}

fn rear(stroke: &Stroke) -> (usize, f64) {
    let bounds = stroke.bounds();
    stroke.nearest(bounds.centre() + Point::Y * 10.0 * bounds.size().length())
}

/// A number from 0 to 1 that looks random, and is the same on every run.
fn scatter(layer: usize, place: usize) -> f64 {
    let mix = |bits: u64| (bits ^ (bits >> 31)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (mix(mix(mix(((place as u64) << 32) + layer as u64 + 1))) >> 40) as f64 / f64::from(1 << 24)
}

/// Starts each inner loop beside an outer seam, so that the nozzle only steps across.
fn follow_outer_seams(walls: &mut Walls, spec: &LayerSpec<SeamSettings>) {
    let reach = 2.0 * spec.bead().width * f64::from(spec.settings.wall_count);
    let fixed =
        walls.iter().flatten().filter(|path| is_loop(path, Role::OuterWall) && path.start == Start::AtFirstPoint);
    let seams: Vec<Point> = fixed.map(|path| path.stroke.start()).collect();
    for path in walls.iter_mut().flatten().filter(|path| is_loop(path, Role::InnerWall)) {
        let (stroke, bounds) = (&path.stroke, path.stroke.bounds().grown(reach));
        let places = seams.iter().filter(|&&seam| bounds.contains(seam)).map(|&seam| (stroke.nearest(seam), seam));
        // The first is the seam of the outline, which a loop along both it and a hole should follow.
        if let Some((place, _)) =
            places.into_iter().find(|&(place, seam)| stroke.point_at(place).at.distance(seam) < reach)
        {
            path.stroke.start_at(place);
            path.start = Start::AtFirstPoint;
        }
    }
}
