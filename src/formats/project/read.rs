//! From any model file to a scene.
//!
//! A plain mesh, and another slicer's 3MF, is one object. A Beadwork project has an object for each
//! build item, and brings its settings and any unit cell.

use super::{PROJECT_VERSION, messages, parts};
use crate::formats::mesh::{OwnProject, Streamed, own_project};
use crate::io::limits::{FileKind, check_input_size};
use crate::io::text;
use crate::message::Result;
use crate::scene::{Keys, Mesh, Model, Object, Plate, Scene};
use crate::settings::{self, Settings};
use crate::work::progress::Progress;
use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use serde_json::Value;
use std::io::Read;
use std::rc::Rc;

impl Scene {
    /// Reads a project, or an STL, OBJ, 3MF or AMF, told apart by content. `name` is for messages,
    /// and names the object of a plain mesh.
    pub fn read(bytes: &[u8], name: &str) -> Result<Self> {
        Self::read_with(bytes, name, Progress::SILENT)
    }

    fn read_with(bytes: &[u8], name: &str, progress: Progress) -> Result<Self> {
        check_input_size(name, bytes.len() as u64, FileKind::Model)?;
        let project = own_project(bytes, progress).map_err(|failure| failure.about(name))?;
        let Some(OwnProject { entry, meshes }) = project else {
            return Ok(Self::of_model(Model::from_file_with(bytes, name, progress)?));
        };
        // It may hold a unit cell, and so be larger than any file of settings.
        let stored = settings::parse_object(&entry)
            .map_err(|failure| failure.in_context(messages::entry_of(name)))?;
        if stored["version"] != PROJECT_VERSION {
            let found = text::excerpt(stored["version"].to_string().as_bytes());
            return Err(messages::newer_version(name, &found, PROJECT_VERSION));
        }

        let names = stored["names"].as_array().map_or(&[][..], Vec::as_slice);
        if names.len() != meshes.len() || meshes.iter().any(|mesh| mesh.triangles.is_empty()) {
            // Another program has changed the build and kept our entry, which no longer fits it.
            let mut model = Model::from_file_with(bytes, name, progress)?;
            model.warn(messages::changed_elsewhere(name));
            return Ok(Self::of_model(model));
        }
        let models = models(&meshes, names, name)?;
        with_settings(models, &stored)
            .map_err(|failure| failure.in_context(messages::in_file(name)))
    }

    /// As `read`, for a file of `length` bytes that is not in memory yet. A binary STL then never
    /// is. `progress` gets no reports, but can stop the reading.
    pub fn read_from(
        source: &mut dyn Read,
        length: u64,
        name: &str,
        progress: Progress,
    ) -> Result<Self> {
        match Model::stream(source, length, name, progress)? {
            Streamed::Model(model) => Ok(Self::of_model(model)),
            Streamed::Bytes(bytes) => Self::read_with(&bytes, name, progress),
        }
    }
}

/// A model for each build item. Copies share theirs, so that they are repaired and cut only once.
fn models(meshes: &[Rc<Mesh>], names: &[Value], file_name: &str) -> Result<Vec<Model>> {
    let mut models: Vec<Model> = Vec::new();
    for (index, (mesh, name)) in meshes.iter().zip(names).enumerate() {
        let is_copy =
            index > 0 && Rc::ptr_eq(mesh, &meshes[index - 1]) && *name == names[index - 1];
        let model = if is_copy {
            models[index - 1].clone()
        } else {
            Model::of_mesh(Mesh::clone(mesh), name.as_str().unwrap_or(file_name))?
        };
        models.push(model);
    }
    Ok(models)
}

/// The scene of some models, with what the project's entry says of them.
fn with_settings(models: Vec<Model>, stored: &Value) -> Result<Scene> {
    let cell = stored.get("cell").map(read_cell).transpose()?;
    let mut job = Keys::new();
    let mut own_keys = vec![Keys::new(); models.len()];
    parts::overlay(&mut job, &mut own_keys, &stored["settings"])?;
    settings::resolve::<Settings>(&parts::joined(&job, &own_keys))?;

    let mut objects = Vec::new();
    for (model, settings) in models.into_iter().zip(own_keys) {
        objects.push(Object { settings, ..Object::new(model) });
    }
    Ok(Scene {
        plates: vec![Plate { cell, ..Plate::new(objects) }],
        settings: job,
        ..Scene::default()
    })
}

fn read_cell(stored: &Value) -> Result<Model> {
    let Some(stl) = stored["stl"].as_str().and_then(|letters| BASE64.decode(letters).ok()) else {
        return Err(messages::damaged_cell());
    };
    Model::from_file(&stl, stored["name"].as_str().unwrap_or("The cell"))
}
