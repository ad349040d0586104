//! Models with their settings, and the 3MF that keeps them.
//!
//! A `Project` is a scene as a flat list of parts, which is how the package and the command take
//! one: each part is a model, and its settings say which plate it stands on.

mod messages;
#[cfg(not(core_only))]
mod one_part;
#[cfg(not(core_only))]
mod other_slicers;
mod parts;
mod read;
mod scenes;
#[cfg(not(core_only))]
mod stored;
#[cfg(not(core_only))]
mod write;

use crate::formats::mesh::is_own_project;
use crate::message::{Message, Result, whole_engine};
use crate::scene::layout::placements;
use crate::scene::{Keys, Model, Part, merge_keys, pose};
use crate::settings::{
    self, CellShape, PartSettings, Placement, Process, Settings, merge, to_json,
};
use glam::DVec3;
use serde_json::{Value, json};
use std::sync::{Arc, OnceLock};

/// The latest format of the JSON in a project.
pub const PROJECT_VERSION: u64 = 2;

/// The `source` of a project that was saved here.
const OWN_SOURCE: &str = "Beadwork";

/// The parts of a build, and the settings that were given for it.
#[derive(Clone, Debug, Default)]
pub struct Project {
    /// With their `volumes` settings applied.
    models: Vec<Model>,
    /// Without `parts`.
    job: Keys,
    /// For each model.
    own_keys: Vec<Keys>,
    cell: Option<Model>,
    /// That of the file that it was read from.
    name: String,
    source: Option<&'static str>,
    /// What the file asks for that cannot be honoured.
    unhonoured: Vec<Message>,
    /// For each plate of a 3MF that was not saved here, the bed's centre in the file's coordinates.
    /// It is empty for any other file.
    origins: Vec<DVec3>,
    /// Its first plate as one model, once that has been asked for. Clones share it.
    merged: Arc<OnceLock<Model>>,
}

impl Project {
    /// Whether a file was saved as a project by Beadwork.
    pub fn is_in(bytes: &[u8]) -> bool {
        is_own_project(bytes)
    }

    /// Joins the files of one job, and lays `given` over their settings.
    ///
    /// A lone project of another slicer brings its objects and its author's settings. Among other
    /// files, or with a placement or settings for one part, it counts as a single part.
    pub fn of_files(files: Vec<Self>, given: &Value) -> Result<Self> {
        let is_one_part = Self::takes_one_part_each(files.len(), given);
        let mut project = Self::default();
        for file in files {
            project.append(file.for_job(is_one_part, given)?);
        }
        project.overlay(given)?;
        Ok(project)
    }

    /// Whether a job of so many files, with these settings, treats each file as one model.
    pub(crate) fn takes_one_part_each(file_count: usize, given: &Value) -> bool {
        file_count > 1 || parts::speaks_of_one_part(given)
    }

    /// What a file that has just been read brings to a job with the settings `given`.
    pub(crate) fn for_job(self, is_one_part: bool, given: &Value) -> Result<Self> {
        if self.origins.is_empty() {
            return Ok(self);
        }
        whole_engine!(if is_one_part {
            self.as_one_part(given)
        } else {
            Ok(self.for_machine(given))
        })
    }

    /// Adds the parts of another project. Its other settings count where this one has none.
    pub fn append(&mut self, mut other: Self) {
        if self.models.is_empty() {
            self.name = other.name;
            self.source = other.source;
        }
        merge_keys(&mut other.job, &self.job);
        self.job = other.job;
        self.cell = self.cell.take().or(other.cell);
        self.models.append(&mut other.models);
        self.own_keys.append(&mut other.own_keys);
        self.unhonoured.append(&mut other.unhonoured);
        self.origins.clear();
    }

    pub(crate) fn overlay(&mut self, given: &Value) -> Result<()> {
        self.overlay_reusing(given, &[])
    }

    /// As `overlay`. A part whose volumes come out as in one of the `known` models takes that one.
    pub(crate) fn overlay_reusing(&mut self, given: &Value, known: &[Model]) -> Result<()> {
        parts::overlay(&mut self.job, &mut self.own_keys, given)?;
        if !self.own_keys.iter().any(|keys| keys.contains_key("volumes")) {
            return Ok(());
        }
        // Entries are applied only once they are known to be sound.
        let settings = self.resolved_settings()?;
        let mut known = known.to_vec();
        for (index, model) in self.models.iter_mut().enumerate() {
            let entries = settings.parts.get(index).map_or(Vec::new(), PartSettings::volumes);
            *model = model.reshaped(&entries, &known).map_err(|error| error.for_object(index))?;
            known.push(model.clone());
        }
        Ok(())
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

    /// The program that saved it as a project, such as "Beadwork" or "PrusaSlicer".
    pub fn source(&self) -> Option<&'static str> {
        self.source
    }

    /// What its file asks for that cannot be honoured.
    pub fn messages(&self) -> &[Message] {
        &self.unhonoured
    }

    fn is_of_other_slicer(&self) -> bool {
        !self.name.is_empty() && self.source != Some(OWN_SOURCE)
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

    /// Puts a part on a plate, counted from 1.
    pub fn move_to_plate(&mut self, index: usize, plate: u32) {
        if plate == 1 {
            self.own_keys[index].shift_remove("plate");
        } else {
            self.own_keys[index].insert("plate".to_owned(), plate.into());
        }
    }

    pub(crate) fn split_parts(&mut self) -> Result<()> {
        let placements = placements(&self.parts(), &self.resolved_settings()?);
        let mut split = Self { models: Vec::new(), own_keys: Vec::new(), ..self.clone() };
        for ((model, keys), placement) in self.models.iter().zip(&self.own_keys).zip(placements) {
            let mut keys = keys.clone();
            // Each piece holds its own volumes.
            keys.shift_remove("volumes");
            for (solid, placement) in pose::split(model, &placement)? {
                split.push(solid.baked(), keys.clone());
                split.place(split.models.len() - 1, &placement);
            }
        }
        *self = split;
        Ok(())
    }

    /// Makes each solid of each part a volume of that part.
    pub fn split_to_volumes(&mut self) -> Result<()> {
        for (model, keys) in self.models.iter_mut().zip(&mut self.own_keys) {
            *model = model.split_to_volumes()?;
            keys.shift_remove("volumes");
        }
        Ok(())
    }

    /// Makes one part of all, in the coordinates of their files. It has the name and the settings
    /// of the first.
    pub fn join(&mut self) -> Result<()> {
        let Some(first) = self.models.first() else { return Ok(()) };
        let volumes = self.models.iter().flat_map(Model::volumes).collect();
        self.models = vec![Model::of_volumes(first.name(), volumes)?];
        self.own_keys.truncate(1);
        self.own_keys[0].shift_remove("volumes");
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

    /// A project of one part with no settings.
    pub fn of_model(model: Model) -> Self {
        Self { models: vec![model], own_keys: vec![Keys::new()], ..Self::default() }
    }

    fn push(&mut self, model: Model, keys: Keys) {
        self.models.push(model);
        self.own_keys.push(keys);
    }
}
