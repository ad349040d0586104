//! What the methods share that take a mesh as loose triangles: each gives a segment, and matching ends make contours.

use super::{Cut, active};
use crate::geometry::{Edge, Point};
use crate::scene::Model;
use glam::{DVec3, Vec3Swizzles};

/// For each segment, the one that starts where it finishes. No segment follows two others.
pub type Successors = Vec<Option<usize>>;

pub fn cut(model: &Model, vertices: &[DVec3], planes: &[f64], matching: fn(&[Edge]) -> Successors) -> Vec<Cut> {
    let triangles = &model.mesh.triangles;
    active::sweep(
        vertices,
        triangles,
        planes,
        || (),
        |(), z, active| {
            let corners = |triangle: u32| triangles[triangle as usize].map(|vertex| vertices[vertex as usize]);
            let segments: Vec<Edge> = active.iter().filter_map(|&triangle| segment(corners(triangle), z)).collect();
            contours(&segments, &matching(&segments))
        },
    )
}

/// Where a plane cuts a triangle, with the solid on the left. A corner on the plane counts as above it.
pub fn segment([a, b, c]: [DVec3; 3], z: f64) -> Option<Edge> {
    let edges = [(a, b), (b, c), (c, a)];
    // Always measured from the upper end, so both triangles of an edge get the very same point.
    let crossing = |(upper, lower): (DVec3, DVec3)| {
        (upper.z >= z && lower.z < z).then(|| upper.xy() + (lower - upper).xy() * ((upper.z - z) / (upper.z - lower.z)))
    };
    let start = edges.into_iter().find_map(crossing)?;
    let finish = edges.into_iter().find_map(|(from, to)| crossing((to, from)))?;
    (start != finish).then_some((start, finish))
}

pub fn contours(segments: &[Edge], successors: &Successors) -> Cut {
    let mut is_first = vec![true; segments.len()];
    successors.iter().flatten().for_each(|&next| is_first[next] = false);
    let mut used = vec![false; segments.len()];
    let mut cut = Cut::default();
    // Open chains go first, from their loose starts. All that is left then closes on itself.
    for first in (0..segments.len()).filter(|&segment| is_first[segment]).chain(0..segments.len()) {
        let mut points: Vec<Point> = Vec::from_iter((is_first[first] && !used[first]).then_some(segments[first].0));
        let mut next = Some(first);
        while let Some(segment) = next.filter(|&segment| !std::mem::replace(&mut used[segment], true)) {
            points.push(segments[segment].1);
            next = successors[segment];
        }
        if !points.is_empty() {
            if is_first[first] { &mut cut.chains } else { &mut cut.rings }.push(points);
        }
    }
    cut
}
