//! The patches of a mesh: the pieces that it falls into when it is cut along every edge that does
//! not lie between exactly two faces. In a sound mesh they are its shells.

use super::adjacency::Adjacency;
use super::triangles::Mesh;
use glam::DVec3;
use rustc_hash::{FxHashMap, FxHashSet};

/// What lies beyond each half-edge.
pub struct Neighbours<'a> {
    adjacency: &'a Adjacency,
    clashing: FxHashMap<usize, usize>,
    non_manifold: FxHashSet<usize>,
}

/// The one other triangle at an edge.
pub struct Neighbour {
    pub triangle: usize,
    /// Whether the two face opposite ways.
    pub disagrees: bool,
}

impl<'a> Neighbours<'a> {
    pub fn of(adjacency: &'a Adjacency) -> Self {
        let both_ways = |&[a, b]: &[u32; 2]| [(a as usize, b as usize), (b as usize, a as usize)];
        let non_manifold = adjacency.non_manifold.iter().flatten();
        Self {
            adjacency,
            clashing: adjacency.clashes.iter().flat_map(both_ways).collect(),
            non_manifold: non_manifold.map(|&half_edge| half_edge as usize).collect(),
        }
    }

    pub fn across(&self, half_edge: usize) -> Option<Neighbour> {
        if self.non_manifold.contains(&half_edge) {
            return None;
        }
        if let Some(twin) = self.adjacency.twin(half_edge) {
            return Some(Neighbour { triangle: twin / 3, disagrees: false });
        }
        let other = self.clashing.get(&half_edge)?;
        Some(Neighbour { triangle: other / 3, disagrees: true })
    }

    /// The half-edges of a patch at which there is no other face at all.
    pub fn rim(&self, patch: &[usize]) -> impl Iterator<Item = usize> {
        let half_edges = patch.iter().flat_map(|&triangle| 3 * triangle..3 * triangle + 3);
        half_edges.filter(|&half_edge| {
            self.across(half_edge).is_none() && !self.non_manifold.contains(&half_edge)
        })
    }

    /// The triangles of each patch, found breadth first. Every triangle comes after one that it
    /// was reached from.
    pub fn patches(&self, mesh: &Mesh) -> Vec<Vec<usize>> {
        let mut seen = vec![false; mesh.triangles.len()];
        let mut patches = Vec::new();
        for seed in 0..seen.len() {
            if std::mem::replace(&mut seen[seed], true) {
                continue;
            }
            let mut patch = vec![seed];
            let mut next = 0;
            while let Some(&triangle) = patch.get(next) {
                for neighbour in (0..3).filter_map(|corner| self.across(3 * triangle + corner)) {
                    if !std::mem::replace(&mut seen[neighbour.triangle], true) {
                        patch.push(neighbour.triangle);
                    }
                }
                next += 1;
            }
            patches.push(patch);
        }
        patches
    }
}

/// The least and the greatest coordinates of a patch.
pub fn bounds(mesh: &Mesh, patch: &[usize]) -> (DVec3, DVec3) {
    let corners = patch.iter().flat_map(|&triangle| mesh.corners(triangle));
    corners.fold((DVec3::INFINITY, DVec3::NEG_INFINITY), |(low, high), corner| {
        (low.min(corner), high.max(corner))
    })
}

/// A triangle's normal, with the length of its area.
pub fn area_vector(mesh: &Mesh, triangle: usize) -> DVec3 {
    let [a, b, c] = mesh.corners(triangle);
    (b - a).cross(c - a) / 2.0
}
