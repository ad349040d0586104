//! From the struts and the raft to a mesh, for the preview and the thumbnails.
//! The layer images are not made from it.

use super::strut::{Strut, circle};
use crate::geometry::{Point, Region};
use crate::scene::Mesh;
use glam::Vec3Swizzles;

/// Of each strut. A print has thousands of them.
const SIDES: u32 = 8;

/// A closed shell for each strut and each island of the raft. They overlap where they join.
pub fn support_mesh(struts: &[Strut], raft: &Region, raft_height: f64) -> Option<Mesh> {
    let mut mesh = Mesh::default();
    let fan: Vec<[u32; 3]> = (2..SIDES).map(|corner| [0, corner - 1, corner]).collect();
    for strut in struts {
        let bottom = [circle(strut.bottom.xy(), strut.bottom_radius, SIDES)];
        let top = [circle(strut.top.xy(), strut.top_radius, SIDES)];
        let bottom = Cap { rings: &bottom, z: strut.bottom.z };
        let top = Cap { rings: &top, z: strut.top.z };
        loft(&mut mesh, bottom, top, &fan);
    }
    for island in raft.islands() {
        let rings: Vec<Vec<Point>> = island.rings().collect();
        let bottom = Cap { rings: &rings, z: 0.0 };
        let top = Cap { rings: &rings, z: raft_height };
        loft(&mut mesh, bottom, top, &triangulate(&rings));
    }
    (!mesh.triangles.is_empty()).then_some(mesh)
}

/// The flat bottom or top of a shell: an outline, and then its holes.
#[derive(Clone, Copy)]
struct Cap<'a> {
    rings: &'a [Vec<Point>],
    z: f64,
}

/// Counter-clockwise triangles that fill an outline with holes.
fn triangulate(rings: &[Vec<Point>]) -> Vec<[u32; 3]> {
    let corners = rings.concat();
    let start_of = |ring: usize| rings[..ring].iter().map(Vec::len).sum();
    let hole_starts: Vec<usize> = (1..rings.len()).map(start_of).collect();
    let coordinates: Vec<f64> = corners.iter().flat_map(Point::to_array).collect();
    let indices = earcutr::earcut(&coordinates, &hole_starts, 2).unwrap_or_default();
    let (triangles, _) = indices.as_chunks();
    let counter_clockwise = |&[a, b, c]: &[usize; 3]| {
        let is_clockwise = (corners[b] - corners[a]).perp_dot(corners[c] - corners[a]) < 0.0;
        let triangle = if is_clockwise { [a, c, b] } else { [a, b, c] };
        triangle.map(|corner| corner as u32)
    };
    triangles.iter().map(counter_clockwise).collect()
}

/// Adds the shell between two caps with matching corners. `cap_triangles` fills either of them.
fn loft(mesh: &mut Mesh, bottom: Cap, top: Cap, cap_triangles: &[[u32; 3]]) {
    let first = mesh.vertices.len() as u32;
    for Cap { rings, z } in [bottom, top] {
        mesh.vertices.extend(rings.iter().flatten().map(|corner| corner.extend(z).as_vec3()));
    }
    // Adding this to a vertex of the bottom gives the one above it.
    let up = (mesh.vertices.len() as u32 - first) / 2;
    for triangle in cap_triangles {
        let [a, b, c] = triangle.map(|corner| first + corner);
        mesh.triangles.extend([[a, c, b], [a + up, b + up, c + up]]);
    }
    let mut ring_start = first;
    for ring in bottom.rings {
        let count = ring.len() as u32;
        for corner in 0..count {
            let a = ring_start + corner;
            let b = ring_start + (corner + 1) % count;
            mesh.triangles.extend([[a, b, b + up], [a, b + up, a + up]]);
        }
        ring_start += count;
    }
}
