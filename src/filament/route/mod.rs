//! Puts the islands of each layer in order, and the paths of each island.

mod tour;

use super::path::{Path, PlacedIsland, Start};
use crate::geometry::{Bounds, Point};
use crate::settings::Ordering;
use crate::work::parallel;
use std::collections::BTreeMap;
use tour::{Pass, Stop, nearest, tour};

/// The levels that are routed one after another. Such stacks are routed side by side.
const STACK: usize = 24;

/// Gathers the islands whose tops lie at one height, from the bed up. Parts with different layer heights so take
/// turns, and the nozzle never goes below anything that is printed.
pub fn levels<'a>(islands: impl IntoIterator<Item = PlacedIsland<'a>>) -> Vec<Vec<PlacedIsland<'a>>> {
    let mut levels: BTreeMap<i64, Vec<PlacedIsland>> = BTreeMap::new();
    for island in islands.into_iter().filter(|island| island.paths().next().is_some()) {
        levels.entry((island.spec.span.top * 1000.0).round() as i64).or_default().push(island);
    }
    levels.into_values().collect()
}

/// Afterwards the islands, their paths and the points of those are all in the order of printing.
pub fn route(levels: &mut [Vec<PlacedIsland>], start: Point, ordering: Ordering) {
    // Where a level ends depends little on where it began, so a rehearsal of the level below tells where a stack starts.
    let starts = parallel::map(levels.len().div_ceil(STACK), |stack| {
        let mut at = start;
        if stack > 0 {
            route_stack(&mut [levels[stack * STACK - 1].clone()], &mut at, ordering);
        }
        at
    });
    parallel::each(levels.chunks_mut(STACK).zip(starts), |(stack, mut at)| route_stack(stack, &mut at, ordering));
}

fn route_stack(levels: &mut [Vec<PlacedIsland>], at: &mut Point, ordering: Ordering) {
    for islands in levels {
        let mut waiting: Vec<(Bounds, PlacedIsland)> = islands
            .drain(..)
            .map(|island| (Bounds::of(island.paths().flat_map(|path| entries(path).corners())), island))
            .collect();
        if ordering == Ordering::Insertion {
            let mut ranks = vec![0; waiting.len()];
            let passes = tour(&waiting, *at, ordering);
            passes.iter().rev().enumerate().for_each(|(rank, pass)| ranks[pass.stop] = rank);
            let mut ranked: Vec<_> = ranks.into_iter().zip(waiting).collect();
            ranked.sort_by_key(|island| island.0);
            waiting = ranked.into_iter().map(|island| island.1).collect();
        }
        while let Some(last) = waiting.len().checked_sub(1) {
            // Where an island ends is known only once it is ordered, so the greedy way looks again after each.
            let next =
                if ordering == Ordering::Greedy { nearest(&waiting, *at).map_or(last, |pass| pass.stop) } else { last };
            let mut island = waiting.swap_remove(next).1;
            order_paths(&mut island, at, ordering);
            islands.push(island);
        }
    }
}

pub fn order_paths(island: &mut PlacedIsland, at: &mut Point, ordering: Ordering) {
    for group in &mut island.groups {
        let mut runs: Vec<Run> = Vec::new();
        for path in group.drain(..) {
            let bounds = entries(&path);
            match runs.last_mut().filter(|_| path.start == Start::AfterPrevious) {
                Some(run) => run.0.push(path),
                None => runs.push(Run(vec![path], bounds)),
            }
        }
        for pass in tour(&runs, *at, ordering) {
            let mut paths = std::mem::take(&mut runs[pass.stop].0);
            let stroke = &mut paths[0].stroke;
            if stroke.is_closed() {
                stroke.start_at((pass.start, 0.0));
            } else if pass.start > 0 {
                stroke.points.reverse();
            }
            group.append(&mut paths);
            *at = pass.exit;
        }
    }
}

/// Paths that are tied together.
struct Run(Vec<Path>, Bounds);

/// A free loop can start at any corner, and a free line at either end.
fn enter(path: &Path, from: Point) -> Pass {
    let (points, last) = (&path.stroke.points, path.stroke.points.len() - 1);
    let (count, stride) = match path.start {
        Start::Anywhere if path.stroke.is_closed() => (last, 1),
        Start::Anywhere => (last + 1, last.max(1)),
        Start::AtFirstPoint | Start::AfterPrevious => (1, 1),
    };
    let distances = (0..count).step_by(stride).map(|index| (points[index].at.distance_squared(from), index));
    let start = distances.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |nearest| nearest.1);
    let exit = points[if path.stroke.is_closed() { start } else { last - start }].at;
    Pass { stop: 0, entry: points[start].at, exit, start }
}

fn entries(path: &Path) -> Bounds {
    match path.start {
        Start::Anywhere if path.stroke.is_closed() => path.stroke.bounds(),
        Start::Anywhere => Bounds::of([path.stroke.start(), path.stroke.end()]),
        Start::AtFirstPoint | Start::AfterPrevious => Bounds::of([path.stroke.start()]),
    }
}

impl Stop for Run {
    fn bounds(&self) -> Bounds {
        self.1
    }

    fn enter(&self, from: Point) -> Pass {
        let pass = enter(&self.0[0], from);
        self.0[1..].last().map_or(pass, |last| Pass { exit: last.stroke.end(), ..pass })
    }

    fn is_reversible(&self) -> bool {
        self.0[0].start == Start::Anywhere
    }
}

fn opening<'a>(island: &'a PlacedIsland) -> impl Iterator<Item = &'a Path> {
    island
        .groups
        .iter()
        .find(|group| !group.is_empty())
        .into_iter()
        .flatten()
        .filter(|path| path.start != Start::AfterPrevious)
}

/// An island is taken to end where it began.
impl Stop for (Bounds, PlacedIsland<'_>) {
    fn bounds(&self) -> Bounds {
        self.0
    }

    fn enter(&self, from: Point) -> Pass {
        let entries = opening(&self.1).map(|path| enter(path, from).entry);
        let entry =
            entries.min_by(|a, b| a.distance_squared(from).total_cmp(&b.distance_squared(from))).unwrap_or(from);
        Pass { stop: 0, entry, exit: entry, start: 0 }
    }

    fn is_reversible(&self) -> bool {
        true
    }
}
