//! Makes the triangles of a face end exactly at its segments, so that the body is closed whatever
//! went wrong in meshing it.
//!
//! Each segment should be the side of one triangle, and each other side that of two. What is left
//! over forms rings, which are filled. Most are slivers, where curves touch or cross a cut.

use glam::DVec3;
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

/// Returns the mean width, in mm, of the widest ring that it filled.
pub fn close(
    triangles: &mut Vec<[u32; 3]>,
    segments: &[[u32; 2]],
    point: impl Fn(u32) -> DVec3,
) -> f64 {
    // The sides that the patch needs. Direction is not trusted: files get that of holes wrong.
    let mut odd = FxHashSet::default();
    let sides = triangles.iter().flat_map(|&[a, b, c]| [[b, a], [c, b], [a, c]]);
    for [from, to] in sides.chain(segments.iter().copied()) {
        if !odd.remove(&[from, to]) && !odd.remove(&[to, from]) {
            odd.insert([from, to]);
        }
    }
    let mut odd: Vec<[u32; 2]> = odd.into_iter().collect();
    odd.sort_unstable();
    let mut neighbours: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
    for &[from, to] in &odd {
        neighbours.entry(to).or_default().push(from);
    }
    // A walk takes the last first, and so follows the sides' direction where it can.
    for &[from, to] in &odd {
        neighbours.entry(from).or_default().push(to);
    }

    let mut widest = 0.0f64;
    let mut walked = FxHashSet::default();
    for &[start, _] in &odd {
        let mut ring = vec![start];
        while let Some(next) = neighbours.get_mut(&ring[ring.len() - 1]).and_then(Vec::pop) {
            let last = ring[ring.len() - 1];
            if walked.insert([last.min(next), last.max(next)]) {
                if next == start {
                    break;
                }
                ring.push(next);
            }
        }
        if ring.len() > 2 {
            let first = triangles.len();
            fill(&ring, triangles);
            let area = |&corners: &[u32; 3]| {
                let [a, b, c] = corners.map(&point);
                (b - a).cross(c - a).length() / 2.0
            };
            let area: f64 = triangles[first..].iter().map(area).sum();
            let length: f64 = ring.windows(2).map(|at| point(at[0]).distance(point(at[1]))).sum();
            widest = widest.max(2.0 * area / length);
        }
    }
    widest
}

/// Spans a ring by halving it.
fn fill(ring: &[u32], triangles: &mut Vec<[u32; 3]>) {
    if ring.len() > 2 {
        let middle = ring.len() / 2;
        triangles.push([ring[0], ring[middle], ring[ring.len() - 1]]);
        fill(&ring[..=middle], triangles);
        fill(&ring[middle..], triangles);
    }
}
