//! Puts the paths of each layer in order, always going to the nearest.

use super::{Island, Path};
use crate::geometry::{Bounds, Point, Region, Stroke};

/// The paths of one island as they are printed.
pub struct Visit {
    pub part: u16,
    pub outline: Region,
    pub paths: Vec<Path>,
}

/// `surround` opens the first layer.
pub fn order(surround: Vec<Path>, layers: Vec<Vec<Island>>, mut at: Point) -> Vec<Vec<Visit>> {
    let mut opening = Some(visit(Island { part: 0, outline: Region::EMPTY, groups: vec![surround] }, &mut at));
    let route = |islands: Vec<Island>| {
        let mut visits = Vec::from_iter(opening.take());
        let mut waiting: Vec<(Bounds, Island)> =
            islands.into_iter().map(|island| (island.outline.bounds(), island)).collect();
        while let Some(island) = take_nearest(&mut waiting, at, |island| nearest(island.outline.corners(), at).1) {
            visits.push(visit(island, &mut at));
        }
        visits
    };
    layers.into_iter().map(route).collect()
}

fn visit(island: Island, at: &mut Point) -> Visit {
    let mut paths = Vec::new();
    for group in island.groups {
        let mut waiting: Vec<(Bounds, Path)> = group.into_iter().map(|path| (path.stroke.bounds(), path)).collect();
        while let Some(mut path) = take_nearest(&mut waiting, *at, |path| entry(&path.stroke, *at).1) {
            start_at(entry(&path.stroke, *at).0, &mut path.stroke);
            *at = path.stroke.points.last().map_or(*at, |end| end.at);
            paths.push(path);
        }
    }
    Visit { part: island.part, outline: island.outline, paths }
}

/// The bounds spare most items the exact measurement.
fn take_nearest<T>(items: &mut Vec<(Bounds, T)>, at: Point, distance_squared: impl Fn(&T) -> f64) -> Option<T> {
    let mut best = (f64::INFINITY, 0);
    for (index, (bounds, item)) in items.iter().enumerate() {
        if bounds.distance_squared(at) < best.0 {
            let distance = distance_squared(item);
            if distance < best.0 {
                best = (distance, index);
            }
        }
    }
    (!items.is_empty()).then(|| items.swap_remove(best.1).1)
}

/// The index of the nearest point, and its squared distance.
fn nearest(points: impl Iterator<Item = Point>, at: Point) -> (usize, f64) {
    points
        .map(|point| point.distance_squared(at))
        .enumerate()
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .unwrap_or((0, f64::INFINITY))
}

/// A loop can start at any corner, and a line at either end.
fn entry(stroke: &Stroke, at: Point) -> (usize, f64) {
    let stride = if stroke.is_closed() { 1 } else { (stroke.points.len() - 1).max(1) };
    let (index, distance) = nearest(stroke.points.iter().step_by(stride).map(|point| point.at), at);
    (index * stride, distance)
}

fn start_at(index: usize, stroke: &mut Stroke) {
    if stroke.is_closed() {
        stroke.points.pop();
        stroke.points.rotate_left(index);
        stroke.points.push(stroke.points[0]);
    } else if index > 0 {
        stroke.points.reverse();
    }
}
