//! The `topology` method: contours follow the mesh's adjacency, without comparing any coordinates.
//!
//! A plane enters a triangle by one edge and leaves it by another. The triangle across that edge is
//! the next, and so on until the walk is back at its start, or meets a hole in the mesh.

use super::active;
use super::cut::Cut;
use crate::geometry::Point;
use crate::scene::Model;
use glam::{DVec3, Vec3Swizzles};

struct Walker<'a> {
    model: &'a Model,
    vertices: &'a [DVec3],
    /// A bit for each triangle that a contour in this plane has passed through.
    visited: Vec<u64>,
}

pub fn cut(model: &Model, vertices: &[DVec3], planes: &[f64]) -> Vec<Cut> {
    let triangles = &model.mesh.triangles;
    let walker = || Walker { model, vertices, visited: vec![0; triangles.len().div_ceil(64)] };
    active::sweep(vertices, triangles, planes, walker, Walker::cut)
}

impl Walker<'_> {
    fn cut(&mut self, z: f64, active: &[u32]) -> Cut {
        let mut cut = Cut::default();
        // Only the words that this plane will look at are cleared.
        for &triangle in active {
            self.visited[triangle as usize / 64] = 0;
        }
        for seed in active.iter().map(|&triangle| triangle as usize) {
            if self.visited[seed / 64] >> (seed % 64) & 1 == 1 {
                continue;
            }
            let (ahead, closed) = self.follow(seed, z, true);
            if closed {
                cut.rings.push(ahead);
            } else {
                // The contour is open, so the rest of it lies behind the seed.
                let (mut chain, _) = self.follow(seed, z, false);
                chain.reverse();
                chain.extend(ahead);
                cut.chains.push(chain);
            }
        }
        cut
    }

    /// Walks from triangle to triangle, leaving each by its rising edge, or by its falling one to
    /// go backward. Returns the points, and whether they led back to the seed.
    fn follow(&mut self, seed: usize, z: f64, forward: bool) -> (Vec<Point>, bool) {
        let mut triangle = seed;
        let mut points = Vec::new();
        loop {
            self.visited[triangle / 64] |= 1 << (triangle % 64);
            let indices = self.model.mesh.triangles[triangle];
            let corners = indices.map(|vertex| self.vertices[vertex as usize]);
            let above = corners.map(|corner| corner.z >= z);
            let is_exit = |&edge: &usize| above[edge] != forward && above[edge + 1] == forward;
            let exit = (0..2).find(is_exit).unwrap_or(2);
            let from = corners[exit];
            let to = corners[(exit + 1) % 3];
            points.push(from.xy().lerp(to.xy(), (z - from.z) / (to.z - from.z)));
            match self.model.adjacency.twin(3 * triangle + exit) {
                Some(twin) if twin / 3 != seed => triangle = twin / 3,
                end => return (points, end.is_some()),
            }
        }
    }
}
