//! Models with their settings, and the 3MF that keeps them.
//!
//! The 3MF is an ordinary one: each part is a build item that puts its mesh on the bed. An entry of
//! JSON beside the model holds the format's version, the parts' names, the settings as they were
//! given, and any unit cell. `Project` is the scene that this format can hold: one plate, whose
//! objects are single solids.

mod messages;
mod parts;
mod read;

use crate::formats::mesh::{Item, is_own_project, write_3mf};
use crate::message::Result;
use crate::scene::layout::{layout, placements};
use crate::scene::{Keys, Model, Part, Scene, merge_keys, pose};
use crate::settings::{self, CellShape, Placement, Process, Settings, merge, to_json};
use crate::work::progress::Progress;
use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use serde_json::{Value, json};
use std::io::Read;

/// The format of the JSON in a project.
pub const PROJECT_VERSION: u64 = 1;

/// The parts of a build, and the settings that were given for it.
#[derive(Clone, Debug, Default)]
pub struct Project {
    models: Vec<Model>,
    /// Without `parts`.
    job: Keys,
    /// For each model.
    own_keys: Vec<Keys>,
    cell: Option<Model>,
}

impl Project {
    /// Whether a file was saved as a project, and so brings settings of its own.
    pub fn is_in(bytes: &[u8]) -> bool {
        is_own_project(bytes)
    }

    pub(crate) fn from_file(bytes: &[u8], name: &str) -> Result<Self> {
        Scene::read(bytes, name).map(Self::of_scene)
    }

    pub(crate) fn from_stream(
        source: &mut dyn Read,
        length: u64,
        name: &str,
        progress: Progress,
    ) -> Result<Self> {
        Scene::read_from(source, length, name, progress).map(Self::of_scene)
    }

    /// Nothing is lost, since every reader gives one plate of single solids.
    fn of_scene(scene: Scene) -> Self {
        let mut project = Self { job: scene.settings, ..Self::default() };
        for plate in scene.plates {
            project.cell = plate.cell;
            for object in plate.objects {
                for volume in object.volumes {
                    project.push(volume.model, object.settings.clone());
                }
            }
        }
        project
    }

    /// Parts that were set side by side keep their places in the file.
    pub(crate) fn to_3mf(&self) -> Result<Vec<u8>> {
        if self.models.is_empty() {
            return Err(messages::nothing_to_save());
        }
        let settings = self.resolved_settings()?;
        let parts = self.parts();
        let mut own_keys = self.own_keys.clone();
        if parts.len() > 1 {
            for (keys, placement) in own_keys.iter_mut().zip(placements(&parts, &settings)) {
                keys.entry("placement").or_insert(json!({"x": placement.x, "y": placement.y}));
            }
        }

        let names: Vec<&str> = self.models.iter().map(Model::name).collect();
        let given = parts::joined(&self.job, &own_keys);
        let mut stored = json!({"version": PROJECT_VERSION, "names": names, "settings": given});
        if let Some(cell) = &self.cell {
            // As a build item it would be printed by other slicers.
            let stl = BASE64.encode(cell.mesh().to_stl());
            stored["cell"] = json!({"name": cell.name(), "stl": stl});
        }
        let mut items = Vec::new();
        for (model, transform) in self.models.iter().zip(layout(&parts, &settings)) {
            items.push(Item { mesh: &model.mesh, name: &model.name, transform });
        }
        Ok(write_3mf(&items, Some(&format!("{stored:#}\n"))))
    }

    /// Adds the parts of another project. Its other settings count where this one has none.
    pub fn append(&mut self, mut other: Self) {
        merge_keys(&mut other.job, &self.job);
        self.job = other.job;
        self.cell = self.cell.take().or(other.cell);
        self.models.append(&mut other.models);
        self.own_keys.append(&mut other.own_keys);
    }

    pub(crate) fn overlay(&mut self, given: &Value) -> Result<()> {
        parts::overlay(&mut self.job, &mut self.own_keys, given)
    }

    /// The settings as they were given, with nothing filled in.
    pub fn given(&self) -> Value {
        parts::joined(&self.job, &self.own_keys)
    }

    pub(crate) fn resolved_settings(&self) -> Result<Settings> {
        settings::resolve(&self.given())
    }

    pub fn models(&self) -> &[Model] {
        &self.models
    }

    /// The mesh that is repeated through the parts, if `settings` ask for one.
    pub fn cell(&self, settings: &Settings) -> Option<&Model> {
        let is_resin = settings.printer.process == Process::Resin;
        self.cell.as_ref().filter(|_| is_resin && settings.resin.cells.shape == CellShape::Mesh)
    }

    /// Keeps a unit cell with the project, and chooses it in the settings.
    pub fn set_cell(&mut self, cell: Model) {
        let resin = self.job.entry("resin").or_insert(Value::Null);
        merge(resin, &json!({"cells": {"shape": "mesh"}}));
        self.cell = Some(cell);
    }

    /// For `slice` and the functions of this module, with `settings`.
    pub fn parts(&self) -> Vec<Part<'_>> {
        self.models.iter().map(|model| Part { model, placement: None }).collect()
    }

    /// Gives a part a placement, whatever the job's is.
    pub fn place(&mut self, index: usize, placement: &Placement) {
        let mut stated = to_json(placement);
        let usual = to_json(&Placement::default());
        let of_job = self.job.get("placement").unwrap_or(&Value::Null);
        // A usual value need be stated only where the job has another.
        if let Some(keys) = stated.as_object_mut() {
            keys.retain(|key, value| *value != usual[key] || of_job.get(key).is_some());
        }
        self.own_keys[index].insert("placement".to_owned(), stated);
    }

    pub(crate) fn split_parts(&mut self) -> Result<()> {
        let placements = placements(&self.parts(), &self.resolved_settings()?);
        let mut split = Self { job: self.job.clone(), cell: self.cell.clone(), ..Self::default() };
        for ((model, keys), placement) in self.models.iter().zip(&self.own_keys).zip(placements) {
            for (solid, placement) in pose::split(model, &placement)? {
                split.push(solid, keys.clone());
                split.place(split.models.len() - 1, &placement);
            }
        }
        *self = split;
        Ok(())
    }

    /// Makes `count` of each part. Copies of a part that has a place stand in it until they are
    /// arranged.
    pub fn repeat(&mut self, count: usize) {
        let models = std::mem::take(&mut self.models);
        for (model, keys) in models.into_iter().zip(std::mem::take(&mut self.own_keys)) {
            for copy in std::iter::repeat_n(model, count) {
                self.push(copy, keys.clone());
            }
        }
    }

    /// Adds a copy of a part, with its settings, as the last part.
    pub fn add_copy(&mut self, index: usize, placement: &Placement) {
        self.push(self.models[index].clone(), self.own_keys[index].clone());
        self.place(self.models.len() - 1, placement);
    }

    fn push(&mut self, model: Model, keys: Keys) {
        self.models.push(model);
        self.own_keys.push(keys);
    }
}
