//! Another slicer's project as a single part, for callers that treat the file as one model.
//!
//! The objects of one plate become the volumes of that part, where they stand. A program that gives
//! the file a placement, or counts it among other models, thus finds one part for each file.

use super::{Project, messages};
use crate::formats::dialects;
use crate::message::Result;
use crate::scene::layout::{placed_at, placements};
use crate::scene::mesh::Adjacency;
use crate::scene::mesh::weld::Welder;
use crate::scene::{Bed, Keys, Mesh, Model, Volume, VolumeKind, merge_keys};
use crate::settings::{self, Process, Settings, VOLUME_KEYS};
use glam::{DAffine3, DVec3};
use serde_json::Value;

/// The settings that say what the project holds and where, and not how they are printed.
const LAYOUT_KEYS: [&str; 5] = ["plate", "plates", "printable", "placement", "projectColours"];

impl Project {
    /// A project of one part: the plate that `given` chooses, or else the first.
    pub(super) fn as_one_part(&self, given: &Value) -> Result<Self> {
        let chosen = given["plate"].as_f64().map(|plate| plate as u32).filter(|&plate| plate >= 1);
        let plate = chosen.unwrap_or(self.first_plate());
        let model = match self.merged.get() {
            _ if plate != self.first_plate() => self.as_model(plate)?,
            Some(known) => known.clone(),
            None => {
                let model = self.as_model(plate)?;
                self.merged.get_or_init(|| model).clone()
            }
        };
        let mut project = Self::of_model(model);
        project.move_to_plate(0, chosen.unwrap_or(1));
        Ok(project)
    }

    /// The first plate that has something to print.
    pub(super) fn first_plate(&self) -> u32 {
        self.job.get("plate").and_then(Value::as_u64).map_or(1, |plate| plate as u32)
    }

    /// Leaves out the author's print settings unless the machine in `given` takes filament, as the
    /// author's did. Their layers are fitted to its nozzle.
    pub(super) fn for_machine(mut self, given: &Value) -> Self {
        let mut machine = given.as_object().cloned().unwrap_or_default();
        machine.shift_remove("parts");
        // What is wrong with the settings is said once they are laid over the project's.
        let Ok(settings) = settings::resolve::<Settings>(&machine.into()) else { return self };
        if settings.printer.process == Process::Filament {
            let all_keys = std::iter::once(&mut self.job).chain(&mut self.own_keys);
            let thinned = dialects::fit_layers(all_keys, settings.printer.nozzle);
            self.unhonoured.extend(thinned.map(|message| message.about(&self.name)));
        } else {
            if self.has_authors_settings() {
                self.unhonoured.push(messages::settings_for_filament(&self.name));
            }
            for keys in std::iter::once(&mut self.job).chain(&mut self.own_keys) {
                keys.retain(|key, _| LAYOUT_KEYS.contains(&key.as_str()));
            }
        }
        self
    }

    fn has_authors_settings(&self) -> bool {
        let mut keys = std::iter::once(&self.job).chain(&self.own_keys).flat_map(Keys::keys);
        self.is_of_other_slicer() && keys.any(|key| !LAYOUT_KEYS.contains(&key.as_str()))
    }

    /// The printable parts of a plate as one model, in the coordinates of the file.
    fn plate_as_model(&self, plate: u32) -> Result<Model> {
        let settings = self.resolved_settings()?;
        let centre = Bed::of(&settings.printer).centre().extend(0.0);
        let origin = self.origins.get(plate as usize - 1).copied().unwrap_or(centre);
        let to_file = DAffine3::from_translation(origin - centre);

        let mut volumes = Vec::new();
        for (index, placement) in placements(&self.parts(), &settings).iter().enumerate() {
            if settings.plate_of(index) != Some(plate) {
                continue;
            }
            let model = &self.models[index];
            let transform = to_file * placed_at(model, placement, &settings);
            for volume in model.volumes() {
                let mut volume = volume.transformed(transform);
                if volume.kind == VolumeKind::Solid {
                    if self.is_of_other_slicer() {
                        inherit(&mut volume, &self.own_keys[index]);
                    }
                    // Or the whole would be stood on what was sunk, and the rest would float.
                    if placement.sink > 0.0 {
                        let mesh = flattened_below(volume.model.mesh(), origin.z);
                        volume.model.adjacency = Adjacency::of(&mesh).into();
                        volume.model.mesh = mesh.into();
                    }
                }
                volumes.push(volume);
            }
        }
        if volumes.is_empty() {
            return Err(messages::nothing_on_plate(&self.name, plate));
        }
        Model::of_volumes(&self.name, volumes)
    }

    /// As `plate_as_model`, with warnings for all that the one model cannot hold.
    pub(super) fn as_model(&self, plate: u32) -> Result<Model> {
        let mut model = self.plate_as_model(plate)?;
        let settings = self.resolved_settings()?;
        let is_left_out = |&index: &usize| settings.plate_of(index) != Some(plate);
        let left_out = (0..self.models.len()).filter(is_left_out).count();
        if left_out > 0 {
            model.warn(messages::objects_left_out(&self.name, left_out));
        }
        if self.has_authors_settings() {
            model.warn(messages::settings_left_out(&self.name));
        }
        for message in self.unhonoured.iter().filter(|note| note.id == "dialect.not_honoured") {
            model.warn(message.clone());
        }
        Ok(model)
    }
}

/// Gives a solid those of its object's settings that a volume can have, under its own.
fn inherit(solid: &mut Volume, of_object: &Keys) {
    let mut keys = of_object.clone();
    keys.retain(|key, _| VOLUME_KEYS.contains(&key.as_str()));
    merge_keys(&mut keys, &solid.settings);
    solid.settings = keys;
}

/// Presses flat what lies below a height. Triangles that cross it are cut there first, so the mesh
/// stays closed, and nothing above moves.
fn flattened_below(mesh: &Mesh, floor: f64) -> Mesh {
    let mut welder = Welder::with_capacity(mesh.triangles.len());
    for triangle in 0..mesh.triangles.len() {
        let corners = mesh.corners(triangle);
        let mut above = Vec::new();
        let mut below = Vec::new();
        for (index, &from) in corners.iter().enumerate() {
            let to = corners[(index + 1) % 3];
            if from.z >= floor { &mut above } else { &mut below }.push(from);
            if (from.z >= floor) != (to.z >= floor) {
                // Both triangles of an edge must find the very same point.
                let (low, high) = if from.z < to.z { (from, to) } else { (to, from) };
                let crossing = low.lerp(high, (floor - low.z) / (high.z - low.z));
                above.push(crossing);
                below.push(crossing);
            }
        }
        let raised = |corner: DVec3| corner.with_z(corner.z.max(floor)).as_vec3();
        for polygon in [above, below] {
            for last in 2..polygon.len() {
                welder.add([polygon[0], polygon[last - 1], polygon[last]].map(raised));
            }
        }
    }
    welder.finish()
}
