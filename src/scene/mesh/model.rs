//! A `Model`: a repaired mesh with its name, its adjacency, and a warning for each repair. It is
//! what a scene places on the bed.
//!
//! A model may be made of volumes, each a plain model with a kind. Its own mesh is then that of its
//! solids, so whatever places or measures a model need not know of them.

use super::adjacency::Adjacency;
use super::triangles::Mesh;
use super::{messages, repair};
use crate::io::text;
use crate::message::{Message, Result};
use crate::scene::paint::Paint;
use crate::settings::{VolumeKind, VolumeSettings};
use glam::DAffine3;
use serde_json::{Map, Value};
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
    /// Empty for a plain mesh.
    volumes: Arc<Vec<Volume>>,
    /// There if a part's `volumes` setting has made it from another model.
    pub(super) recipe: Option<Arc<Recipe>>,
}

/// A model as its file has it, and the entries that were applied to it.
#[derive(Debug)]
pub(super) struct Recipe {
    pub source: Model,
    pub entries: Vec<VolumeSettings>,
}

/// A mesh in an object, and what it does there.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Volume {
    /// A plain mesh, in the object's coordinates.
    pub model: Model,
    pub kind: VolumeKind,
    /// Counted from 0. Without one, a solid takes the first and a modifier changes none.
    pub filament: Option<u8>,
    /// For a solid or a modifier: `lineWidth`, `width`, `flow`, `walls`, `skin`, `infill`,
    /// `bridges` and `speed`.
    pub settings: Map<String, Value>,
    pub paint: Paint,
}

impl Volume {
    /// A volume with no filament, settings or paint of its own.
    pub fn new(model: Model, kind: VolumeKind) -> Self {
        Self { model, kind, filament: None, settings: Map::new(), paint: Paint::default() }
    }

    /// Whether it asks for its space to be printed otherwise than the rest of the object.
    pub(crate) fn has_own_settings(&self) -> bool {
        !self.settings.is_empty()
    }

    /// Whether it adds to the object or takes from it.
    pub(crate) fn gives_shape(&self) -> bool {
        matches!(self.kind, VolumeKind::Solid | VolumeKind::Negative)
    }

    /// Whether it is a solid and no more, as in an STL.
    pub(crate) fn is_plain(&self) -> bool {
        self.kind == VolumeKind::Solid
            && self.filament.unwrap_or(0) == 0
            && self.settings.is_empty()
            && self.paint.is_empty()
    }

    /// Whether two lists of volumes would print alike.
    pub(crate) fn are_same(first: &[Self], second: &[Self]) -> bool {
        let is_same = |(a, b): (&Self, &Self)| {
            (a.kind, a.filament, &a.settings) == (b.kind, b.filament, &b.settings)
                && a.model.is(&b.model)
                && a.paint == b.paint
        };
        first.len() == second.len() && first.iter().zip(second).all(is_same)
    }

    /// The same volume, moved with its paint.
    pub(crate) fn transformed(&self, transform: DAffine3) -> Self {
        if transform == DAffine3::IDENTITY {
            return self.clone();
        }
        let mesh = self.model.mesh.transformed(transform);
        let mut moved = Self { paint: self.paint.transformed(transform), ..self.clone() };
        if transform.matrix3.determinant() < 0.0 {
            moved.model.adjacency = Adjacency::of(&mesh).into();
        }
        moved.model.mesh = mesh.into();
        moved
    }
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
            volumes: Arc::default(),
            recipe: None,
        }
    }

    /// One model of several volumes, of which at least one must be solid.
    pub fn of_volumes(name: &str, volumes: Vec<Volume>) -> Result<Self> {
        let name = text::one_line(name);
        let solids = volumes.iter().filter(|volume| volume.kind == VolumeKind::Solid);
        let solids: Vec<&Self> = solids.map(|volume| &volume.model).collect();
        if solids.is_empty() {
            return Err(messages::no_solid_volume(&name));
        }
        let mut model = Self { name, recipe: None, ..Self::joined(&solids) };
        model.messages = volumes.iter().flat_map(|volume| volume.model.messages.clone()).collect();
        model.warnings = model.messages.iter().map(Message::to_string).collect();
        let is_plain = matches!(&volumes[..], [only] if only.is_plain());
        model.volumes = if is_plain { Arc::default() } else { volumes.into() };
        Ok(model)
    }

    /// All the triangles of some models, without any attempt to unite them.
    pub(crate) fn joined(models: &[&Self]) -> Self {
        if let [only] = models {
            return (*only).clone();
        }
        let mesh = Mesh::joined(models.iter().map(|model| model.mesh()));
        let adjacency = Adjacency::of(&mesh);
        Self::new("", mesh, adjacency)
    }

    /// What it is made of. A plain mesh is one solid.
    pub fn volumes(&self) -> Vec<Volume> {
        if self.is_plain() {
            return vec![Volume::new(self.clone(), VolumeKind::Solid)];
        }
        self.volumes.to_vec()
    }

    /// As `volumes`, but a plain mesh has none.
    pub(crate) fn own_volumes(&self) -> &[Volume] {
        &self.volumes
    }

    /// Whether the two would print alike and have one name. Clones are known at once.
    pub(crate) fn is(&self, other: &Self) -> bool {
        self.name == other.name
            && (Arc::ptr_eq(&self.mesh, &other.mesh) || self.mesh == other.mesh)
            && (Arc::ptr_eq(&self.volumes, &other.volumes)
                || Volume::are_same(&self.volumes, &other.volumes))
    }

    /// Whether its mesh is all there is to it.
    pub(crate) fn is_plain(&self) -> bool {
        self.volumes.is_empty()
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
        // Slicing reports what the volumes have to say.
        if let Some(first) = Arc::make_mut(&mut self.volumes).first_mut() {
            first.model.warn(message.clone());
        }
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
