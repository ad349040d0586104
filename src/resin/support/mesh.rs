//! The supports as a mesh, to look at. The images are not made from it.

use super::{Scaffold, circle};
use crate::geometry::Point;
use crate::scene::Mesh;
use glam::Vec3Swizzles;

const SIDES: u32 = 8;

impl Scaffold {
    /// Closed shells, which overlap where they join.
    pub fn mesh(&self) -> Option<Mesh> {
        let mut mesh = Mesh::default();
        let fan: Vec<[u32; 3]> = (2..SIDES).map(|corner| [0, corner - 1, corner]).collect();
        for strut in &self.struts {
            let bottom = [circle(strut.bottom.xy(), strut.bottom_radius, SIDES)];
            let top = [circle(strut.top.xy(), strut.top_radius, SIDES)];
            loft(&mut mesh, [(&bottom, strut.bottom.z), (&top, strut.top.z)], &fan);
        }
        for island in self.raft.islands() {
            let rings: Vec<Vec<Point>> = island.rings().collect();
            loft(&mut mesh, [(&rings, 0.0), (&rings, self.raft_layers as f64 * self.layer_height)], &face(&rings));
        }
        (!mesh.triangles.is_empty()).then_some(mesh)
    }
}

/// Counter-clockwise triangles that fill an outline with holes.
fn face(rings: &[Vec<Point>]) -> Vec<[u32; 3]> {
    let corners = rings.concat();
    let holes: Vec<usize> = (1..rings.len()).map(|ring| rings[..ring].iter().map(Vec::len).sum()).collect();
    let flat: Vec<f64> = corners.iter().flat_map(Point::to_array).collect();
    let turned = |&[a, b, c]: &[usize; 3]| {
        if (corners[b] - corners[a]).perp_dot(corners[c] - corners[a]) < 0.0 { [a, c, b] } else { [a, b, c] }
    };
    let indices = earcutr::earcut(&flat, &holes, 2).unwrap_or_default();
    indices.as_chunks().0.iter().map(|triangle| turned(triangle).map(|corner| corner as u32)).collect()
}

/// Joins the rings of a bottom and a top that have the same corners, and closes both with `face`.
fn loft(mesh: &mut Mesh, ends: [(&[Vec<Point>], f64); 2], face: &[[u32; 3]]) {
    let mut start = mesh.vertices.len() as u32;
    for (rings, z) in ends {
        mesh.vertices.extend(rings.iter().flatten().map(|corner| corner.extend(z).as_vec3()));
    }
    let up = (mesh.vertices.len() as u32 - start) / 2;
    for [a, b, c] in face.iter().map(|triangle| triangle.map(|corner| start + corner)) {
        mesh.triangles.extend([[a, c, b], [a + up, b + up, c + up]]);
    }
    for count in ends[0].0.iter().map(|ring| ring.len() as u32) {
        for (a, b) in (0..count).map(|corner| (start + corner, start + (corner + 1) % count)) {
            mesh.triangles.extend([[a, b, b + up], [a, b + up, a + up]]);
        }
        start += count;
    }
}
