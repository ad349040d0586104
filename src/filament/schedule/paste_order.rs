//! Orders a print of paste, in which every way between two paths leaves a trail.
//!
//! Routed layers go in, and are ordered anew to keep those ways short. The nozzle always goes on to
//! the nearest path, whether wall or infill, so that a layer begins over the end of the last.

use crate::filament::path::{Island, Path, PlacedIsland, Start};
use crate::geometry::{Bounds, Point};
use crate::toolpath::Role;

/// A path, and those that must follow it at once.
struct Sequence {
    /// Of the first path.
    bounds: Bounds,
    paths: Vec<Path>,
}

/// The island with the least of these is printed next.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    is_not_skirt: bool,
    /// One that is over the nozzle can be reached without a stop.
    is_elsewhere: bool,
    /// To its nearest path. The bits of positive numbers sort as the numbers do.
    distance: u64,
}

impl Rank {
    fn of(island: &Island, at: Point) -> Self {
        let distances = island.paths().map(|path| entry(path, at).distance(at));
        Self {
            is_not_skirt: island.paths().all(|path| path.role != Role::Skirt),
            is_elsewhere: !island.outline.contains(at),
            distance: distances.fold(f64::INFINITY, f64::min).to_bits(),
        }
    }
}

/// Afterwards each island has one group, with all its paths in the order of printing.
pub fn order_for_paste(layers: &mut [Vec<PlacedIsland>]) {
    let first = layers.iter().flatten().flat_map(|placed| placed.island.paths()).next();
    let mut at = first.map_or(Point::ZERO, |path| path.stroke.start());
    for islands in layers.iter_mut() {
        let mut waiting = std::mem::take(islands);
        while let Some(next) =
            (0..waiting.len()).min_by_key(|&index| Rank::of(&waiting[index].island, at))
        {
            let mut placed = waiting.swap_remove(next);
            let paths = std::mem::take(&mut placed.island.groups).into_iter().flatten();
            placed.island.groups = vec![nearest_first(paths, &mut at)];
            islands.push(placed);
        }
    }
}

/// Orders paths greedily, and turns each to start where it is entered. `at` follows the nozzle.
fn nearest_first(paths: impl Iterator<Item = Path>, at: &mut Point) -> Vec<Path> {
    let mut waiting: Vec<Sequence> = Vec::new();
    for path in paths {
        match waiting.last_mut() {
            Some(sequence) if path.start == Start::AfterPrevious => sequence.paths.push(path),
            _ => waiting.push(Sequence { bounds: path.stroke.bounds(), paths: vec![path] }),
        }
    }
    let mut ordered = Vec::new();
    while let Some(next) = nearest(&waiting, *at) {
        let mut paths = waiting.swap_remove(next).paths;
        let first = &mut paths[0];
        if first.start == Start::Anywhere && first.stroke.is_closed() {
            first.stroke.start_at(first.stroke.nearest(*at));
        } else if entry(first, *at) != first.stroke.start() {
            first.stroke.points.reverse();
        }
        *at = paths[paths.len() - 1].stroke.end();
        ordered.append(&mut paths);
    }
    ordered
}

fn nearest(sequences: &[Sequence], at: Point) -> Option<usize> {
    let mut best = None;
    let mut least = f64::INFINITY;
    for (index, sequence) in sequences.iter().enumerate() {
        // The bounds spare most the exact measurement.
        if sequence.bounds.distance_squared(at) < least {
            let distance = entry(&sequence.paths[0], at).distance_squared(at);
            if distance < least {
                best = Some(index);
                least = distance;
            }
        }
    }
    best
}

/// The nearest place to begin a path: anywhere on a free loop, and either end of a free line.
fn entry(Path { stroke, start, .. }: &Path, from: Point) -> Point {
    match start {
        Start::Anywhere if stroke.is_closed() => stroke.point_at(stroke.nearest(from)).at,
        Start::Anywhere if stroke.end().distance(from) < stroke.start().distance(from) => {
            stroke.end()
        }
        _ => stroke.start(),
    }
}
