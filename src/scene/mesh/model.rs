//! A `Model`: a repaired mesh with its name, its adjacency, and a warning for each repair. It is
//! what a scene places on the bed.

use super::adjacency::Adjacency;
use super::triangles::Mesh;
use super::{messages, repair};
use crate::io::text;
use crate::message::{Message, Result};
use std::sync::Arc;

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
    /// Takes the mesh as it is, with no repair.
    pub(crate) fn new(name: &str, mesh: Mesh, adjacency: Adjacency) -> Self {
        Self {
            name: name.to_owned(),
            mesh: mesh.into(),
            adjacency: adjacency.into(),
            messages: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// Repairs a mesh whose vertices are already shared.
    pub(crate) fn of_mesh(mut mesh: Mesh, name: &str) -> Result<Self> {
        mesh.drop_unused_vertices();
        let mut warnings = Vec::new();
        let (mesh, adjacency) = repair::repair(mesh, &mut warnings);
        Self::of_repaired(&text::one_line(name), mesh, adjacency, warnings)
    }

    /// Takes what `repair` gives, and puts the name before each warning.
    pub(crate) fn of_repaired(
        name: &str,
        mesh: Mesh,
        adjacency: Adjacency,
        warnings: Vec<Message>,
    ) -> Result<Self> {
        if mesh.triangles.is_empty() {
            return Err(messages::no_triangles().about(name));
        }
        let mut model = Self::new(name, mesh, adjacency);
        for warning in warnings {
            model.warn(warning.about(name));
        }
        Ok(model)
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
