//! The `sweep` method: the segments of loose triangles, with each finish looked up in a hash table of the starts.

use super::Cut;
use super::soup::{self, Successors};
use crate::geometry::{Edge, Point};
use crate::scene::Model;
use glam::DVec3;
use rustc_hash::FxHashMap;

pub fn cut(model: &Model, vertices: &[DVec3], planes: &[f64]) -> Vec<Cut> {
    soup::cut(model, vertices, planes, successors)
}

pub fn successors(segments: &[Edge]) -> Successors {
    // Adding zero turns −0 into 0.
    let key = |point: Point| (point + 0.0).to_array().map(f64::to_bits);
    let mut starting_at = FxHashMap::with_capacity_and_hasher(segments.len(), Default::default());
    // Where contours touch, several segments start at one point. Each remembers the one that it displaced.
    let displaced: Vec<Option<usize>> =
        segments.iter().enumerate().map(|(index, &(start, _))| starting_at.insert(key(start), index)).collect();
    let take = |&(_, finish): &Edge| {
        let next = starting_at.remove(&key(finish))?;
        starting_at.extend(displaced[next].map(|other| (key(finish), other)));
        Some(next)
    };
    segments.iter().map(take).collect()
}
