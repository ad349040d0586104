//! Orders things to visit: greedily, or by nearest insertion and 2-opt (Volpato et al., "RP3", section 2.5).

use crate::geometry::{Bounds, Point};
use crate::settings::Ordering;

/// Insertion takes time with the square of the count, so larger sets are ordered greedily.
const MOST_INSERTED: usize = 1500;
const MOST_ROUNDS: usize = 30;

/// One way through a stop.
#[derive(Clone, Copy)]
pub struct Pass {
    pub stop: usize,
    pub entry: Point,
    pub exit: Point,
    /// The point of the stop at which it is entered.
    pub start: usize,
}

pub trait Stop {
    /// They hold every place at which it can be entered.
    fn bounds(&self) -> Bounds;
    /// The way through whose entry is nearest. Its `stop` is filled in by the caller.
    fn enter(&self, from: Point) -> Pass;
    /// Whether it can be passed from its exit to its entry.
    fn is_reversible(&self) -> bool;
}

pub fn tour(stops: &[impl Stop], from: Point, ordering: Ordering) -> Vec<Pass> {
    let greedy = greedy(stops, from);
    if ordering == Ordering::Greedy || !(2..=MOST_INSERTED).contains(&stops.len()) {
        return greedy;
    }
    // A loop counts as a point at its centre, until its neighbours are known.
    let collapsed = |pass: &Pass| match stops[pass.stop].bounds().centre() {
        centre if pass.entry == pass.exit => Pass { entry: centre, exit: centre, ..*pass },
        _ => *pass,
    };
    let mut passes = insert(greedy.iter().map(collapsed).collect(), from, stops);
    two_opt(&mut passes, from, stops);
    let mut at = from;
    for pass in &mut passes {
        *pass =
            Pass { stop: pass.stop, ..stops[pass.stop].enter(if pass.entry == pass.exit { at } else { pass.entry }) };
        at = pass.exit;
    }
    if length(&passes, from) < length(&greedy, from) { passes } else { greedy }
}

fn length(passes: &[Pass], from: Point) -> f64 {
    passes.iter().fold((0.0, from), |(length, at), pass| (length + at.distance(pass.entry), pass.exit)).0
}

/// The way through the stop that can be entered soonest.
pub fn nearest(stops: &[impl Stop], at: Point) -> Option<Pass> {
    nearest_of(stops, 0..stops.len(), at)
}

fn nearest_of(stops: &[impl Stop], choices: impl Iterator<Item = usize>, at: Point) -> Option<Pass> {
    choices.fold(None, |best: Option<Pass>, stop| {
        let is_nearer = |distance: f64| best.is_none_or(|best| distance < best.entry.distance_squared(at));
        // The bounds spare most stops the exact measurement.
        let pass = is_nearer(stops[stop].bounds().distance_squared(at)).then(|| Pass { stop, ..stops[stop].enter(at) });
        pass.filter(|pass| is_nearer(pass.entry.distance_squared(at))).or(best)
    })
}

fn greedy(stops: &[impl Stop], mut at: Point) -> Vec<Pass> {
    let mut waiting: Vec<usize> = (0..stops.len()).collect();
    let mut passes = Vec::with_capacity(stops.len());
    while let Some(pass) = nearest_of(stops, waiting.iter().copied(), at) {
        waiting.retain(|&stop| stop != pass.stop);
        passes.push(pass);
        at = pass.exit;
    }
    passes
}

fn reversed(pass: Pass) -> Pass {
    Pass { entry: pass.exit, exit: pass.entry, ..pass }
}

/// Takes the stop that is nearest to the tour so far, and puts it where it adds least.
fn insert(passes: Vec<Pass>, from: Point, stops: &[impl Stop]) -> Vec<Pass> {
    let gap = |pass: &Pass, to: Point| pass.entry.distance_squared(to).min(pass.exit.distance_squared(to));
    let mut waiting: Vec<(f64, Pass)> = passes.into_iter().map(|pass| (gap(&pass, from), pass)).collect();
    let mut tour: Vec<Pass> = Vec::new();
    while let Some(nearest) = (0..waiting.len()).min_by(|&a, &b| waiting[a].0.total_cmp(&waiting[b].0)) {
        let new = waiting.swap_remove(nearest).1;
        let ways = [new, if stops[new.stop].is_reversible() { reversed(new) } else { new }];
        let added = |place: usize, pass: Pass| {
            let before = place.checked_sub(1).map_or(from, |before| tour[before].exit);
            let onward =
                tour.get(place).map_or(0.0, |after| pass.exit.distance(after.entry) - before.distance(after.entry));
            (before.distance(pass.entry) + onward, place, pass)
        };
        let choices = (0..=tour.len()).flat_map(|place| ways.map(|pass| added(place, pass)));
        if let Some((_, place, pass)) = choices.min_by(|a, b| a.0.total_cmp(&b.0)) {
            tour.insert(place, pass);
        }
        for (distance, pass) in &mut waiting {
            *distance = distance.min(gap(pass, new.entry)).min(gap(pass, new.exit));
        }
    }
    tour
}

/// Turns stretches of the tour round for as long as that shortens it.
fn two_opt(tour: &mut [Pass], from: Point, stops: &[impl Stop]) {
    for _ in 0..MOST_ROUNDS {
        let mut improved = false;
        for first in 0..tour.len() {
            let before = first.checked_sub(1).map_or(from, |before| tour[before].exit);
            for last in first..tour.len() {
                if tour[last].entry != tour[last].exit && !stops[tour[last].stop].is_reversible() {
                    break;
                }
                let ends = |entry: Point, exit: Point| {
                    before.distance(entry) + tour.get(last + 1).map_or(0.0, |after| exit.distance(after.entry))
                };
                if ends(tour[last].exit, tour[first].entry) < ends(tour[first].entry, tour[last].exit) - 1e-6 {
                    tour[first..=last].reverse();
                    tour[first..=last].iter_mut().for_each(|pass| *pass = reversed(*pass));
                    improved = true;
                }
            }
        }
        if !improved {
            return;
        }
    }
}
