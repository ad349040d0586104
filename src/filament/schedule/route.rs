//! Puts the islands of each layer in order, and the paths of each island, so that travel is short.
//!
//! The nozzle's position is carried from one choice to the next. `tour` does the choosing; this
//! file tells it where an island or a run of paths can be entered and left.

use super::tour::{Destination, Visit, nearest, tour};
use crate::filament::path::{Island, Path, PlacedIsland, Start};
use crate::geometry::{Bounds, Point};
use crate::message::Result;
use crate::settings::Ordering;
use crate::work::progress::Progress;

/// The layers that are routed one after another. Such stacks are routed side by side.
const STACK: usize = 24;

/// Afterwards the islands, their paths and the points of those are all in the order of printing.
pub fn route(
    layers: &mut [Vec<PlacedIsland>],
    start: Point,
    ordering: Ordering,
    progress: Progress,
) -> Result<()> {
    // Where a layer ends depends little on where it began, so a trial run of the layer below tells
    // where a stack starts.
    let starts = progress.try_each(0..layers.len().div_ceil(STACK), |stack| {
        let mut at = start;
        if stack > 0 {
            route_layer(&mut layers[stack * STACK - 1].clone(), &mut at, ordering);
        }
        at
    })?;
    progress.try_each(layers.chunks_mut(STACK).zip(starts), |(stack, mut at)| {
        for islands in stack {
            route_layer(islands, &mut at, ordering);
        }
    })?;
    Ok(())
}

fn route_layer(islands: &mut Vec<PlacedIsland>, at: &mut Point, ordering: Ordering) {
    let mut waiting: Vec<Waiting> = islands.drain(..).map(Waiting::new).collect();
    if ordering == Ordering::Insertion {
        waiting = last_first(waiting, *at);
    }
    while let Some(last) = waiting.len().checked_sub(1) {
        // Where an island ends is known only once it is ordered, so greedy looks again after each.
        let next = match ordering {
            Ordering::Greedy => nearest(&waiting, *at).map_or(last, |visit| visit.index),
            Ordering::Insertion => last,
        };
        let mut placed = waiting.swap_remove(next).placed;
        order_paths(&mut placed.island, at, ordering);
        islands.push(placed);
    }
}

/// The islands in the reverse order of their best tour, to be taken from the end.
fn last_first(waiting: Vec<Waiting>, from: Point) -> Vec<Waiting> {
    let visits = tour(&waiting, from, Ordering::Insertion);
    let mut untaken: Vec<Option<Waiting>> = waiting.into_iter().map(Some).collect();
    visits.iter().rev().filter_map(|visit| untaken[visit.index].take()).collect()
}

/// Orders the paths of each group of an island, and turns each to start where it is entered.
pub fn order_paths(island: &mut Island, at: &mut Point, ordering: Ordering) {
    for group in &mut island.groups {
        let mut runs: Vec<PathRun> = Vec::new();
        for path in group.drain(..) {
            match runs.last_mut() {
                Some(run) if path.start == Start::AfterPrevious => run.paths.push(path),
                _ => runs.push(PathRun { entries: entry_bounds(&path), paths: vec![path] }),
            }
        }
        for visit in tour(&runs, *at, ordering) {
            let mut paths = std::mem::take(&mut runs[visit.index].paths);
            let stroke = &mut paths[0].stroke;
            if stroke.is_closed() {
                stroke.start_at((visit.start, 0.0));
            } else if visit.start > 0 {
                stroke.points.reverse();
            }
            group.append(&mut paths);
            *at = visit.exit;
        }
    }
}

/// The way through a path from its nearest allowed start.
fn enter(path: &Path, from: Point) -> Visit {
    let points = &path.stroke.points;
    let last = points.len() - 1;
    let is_loop = path.stroke.is_closed();
    let candidates = match path.start {
        Start::Anywhere if is_loop => (0..last).step_by(1),
        Start::Anywhere => (0..last + 1).step_by(last.max(1)),
        Start::AtFirstPoint | Start::AfterPrevious => (0..1).step_by(1),
    };
    let distances = candidates.map(|index| (points[index].at.distance_squared(from), index));
    let start = distances.min_by(|(a, _), (b, _)| a.total_cmp(b)).map_or(0, |(_, index)| index);
    let end = if is_loop { start } else { last - start };
    Visit { index: 0, entry: points[start].at, exit: points[end].at, start }
}

/// A box round the places where a path may be entered. It spares far paths the exact measurement.
fn entry_bounds(path: &Path) -> Bounds {
    match path.start {
        Start::Anywhere if path.stroke.is_closed() => path.stroke.bounds(),
        Start::Anywhere => Bounds::of([path.stroke.start(), path.stroke.end()]),
        Start::AtFirstPoint | Start::AfterPrevious => Bounds::of([path.stroke.start()]),
    }
}

/// A path, and those that must follow it at once.
struct PathRun {
    paths: Vec<Path>,
    entries: Bounds,
}

impl Destination for PathRun {
    fn bounds(&self) -> Bounds {
        self.entries
    }

    fn enter(&self, from: Point) -> Visit {
        let visit = enter(&self.paths[0], from);
        match self.paths[1..].last() {
            Some(last) => Visit { exit: last.stroke.end(), ..visit },
            None => visit,
        }
    }

    fn is_reversible(&self) -> bool {
        self.paths[0].start == Start::Anywhere
    }
}

/// An island that has no place in the order yet.
struct Waiting<'a> {
    placed: PlacedIsland<'a>,
    entries: Bounds,
}

impl<'a> Waiting<'a> {
    fn new(placed: PlacedIsland<'a>) -> Self {
        let entries =
            Bounds::of(placed.island.paths().flat_map(|path| entry_bounds(path).corners()));
        Self { placed, entries }
    }
}

/// An island is entered through its first group, and is taken to end where it began.
impl Destination for Waiting<'_> {
    fn bounds(&self) -> Bounds {
        self.entries
    }

    fn enter(&self, from: Point) -> Visit {
        let first_group = self.placed.island.groups.iter().find(|group| !group.is_empty());
        let paths =
            first_group.into_iter().flatten().filter(|path| path.start != Start::AfterPrevious);
        let entry = paths
            .map(|path| enter(path, from).entry)
            .min_by(|a, b| a.distance_squared(from).total_cmp(&b.distance_squared(from)))
            .unwrap_or(from);
        Visit { index: 0, entry, exit: entry, start: 0 }
    }

    fn is_reversible(&self) -> bool {
        true
    }
}
