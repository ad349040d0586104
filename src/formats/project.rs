//! Models with their settings, and the 3MF that keeps them.
//!
//! The 3MF is an ordinary one: each part is a build item that puts its mesh on the bed. An entry of JSON beside the
//! model holds the format's version, the parts' names, the settings as they were given, and any unit cell.

use super::mesh::{Item, OwnProject, Streamed, is_own_project, own_project, write_3mf};
use crate::io::limits::{FileKind, check_input_size};
use crate::io::text;
use crate::message::Message;
use crate::message::{Result, fail};
use crate::scene::layout::{layout, placements};
use crate::scene::{Model, Part};
use crate::settings;
use crate::settings::{CellShape, Placement, Process, Resolve, Settings, merge, to_json};
use base64::{Engine, engine::general_purpose::STANDARD as BASE64};
use serde_json::{Value, json};
use std::io::Read;
use std::rc::Rc;

/// The format of the JSON in a project.
pub const PROJECT_VERSION: u64 = 1;

/// The parts of a build, and the settings that were given for it.
#[derive(Clone, Debug)]
pub struct Project {
    models: Vec<Model>,
    /// An object, without `parts`.
    job: Value,
    /// An object for each model.
    own: Vec<Value>,
    cell: Option<Model>,
}

impl Default for Project {
    fn default() -> Self {
        Self { models: Vec::new(), job: json!({}), own: Vec::new(), cell: None }
    }
}

impl Project {
    /// Whether a file was saved as a project, and so brings settings of its own.
    pub fn is_in(bytes: &[u8]) -> bool {
        is_own_project(bytes)
    }

    /// Reads a project, or any model as a project of one part. `name` is for messages and for naming that part.
    pub(crate) fn from_file(bytes: &[u8], name: &str) -> Result<Self> {
        check_input_size(name, bytes.len() as u64, FileKind::Model)?;
        let file_name = text::one_line(name);
        let mut project = Self::default();
        let Some(OwnProject { entry, meshes }) = own_project(bytes).map_err(|error| error.about(&file_name))? else {
            project.push(Model::from_file(bytes, name)?, json!({}));
            return Ok(project);
        };
        // It may hold a unit cell, and so be larger than any file of settings.
        let stored =
            settings::parse_object(&entry).map_err(|error| error.about(&format!("The project in {file_name}")))?;
        if stored["version"] != PROJECT_VERSION {
            fail!(
                UnknownFormat,
                "{file_name} is a project of version {}, and this Beadwork reads version {PROJECT_VERSION}. Update Beadwork.",
                text::excerpt(stored["version"].to_string().as_bytes())
            );
        }
        let names = stored["names"].as_array().map_or(&[][..], Vec::as_slice);
        if names.len() != meshes.len() || meshes.iter().any(|mesh| mesh.triangles.is_empty()) {
            // Another program has changed the build and kept our entry, which no longer describes it.
            let mut model = Model::from_file(bytes, name)?;
            model.warn(Message::unnamed(format!(
                "{file_name} was changed by another program, so its settings are left out."
            )));
            project.push(model, json!({}));
            return Ok(project);
        }
        for (index, (mesh, part_name)) in meshes.iter().zip(names).enumerate() {
            let model = match project.models.last() {
                Some(last) if Rc::ptr_eq(mesh, &meshes[index - 1]) && *part_name == names[index - 1] => last.clone(),
                _ => Model::of_mesh((**mesh).clone(), part_name.as_str().unwrap_or(name))?,
            };
            project.push(model, json!({}));
        }
        let usable = stored.get("cell").map(read_cell).transpose().and_then(|cell| {
            project.cell = cell;
            project.overlay(&stored["settings"]).and_then(|()| project.resolved_settings())
        });
        usable.map_err(|error| error.about(&format!("In {file_name}:")))?;
        Ok(project)
    }

    /// As `read`, for a file of `length` bytes that is not in memory yet. A binary STL then never is.
    pub(crate) fn from_stream(source: &mut dyn Read, length: u64, name: &str) -> Result<Self> {
        match Model::stream(source, length, name)? {
            Streamed::Model(model) => Ok(Self { models: vec![model], own: vec![json!({})], ..Self::default() }),
            Streamed::Bytes(bytes) => Self::from_file(&bytes, name),
        }
    }

    /// The 3MF. Parts that were set side by side keep their places in it.
    pub(crate) fn to_3mf(&self) -> Result<Vec<u8>> {
        if self.models.is_empty() {
            fail!(InvalidArgument, "Give at least one model to save.");
        }
        let (settings, parts) = (self.resolved_settings()?, self.parts());
        let mut own = self.own.clone();
        for (own, placement) in own.iter_mut().zip(placements(&parts, &settings)) {
            if parts.len() > 1 && own.get("placement").is_none() {
                own["placement"] = json!({"x": placement.x, "y": placement.y});
            }
        }
        let names: Vec<&str> = self.models.iter().map(Model::name).collect();
        let mut stored = json!({"version": PROJECT_VERSION, "names": names, "settings": with_parts(&self.job, &own)});
        if let Some(cell) = &self.cell {
            // As a build item it would be printed by other slicers.
            stored["cell"] = json!({"name": cell.name(), "stl": BASE64.encode(cell.mesh().to_stl())});
        }
        let placed = self.models.iter().zip(layout(&parts, &settings));
        let items: Vec<Item> =
            placed.map(|(model, transform)| Item { mesh: &model.mesh, name: &model.name, transform }).collect();
        Ok(write_3mf(&items, Some(&format!("{stored:#}\n"))))
    }

    /// Adds the parts of another project. Its other settings count where this one has none.
    pub fn append(&mut self, mut other: Self) {
        merge(&mut other.job, &self.job);
        self.job = other.job;
        self.cell = self.cell.take().or(other.cell);
        self.models.append(&mut other.models);
        self.own.append(&mut other.own);
    }

    /// Lays settings over the project's. `parts` is a list, or an object whose keys are indices.
    pub(crate) fn overlay(&mut self, given: &Value) -> Result<()> {
        let mut given = match given {
            Value::Null => return Ok(()),
            Value::Object(given) => given.clone(),
            // Resolving says what is wrong with it.
            other => return Ok(Settings::resolve(other).map(drop)?),
        };
        let is_index = |key: &String| key.parse::<usize>().is_ok();
        let entries: Vec<(usize, Value)> = match given.shift_remove("parts") {
            None => Vec::new(),
            Some(Value::Array(list)) => list.into_iter().enumerate().collect(),
            Some(Value::Object(keyed)) if keyed.keys().all(is_index) => {
                keyed.into_iter().filter_map(|(key, own)| Some((key.parse().ok()?, own))).collect()
            }
            Some(lone) => vec![(0, lone)],
        };
        for (index, own) in entries {
            let count = text::counted(self.models.len(), "part");
            match self.own.get_mut(index) {
                Some(known) if own.is_object() => merge(known, &own),
                Some(_) => fail!(
                    InvalidSetting,
                    "parts.{index} must be an object of settings, not {}.",
                    settings::quoted(&own)
                ),
                None => {
                    fail!(InvalidSetting, "There are settings for parts.{index}, but only {count}, counted from 0.")
                }
            }
        }
        merge(&mut self.job, &Value::Object(given));
        Ok(())
    }

    /// The settings as they were given, with nothing filled in.
    pub fn given(&self) -> Value {
        with_parts(&self.job, &self.own)
    }

    pub(crate) fn resolved_settings(&self) -> Result<Settings> {
        Ok(Settings::resolve(&self.given())?)
    }

    pub fn models(&self) -> &[Model] {
        &self.models
    }

    /// The mesh that is repeated through the parts, if `settings` ask for one.
    pub fn cell(&self, settings: &Settings) -> Option<&Model> {
        let is_used = settings.printer.process == Process::Resin && settings.resin.cells.shape == CellShape::Mesh;
        self.cell.as_ref().filter(|_| is_used)
    }

    /// Keeps a unit cell with the project, and chooses it in the settings.
    pub fn set_cell(&mut self, cell: Model) {
        merge(&mut self.job, &json!({"resin": {"cells": {"shape": "mesh"}}}));
        self.cell = Some(cell);
    }

    /// For `slice` and the functions of this module, with `settings`.
    pub fn parts(&self) -> Vec<Part<'_>> {
        self.models.iter().map(|model| Part { model, placement: None }).collect()
    }

    /// Gives a part a placement, whatever the job's is.
    pub fn place(&mut self, index: usize, placement: &Placement) {
        let (mut stated, usual) = (to_json(placement), to_json(&Placement::default()));
        if let Some(keys) = stated.as_object_mut() {
            keys.retain(|key, value| *value != usual[key] || self.job["placement"].get(key).is_some());
        }
        self.own[index]["placement"] = stated;
    }

    /// Makes each solid a part of its own, with the settings of the part that it was in.
    pub(crate) fn split_parts(&mut self) -> Result<()> {
        let placements = placements(&self.parts(), &self.resolved_settings()?);
        let mut pieces = Self { job: self.job.clone(), cell: self.cell.clone(), ..Self::default() };
        for ((model, own), placement) in self.models.iter().zip(&self.own).zip(placements) {
            for (solid, placement) in crate::scene::pose::split(model, &placement)? {
                pieces.push(solid, own.clone());
                pieces.place(pieces.models.len() - 1, &placement);
            }
        }
        *self = pieces;
        Ok(())
    }

    /// Makes `count` of each part. Copies of a part that has a place stand in it until they are arranged.
    pub fn repeat(&mut self, count: usize) {
        for (model, own) in std::mem::take(&mut self.models).into_iter().zip(std::mem::take(&mut self.own)) {
            std::iter::repeat_n(model, count).for_each(|copy| self.push(copy, own.clone()));
        }
    }

    fn push(&mut self, model: Model, own: Value) {
        self.models.push(model);
        self.own.push(own);
    }
}

fn read_cell(stored: &Value) -> Result<Model> {
    let Some(stl) = stored["stl"].as_str().and_then(|letters| BASE64.decode(letters).ok()) else {
        fail!(MalformedFile, "The unit cell is damaged. Save the project again.");
    };
    Model::from_file(&stl, stored["name"].as_str().unwrap_or("The cell"))
}

fn with_parts(job: &Value, own: &[Value]) -> Value {
    let mut all = job.clone();
    if own.iter().any(|own| *own != json!({})) {
        all["parts"] = own.into();
    }
    all
}
