//! Builds a mesh in which vertices at the same place are one vertex.

use super::Mesh;
use glam::Vec3;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Welder {
    mesh: Mesh,
    index_of: FxHashMap<[u32; 3], u32>,
}

impl Welder {
    pub fn with_capacity(triangles: usize) -> Self {
        // A closed mesh has about half as many vertices as triangles.
        let mesh = Mesh { vertices: Vec::with_capacity(triangles / 2), triangles: Vec::with_capacity(triangles) };
        Self { mesh, index_of: FxHashMap::with_capacity_and_hasher(triangles / 2, Default::default()) }
    }

    pub fn add(&mut self, corners: [Vec3; 3]) {
        let triangle = corners.map(|corner| {
            // Adding zero turns −0 into 0.
            let key = (corner + Vec3::ZERO).to_array().map(f32::to_bits);
            *self.index_of.entry(key).or_insert_with(|| {
                self.mesh.vertices.push(corner);
                self.mesh.vertices.len() as u32 - 1
            })
        });
        self.mesh.triangles.push(triangle);
    }

    pub fn triangle_count(&self) -> usize {
        self.mesh.triangles.len()
    }

    pub fn finish(self) -> Mesh {
        self.mesh
    }
}
