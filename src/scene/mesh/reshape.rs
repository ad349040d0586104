//! From a model and a part's `volumes` setting to the model that those entries describe.
//!
//! The result remembers what it was made from. So entries always count from the file's own meshes,
//! however often they are applied.

use super::adjacency::Adjacency;
use super::model::{Model, Recipe, Volume};
use super::triangles::Mesh;
use super::{messages, shapes};
use crate::io::limits::check_triangles;
use crate::io::text;
use crate::message::{Result, whole_engine};
use crate::settings::{self, VolumeKeys, VolumeKind, VolumeSettings, VolumeShape, to_json};
use glam::{DAffine3, DQuat, DVec3, EulerRot};
use serde_json::{Map, Value};
use std::sync::Arc;

impl Model {
    /// The model as its file has it, before any entries were applied.
    pub(crate) fn as_read(&self) -> &Self {
        self.recipe.as_ref().map_or(self, |recipe| &recipe.source)
    }

    /// The same model, as if a file held it so: later entries count from its volumes.
    pub(crate) fn baked(&self) -> Self {
        let mut model = self.clone();
        model.recipe = None;
        model
    }

    /// The model that `entries` make of this one's file. If one of the `known` is just that, it is
    /// taken, and so is cut only once.
    pub(crate) fn reshaped(&self, entries: &[VolumeSettings], known: &[Self]) -> Result<Self> {
        let source = self.as_read();
        if entries.is_empty() {
            return Ok(source.clone());
        }
        let is_result = |model: &&Self| {
            let is_same = |recipe: &Recipe| recipe.entries == entries && recipe.source.is(source);
            model.recipe.as_deref().is_some_and(is_same)
        };
        if let Some(result) = std::iter::once(self).chain(known).find(is_result) {
            return Ok(result.clone());
        }
        let volumes = whole_engine!(volumes_from(entries, &source.volumes()))?;
        let mut model = Self::of_volumes(&source.name, volumes)?;
        model.recipe = Some(Arc::new(Recipe { source: source.clone(), entries: entries.to_vec() }));
        Ok(model)
    }
}

/// A volume for each entry. `meshes` are the volumes of the part's file.
fn volumes_from(entries: &[VolumeSettings], meshes: &[Volume]) -> Result<Vec<Volume>> {
    let mut volumes = Vec::new();
    let mut triangles = 0;
    for entry in entries {
        let keys: VolumeKeys = settings::resolve(&Value::Object(entry.0.clone()))?;
        let mut volume = shape_of(&keys, meshes)?;
        triangles += volume.model.mesh.triangles.len();
        check_triangles(triangles)?;
        if !keys.name.trim().is_empty() {
            volume.model.name = text::one_line(&keys.name);
        }
        volume.kind = keys.kind;
        // A modifier that is made a blocker keeps its keys in its entry, to be changed back.
        let is_printed = matches!(keys.kind, VolumeKind::Solid | VolumeKind::Modifier);
        volume.filament = keys.filament.filter(|_| is_printed).map(|number| number - 1);
        volume.settings = if is_printed { entry.print_keys() } else { Map::new() };
        volumes.push(volume);
    }
    Ok(volumes)
}

/// The mesh that an entry names, in its place and with its paint.
fn shape_of(keys: &VolumeKeys, meshes: &[Volume]) -> Result<Volume> {
    let [x, y, z] = [keys.rotate_x, keys.rotate_y, keys.rotate_z].map(f64::to_radians);
    let turn = DQuat::from_euler(EulerRot::ZYX, z, y, x);
    let shift = DVec3::new(keys.x, keys.y, keys.z);
    let plain = |name: &str, mesh: Mesh| {
        let size = DVec3::new(keys.size_x, keys.size_y, keys.size_z);
        let mesh = mesh.transformed(DAffine3::from_scale_rotation_translation(size, turn, shift));
        let adjacency = Adjacency::of(&mesh);
        Volume::new(Model::new(name, mesh, adjacency), keys.kind)
    };
    Ok(match keys.shape {
        VolumeShape::Box => plain("Box", shapes::cube()),
        VolumeShape::Cylinder => plain("Cylinder", shapes::cylinder()),
        VolumeShape::Ball => plain("Ball", shapes::ball()),
        VolumeShape::Mesh => {
            let Some(volume) = meshes.get(keys.mesh as usize) else {
                return Err(messages::no_such_mesh(keys.mesh, meshes.len()));
            };
            let (low, high) = volume.model.mesh.bounds(DAffine3::IDENTITY);
            let centre = low.midpoint(high);
            let scale = DVec3::splat(keys.scale / 100.0);
            let posed = DAffine3::from_scale_rotation_translation(scale, turn, centre + shift);
            volume.transformed(posed * DAffine3::from_translation(-centre))
        }
    })
}

impl Volume {
    /// The entry of `volumes` that keeps this volume as it is, if it is the file's mesh `index`.
    pub fn entry(&self, index: usize) -> VolumeSettings {
        let mut keys = Map::new();
        keys.insert("name".to_owned(), self.model.name().into());
        keys.insert("kind".to_owned(), to_json(&self.kind));
        keys.insert("shape".to_owned(), to_json(&VolumeShape::Mesh));
        keys.insert("mesh".to_owned(), index.into());
        if let Some(filament) = self.filament {
            keys.insert("filament".to_owned(), filament.saturating_add(1).into());
        }
        keys.extend(self.settings.clone());
        VolumeSettings(keys)
    }
}
