//! An object and its volumes: meshes in one set of coordinates that are moved and printed as one.
//!
//! These are plain data. `section` does what a volume's kind asks for, layer by layer.

use super::mesh::Model;
use super::part::Part;
use crate::settings::{Mark, Placement, merge};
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
    /// An object of one solid volume, named after its model.
    pub fn new(model: Model) -> Self {
        Self {
            name: model.name().to_owned(),
            volumes: vec![Volume::new(model, VolumeKind::Solid)],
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

/// A mesh in an object, and what it does there.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Volume {
    pub model: Model,
    pub kind: VolumeKind,
    /// Counted from 0. Without one, a solid takes the first and a modifier changes none.
    pub filament: Option<u8>,
    /// For a solid or a modifier: `lineWidth`, `width`, `flow`, `walls`, `skin`, `infill`,
    /// `bridges` and `speed`.
    pub settings: Keys,
    pub paint: Paint,
}

impl Volume {
    /// A volume with no filament, settings or paint of its own.
    pub fn new(model: Model, kind: VolumeKind) -> Self {
        Self { model, kind, filament: None, settings: Keys::new(), paint: Paint::default() }
    }

    /// Whether it asks for its space to be printed otherwise than the rest of the object.
    pub(crate) fn has_own_settings(&self) -> bool {
        self.filament.is_some() || !self.settings.is_empty()
    }
}

/// What a volume does to its object.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum VolumeKind {
    /// It is printed. Solids that overlap are united.
    Solid,
    /// It is cut out of the solids.
    Negative,
    /// It gives its settings to whatever is solid inside it.
    Modifier,
    /// Overhangs inside it get no support.
    SupportBlocker,
    /// Whatever faces down inside it gets support.
    SupportEnforcer,
}

/// What has been painted on a volume.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Paint {
    /// Dabs that block or enforce support. They count after those of `support.marks`.
    pub supports: Vec<Mark>,
}
