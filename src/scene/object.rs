//! An object and its volumes: meshes in one set of coordinates that are moved and printed as one.
//!
//! These are plain data. `section` does what a volume's kind asks for, layer by layer.

use super::mesh::{Model, Volume};
use super::part::Part;
use crate::settings::{Placement, VolumeKind, merge};
use serde_json::{Map, Value};

/// Some settings, spelled as in a settings file. Those left out keep the value of the layer below.
pub type Keys = Map<String, Value>;

/// Lays `top` over `base`, group by group.
pub(crate) fn merge_keys(base: &mut Keys, top: &Keys) {
    for (key, value) in top {
        merge(base.entry(key).or_insert(Value::Null), value);
    }
}

/// One thing on a plate.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Object {
    /// For messages, and for the labels by which a printer cancels one object.
    pub name: String,
    /// At least one is solid. Where two with settings overlap, the later one counts.
    pub volumes: Vec<Volume>,
    /// Without one, here or in the settings, the object is set where there is room.
    pub placement: Option<Placement>,
    /// The keys of an entry of `parts`. They go over that entry.
    pub settings: Keys,
}

impl Object {
    /// An object of the model's volumes, named after it. A plain mesh is one solid.
    pub fn new(model: Model) -> Self {
        Self {
            name: model.name().to_owned(),
            volumes: model.volumes(),
            placement: None,
            settings: Keys::new(),
        }
    }

    pub(crate) fn volumes_of(&self, kind: VolumeKind) -> impl Iterator<Item = &Volume> {
        self.volumes.iter().filter(move |volume| volume.kind == kind)
    }
}

impl From<&Part<'_>> for Object {
    fn from(part: &Part) -> Self {
        Self { placement: part.placement.clone(), ..Self::new(part.model.clone()) }
    }
}
