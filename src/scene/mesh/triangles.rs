//! The `Mesh` itself: a list of vertices, and triangles that refer to them by index. Vertices are
//! stored in single precision, as files have them, and calculated with in double.

use crate::work::parallel;
use glam::{DAffine3, DVec3, Vec3};

/// Triangles or vertices that a thread takes at a time. It is fixed, so that sums come out the same
/// on any machine.
pub(crate) const BATCH: usize = 4096;

/// Triangles that share their vertices. Seen from outside, each runs counter-clockwise.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mesh {
    pub vertices: Vec<Vec3>,
    pub triangles: Vec<[u32; 3]>,
}

impl Mesh {
    /// The positions of a triangle's vertices.
    pub fn corners(&self, triangle: usize) -> [DVec3; 3] {
        self.triangles[triangle].map(|vertex| self.vertices[vertex as usize].as_dvec3())
    }

    /// A triangle's corners after a transform. They run counter-clockwise from outside, even if it
    /// mirrors.
    pub fn placed_corners(&self, triangle: usize, transform: DAffine3) -> [DVec3; 3] {
        let [a, b, c] = self.corners(triangle).map(|corner| transform.transform_point3(corner));
        if transform.matrix3.determinant() < 0.0 { [a, c, b] } else { [a, b, c] }
    }

    /// A copy whose faces look outward even if the transform mirrors.
    pub(crate) fn transformed(&self, transform: DAffine3) -> Self {
        let mut mesh = self.clone();
        for vertex in &mut mesh.vertices {
            *vertex = transform.transform_point3(vertex.as_dvec3()).as_vec3();
        }
        if transform.matrix3.determinant() < 0.0 {
            for triangle in &mut mesh.triangles {
                triangle.swap(1, 2);
            }
        }
        mesh
    }

    /// The triangles of some meshes, one mesh after another. They share no vertex.
    pub(crate) fn joined<'a>(meshes: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut all = Self::default();
        for mesh in meshes {
            let first = all.vertices.len() as u32;
            all.vertices.extend_from_slice(&mesh.vertices);
            let triangles = mesh.triangles.iter();
            all.triangles.extend(triangles.map(|corners| corners.map(|vertex| first + vertex)));
        }
        all
    }

    /// Keeps only the vertices that triangles use, numbered in the order of their first use.
    pub(crate) fn drop_unused_vertices(&mut self) {
        let mut renumbered = vec![None; self.vertices.len()];
        let mut used = Vec::with_capacity(self.vertices.len());
        for vertex in self.triangles.as_flattened_mut() {
            *vertex = *renumbered[*vertex as usize].get_or_insert_with(|| {
                used.push(self.vertices[*vertex as usize]);
                used.len() as u32 - 1
            });
        }
        self.vertices = used;
    }

    /// The least and the greatest coordinates after a transform.
    pub fn bounds(&self, transform: DAffine3) -> (DVec3, DVec3) {
        let empty = || (DVec3::INFINITY, DVec3::NEG_INFINITY);
        let unite = |(low, high): (DVec3, DVec3), (other_low, other_high): (DVec3, DVec3)| {
            (low.min(other_low), high.max(other_high))
        };
        let of_batch = |vertices: &[Vec3]| {
            let moved = vertices.iter().map(|vertex| transform.transform_point3(vertex.as_dvec3()));
            moved.map(|at| (at, at)).fold(empty(), unite)
        };
        parallel::each(self.vertices.chunks(4 * BATCH), of_batch).into_iter().fold(empty(), unite)
    }

    /// The signed volume of the tetrahedron between a triangle and a point. Summed over a closed
    /// shell, it is the shell's volume.
    pub fn volume_under(&self, triangle: usize, apex: DVec3) -> f64 {
        let [a, b, c] = self.corners(triangle).map(|corner| corner - apex);
        a.dot(b.cross(c)) / 6.0
    }
}
