//! The tracks of a solid part: contours, and then the fills of the powder bed.

use crate::filament::path::{Island, Islands, Path, Start};
use crate::filament::walls::loops::{WallBeads, walls};
use crate::geometry::chessboard::{Chessboard, raster};
use crate::geometry::{Edge, Join, Point, Region, Stroke};
use crate::section::Bead;
use crate::section::{PrintRegion, by_range};
use crate::settings::{Deposition, IslandOrder, ScanPattern, bead};
use crate::toolpath::Role;
use crate::work::cache::{Cache, Shared};
use crate::work::progress::{Progress, Stage};
use std::sync::Arc;

/// A track's start is a little higher than the rest of it. Moving on by the golden ratio of a loop from each layer to
/// the next keeps the starts farthest apart.
const START_SHIFT: f64 = 0.618_033_988_749_895;

type LayerSpec = crate::section::LayerSpec<Arc<Deposition>>;

pub fn tracks(region: &PrintRegion, centre: Point, cache: &Cache, progress: Progress) -> Islands {
    let specs = by_range(&region.specs, |all| all.deposition.clone());
    let input = (region.areas.clone(), centre, specs);
    cache.step(input, progress, |(sections, centre, specs), progress| {
        Shared::new(progress.map(Stage::Paths, sections.len(), |layer| {
            let piece = |outline: Region| Island { groups: groups(&outline, *centre, &specs[layer]), outline };
            sections[layer].islands().map(piece).collect()
        }))
    })
}

fn groups(outline: &Region, centre: Point, spec: &LayerSpec) -> Vec<Vec<Path>> {
    let (Bead { width, height }, own) = (spec.bead(Role::SolidInfill), &spec.settings);
    let distance = own.distance_for(width);
    // Walls tile a region with beads that just meet, so they are laid out for the bead that has the tracks' distance.
    let tiling = |distance: f64| Bead { width: distance + bead::overlap(height), height };
    // Contours touch, however open the fill.
    let contour = tiling(distance.min(bead::spacing(width, height)));
    let count = match own.pattern {
        ScanPattern::Concentric if own.contours > 0 && contour.width >= tiling(distance).width => usize::MAX,
        _ => own.contours as usize,
    };
    let (mut groups, inside) = if count == 0 {
        (Vec::new(), outline.offset(-width / 2.0, Join::Round))
    } else {
        let walls = walls(
            &outline.offset((contour.width - width) / 2.0, Join::Sharp),
            true,
            count,
            WallBeads::uniform(contour),
        );
        let role = |level: usize| match level {
            0 => Role::OuterWall,
            _ if level < own.contours as usize => Role::InnerWall,
            _ => Role::SolidInfill,
        };
        let levels = walls.levels.into_iter().enumerate().map(|(level, strokes)| loops(role(level), strokes, spec));
        (levels.chain([Path::all(Role::GapFill, walls.gaps)]).collect(), walls.inside)
    };

    let angle = (own.angle + spec.index as f64 * own.rotation).rem_euclid(360.0);
    // A shorter track is only a hot spot.
    let lines = |vectors: Vec<Edge>| -> Vec<Stroke> {
        let long = vectors.into_iter().filter(|(from, to)| from.distance(*to) >= width / 4.0);
        long.map(|(from, to)| Stroke::line([from, to], width)).collect()
    };
    match own.pattern {
        ScanPattern::Raster => {
            groups.push(Path::all(Role::SolidInfill, lines(raster(&inside, centre, angle, distance))))
        }
        ScanPattern::Concentric => {
            let area = if count == 0 { inside.offset(distance / 2.0, Join::Sharp) } else { inside };
            let levels = walls(&area, false, usize::MAX, WallBeads::uniform(tiling(distance))).levels;
            groups.extend(levels.into_iter().map(|strokes| loops(Role::SolidInfill, strokes, spec)));
        }
        ScanPattern::Chessboard => {
            let board = Chessboard {
                size: own.island_size,
                spacing: distance,
                overlap: own.island_overlap,
                angle,
                origin: centre + Point::new(own.shift_x, own.shift_y) * spec.index as f64,
                spread: own.island_order == IslandOrder::Spread,
            };
            groups.push(Path::sequence(Role::SolidInfill, lines(board.islands(&inside).concat()), None));
        }
    }
    groups
}

fn loops(role: Role, strokes: Vec<Stroke>, spec: &LayerSpec) -> Vec<Path> {
    let mut paths = Path::all(role, strokes);
    for Path { stroke, start, .. } in paths.iter_mut().filter(|path| path.stroke.is_closed()) {
        stroke.start_at(stroke.place_after(stroke.length() * (START_SHIFT * spec.index as f64).fract()));
        *start = Start::AtFirstPoint;
    }
    paths
}
