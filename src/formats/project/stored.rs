//! Beadwork's own entry in a saved project: a JSON file beside the model.
//!
//! The model holds the meshes, the kinds of volumes and the paint, as other slicers read them. The
//! entry holds what they have no words for: the settings as they were given, and any unit cell.

use super::{OWN_SOURCE, PROJECT_VERSION, Project, messages};
use crate::formats::dialects;
use crate::formats::mesh::PROJECT_PATH;
use crate::io::archive::Archive;
use crate::io::text;
use crate::message::Result;
use crate::scene::{Model, PaintedTriangle, Painting, Volume, VolumeKind};
use crate::settings;
use crate::work::progress::Progress;
use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use glam::Vec3;
use serde_json::{Value, json};

/// The entry of a project. `given` is its settings, and `is_marked` tells for each part whether
/// dabs of a brush are mixed into the paint that the model holds.
pub fn entry(project: &Project, given: Value, is_marked: &[bool]) -> Value {
    let names: Vec<&str> = project.models.iter().map(Model::name).collect();
    let mut stored = json!({"version": 1, "names": names, "settings": given});
    // A project that version 1 can hold keeps that version, so that an older Beadwork opens it.
    if !project.models.iter().all(Model::is_plain) {
        let mut parts = Vec::new();
        for (model, &is_marked) in project.models.iter().zip(is_marked) {
            let volumes = model.own_volumes().iter();
            parts.push(Value::from_iter(volumes.map(|volume| volume_entry(volume, is_marked))));
        }
        stored["version"] = PROJECT_VERSION.into();
        stored["volumes"] = parts.into();
    }
    if let Some(cell) = &project.cell {
        // As a build item it would be printed by other slicers.
        stored["cell"] = json!({"name": cell.name(), "stl": BASE64.encode(cell.mesh().to_stl())});
    }
    stored
}

fn volume_entry(volume: &Volume, is_marked: bool) -> Value {
    let mut entry = json!({"name": volume.model.name(), "settings": volume.settings});
    if let Some(filament) = volume.filament {
        entry["filament"] = filament.saturating_add(1).into();
    }
    if is_marked {
        // Without these, a dab that is erased later would live on in the paint.
        entry["supports"] = painting_entry(&volume.paint.supports);
        entry["seams"] = painting_entry(&volume.paint.seams);
    }
    entry
}

fn painting_entry(painting: &Painting) -> Value {
    let pair = |triangle: &PaintedTriangle| {
        json!([triangle.corners.map(|corner| corner.to_array()), triangle.code])
    };
    painting.triangles().iter().map(pair).collect()
}

/// Reads a project that has an entry. `None` if that does not fit the build.
pub fn read(bytes: &[u8], name: &str, progress: Progress) -> Result<Option<Project>> {
    let entry = Archive::open(bytes).and_then(|mut archive| archive.read(PROJECT_PATH));
    let entry = entry.map_err(|failure| failure.about(name))?.unwrap_or_default();
    // It may hold a unit cell, and so be larger than any file of settings.
    let stored = settings::parse_object(&entry)
        .map_err(|failure| failure.in_context(messages::entry_of(name)))?;
    if !stored["version"].as_u64().is_some_and(|found| (1..=PROJECT_VERSION).contains(&found)) {
        let found = text::excerpt(stored["version"].to_string().as_bytes());
        return Err(messages::newer_version(name, &found, PROJECT_VERSION));
    }

    let items = dialects::item_volumes(bytes, name, progress)?;
    let names = list(&stored["names"]);
    let entries = |index: usize| list(&stored["volumes"][index]);
    let fits = |index: usize| items[index].len() == entries(index).len().max(1);
    if items.is_empty() || names.len() != items.len() || !(0..items.len()).all(fits) {
        return Ok(None);
    }

    let in_file = |failure: crate::message::Failure| failure.in_context(messages::in_file(name));
    let mut project =
        Project { name: name.to_owned(), source: Some(OWN_SOURCE), ..Project::default() };
    for (index, volumes) in items.into_iter().enumerate() {
        let volumes = restored(volumes, entries(index)).map_err(in_file)?;
        let model = project.model_of(names[index].as_str().unwrap_or(name), volumes)?;
        project.push(model, Default::default());
    }
    project.cell = stored.get("cell").map(read_cell).transpose().map_err(in_file)?;
    project.overlay(&stored["settings"]).map_err(in_file)?;
    project.resolved_settings().map_err(in_file)?;
    Ok(Some(project))
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// The volumes of a build item, with what their entries say. A part without entries is a plain
/// mesh: any paint on it is only its marks, written out for other slicers.
fn restored(mut volumes: Vec<Volume>, entries: &[Value]) -> Result<Vec<Volume>> {
    if entries.is_empty() {
        return Ok(vec![Volume::new(volumes.swap_remove(0).model, VolumeKind::Solid)]);
    }
    for (volume, entry) in volumes.iter_mut().zip(entries) {
        let damaged = || messages::damaged_volume(volume.model.name());
        let settings = entry["settings"].as_object().ok_or_else(damaged)?.clone();
        let filament: Option<std::num::NonZeroU8> =
            serde_json::from_value(entry["filament"].clone()).map_err(|_| damaged())?;
        if let Some(supports) = entry.get("supports") {
            volume.paint.supports = read_painting(supports).ok_or_else(damaged)?;
            volume.paint.seams = read_painting(&entry["seams"]).ok_or_else(damaged)?;
        }
        volume.settings = settings;
        volume.filament = filament.map(|number| number.get() - 1);
        if let Some(name) = entry["name"].as_str() {
            volume.model.name = text::one_line(name);
        }
    }
    Ok(volumes)
}

fn read_painting(entry: &Value) -> Option<Painting> {
    let pairs: Vec<([[f32; 3]; 3], String)> = serde_json::from_value(entry.clone()).ok()?;
    let mut triangles = Vec::new();
    for (corners, code) in pairs {
        crate::scene::paint::check_code(&code).ok()?;
        let corners = corners.map(Vec3::from);
        if !corners.iter().all(|corner| corner.is_finite()) {
            return None;
        }
        triangles.push(PaintedTriangle::new(corners, code));
    }
    Some(Painting::new(triangles))
}

fn read_cell(stored: &Value) -> Result<Model> {
    let Some(stl) = stored["stl"].as_str().and_then(|letters| BASE64.decode(letters).ok()) else {
        return Err(messages::damaged_cell());
    };
    Model::from_file(&stl, stored["name"].as_str().unwrap_or("The cell"))
}
