//! Keeps infill and hidden skin from starting or turning in mid-air.
//!
//! Under a wall that leans inward, the edge of the infill lies over the gaps of the layer below. A bead cannot start
//! there, and a corner there is pulled straight. So loose ends are cut back, and loose bends become short bridges.

use super::fill_of;
use crate::filament::path::{Island, Path, Start};
use crate::filament::walls::shell::Shell;
use crate::geometry::{Boundary, EdgeGrid, Point, Stroke};
use crate::section::FullLayerSpec;
use crate::section::LayerSpec;
use crate::settings::Process;
use crate::toolpath::Role;
use crate::work::parallel;
use std::cell::LazyCell;

/// A bend over a gap shorter than this, in mm, keeps its shape.
const SHORT_HOP: f64 = 2.5;
/// Longer loose stretches, in mm, have some other cause than a leaning wall, and are left alone.
const LONGEST_LOOSE: f64 = 12.0;
/// No more than this, in mm, is cut from the end of a solid line.
const LONGEST_SOLID_CUT: f64 = 3.0;

/// Each spec says whether it `may_settle`.
pub fn settle(layers: &mut [Vec<Island>], shells: &[Vec<Shell>], specs: &[LayerSpec<bool>]) {
    let settled = parallel::map(layers.len(), |layer| {
        specs[layer]
            .settings
            .then(|| settle_layer(layers, layer, &shells[layer], specs[layer].bead(Role::Infill).width))
    });
    for (islands, settled) in layers.iter_mut().zip(settled) {
        for (place, index, new) in settled.into_iter().flatten() {
            if let Some(path) = islands[place].groups.iter_mut().flatten().nth(index) {
                *path = new;
            }
        }
    }
}

/// The paths that change, each with the places of its island and of itself.
fn settle_layer(layers: &[Vec<Island>], layer: usize, shells: &[Shell], width: f64) -> Vec<(usize, usize, Path)> {
    let segments = || layers[layer - 1].iter().flat_map(Island::paths).flat_map(|path| path.stroke.segments());
    let below = LazyCell::new(|| EdgeGrid::new(segments().map(|(a, b)| (a.at, b.at)).collect()));
    let is_covered = |at: Point| layers.get(layer + 1).into_iter().flatten().any(|above| above.outline.contains(at));
    let mut settled = Vec::new();
    for (place, island) in layers[layer].iter().enumerate() {
        let area = LazyCell::new(|| Boundary::of(&shells[place].sparse));
        let is_held = |at: Point| below.is_near(at, 0.85 * width);
        let settle = |path: &Path| {
            let (stroke, ends) = (&path.stroke, [path.stroke.start(), path.stroke.end()]);
            let (stroke, start) = match path.role {
                Role::Infill | Role::SolidInfill if stroke.is_closed() => {
                    let mut stroke =
                        Some(stroke.clone()).filter(|_| !stroke.points.iter().all(|point| is_held(point.at)))?;
                    stroke.start_at((stroke.points.iter().position(|point| is_held(point.at))?, 0.0));
                    (stroke, Start::AtFirstPoint)
                }
                Role::Infill if !stroke.points.iter().all(|point| is_held(point.at)) => {
                    (pulled_straight(stroke, width, is_held, LONGEST_LOOSE, Some(&area)), Start::Anywhere)
                }
                Role::SolidInfill if !ends.into_iter().all(is_held) && ends.into_iter().all(is_covered) => {
                    (pulled_straight(stroke, width, is_held, LONGEST_SOLID_CUT, None), Start::Anywhere)
                }
                _ => return None,
            };
            Some(Path { stroke, start, ..*path })
        };
        let free = island.paths().enumerate().filter(|(_, path)| path.start == Start::Anywhere);
        settled.extend(free.filter_map(|(index, path)| Some((place, index, settle(path)?))));
    }
    settled
}

/// Patterns with set gaps are laid exactly as they are defined.
pub fn may_settle(FullLayerSpec { index, settings, .. }: &FullLayerSpec) -> bool {
    let infill = &settings.infill;
    let is_dosed = fill_of(infill.pattern).is_some_and(|fill| fill.follows_density) && infill.gap.is_none();
    *index > 0
        && is_dosed
        && !infill.is_solid()
        && settings.walls.count > 0
        && settings.printer.process == Process::Filament
}

/// Cuts back loose ends shorter than `longest_cut`, and straightens the loose bends whose chords stay in the `area`.
fn pulled_straight(
    stroke: &Stroke,
    step: f64,
    is_held: impl Fn(Point) -> bool,
    longest_cut: f64,
    area: Option<&Boundary>,
) -> Stroke {
    let sampled = stroke.in_steps(step / 2.0);
    let points = &sampled.points;
    // Only a stretch with a corner or an end in it can be loose, so the search spreads from those.
    let mut is_loose = vec![false; points.len()];
    let mut corners = stroke.points.iter().peekable();
    let is_corner: Vec<bool> =
        points.iter().map(|point| corners.next_if(|corner| corner.at == point.at).is_some()).collect();
    for index in (0..points.len()).filter(|&index| is_corner[index]) {
        if !is_loose[index] && !is_held(points[index].at) {
            let before = (0..index).rev().find(|&before| is_held(points[before].at)).map_or(0, |held| held + 1);
            let after = (index + 1..points.len()).find(|&after| is_held(points[after].at)).unwrap_or(points.len());
            is_loose[before..after].fill(true);
        }
    }
    let held: Vec<usize> = (0..points.len()).filter(|&index| !is_loose[index]).collect();
    let [first, .., last] = held[..] else { return stroke.clone() };
    let length =
        |from: usize, to: usize| points[from..=to].windows(2).map(|pair| pair[0].at.distance(pair[1].at)).sum::<f64>();

    let mut kept = vec![true; points.len()];
    if length(0, first) < longest_cut {
        kept[..first].fill(false);
    }
    if length(last, points.len() - 1) < longest_cut {
        kept[last + 1..].fill(false);
    }
    for pair in held.windows(2).filter(|pair| pair[1] > pair[0] + 1) {
        let (span, chord) = (length(pair[0], pair[1]), (points[pair[0]].at, points[pair[1]].at));
        if (SHORT_HOP..LONGEST_LOOSE).contains(&span)
            && chord.0.distance(chord.1) < 0.99 * span
            && area.is_some_and(|area| !area.crosses(chord))
        {
            kept[pair[0] + 1..pair[1]].fill(false);
        }
    }
    let turns = |&index: &usize| kept[index] && (is_corner[index] || !kept[index - 1] || !kept[index + 1]);
    Stroke { points: (0..points.len()).filter(turns).map(|index| points[index]).collect() }
}
