//! Drops stray faces: those that are part of no solid, and would only make the model's box larger.
//!
//! A stray is a flat patch with a free edge, loose or hanging on to the model. A flat patch near
//! another open one may be the side of a solid that was not welded, and stays.

use super::adjacency::Adjacency;
use super::patches::{Neighbours, area_vector, bounds};
use super::triangles::Mesh;
use glam::DVec3;

/// How far, in mm, a flat patch may stray from its plane.
const FLATNESS: f64 = 0.01;
/// Open patches whose boxes are nearer than this, in mm, may belong together.
const NEAR: f64 = 0.5;
/// A mesh with more open patches than this is a heap of loose faces, all of which count.
const MOST_PATCHES: usize = 1000;

/// Returns how many triangles it dropped.
pub fn drop_strays(mesh: &mut Mesh, adjacency: &Adjacency) -> usize {
    if adjacency.is_closed() {
        return 0;
    }
    let neighbours = Neighbours::of(adjacency);
    let mut open = neighbours.patches(mesh);
    open.retain(|patch| neighbours.rim(patch).next().is_some());
    if open.len() > MOST_PATCHES {
        return 0;
    }
    let boxes: Vec<(DVec3, DVec3)> = open.iter().map(|patch| bounds(mesh, patch)).collect();
    let mut is_stray = vec![false; mesh.triangles.len()];
    let mut count = 0;
    for (patch, &(low, high)) in open.iter().zip(&boxes) {
        let is_near = |(other_low, other_high): &&(DVec3, DVec3)| {
            other_low.cmple(high + NEAR).all() && other_high.cmpge(low - NEAR).all()
        };
        let is_alone = boxes.iter().filter(is_near).count() == 1;
        if is_alone && is_flat(mesh, patch) {
            count += patch.len();
            for &triangle in patch {
                is_stray[triangle] = true;
            }
        }
    }
    // A sheet with nothing else is refused later, for being too thin.
    if count == mesh.triangles.len() {
        return 0;
    }
    let mut is_stray = is_stray.into_iter();
    mesh.triangles.retain(|_| is_stray.next() == Some(false));
    count
}

fn is_flat(mesh: &Mesh, patch: &[usize]) -> bool {
    let areas = patch.iter().map(|&triangle| area_vector(mesh, triangle));
    let largest = areas.max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
    let normal = largest.unwrap_or_default().normalize_or_zero();
    let origin = mesh.corners(patch[0])[0];
    let mut corners = patch.iter().flat_map(|&triangle| mesh.corners(triangle));
    corners.all(|corner| (corner - origin).dot(normal).abs() <= FLATNESS)
}
