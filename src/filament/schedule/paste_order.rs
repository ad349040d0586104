//! Puts paths in the order that keeps the links between them short. Walls and infill take turns as they come, so a
//! layer begins over the end of the last.

use crate::filament::path::{Path, PlacedIsland, Start};
use crate::geometry::{Bounds, Point};
use crate::toolpath::Role;

/// Paths that are tied together.
struct Run {
    bounds: Bounds,
    paths: Vec<Path>,
}

/// Orders routed layers anew, as one line as far as it can.
pub fn order_for_paste(layers: &mut [Vec<PlacedIsland>]) {
    let first = layers.iter().flatten().flat_map(|placed| placed.island.paths()).next();
    let mut at = first.map_or(Point::ZERO, |path| path.stroke.start());
    for islands in layers.iter_mut() {
        let mut waiting = std::mem::take(islands);
        let rank = |PlacedIsland { island, .. }: &PlacedIsland, at: Point| {
            let is_skirt = island.paths().any(|path| path.role == Role::Skirt);
            let distance = island.paths().map(|path| entry(path, at).distance(at)).fold(f64::INFINITY, f64::min);
            (!is_skirt, !island.outline.contains(at), distance.to_bits())
        };
        while let Some(next) = (0..waiting.len()).min_by_key(|&index| rank(&waiting[index], at)) {
            let mut placed = waiting.swap_remove(next);
            let paths = std::mem::take(&mut placed.island.groups).into_iter().flatten();
            placed.island.groups = vec![chain(paths, &mut at)];
            islands.push(placed);
        }
    }
}

fn chain(paths: impl Iterator<Item = Path>, at: &mut Point) -> Vec<Path> {
    let mut runs: Vec<Run> = Vec::new();
    for path in paths {
        match runs.last_mut().filter(|_| path.start == Start::AfterPrevious) {
            Some(run) => run.paths.push(path),
            None => runs.push(Run { bounds: path.stroke.bounds(), paths: vec![path] }),
        }
    }
    let mut chain = Vec::new();
    while let Some(next) = nearest(&runs, *at) {
        let mut paths = runs.swap_remove(next).paths;
        let (entry, Path { stroke, start, .. }) = (entry(&paths[0], *at), &mut paths[0]);
        if *start == Start::Anywhere && stroke.is_closed() {
            stroke.start_at(stroke.nearest(*at));
        } else if entry != stroke.start() {
            stroke.points.reverse();
        }
        *at = paths[paths.len() - 1].stroke.end();
        chain.append(&mut paths);
    }
    chain
}

/// The bounds spare most runs the exact measurement.
fn nearest(runs: &[Run], at: Point) -> Option<usize> {
    let mut best = (f64::INFINITY, None);
    for (index, run) in runs.iter().enumerate() {
        if run.bounds.distance_squared(at) < best.0 {
            let distance = entry(&run.paths[0], at).distance_squared(at);
            best = if distance < best.0 { (distance, Some(index)) } else { best };
        }
    }
    best.1
}

/// A free loop can start anywhere, and a free line at either end.
fn entry(Path { stroke, start, .. }: &Path, from: Point) -> Point {
    match start {
        Start::Anywhere if stroke.is_closed() => stroke.point_at(stroke.nearest(from)).at,
        Start::Anywhere if stroke.end().distance(from) < stroke.start().distance(from) => stroke.end(),
        _ => stroke.start(),
    }
}
