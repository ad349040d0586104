//! Lets a model be the input of a cached step without comparing its triangles.

use super::mesh::Model;

/// A model that equals only itself and its clones, which share its mesh.
#[derive(Clone)]
pub struct ModelKey(pub Model);

impl PartialEq for ModelKey {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0.mesh(), other.0.mesh()) && self.0.name == other.0.name
    }
}

impl std::ops::Deref for ModelKey {
    type Target = Model;

    fn deref(&self) -> &Model {
        &self.0
    }
}
