//! Chooses the seams: where each loop of wall starts and ends.
//!
//! Walls go in, and come out turned to start at their seams. `choose_seam` holds the rule for each
//! value of `walls.seam`. The usual one, aligned, gives every corner of an outer wall a cost for
//! how much a seam there would show, adds a cost for leaving the seam of the layer below, and takes
//! the cheapest. Inner walls then start beside the outer wall's seam. Where the seam is painted,
//! the rule chooses among the places that the paint leaves.
//!
//! ```text
//!   ┌──────┐ ◄─ outer corner: cheap
//!   │      └────┐
//!   │      ▲    │ ◄─ smooth wall: dear
//!   └──────┼────┘
//!          inner corner: cheapest
//! ```

use super::seam_marks::{Allowed, Guides, Place, SeamMarks};
use super::shell::Shells;
use crate::filament::path::{Path, Start};
use crate::geometry::{Boundary, Point, Region, Stroke, StrokePoint};
use crate::message::Result;
use crate::section::{FullLayerSpec, LayerSpec, Sections, by_layer};
use crate::settings::Seam;
use crate::toolpath::Role;
use crate::work::cache::Shared;
use crate::work::progress::Progress;
use std::cell::LazyCell;

// Costs are in millimetres of distance from the seam below. A sharp inner corner costs nothing.

/// A seam on a smooth wall. It is more than `NEW_SEAM`, so any sharp corner wins over staying in
/// line.
const SMOOTH: f64 = 4.0;
/// A seam that does not continue the one below.
const NEW_SEAM: f64 = 2.0;
/// A seam on an outer corner, which hides it less well than an inner one.
const OUTER_CORNER: f64 = 1.0;
/// A seam over air, where a loop cannot start.
const HANGING: f64 = 10.0;
/// For each millimetre toward the front. Of places that are otherwise equal, the rear shows least.
const FRONT: f64 = 1e-3;

/// A corner is judged by the wall this far, in mm, before and after it.
const CORNER_SIZE: f64 = 0.5;
/// A turn of less than this, in degrees, is a facet of a curved wall and no corner.
const FACET_TURN: f64 = 25.0;
/// A turn that is sharper than a facet's by this much, in degrees, is a full corner.
const FULL_CORNER_TURN: f64 = 45.0;

#[derive(PartialEq)]
pub struct SeamSettings {
    seam: Seam,
    wall_count: u32,
}

/// What this step reads of each layer.
pub fn settings(specs: &[FullLayerSpec]) -> Vec<LayerSpec<SeamSettings>> {
    by_layer(specs, |spec| SeamSettings {
        seam: spec.settings.walls.seam,
        wall_count: spec.settings.walls.count,
    })
}

/// The paths of each wall of one island.
type WallPaths = Vec<Vec<Path>>;

/// The walls, the object's sections, its marks and paint, and the settings.
type Input = (Shells, Sections, Guides, Vec<LayerSpec<SeamSettings>>);

/// What is known of an outer loop before the seams below it are.
struct Prospects {
    /// How much a seam would show at each corner. Empty if no rule asks.
    corner_costs: Vec<f64>,
    /// None if the seam may go anywhere.
    allowed: Option<Allowed>,
}

/// The walls of each island of each layer, with their loops turned to start at the seams.
pub fn walls_from_seams(
    (shells, sections, guides, specs): &Input,
    progress: Progress,
) -> Result<Shared<Vec<Vec<WallPaths>>>> {
    // Costs need only the section below, so all layers get theirs side by side.
    let with_prospects = progress.try_each(0..shells.len(), |layer| {
        let islands: Vec<WallPaths> =
            shells[layer].iter().map(|shell| shell.walls.clone()).collect();
        let below = layer.checked_sub(1).map(|below| &sections[below]);
        let is_aligned = specs[layer].settings.seam == Seam::Aligned;
        let marks = guides.of_layer(layer);
        let prospects = prospects(&islands, below, is_aligned, marks.as_ref());
        (islands, prospects)
    })?;
    let (mut layers, prospects): (Vec<_>, Vec<_>) = with_prospects.into_iter().unzip();

    // Each seam depends on those below it, so this goes from the bed up.
    let mut seams_below = Vec::new();
    for (layer, islands) in layers.iter_mut().enumerate() {
        seams_below = start_outer_walls(islands, &prospects[layer], &seams_below, &specs[layer]);
    }

    progress.try_each(layers.iter_mut().zip(specs), |(islands, spec)| {
        for walls in islands {
            start_inner_walls(walls, spec);
        }
    })?;
    Ok(Shared::new(layers))
}

fn is_loop(path: &Path, role: Role) -> bool {
    path.role == role && path.stroke.is_closed()
}

/// Starts each outer loop of a layer at its seam, and returns the seams.
fn start_outer_walls(
    islands: &mut [WallPaths],
    prospects: &[Prospects],
    seams_below: &[Point],
    spec: &LayerSpec<SeamSettings>,
) -> Vec<Point> {
    let mut seams = Vec::new();
    let paths = islands.iter_mut().flatten().flatten();
    for (index, path) in paths.filter(|path| is_loop(path, Role::OuterWall)).enumerate() {
        if let Some(place) = choose_seam(&path.stroke, index, &prospects[index], seams_below, spec)
        {
            path.stroke.start_at(place);
            path.start = Start::AtFirstPoint;
            seams.push(path.stroke.start());
        }
    }
    seams
}

/// The seam of one outer loop, which is the `index`th of its layer. `None` leaves it to the route,
/// which takes the corner nearest to the nozzle.
fn choose_seam(
    wall: &Stroke,
    index: usize,
    Prospects { corner_costs, allowed }: &Prospects,
    seams_below: &[Point],
    spec: &LayerSpec<SeamSettings>,
) -> Option<Place> {
    if spec.is_vase {
        // A spiral goes on from where the last turn ended.
        return Some(wall.nearest(seams_below.first().copied().unwrap_or(wall.start())));
    }
    let share = scatter(spec.index, index);
    let Some(allowed) = allowed else {
        return match spec.settings.seam {
            Seam::Nearest => None,
            Seam::Aligned => Some(aligned(wall, corner_costs, seams_below, None)),
            Seam::Rear => Some(wall.nearest(far_behind(wall))),
            Seam::Random => Some(wall.place_after(wall.length() * share)),
        };
    };
    let places = allowed.stretches.concat();
    match spec.settings.seam {
        // The route knows nothing of marks, so they take the choice from it.
        Seam::Aligned | Seam::Nearest => {
            Some(aligned(wall, corner_costs, seams_below, Some(allowed)))
        }
        Seam::Rear => nearest_of(&places, wall, far_behind(wall)),
        Seam::Random => places.get((places.len() as f64 * share) as usize).copied(),
    }
}

/// Those of each outer loop of a layer.
fn prospects(
    islands: &[WallPaths],
    below: Option<&Region>,
    is_aligned: bool,
    marks: Option<&SeamMarks>,
) -> Vec<Prospects> {
    let ground = LazyCell::new(|| below.map(Boundary::of));
    let paths = islands.iter().flatten().flatten();
    let mut all = Vec::new();
    for path in paths.filter(|path| is_loop(path, Role::OuterWall)) {
        let allowed = marks.and_then(|marks| marks.allowed(&path.stroke));
        let mut corner_costs = Vec::new();
        if is_aligned || allowed.is_some() {
            // A loop repeats its first point at its end.
            let corners = &path.stroke.points[..path.stroke.points.len() - 1];
            let of_corner = |index: usize| corner_cost(corners, index, ground.as_ref());
            corner_costs.extend((0..corners.len()).map(of_corner));
        }
        all.push(Prospects { corner_costs, allowed });
    }
    all
}

/// `ground` is the layer below, unless that is the bed.
fn corner_cost(corners: &[StrokePoint], index: usize, ground: Option<&Boundary>) -> f64 {
    let corner = corners[index];
    // The way to the first corner that is far enough off, going round the loop by `step`.
    let way = |step: usize| {
        let others =
            (1..corners.len()).map(|count| corners[(index + count * step) % corners.len()]);
        let mut ways = others.map(|other| other.at - corner.at);
        ways.find(|way| way.length() >= CORNER_SIZE).unwrap_or(Point::X)
    };
    let arriving = -way(corners.len() - 1);
    let leaving = way(1);
    // The object lies to the left of its walls, so a left turn is an outer corner.
    let turn = arriving.angle_to(leaving).to_degrees();
    let sharpness = ((turn.abs() - FACET_TURN) / FULL_CORNER_TURN).clamp(0.0, 1.0);
    let of_full_corner = if turn > 0.0 { OUTER_CORNER } else { 0.0 };
    let cost = SMOOTH + sharpness * (of_full_corner - SMOOTH);

    let hangs = ground.is_some_and(|ground| ground.depth(corner.at, corner.width) < 0.0);
    if hangs { cost + HANGING } else { cost }
}

/// The cheapest of the loop's corners, and of its places right above a seam below.
fn aligned(
    wall: &Stroke,
    corner_costs: &[f64],
    seams_below: &[Point],
    allowed: Option<&Allowed>,
) -> Place {
    let reach = wall.bounds().grown(NEW_SEAM);
    let near: Vec<Point> =
        seams_below.iter().copied().filter(|&seam| reach.contains(seam)).collect();

    let mut corners = Vec::new();
    let mut smooth = Vec::new();
    if let Some(Allowed { stretches, is_enforced }) = allowed {
        let places = stretches.concat();
        // A seam follows the middle of a painted line, unless that has a real corner in it.
        let counts = |corner: usize| !is_enforced || corner_costs[corner] < SMOOTH;
        corners.extend(places.iter().filter(|&&(corner, share)| share == 0.0 && counts(corner)));
        smooth.extend(stretches.iter().map(|stretch| stretch[stretch.len() / 2]));
        if !is_enforced {
            smooth.extend(near.iter().filter_map(|&seam| nearest_of(&places, wall, seam)));
        }
    } else {
        corners.extend((0..corner_costs.len()).map(|corner| (corner, 0.0)));
        smooth.extend(near.iter().map(|&seam| wall.nearest(seam)));
    }

    let corners = corners.into_iter().map(|place @ (corner, _)| (place, corner_costs[corner]));
    let smooth = smooth.into_iter().map(|place @ (segment, _)| {
        let next = (segment + 1) % corner_costs.len();
        let hangs = corner_costs[segment].min(corner_costs[next]) >= HANGING;
        (place, if hangs { SMOOTH + HANGING } else { SMOOTH })
    });
    let totals = corners.chain(smooth).map(|(place, cost)| {
        let at = wall.point_at(place).at;
        let from_below = near.iter().map(|seam| seam.distance(at)).fold(NEW_SEAM, f64::min);
        (place, cost + from_below - at.y * FRONT)
    });
    totals.min_by(|(_, a), (_, b)| a.total_cmp(b)).map_or((0, 0.0), |(place, _)| place)
}

fn nearest_of(places: &[Place], wall: &Stroke, point: Point) -> Option<Place> {
    let distance = |place: Place| wall.point_at(place).at.distance_squared(point);
    places.iter().copied().min_by(|&a, &b| distance(a).total_cmp(&distance(b)))
}

/// A point far behind the loop's middle. The place nearest to it is the loop's rear.
fn far_behind(wall: &Stroke) -> Point {
    let bounds = wall.bounds();
    bounds.centre() + Point::Y * 10.0 * bounds.size().length()
}

/// A number from 0 to 1 that looks random, and is the same on every run.
fn scatter(layer: usize, index: usize) -> f64 {
    let mix = |bits: u64| (bits ^ (bits >> 31)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let seed = ((index as u64) << 32) + layer as u64 + 1;
    (mix(mix(mix(seed))) >> 40) as f64 / f64::from(1 << 24)
}

/// Starts each inner loop beside an outer seam, so that the nozzle only steps across.
fn start_inner_walls(walls: &mut WallPaths, spec: &LayerSpec<SeamSettings>) {
    let reach = 2.0 * spec.bead(Role::InnerWall).width * f64::from(spec.settings.wall_count);
    let has_seam =
        |path: &&Path| is_loop(path, Role::OuterWall) && path.start == Start::AtFirstPoint;
    let seams: Vec<Point> =
        walls.iter().flatten().filter(has_seam).map(|path| path.stroke.start()).collect();

    for path in walls.iter_mut().flatten().filter(|path| is_loop(path, Role::InnerWall)) {
        let bounds = path.stroke.bounds().grown(reach);
        // The outline's seam comes first, and a loop along both it and a hole should follow that.
        for &seam in seams.iter().filter(|&&seam| bounds.contains(seam)) {
            let place = path.stroke.nearest(seam);
            if path.stroke.point_at(place).at.distance(seam) < reach {
                path.stroke.start_at(place);
                path.start = Start::AtFirstPoint;
                break;
            }
        }
    }
}
