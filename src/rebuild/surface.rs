//! The surface of a field, by dual contouring (Ju, Losasso, Schaefer and Warren, 2002).
//!
//! Each sheet of surface in a cube gets a vertex where the tangent planes of its crossings meet, which keeps edges
//! sharp, and each crossing joins the four cubes round it. Two sheets that share a chequered face of a cube get a
//! vertex on that face each, so that no edge ever has more than two triangles.

use super::cube::sheet;
use super::field::{Crossing, Field};
use crate::scene::Mesh;
use crate::scene::mesh::Quadric;
use crate::work::parallel;
use crate::work::progress::{Progress, Stage};
use glam::{DVec3, USizeVec3, Vec3};
use rustc_hash::FxHashMap;

/// Slabs whose crossings are held at once.
const BATCH: usize = 16;
/// How far, in steps, a vertex may leave its cube to reach a corner that pokes into the next.
const LEEWAY: f64 = 0.4;

/// A vertex whose crossings are still being gathered.
struct Pending {
    index: u32,
    planes: Quadric,
    sum: DVec3,
    count: f64,
}

#[derive(PartialEq, Eq, Hash)]
enum Site {
    /// A cube's lowest corner, and a sheet in it.
    Cube(USizeVec3, u8),
    /// The outside corner that is cut off a chequered face, and the one across from it.
    Face(USizeVec3, USizeVec3),
}

struct Builder<'a> {
    field: &'a Field,
    mesh: Mesh,
    pending: FxHashMap<Site, Pending>,
    /// Each with its crossing's place and normal.
    quads: Vec<([u32; 4], Vec3, Vec3)>,
}

pub fn surface(field: &Field, smooth: bool, progress: Progress) -> Mesh {
    let mut builder = Builder { field, mesh: Mesh::default(), pending: FxHashMap::default(), quads: Vec::new() };
    let count = field.slabs.len();
    for first in (0..count).step_by(BATCH) {
        progress.report(Stage::Rebuilding, first as f64 / count as f64);
        let batch = parallel::each(first..count.min(first + BATCH), |slab| field.crossings(slab, smooth));
        for (slab, crossings) in (first..).zip(batch) {
            crossings.iter().for_each(|crossing| builder.add(crossing));
            builder.place_vertices_below(slab);
        }
    }
    builder.place_vertices_below(count);
    builder.finish()
}

impl Builder<'_> {
    fn add(&mut self, crossing: &Crossing) {
        let Crossing { from, axis, .. } = *crossing;
        let (field, [along, u, v]) = (self.field, [0, 1, 2].map(|turn| USizeVec3::AXES[(axis + turn) % 3]));
        let (inner, outer) = if field.is_inside(from) { (from, from + along) } else { (from + along, from) };
        let none = USizeVec3::ZERO;
        // Counter-clockwise round the edge: how far back each cube starts, then the way to the far side of the next
        // face.
        let around = [(none, v, none), (u, none, u), (u + v, none, v), (v, u, none)];
        let mut ring = Vec::with_capacity(8);
        for (back, plus, minus) in around {
            let cube = from - back;
            let corner_at = |bits: usize| cube + USizeVec3::new(bits & 1, bits >> 1 & 1, bits >> 2);
            let inside = (0..8).fold(0, |inside, bits| inside | u8::from(field.is_inside(corner_at(bits))) << bits);
            ring.push(self.vertex(Site::Cube(cube, sheet(inside, axis, back.x + 2 * back.y + 4 * back.z)), crossing));
            let (beside_inner, beside_outer) = (inner + plus - minus, outer + plus - minus);
            if !field.is_inside(beside_inner) && field.is_inside(beside_outer) {
                ring.push(self.vertex(Site::Face(outer, beside_inner), crossing));
            }
        }
        if inner != from {
            ring.reverse();
        }
        if let [a, b, c, d] = ring[..] {
            return self.quads.push(([a, b, c, d], crossing.at.as_vec3(), crossing.normal.as_vec3()));
        }
        let centre = self.mesh.vertices.len() as u32;
        self.mesh.vertices.push(crossing.at.as_vec3());
        self.mesh.triangles.extend(crate::geometry::ring_edges(&ring).map(|(a, b)| [centre, a, b]));
    }

    fn vertex(&mut self, mut site: Site, crossing: &Crossing) -> u32 {
        // On a mandrel, what lies just before the turn is its other end. That closes the seam.
        let mut at = crossing.at;
        if let Some(turn) = &self.field.turn {
            let corners = match &mut site {
                Site::Cube(cube, _) => vec![cube],
                Site::Face(a, b) => vec![a, b],
            };
            if corners.iter().any(|corner| corner.x < turn.start) {
                corners.into_iter().for_each(|corner| corner.x += turn.len());
                at.x += turn.len() as f64 * self.field.lattice.step;
            }
        }
        let pending = self.pending.entry(site).or_insert_with(|| {
            self.mesh.vertices.push(Vec3::ZERO);
            Pending {
                index: self.mesh.vertices.len() as u32 - 1,
                planes: Quadric::default(),
                sum: DVec3::ZERO,
                count: 0.0,
            }
        });
        pending.planes += Quadric::plane(at, crossing.normal, 1.0);
        (pending.sum, pending.count) = (pending.sum + at, pending.count + 1.0);
        pending.index
    }

    /// Sites that start below a slab have had all their crossings once that slab is done.
    fn place_vertices_below(&mut self, slab: usize) {
        self.pending.retain(|site, pending| {
            let mean = pending.sum / pending.count;
            let at = match *site {
                Site::Cube(cube, _) if cube.z < slab => {
                    let leeway = DVec3::new(LEEWAY, LEEWAY, 0.0) * self.field.lattice.step;
                    pending
                        .planes
                        .least_near(mean, 0.02)
                        .clamp(self.field.position(cube) - leeway, self.field.position(cube + 1) + leeway)
                }
                Site::Face(a, b) if a.z.min(b.z) < slab => mean,
                _ => return true,
            };
            self.mesh.vertices[pending.index as usize] = at.as_vec3();
            false
        });
    }

    fn finish(mut self) -> Mesh {
        for ([a, b, c, d], at, normal) in self.quads {
            // The diagonal that lies in the tangent plane is the one that runs along an edge, not across it.
            let off_plane = |ends: [u32; 2]| {
                ends.map(|end| (self.mesh.vertices[end as usize] - at).dot(normal).abs()).iter().sum::<f32>()
            };
            let halves =
                if off_plane([a, c]) <= off_plane([b, d]) { [[a, b, c], [a, c, d]] } else { [[a, b, d], [b, c, d]] };
            self.mesh.triangles.extend(halves);
        }
        self.mesh
    }
}
