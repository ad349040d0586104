//! The surface of voxels as a mesh, by dual contouring (Ju, Losasso, Schaefer and Warren, 2002).
//!
//! Each sheet of surface in a cube of the lattice gets a vertex where the tangent planes of its
//! crossings meet, which keeps edges sharp. Each crossing joins the vertices of the four cubes
//! round its lattice edge. Two sheets that share a chequered face of a cube get a vertex on that
//! face each, so that no edge of the mesh ever has more than two triangles.

use super::cube::sheet;
use super::voxels::{Crossing, Voxels};
use crate::geometry::ring_edges;
use crate::message::Result;
use crate::scene::Mesh;
use crate::scene::mesh::Quadric;
use crate::work::progress::{Progress, Stage};
use glam::{DVec3, USizeVec3, Vec3};
use rustc_hash::FxHashMap;

/// Slices whose crossings are found side by side. More would only take more memory.
const BATCH: usize = 16;
/// How far, in steps, a vertex may leave its cube to reach a corner that pokes into the next.
const LEEWAY: f64 = 0.4;
/// How strongly a vertex is drawn to the mean of its crossings, where their planes leave it free.
const PULL_TO_MEAN: f64 = 0.02;

/// A vertex whose crossings are still being gathered.
struct OpenVertex {
    index: u32,
    /// The sum of the squared distances to their tangent planes.
    planes: Quadric,
    /// Of their places.
    sum: DVec3,
    count: f64,
}

/// What a vertex belongs to.
#[derive(PartialEq, Eq, Hash)]
enum Site {
    /// A cube's lowest corner, and a sheet in it.
    Cube(USizeVec3, u8),
    /// The outside corner that is cut off a chequered face, and the one across from it.
    Face(USizeVec3, USizeVec3),
}

/// The four vertices round a crossing, with its place and normal. The quad is halved only when all
/// four have been placed.
struct Quad {
    vertices: [u32; 4],
    at: Vec3,
    normal: Vec3,
}

struct Builder<'a> {
    voxels: &'a Voxels,
    mesh: Mesh,
    open: FxHashMap<Site, OpenVertex>,
    quads: Vec<Quad>,
}

/// Works upward through the slices. Unless `smooth`, they keep their stairs.
pub fn surface(voxels: &Voxels, smooth: bool, progress: Progress) -> Result<Mesh> {
    let mut builder =
        Builder { voxels, mesh: Mesh::default(), open: FxHashMap::default(), quads: Vec::new() };
    let count = voxels.slices.len();
    for first in (0..count).step_by(BATCH) {
        progress.report(Stage::Rebuilding, first as f64 / count as f64);
        let slices = first..count.min(first + BATCH);
        let batch = progress.try_each(slices, |slice| voxels.crossings(slice, smooth))?;
        for (slice, crossings) in (first..).zip(batch) {
            for crossing in &crossings {
                builder.add(crossing);
            }
            builder.place_vertices_below(slice);
        }
    }
    builder.place_vertices_below(count);
    Ok(builder.finish())
}

impl Builder<'_> {
    /// Adds the polygon that a crossing's lattice edge passes through.
    fn add(&mut self, crossing: &Crossing) {
        let Crossing { from, axis, .. } = *crossing;
        let voxels = self.voxels;
        let [along, u, v] = [0, 1, 2].map(|turn| USizeVec3::AXES[(axis + turn) % 3]);
        let starts_inside = voxels.is_inside(from);
        let inner = if starts_inside { from } else { from + along };
        let outer = if starts_inside { from + along } else { from };
        // The four cubes, counter-clockwise round the edge. Each starts `back` from the edge, and
        // the face that it shares with the next reaches from the edge by `plus - minus`.
        let none = USizeVec3::ZERO;
        let around = [(none, v, none), (u, none, u), (u + v, none, v), (v, u, none)];
        let mut ring = Vec::with_capacity(8);
        for (back, plus, minus) in around {
            let cube = from - back;
            let low_corner = back.x + 2 * back.y + 4 * back.z;
            let sheet = sheet(inside_corners(voxels, cube), axis, low_corner);
            ring.push(self.vertex(Site::Cube(cube, sheet), crossing));
            let beside_inner = inner + plus - minus;
            let beside_outer = outer + plus - minus;
            let is_chequered = !voxels.is_inside(beside_inner) && voxels.is_inside(beside_outer);
            if is_chequered {
                ring.push(self.vertex(Site::Face(outer, beside_inner), crossing));
            }
        }
        if !starts_inside {
            ring.reverse();
        }
        let at = crossing.at.as_vec3();
        if let Ok(vertices) = ring[..].try_into() {
            self.quads.push(Quad { vertices, at, normal: crossing.normal.as_vec3() });
            return;
        }
        // With vertices on faces it has more corners, and becomes a fan round the crossing.
        let centre = self.mesh.vertices.len() as u32;
        self.mesh.vertices.push(at);
        self.mesh.triangles.extend(ring_edges(&ring).map(|(a, b)| [centre, a, b]));
    }

    /// Adds a crossing's tangent plane to the vertex of a site, and returns that vertex's index.
    fn vertex(&mut self, mut site: Site, crossing: &Crossing) -> u32 {
        // On a mandrel, what lies just before the turn is its other end. That closes the seam.
        let mut at = crossing.at;
        if let Some(turn) = &self.voxels.turn {
            let corners = match &mut site {
                Site::Cube(cube, _) => vec![cube],
                Site::Face(a, b) => vec![a, b],
            };
            if corners.iter().any(|corner| corner.x < turn.start) {
                for corner in corners {
                    corner.x += turn.len();
                }
                at.x += turn.len() as f64 * self.voxels.lattice.step;
            }
        }
        let open = self.open.entry(site).or_insert_with(|| {
            self.mesh.vertices.push(Vec3::ZERO);
            OpenVertex {
                index: self.mesh.vertices.len() as u32 - 1,
                planes: Quadric::default(),
                sum: DVec3::ZERO,
                count: 0.0,
            }
        });
        open.planes += Quadric::plane(at, crossing.normal, 1.0);
        open.sum += at;
        open.count += 1.0;
        open.index
    }

    /// Sites that start below a slice have had all their crossings once that slice is done.
    fn place_vertices_below(&mut self, slice: usize) {
        self.open.retain(|site, open| {
            let mean = open.sum / open.count;
            let at = match *site {
                Site::Cube(cube, _) if cube.z < slice => {
                    let leeway = DVec3::new(LEEWAY, LEEWAY, 0.0) * self.voxels.lattice.step;
                    let min = self.voxels.position(cube) - leeway;
                    let max = self.voxels.position(cube + 1) + leeway;
                    open.planes.least_near(mean, PULL_TO_MEAN).clamp(min, max)
                }
                Site::Face(a, b) if a.z.min(b.z) < slice => mean,
                _ => return true,
            };
            self.mesh.vertices[open.index as usize] = at.as_vec3();
            false
        });
    }

    /// Halves each quad. The diagonal that lies in the tangent plane is the one that runs along an
    /// edge of the shape, and not across it.
    fn finish(mut self) -> Mesh {
        for Quad { vertices: [a, b, c, d], at, normal } in self.quads {
            let off_plane =
                |index: u32| (self.mesh.vertices[index as usize] - at).dot(normal).abs();
            if off_plane(a) + off_plane(c) <= off_plane(b) + off_plane(d) {
                self.mesh.triangles.extend([[a, b, c], [a, c, d]]);
            } else {
                self.mesh.triangles.extend([[a, b, d], [b, c, d]]);
            }
        }
        self.mesh
    }
}

/// A bit for each corner of a cube, which is set if that corner is inside.
fn inside_corners(voxels: &Voxels, cube: USizeVec3) -> u8 {
    let mut inside = 0;
    for corner in 0..8 {
        let offset = USizeVec3::new(corner & 1, corner >> 1 & 1, corner >> 2);
        inside |= u8::from(voxels.is_inside(cube + offset)) << corner;
    }
    inside
}
