//! Cuts a mesh with every plane in one sweep (Minetto, Volpato, Stolfi, Gregori and da Silva, 2017).
//!
//! Triangles are bucketed by the first plane that cuts them and stay active until the last, so the time is linear in
//! triangles plus segments. A vertex on a plane counts as above it. Every cut triangle then has exactly one edge going
//! down through the plane and one going up, and contours follow the adjacency without comparing any coordinates.

use crate::geometry::Point;
use crate::mesh::Model;
use glam::{DAffine3, DVec3, Vec3Swizzles};

/// Contours run with the solid on their left.
#[derive(Default)]
pub struct Cut {
    pub rings: Vec<Vec<Point>>,
    /// Contours that end at a hole in the mesh.
    pub chains: Vec<Vec<Point>>,
}

struct Sweep<'a> {
    model: &'a Model,
    vertices: Vec<DVec3>,
    /// For each vertex, the number of planes at or below it.
    levels: Vec<u32>,
    /// For each triangle, one more than the last plane whose contour has passed through it.
    visited: Vec<u32>,
}

/// `planes` rise.
pub fn sweep(model: &Model, transform: DAffine3, planes: &[f64]) -> Vec<Cut> {
    let triangles = &model.mesh.triangles;
    let vertices: Vec<DVec3> =
        model.mesh.vertices.iter().map(|vertex| transform.transform_point3(vertex.as_dvec3())).collect();
    let levels = levels(&vertices, planes);
    let mut starting = vec![Vec::new(); planes.len()];
    for (index, triangle) in triangles.iter().enumerate() {
        let [a, b, c] = triangle.map(|vertex| levels[vertex as usize]);
        let (first, end) = (a.min(b).min(c), a.max(b).max(c));
        if first < end {
            starting[first as usize].push((index as u32, end));
        }
    }

    let mut sweep = Sweep { model, vertices, levels, visited: vec![0; triangles.len()] };
    let mut active: Vec<(u32, u32)> = Vec::new();
    let cuts = (0..).zip(planes).zip(starting).map(|((plane, &z), entering)| {
        active.retain(|&(_, end)| end > plane);
        active.extend(entering);
        sweep.cut(plane, z, &active)
    });
    cuts.collect()
}

/// Looks each height up in a table as fine as the planes, so that a vertex costs constant time.
fn levels(vertices: &[DVec3], planes: &[f64]) -> Vec<u32> {
    let step = planes.last().map_or(1.0, |top| top / planes.len() as f64);
    let table: Vec<usize> =
        (0..=planes.len()).map(|slot| planes.partition_point(|&z| z < (slot as f64 - 0.5) * step)).collect();
    let level = |z: f64| {
        let below = table[((z / step) as usize).min(planes.len())];
        below + planes[below..].iter().take_while(|&&plane| plane <= z).count()
    };
    vertices.iter().map(|vertex| level(vertex.z) as u32).collect()
}

impl Sweep<'_> {
    fn cut(&mut self, plane: u32, z: f64, active: &[(u32, u32)]) -> Cut {
        let mut cut = Cut::default();
        for &(seed, _) in active {
            let seed = seed as usize;
            if self.visited[seed] == plane + 1 {
                continue;
            }
            let (ahead, closed) = self.follow(seed, plane, z, true);
            if closed {
                cut.rings.push(ahead);
            } else {
                let (mut chain, _) = self.follow(seed, plane, z, false);
                chain.reverse();
                chain.extend(ahead);
                cut.chains.push(chain);
            }
        }
        cut
    }

    /// Walks from triangle to triangle, leaving each by its rising edge, or by its falling one to go backward.
    fn follow(&mut self, seed: usize, plane: u32, z: f64, forward: bool) -> (Vec<Point>, bool) {
        let (mut triangle, mut points) = (seed, Vec::new());
        loop {
            self.visited[triangle] = plane + 1;
            let corners = self.model.mesh.triangles[triangle].map(|vertex| vertex as usize);
            let above = corners.map(|vertex| self.levels[vertex] > plane);
            let exit = (0..2).find(|&corner| above[corner] != forward && above[corner + 1] == forward).unwrap_or(2);
            let (from, to) = (self.vertices[corners[exit]], self.vertices[corners[(exit + 1) % 3]]);
            points.push(from.xy().lerp(to.xy(), (z - from.z) / (to.z - from.z)));
            match self.model.adjacency.twin(3 * triangle + exit) {
                Some(twin) if twin / 3 != seed => triangle = twin / 3,
                end => return (points, end.is_some()),
            }
        }
    }
}
