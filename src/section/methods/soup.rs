//! What the methods share that take a mesh as loose triangles, a "soup". Each cut triangle gives a
//! segment. A method only says which segment follows which, and contours are made from that.

use super::active;
use super::cut::Cut;
use crate::geometry::{Edge, Point};
use crate::scene::Model;
use glam::{DVec3, Vec3Swizzles};

/// For each segment, the one that starts where it finishes. No segment follows two others.
pub type Successors = Vec<Option<usize>>;

pub fn cut(
    model: &Model,
    vertices: &[DVec3],
    planes: &[f64],
    matching: fn(&[Edge]) -> Successors,
) -> Vec<Cut> {
    let triangles = &model.mesh.triangles;
    let corners =
        |triangle: u32| triangles[triangle as usize].map(|vertex| vertices[vertex as usize]);
    let cut_at = |_: &mut (), z: f64, active: &[u32]| {
        let segments = active.iter().filter_map(|&triangle| segment(corners(triangle), z));
        let segments: Vec<Edge> = segments.collect();
        contours(&segments, &matching(&segments))
    };
    active::sweep(vertices, triangles, planes, || (), cut_at)
}

/// Where a plane cuts a triangle, with the solid on the left: from its falling edge to its rising
/// one. A corner on the plane counts as above it.
pub fn segment([a, b, c]: [DVec3; 3], z: f64) -> Option<Edge> {
    let edges = [(a, b), (b, c), (c, a)];
    let start = edges.into_iter().find_map(|(from, to)| crossing(from, to, z))?;
    let finish = edges.into_iter().find_map(|(from, to)| crossing(to, from, z))?;
    (start != finish).then_some((start, finish))
}

/// Where an edge falls through the plane, if it does. It is always measured from the upper end, so
/// both triangles of an edge get the very same point.
#[inline]
fn crossing(upper: DVec3, lower: DVec3, z: f64) -> Option<Point> {
    if upper.z >= z && lower.z < z {
        let share = (upper.z - z) / (upper.z - lower.z);
        return Some(upper.xy() + (lower - upper).xy() * share);
    }
    None
}

/// Follows the segments from each to its successor.
pub fn contours(segments: &[Edge], successors: &Successors) -> Cut {
    let mut is_loose_start = vec![true; segments.len()];
    for &next in successors.iter().flatten() {
        is_loose_start[next] = false;
    }
    let mut used = vec![false; segments.len()];
    let mut cut = Cut::default();
    // Open chains go first, from their loose starts. All that is left then closes on itself.
    let loose_starts = (0..segments.len()).filter(|&segment| is_loose_start[segment]);
    for first in loose_starts.chain(0..segments.len()) {
        if used[first] {
            continue;
        }
        let (start, _) = segments[first];
        let mut points = if is_loose_start[first] { vec![start] } else { Vec::new() };
        let mut next = Some(first);
        while let Some(segment) = next
            && !used[segment]
        {
            used[segment] = true;
            let (_, finish) = segments[segment];
            points.push(finish);
            next = successors[segment];
        }
        if is_loose_start[first] {
            cut.chains.push(points);
        } else {
            cut.rings.push(points);
        }
    }
    cut
}
