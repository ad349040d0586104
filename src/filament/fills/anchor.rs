//! Keeps infill and hidden skin from starting or turning in mid-air.
//!
//! Under a wall that leans inward, the edge of the infill lies over the gaps of the layer below. A
//! bead cannot start there, and a corner there is pulled straight. So in the finished islands loose
//! ends are cut back, and loose bends become short bridges.
//!
//! ```text
//!          ╱╲
//!   ──┃───┃  ┃───┃──    ─►    ┃───┃──┃───┃        ┃ a bead of the layer below
//! ```

use super::patterns::fill_of;
use crate::filament::path::{Island, Path, Start};
use crate::filament::walls::shell::Shell;
use crate::geometry::{Boundary, EdgeGrid, Point, Stroke, StrokePoint};
use crate::section::{FullLayerSpec, Zones};
use crate::settings::Process;
use crate::toolpath::Role;
use crate::work::parallel;
use std::cell::LazyCell;

/// A point this near to the middle of a bead below, in bead widths, is held by it.
const HOLD: f64 = 0.85;
/// A bend over a gap shorter than this, in mm, keeps its shape.
const SHORT_HOP: f64 = 2.5;
/// Longer loose stretches, in mm, have some other cause than a leaning wall, and are left alone.
const LONGEST_LOOSE: f64 = 12.0;
/// No more than this, in mm, is cut from the end of a solid line.
const LONGEST_SOLID_CUT: f64 = 3.0;

/// Whether the paths of a layer may be changed. Patterns with set gaps are laid just as defined.
pub fn may_anchor(FullLayerSpec { index, settings, .. }: &FullLayerSpec) -> bool {
    let infill = &settings.infill;
    let follows_density = fill_of(infill.pattern).is_some_and(|fill| fill.follows_density);
    let is_sparse = follows_density && infill.gap.is_none() && !infill.is_solid();
    let is_filament = settings.printer.process == Process::Filament;
    *index > 0 && is_sparse && settings.walls.count > 0 && is_filament
}

/// A path that takes the place of another in its layer.
struct Replacement {
    island: usize,
    /// Among all the paths of the island.
    index: usize,
    path: Path,
}

/// The settings of each zone say whether it `may_anchor`. Every layer is judged against the one
/// below as that was planned, so all are worked out side by side.
pub fn anchor(layers: &mut [Vec<Island>], shells: &[Vec<Shell>], zones: &Zones<bool>) {
    let replacements = parallel::map(layers.len(), |layer| {
        let spec = &zones.main[layer];
        if !spec.settings || zones.claims(layer).any(|(other, _)| !other.settings) {
            return Vec::new();
        }
        anchor_layer(layers, layer, &shells[layer], spec.bead(Role::Infill).width)
    });
    for (islands, replacements) in layers.iter_mut().zip(replacements) {
        for Replacement { island, index, path } in replacements {
            if let Some(old) = islands[island].groups.iter_mut().flatten().nth(index) {
                *old = path;
            }
        }
    }
}

fn anchor_layer(
    layers: &[Vec<Island>],
    layer: usize,
    shells: &[Shell],
    width: f64,
) -> Vec<Replacement> {
    let beads_below = LazyCell::new(|| {
        let paths = layers[layer - 1].iter().flat_map(Island::paths);
        let segments = paths.flat_map(|path| path.stroke.segments());
        EdgeGrid::new(segments.map(|(from, to)| (from.at, to.at)).collect())
    });
    let is_held = |at: Point| beads_below.is_near(at, HOLD * width);
    let above = layers.get(layer + 1).map_or(&[][..], Vec::as_slice);
    let is_hidden = |at: Point| above.iter().any(|island| island.outline.contains(at));

    let mut replacements = Vec::new();
    for (island, shell) in shells.iter().enumerate() {
        let sparse = LazyCell::new(|| Boundary::of(&shell.sparse));
        for (index, path) in layers[layer][island].paths().enumerate() {
            if path.start != Start::Anywhere {
                continue;
            }
            let stroke = &path.stroke;
            let ends = [stroke.start(), stroke.end()];
            let is_all_held = || stroke.points.iter().all(|point| is_held(point.at));
            let path = match path.role {
                // A loop keeps its shape, and starts at a corner that is held.
                Role::Infill | Role::SolidInfill if stroke.is_closed() => {
                    if is_all_held() {
                        continue;
                    }
                    let Some(corner) = stroke.points.iter().position(|point| is_held(point.at))
                    else {
                        continue;
                    };
                    let mut stroke = stroke.clone();
                    stroke.start_at((corner, 0.0));
                    Path { start: Start::AtFirstPoint, ..path.along(stroke) }
                }
                Role::Infill if !is_all_held() => {
                    let stroke =
                        pulled_straight(stroke, width, is_held, LONGEST_LOOSE, Some(&sparse));
                    path.along(stroke)
                }
                Role::SolidInfill
                    if !ends.into_iter().all(is_held) && ends.into_iter().all(is_hidden) =>
                {
                    let stroke = pulled_straight(stroke, width, is_held, LONGEST_SOLID_CUT, None);
                    path.along(stroke)
                }
                _ => continue,
            };
            replacements.push(Replacement { island, index, path });
        }
    }
    replacements
}

/// Cuts back loose ends shorter than `longest_cut`. Given an `area`, it also straightens the loose
/// bends whose chords stay in that.
fn pulled_straight(
    stroke: &Stroke,
    width: f64,
    is_held: impl Fn(Point) -> bool,
    longest_cut: f64,
    area: Option<&Boundary>,
) -> Stroke {
    let samples = stroke.in_steps(width / 2.0).points;
    let mut corners = stroke.points.iter().peekable();
    let is_next_corner =
        |sample: &StrokePoint| corners.next_if(|corner| corner.at == sample.at).is_some();
    let is_corner: Vec<bool> = samples.iter().map(is_next_corner).collect();
    let firm = firm_samples(&samples, &is_corner, is_held);
    let [first, .., last] = firm[..] else { return stroke.clone() };

    let mut kept = vec![true; samples.len()];
    if length(&samples[..=first]) < longest_cut {
        kept[..first].fill(false);
    }
    if length(&samples[last..]) < longest_cut {
        kept[last + 1..].fill(false);
    }
    for (&from, &to) in firm.iter().zip(&firm[1..]).filter(|&(&from, &to)| to > from + 1) {
        let loose_length = length(&samples[from..=to]);
        let chord = (samples[from].at, samples[to].at);
        let is_bent = samples[from].at.distance(samples[to].at) < 0.99 * loose_length;
        let has_length = (SHORT_HOP..LONGEST_LOOSE).contains(&loose_length);
        if has_length && is_bent && area.is_some_and(|area| !area.crosses(chord)) {
            kept[from + 1..to].fill(false);
        }
    }

    // Of the samples, only the old corners and those beside a cut are needed.
    let is_needed =
        |&index: &usize| kept[index] && (is_corner[index] || !kept[index - 1] || !kept[index + 1]);
    Stroke { points: (0..samples.len()).filter(is_needed).map(|index| samples[index]).collect() }
}

/// The indices of the samples that are not loose. A straight stretch over air is a sound bridge, so
/// the search for loose ones spreads from corners and ends.
fn firm_samples(
    samples: &[StrokePoint],
    is_corner: &[bool],
    is_held: impl Fn(Point) -> bool,
) -> Vec<usize> {
    let count = samples.len();
    let is_held = |&index: &usize| is_held(samples[index].at);
    let mut is_loose = vec![false; count];
    for corner in (0..count).filter(|&index| is_corner[index]) {
        if !is_loose[corner] && !is_held(&corner) {
            let start = (0..corner).rev().find(is_held).map_or(0, |held| held + 1);
            let end = (corner + 1..count).find(is_held).unwrap_or(count);
            is_loose[start..end].fill(true);
        }
    }
    (0..count).filter(|&index| !is_loose[index]).collect()
}

fn length(points: &[StrokePoint]) -> f64 {
    points.windows(2).map(|pair| pair[0].at.distance(pair[1].at)).sum()
}
