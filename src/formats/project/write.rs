//! From a project to its 3MF: a build item for each part, on the bed, and Beadwork's own entry.

use super::other_slicers::{self, BuildItem, StoredObject};
use super::{Project, messages, parts, stored};
use crate::formats::mesh::{PROJECT_PATH, pack_3mf};
use crate::message::Result;
use crate::scene::Keys;
use crate::scene::layout::{layout, placements};
use crate::settings::{PartSettings, Settings};
use glam::{DAffine3, DVec3};
use serde_json::{Value, json};

/// From one plate to the next, in widths of the bed. Other slicers get all plates side by side.
const PLATE_PITCH: f64 = 1.2;

/// The keys of an entry of `volumes` that move a mesh.
const MOVING_KEYS: [&str; 7] = ["x", "y", "z", "rotateX", "rotateY", "rotateZ", "scale"];

impl Project {
    /// Parts that were set side by side keep their places in the file.
    pub(crate) fn to_3mf(&self) -> Result<Vec<u8>> {
        if self.models.is_empty() {
            return Err(messages::nothing_to_save());
        }
        let settings = self.resolved_settings()?;
        let mut objects: Vec<StoredObject> = Vec::new();
        let mut items = Vec::new();
        let mut is_marked = Vec::new();
        for (index, transform) in layout(&self.parts(), &settings).into_iter().enumerate() {
            let own = settings.for_part(index)?;
            let keys = self.own_keys[index].clone();
            let plate = PartSettings(keys.clone()).plate();
            let object = StoredObject::new(&self.models[index], &own, &keys);
            is_marked.push(object.is_marked());
            // Copies are stored once.
            let known = objects.iter().rposition(|known| *known == object);
            let shift = DVec3::X * f64::from(plate - 1) * PLATE_PITCH * settings.printer.width;
            items.push(BuildItem {
                object: known.unwrap_or(objects.len()),
                transform: DAffine3::from_translation(shift) * transform,
                is_printable: settings.plate_of(index).is_some(),
            });
            if known.is_none() {
                objects.push(object);
            }
        }

        let given = parts::joined(&self.job, &self.keys_to_save(&settings));
        let entry = format!("{:#}\n", stored::entry(self, given, &is_marked));
        let config = other_slicers::config(&objects);
        let model = other_slicers::model(&objects, &items)?;
        Ok(pack_3mf(&model, &[(other_slicers::CONFIG_PATH, &config), (PROJECT_PATH, &entry)]))
    }

    fn keys_to_save(&self, settings: &Settings) -> Vec<Keys> {
        let mut own_keys = self.own_keys.clone();
        if own_keys.len() > 1 {
            for (keys, placement) in own_keys.iter_mut().zip(placements(&self.parts(), settings)) {
                keys.entry("placement").or_insert(json!({"x": placement.x, "y": placement.y}));
            }
        }
        for (keys, part) in own_keys.iter_mut().zip(&settings.parts) {
            if keys.contains_key("volumes") {
                let entries = part.volumes().into_iter().enumerate();
                keys["volumes"] = entries.map(|(index, entry)| as_stored(entry.0, index)).collect();
            }
        }
        own_keys
    }
}

/// The file gets a mesh for each entry, already in its place. An entry of a plain shape stays as it
/// is, so that its size can still be typed.
fn as_stored(mut entry: Keys, index: usize) -> Value {
    if entry.get("shape").is_none_or(|shape| shape == "mesh") {
        entry.retain(|key, _| !MOVING_KEYS.contains(&key.as_str()));
        entry.insert("mesh".to_owned(), index.into());
    }
    entry.into()
}
