//! Scenes and their plates, and the settings that they lay over those of a job.
//!
//! A plate is checked here, before anything is sliced. Its keys and those of its objects and
//! volumes go through the same resolver as typed settings, and so get the same messages.

use super::mesh::{self, Model, Volume};
use super::messages;
use super::object::{Keys, Object, merge_keys};
use super::part::Part;
use crate::io::limits;
use crate::message::{Message, Result};
use crate::settings::{self, PartSettings, Settings, VOLUME_KEYS, VolumeKind, merge, to_json};
use serde_json::Value;
use std::borrow::Cow;

/// All that a file holds to be printed.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Scene {
    pub plates: Vec<Plate>,
    /// The job's settings, as the file states them. Resolve them, or others, to slice a plate.
    pub settings: Keys,
    /// What the file asks for that cannot be honoured.
    pub messages: Vec<Message>,
    /// The program that saved the file as a project, such as "PrusaSlicer". A plain model has none.
    pub source: Option<&'static str>,
    /// The colour of each of the author's filaments, such as `#FF8000`. Empty where none is stated.
    pub filament_colours: Vec<String>,
}

/// The objects that are printed together, into one file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Plate {
    /// Empty if it has none.
    pub name: String,
    pub objects: Vec<Object>,
    /// They go over the job's.
    pub settings: Keys,
    /// A mesh to repeat through resin objects, in place of `resin.cells.shape`.
    pub cell: Option<Model>,
    /// Where the bed's centre lies in the coordinates of the file, if that has a layout.
    pub(crate) origin: Option<glam::DVec3>,
}

impl Plate {
    pub fn new(objects: Vec<Object>) -> Self {
        Self { objects, ..Self::default() }
    }

    /// An object for each part, made of the volumes that `settings` give it.
    pub(crate) fn of_parts(
        parts: &[Part],
        cell: Option<&Model>,
        settings: &Settings,
    ) -> Result<Self> {
        let mut objects = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            let mut object = Object::from(part);
            let entries = settings.parts.get(index).map_or(Vec::new(), PartSettings::volumes);
            if !entries.is_empty() {
                let model = part.model.reshaped(&entries, &[]);
                object.volumes = model.map_err(|failure| failure.for_object(index))?.volumes();
            }
            objects.push(object);
        }
        Ok(Self { cell: cell.cloned(), ..Self::new(objects) })
    }

    /// The plate with each object made of the volumes that `settings` give it.
    pub(crate) fn reshaped(&self, settings: &Settings) -> Result<Self> {
        let mut plate = self.clone();
        for (object, keys) in plate.objects.iter_mut().zip(&settings.parts) {
            let entries = keys.volumes();
            if !entries.is_empty() {
                let model = Model::of_volumes(&object.name, std::mem::take(&mut object.volumes))?;
                object.volumes = model.reshaped(&entries, &[])?.volumes();
            }
        }
        Ok(plate)
    }

    /// Checks the plate, and returns the job's settings with the plate's over them and each
    /// object's in `parts`.
    pub(crate) fn checked_settings<'a>(&self, job: &'a Settings) -> Result<Cow<'a, Settings>> {
        if !(1..=limits::PARTS).contains(&self.objects.len()) {
            return Err(messages::wrong_object_count(self.objects.len(), limits::PARTS));
        }
        settings::validate(job)?;
        let mut settings = Cow::Borrowed(job);
        if !self.settings.is_empty() {
            let mut keys = to_json(job);
            merge(&mut keys, &Value::Object(self.settings.clone()));
            settings = Cow::Owned(settings::resolve(&keys)?);
        }
        if self.objects.iter().any(|object| !object.settings.is_empty()) {
            let own_keys = self.objects.iter().map(|object| &object.settings).enumerate();
            settings = Cow::Owned(with_part_keys(&settings, own_keys)?);
        }
        for (index, object) in self.objects.iter().enumerate() {
            check_object(object, index, &settings).map_err(|failure| failure.for_object(index))?;
        }
        Ok(settings)
    }
}

/// The settings with more keys over some entries of `parts`, checked as typed settings are.
fn with_part_keys<'a>(
    settings: &Settings,
    entries: impl IntoIterator<Item = (usize, &'a Keys)>,
) -> Result<Settings> {
    let mut settings = settings.clone();
    for (index, keys) in entries {
        if settings.parts.len() <= index {
            settings.parts.resize(index + 1, PartSettings::default());
        }
        merge_keys(&mut settings.parts[index].0, keys);
    }
    settings::resolve(&to_json(&settings))
}

fn check_object(object: &Object, index: usize, settings: &Settings) -> Result<()> {
    if object.volumes_of(VolumeKind::Solid).next().is_none() {
        return Err(mesh::messages::no_solid_volume(&object.name));
    }
    if let Some(placement) = &object.placement {
        settings::validate(placement)?;
    }
    for volume in &object.volumes {
        check_volume(volume)?;
    }
    // As entries of `volumes` their keys are all checked in one go.
    let with_settings = object.volumes.iter().filter(|volume| volume.has_own_settings());
    let entries: Vec<Keys> = with_settings.map(|volume| volume.settings.clone()).collect();
    if !entries.is_empty() {
        let mut alone = settings.for_part(index)?.into_owned();
        alone.parts = vec![PartSettings(Keys::from_iter([("volumes".into(), entries.into())]))];
        settings::resolve::<Settings>(&to_json(&alone))?;
    }
    Ok(())
}

fn check_volume(volume: &Volume) -> Result<()> {
    let name = volume.model.name();
    if !volume.has_own_settings() {
        return Ok(());
    }
    if !matches!(volume.kind, VolumeKind::Solid | VolumeKind::Modifier) {
        return Err(messages::volume_takes_no_settings(name));
    }
    if let Some(key) = volume.settings.keys().find(|key| !VOLUME_KEYS.contains(&key.as_str())) {
        return Err(messages::not_a_volume_key(name, key, VOLUME_KEYS.to_vec()));
    }
    Ok(())
}
