//! The `topology` method: contours follow the mesh's adjacency, without comparing any coordinates.

use super::{Cut, active};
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
        active.iter().for_each(|&triangle| self.visited[triangle as usize / 64] = 0);
        for seed in active.iter().map(|&triangle| triangle as usize) {
            if self.visited[seed / 64] >> (seed % 64) & 1 == 1 {
                continue;
            }
            let (ahead, closed) = self.follow(seed, z, true);
            if closed {
                cut.rings.push(ahead);
            } else {
                let (mut chain, _) = self.follow(seed, z, false);
                chain.reverse();
                chain.extend(ahead);
                cut.chains.push(chain);
            }
        }
        cut
    }

    /// Walks from triangle to triangle, leaving each by its rising edge, or by its falling one to go backward.
    fn follow(&mut self, seed: usize, z: f64, forward: bool) -> (Vec<Point>, bool) {
        let (mut triangle, mut points) = (seed, Vec::new());
        loop {
            self.visited[triangle / 64] |= 1 << (triangle % 64);
            let corners = self.model.mesh.triangles[triangle].map(|vertex| self.vertices[vertex as usize]);
            let above = corners.map(|corner| corner.z >= z);
            let exit = (0..2).find(|&corner| above[corner] != forward && above[corner + 1] == forward).unwrap_or(2);
            let (from, to) = (corners[exit], corners[(exit + 1) % 3]);
            points.push(from.xy().lerp(to.xy(), (z - from.z) / (to.z - from.z)));
            match self.model.adjacency.twin(3 * triangle + exit) {
                Some(twin) if twin / 3 != seed => triangle = twin / 3,
                end => return (points, end.is_some()),
            }
        }
    }
}
