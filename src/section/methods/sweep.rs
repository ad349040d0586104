//! The `sweep` method: the segments of loose triangles, with each finish looked up in a hash table
//! of the starts. Both triangles of an edge give the very same point, so its bits can be the key.

use super::cut::Cut;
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
    // Where contours touch, several segments start at one point. Each remembers the one that it
    // displaced from the table, which is put back once it has been taken itself.
    let mut displaced = Vec::with_capacity(segments.len());
    for (index, &(start, _)) in segments.iter().enumerate() {
        displaced.push(starting_at.insert(key(start), index));
    }
    let mut successors = Vec::with_capacity(segments.len());
    for &(_, finish) in segments {
        let next = starting_at.remove(&key(finish));
        if let Some(other) = next.and_then(|next| displaced[next]) {
            starting_at.insert(key(finish), other);
        }
        successors.push(next);
    }
    successors
}
