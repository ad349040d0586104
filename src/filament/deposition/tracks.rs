//! The tracks of a metal object, which is solid throughout.
//!
//! The areas of a region go in, and islands come out. Each has its contours, and inside those one
//! of the patterns of the powder bed: a raster, loops or a chessboard.

use crate::filament::path::{Island, Islands, Path, Start};
use crate::filament::walls::loops::{WallBeads, walls};
use crate::geometry::chessboard::{Chessboard, raster};
use crate::geometry::{Edge, Join, Point, Region, Stroke};
use crate::message::Result;
use crate::section::{Bead, LayerSpec, Sections, WallGroup, by_range};
use crate::settings::{Deposition, IslandOrder, ScanPattern, bead};
use crate::toolpath::Role;
use crate::work::cache::{Cache, Shared};
use crate::work::progress::{Progress, Stage};
use std::sync::Arc;

/// A track's start is a little higher than the rest of it. Moving on by the golden ratio of a loop
/// from each layer to the next keeps the starts farthest apart.
const START_SHIFT: f64 = 0.618_033_988_749_895;
/// A track shorter than this, in widths, is only a hot spot.
const SHORTEST_TRACK: f64 = 0.25;

type DepositionSpec = LayerSpec<Arc<Deposition>>;

/// The islands of each layer. The patterns are fixed to the object's `centre`.
pub fn tracks(
    group: &WallGroup,
    centre: Point,
    cache: &Cache,
    progress: Progress,
) -> Result<Islands> {
    let specs = by_range(group.specs(), |all| all.deposition.clone());
    cache.try_step((group.areas.clone(), centre, specs), progress, all_layers)
}

fn all_layers(
    (areas, centre, specs): &(Sections, Point, Vec<DepositionSpec>),
    progress: Progress,
) -> Result<Islands> {
    let layers = progress.try_map(Stage::Paths, areas.len(), |layer| {
        areas[layer].islands().map(|outline| island(outline, *centre, &specs[layer])).collect()
    })?;
    Ok(Shared::new(layers))
}

fn island(outline: Region, centre: Point, spec: &DepositionSpec) -> Island {
    let settings = &spec.settings;
    let width = spec.bead(Role::SolidInfill).width;
    let distance = settings.distance_for(width);
    let mut groups = Vec::new();
    let has_contours = settings.contours > 0;
    let inside = if has_contours {
        add_contours(&mut groups, &outline, spec)
    } else {
        outline.offset(-width / 2.0, Join::Round)
    };

    let angle = (settings.angle + spec.index as f64 * settings.rotation).rem_euclid(360.0);
    match settings.pattern {
        ScanPattern::Raster => {
            let lines = raster(&inside, centre, angle, distance);
            groups.push(Path::all(Role::SolidInfill, straight_tracks(lines, width)));
        }
        ScanPattern::Concentric => {
            let area =
                if has_contours { inside } else { inside.offset(distance / 2.0, Join::Sharp) };
            let beads = WallBeads::uniform(bead_with_spacing(distance, spec));
            for strokes in walls(&area, false, usize::MAX, beads).levels {
                groups.push(loops(Role::SolidInfill, strokes, spec));
            }
        }
        ScanPattern::Chessboard => {
            let board = Chessboard {
                size: settings.island_size,
                spacing: distance,
                overlap: settings.island_overlap,
                angle,
                origin: centre + Point::new(settings.shift_x, settings.shift_y) * spec.index as f64,
                spread: settings.island_order == IslandOrder::Spread,
            };
            let tracks = straight_tracks(board.islands(&inside).concat(), width);
            groups.push(Path::sequence(Role::SolidInfill, tracks, None));
        }
    }
    Island { outline, groups }
}

/// Adds a group for each contour, and one for the gaps between them. Returns what is left inside.
fn add_contours(groups: &mut Vec<Vec<Path>>, outline: &Region, spec: &DepositionSpec) -> Region {
    let settings = &spec.settings;
    let Bead { width, height } = spec.bead(Role::SolidInfill);
    let distance = settings.distance_for(width);
    let contours = settings.contours as usize;
    // Contours touch, however open the fill.
    let contour = bead_with_spacing(distance.min(bead::spacing(width, height)), spec);
    // A fill of loops that are as close simply goes on from them.
    let is_as_close = contour.width >= bead_with_spacing(distance, spec).width;
    let goes_on = settings.pattern == ScanPattern::Concentric && is_as_close;
    let count = if goes_on { usize::MAX } else { contours };

    // The outermost track must keep its real width within the outline.
    let area = outline.offset((contour.width - width) / 2.0, Join::Sharp);
    let walls = walls(&area, true, count, WallBeads::uniform(contour));
    for (depth, strokes) in walls.levels.into_iter().enumerate() {
        let role = match depth {
            0 => Role::OuterWall,
            _ if depth < contours => Role::InnerWall,
            _ => Role::SolidInfill,
        };
        groups.push(loops(role, strokes, spec));
    }
    groups.push(Path::all(Role::GapFill, walls.gaps));
    walls.inside
}

/// Walls are laid out with beads that just meet. With this bead they lie `distance` apart.
fn bead_with_spacing(distance: f64, spec: &DepositionSpec) -> Bead {
    let height = spec.bead(Role::SolidInfill).height;
    Bead { width: distance + bead::overlap(height), height }
}

fn straight_tracks(lines: Vec<Edge>, width: f64) -> Vec<Stroke> {
    let long = lines.into_iter().filter(|(from, to)| from.distance(*to) >= SHORTEST_TRACK * width);
    long.map(|(from, to)| Stroke::line([from, to], width)).collect()
}

/// Paths whose loops start at this layer's share of the way round.
fn loops(role: Role, strokes: Vec<Stroke>, spec: &DepositionSpec) -> Vec<Path> {
    let share = (START_SHIFT * spec.index as f64).fract();
    let mut paths = Path::all(role, strokes);
    for Path { stroke, start, .. } in paths.iter_mut().filter(|path| path.stroke.is_closed()) {
        stroke.start_at(stroke.place_after(stroke.length() * share));
        *start = Start::AtFirstPoint;
    }
    paths
}
