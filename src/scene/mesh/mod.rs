//! Triangle meshes: their file formats, adjacency and repair.

mod adjacency;
mod decimate;
mod quadric;
pub(crate) mod repair;
mod shells;
mod split;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
pub(crate) mod weld;

pub(crate) use adjacency::Adjacency;
pub(crate) use quadric::Quadric;

use crate::message::Message;
use crate::work::parallel;
use glam::{DAffine3, DVec3, Vec3};
use std::sync::Arc;

/// Triangles or vertices that a thread takes at a time. It is fixed, so that sums come out the same on any machine.
pub(crate) const BATCH: usize = 4096;

/// Triangles that share their vertices. Seen from outside, each runs counter-clockwise.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mesh {
    pub vertices: Vec<Vec3>,
    pub triangles: Vec<[u32; 3]>,
}

impl Mesh {
    pub fn corners(&self, triangle: usize) -> [DVec3; 3] {
        self.triangles[triangle].map(|vertex| self.vertices[vertex as usize].as_dvec3())
    }

    /// A triangle's corners after a transform. They run counter-clockwise from outside, even if it mirrors.
    pub fn placed_corners(&self, triangle: usize, transform: DAffine3) -> [DVec3; 3] {
        let [a, b, c] = self.corners(triangle).map(|corner| transform.transform_point3(corner));
        if transform.matrix3.determinant() < 0.0 { [a, c, b] } else { [a, b, c] }
    }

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
        let unite = |a: (DVec3, DVec3), b: (DVec3, DVec3)| (a.0.min(b.0), a.1.max(b.1));
        let of_batch = |vertices: &[Vec3]| {
            let moved = vertices.iter().map(|vertex| transform.transform_point3(vertex.as_dvec3()));
            moved.map(|at| (at, at)).fold(empty(), unite)
        };
        parallel::each(self.vertices.chunks(4 * BATCH), of_batch).into_iter().fold(empty(), unite)
    }

    /// The signed volume of the tetrahedron between a triangle and a point. Summed over a closed shell, it is the
    /// shell's volume.
    pub fn volume_under(&self, triangle: usize, apex: DVec3) -> f64 {
        let [a, b, c] = self.corners(triangle).map(|corner| corner - apex);
        a.dot(b.cross(c)) / 6.0
    }
}

/// A mesh that has been read and repaired. Its clones share it.
#[derive(Clone, Debug)]
pub struct Model {
    pub(crate) name: String,
    pub(crate) mesh: Arc<Mesh>,
    pub(crate) adjacency: Arc<Adjacency>,
    messages: Vec<Message>,
    /// The messages in English.
    warnings: Vec<String>,
}

impl Model {
    pub(crate) fn new(name: &str, mesh: Mesh, adjacency: Adjacency) -> Self {
        Self {
            name: name.to_owned(),
            mesh: mesh.into(),
            adjacency: adjacency.into(),
            messages: Vec::new(),
            warnings: Vec::new(),
        }
    }

    pub(crate) fn warn(&mut self, message: Message) {
        self.warnings.push(message.to_string());
        self.messages.push(message);
    }

    /// The warnings as data.
    pub fn messages(&self) -> &[Message] {
        &self.messages
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn mesh(&self) -> &Mesh {
        &self.mesh
    }

    /// What was repaired or left out.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
