//! Between a `Scene`, whose plates hold objects, and a `Project`, whose parts name their plates.

use super::Project;
use crate::message::Result;
use crate::scene::{Keys, Model, Object, Plate, Scene, Volume};
use crate::settings::PartSettings;
use crate::work::progress::Progress;
use serde_json::Value;
use std::io::Read;

impl Scene {
    /// Reads a project of any slicer, or a model, told apart by content. `name` is for messages,
    /// and names the object of a plain mesh.
    pub fn read(bytes: &[u8], name: &str) -> Result<Self> {
        Project::from_file(bytes, name).map(Project::into_scene)
    }

    /// As `read`, for a file of `length` bytes that is not in memory yet. A binary STL then never
    /// is. `progress` gets no reports, but can stop the reading.
    pub fn read_from(
        source: &mut dyn Read,
        length: u64,
        name: &str,
        progress: Progress,
    ) -> Result<Self> {
        Project::from_stream(source, length, name, progress).map(Project::into_scene)
    }
}

impl Project {
    /// The parts of all plates, plate after plate. `name` is that of the file.
    #[cfg(not(core_only))]
    pub(super) fn of_scene(scene: Scene, name: &str) -> Result<Self> {
        let mut project = Self {
            job: scene.settings,
            name: name.to_owned(),
            source: scene.source,
            unhonoured: scene.messages,
            ..Self::default()
        };
        if scene.filament_colours.len() > 1 {
            project.job.insert("projectColours".into(), scene.filament_colours.join(";").into());
        }
        let mut plates = Vec::new();
        for (number, mut plate) in (1..).zip(scene.plates) {
            project.origins.extend(plate.origin);
            if !plate.name.is_empty() {
                plate.settings.insert("name".to_owned(), plate.name.into());
            }
            plates.push(plate.settings);
            for object in plate.objects {
                let index = project.models.len();
                let model = project.model_of(&object.name, object.volumes)?;
                project.push(model, object.settings);
                project.move_to_plate(index, number);
                if let Some(placement) = &object.placement {
                    project.place(index, placement);
                }
            }
        }
        if plates.len() > 1 || plates.iter().any(|keys| !keys.is_empty()) {
            project.job.insert("plates".to_owned(), plates.into());
        }
        Ok(project)
    }

    /// Instances of an object share one model, so that they are cut only once.
    #[cfg(not(core_only))]
    pub(super) fn model_of(&self, name: &str, volumes: Vec<Volume>) -> Result<Model> {
        let is_instance = |known: &&Model| {
            known.name() == name && Volume::are_same(known.own_volumes(), &volumes)
        };
        match self.models.iter().rev().find(is_instance) {
            Some(known) => Ok(known.clone()),
            None => Model::of_volumes(name, volumes),
        }
    }

    fn into_scene(mut self) -> Scene {
        let mut plates = Vec::new();
        if let Some(Value::Array(entries)) = self.job.shift_remove("plates") {
            for entry in entries {
                let mut settings: Keys = serde_json::from_value(entry).unwrap_or_default();
                let name = settings.shift_remove("name").unwrap_or_default();
                let name = name.as_str().unwrap_or_default().to_owned();
                plates.push(Plate { name, settings, ..Plate::default() });
            }
        }
        for (model, keys) in self.models.into_iter().zip(self.own_keys) {
            let mut keys = PartSettings(keys);
            let number = keys.plate() as usize;
            keys.0.retain(|key, _| key != "plate" && key != "volumes");
            plates.resize_with(plates.len().max(number), Plate::default);
            plates[number - 1].objects.push(Object { settings: keys.0, ..Object::new(model) });
        }
        for plate in &mut plates {
            plate.cell.clone_from(&self.cell);
        }
        let colours = self.job.shift_remove("projectColours").unwrap_or_default();
        let colours = colours.as_str().into_iter().flat_map(|list| list.split(';'));
        let filament_colours = colours.map(str::to_owned).collect();
        Scene {
            plates,
            filament_colours,
            settings: self.job,
            messages: self.unhonoured,
            source: self.source,
        }
    }
}
