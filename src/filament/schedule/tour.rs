//! Orders the things to print so that the travel between them is short: a travelling salesman's
//! tour with an open end.
//!
//! It is found greedily, or by nearest insertion and 2-opt (Volpato et al., "RP3", section 2.5).
//! Unlike a city, a destination may be entered at several places, and left at another.

use crate::geometry::{Bounds, Point};
use crate::settings::Ordering;

/// Insertion takes time with the square of the count, so larger sets are ordered greedily.
const MOST_INSERTED: usize = 1500;
/// Of 2-opt over the whole tour.
const MOST_ROUNDS: usize = 30;

/// Something to print, such as a path or an island.
pub trait Destination {
    /// They hold every place at which it can be entered.
    fn bounds(&self) -> Bounds;
    /// The visit whose entry is nearest. Its `index` is filled in by the caller.
    fn enter(&self, from: Point) -> Visit;
    /// Whether it can be printed from its exit to its entry.
    fn is_reversible(&self) -> bool;
}

/// One way through a destination.
#[derive(Clone, Copy)]
pub struct Visit {
    /// Of the destination.
    pub index: usize,
    pub entry: Point,
    pub exit: Point,
    /// The index of the destination's point at which it is entered.
    pub start: usize,
}

impl Visit {
    fn of(destinations: &[impl Destination], index: usize, from: Point) -> Self {
        Self { index, ..destinations[index].enter(from) }
    }

    fn is_loop(&self) -> bool {
        self.entry == self.exit
    }

    fn reversed(self) -> Self {
        Self { entry: self.exit, exit: self.entry, ..self }
    }

    /// From the nearer of its ends.
    fn distance_squared(&self, to: Point) -> f64 {
        self.entry.distance_squared(to).min(self.exit.distance_squared(to))
    }
}

/// A visit to each destination, in order. Insertion is kept only if it beats the greedy tour.
pub fn tour(destinations: &[impl Destination], from: Point, ordering: Ordering) -> Vec<Visit> {
    let greedy = greedy(destinations, from);
    if ordering == Ordering::Greedy || !(2..=MOST_INSERTED).contains(&destinations.len()) {
        return greedy;
    }
    // A loop counts as a point at its centre, until its neighbours are known.
    let mut unordered = greedy.clone();
    for visit in unordered.iter_mut().filter(|visit| visit.is_loop()) {
        visit.entry = destinations[visit.index].bounds().centre();
        visit.exit = visit.entry;
    }
    let mut visits = nearest_insertion(unordered, from, destinations);
    two_opt(&mut visits, from, destinations);

    let mut at = from;
    for visit in &mut visits {
        let near = if visit.is_loop() { at } else { visit.entry };
        *visit = Visit::of(destinations, visit.index, near);
        at = visit.exit;
    }
    if travel_length(&visits, from) < travel_length(&greedy, from) { visits } else { greedy }
}

fn travel_length(visits: &[Visit], mut at: Point) -> f64 {
    let mut length = 0.0;
    for visit in visits {
        length += at.distance(visit.entry);
        at = visit.exit;
    }
    length
}

/// The visit that can be begun soonest.
pub fn nearest(destinations: &[impl Destination], at: Point) -> Option<Visit> {
    nearest_of(destinations, 0..destinations.len(), at)
}

fn nearest_of(
    destinations: &[impl Destination],
    choices: impl Iterator<Item = usize>,
    at: Point,
) -> Option<Visit> {
    let mut best = None;
    let mut least = f64::INFINITY;
    for index in choices {
        // The bounds spare most destinations the exact measurement.
        if best.is_none() || destinations[index].bounds().distance_squared(at) < least {
            let visit = Visit::of(destinations, index, at);
            let distance = visit.entry.distance_squared(at);
            if best.is_none() || distance < least {
                best = Some(visit);
                least = distance;
            }
        }
    }
    best
}

/// Always goes on to the nearest destination that is left.
fn greedy(destinations: &[impl Destination], mut at: Point) -> Vec<Visit> {
    let mut waiting: Vec<usize> = (0..destinations.len()).collect();
    let mut visits = Vec::with_capacity(destinations.len());
    while let Some(visit) = nearest_of(destinations, waiting.iter().copied(), at) {
        waiting.retain(|&index| index != visit.index);
        visits.push(visit);
        at = visit.exit;
    }
    visits
}

/// A visit that has no place in the tour yet.
struct Unplaced {
    visit: Visit,
    /// The square of its distance from the tour so far.
    distance: f64,
}

/// Takes the visit that is nearest to the tour so far, and puts it where it adds least.
fn nearest_insertion(
    visits: Vec<Visit>,
    from: Point,
    destinations: &[impl Destination],
) -> Vec<Visit> {
    let unplaced = |visit: Visit| Unplaced { visit, distance: visit.distance_squared(from) };
    let mut waiting: Vec<Unplaced> = visits.into_iter().map(unplaced).collect();
    let mut tour: Vec<Visit> = Vec::new();
    while let Some(nearest) =
        (0..waiting.len()).min_by(|&a, &b| waiting[a].distance.total_cmp(&waiting[b].distance))
    {
        let new = waiting.swap_remove(nearest).visit;
        insert_cheapest(&mut tour, new, destinations[new.index].is_reversible(), from);
        for Unplaced { visit, distance } in &mut waiting {
            *distance = distance
                .min(visit.distance_squared(new.entry))
                .min(visit.distance_squared(new.exit));
        }
    }
    tour
}

/// Of places and directions that add as little travel, the first wins.
fn insert_cheapest(tour: &mut Vec<Visit>, new: Visit, is_reversible: bool, from: Point) {
    let both = [new, new.reversed()];
    let directions = if is_reversible { &both[..] } else { &both[..1] };
    let mut least = f64::INFINITY;
    let mut best_place = 0;
    let mut best_visit = new;
    for place in 0..=tour.len() {
        let before = tour[..place].last().map_or(from, |before| before.exit);
        for &visit in directions {
            let detour =
                |after: &Visit| visit.exit.distance(after.entry) - before.distance(after.entry);
            let added = before.distance(visit.entry) + tour.get(place).map_or(0.0, detour);
            if added < least {
                least = added;
                best_place = place;
                best_visit = visit;
            }
        }
    }
    tour.insert(best_place, best_visit);
}

/// Turns stretches of the tour round for as long as that shortens it.
///
/// ```text
///   a ─► [b c d] ─► e    becomes    a ─► [d c b] ─► e
/// ```
fn two_opt(tour: &mut [Visit], from: Point, destinations: &[impl Destination]) {
    for _ in 0..MOST_ROUNDS {
        let mut improved = false;
        for first in 0..tour.len() {
            let before = tour[..first].last().map_or(from, |before| before.exit);
            for last in first..tour.len() {
                if !tour[last].is_loop() && !destinations[tour[last].index].is_reversible() {
                    break;
                }
                // Only the travel to and from the stretch changes.
                let travel = |entry: Point, exit: Point| {
                    let onward = tour.get(last + 1).map_or(0.0, |after| exit.distance(after.entry));
                    before.distance(entry) + onward
                };
                let forward = travel(tour[first].entry, tour[last].exit);
                let backward = travel(tour[last].exit, tour[first].entry);
                if backward < forward - 1e-6 {
                    tour[first..=last].reverse();
                    for visit in &mut tour[first..=last] {
                        *visit = visit.reversed();
                    }
                    improved = true;
                }
            }
        }
        if !improved {
            return;
        }
    }
}
