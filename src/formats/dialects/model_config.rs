//! What PrusaSlicer, Bambu Studio and Orca say of a 3MF's objects and plates, in an entry beside
//! the model.
//!
//! PrusaSlicer keeps an object's volumes as runs of triangles in its one mesh. The other two make
//! each volume a component, and list which instances stand on each plate.

use super::messages;
use crate::formats::mesh::messages::zip_entry;
use crate::formats::mesh::model_file::Pair;
use crate::formats::mesh::xml::{self, Element, Step};
use crate::io::archive::Archive;
use crate::io::limits::PLATES;
use crate::message::Result;
use crate::work::progress::Progress;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::ops::Range;

const PATHS: [&str; 2] = ["Metadata/Slic3r_PE_model.config", "Metadata/model_settings.config"];

/// The starts of keys that say where a mesh came from, and nothing of how it is printed.
const PROVENANCE: [&str; 5] = ["source_", "matrix", "uuid", "module", "mesh_shared"];

#[derive(Default)]
pub struct ModelConfig {
    /// By the object's id.
    pub objects: FxHashMap<u32, ObjectEntry>,
    /// The keys of each plate.
    pub plates: Vec<Vec<Pair>>,
    /// The index of a plate, by an object's id and the number of its copy.
    plate_of: BTreeMap<(u32, u32), usize>,
}

#[derive(Default)]
pub struct ObjectEntry {
    pub keys: Vec<Pair>,
    pub runs: Vec<RunEntry>,
    pub parts: Vec<PartEntry>,
}

/// A volume that is some triangles of the object's mesh.
pub struct RunEntry {
    pub triangles: Range<usize>,
    pub keys: Vec<Pair>,
}

/// A volume that is a component. Its subtype is among its keys, as `volume_type`.
pub struct PartEntry {
    pub object: u32,
    pub keys: Vec<Pair>,
}

/// The value of the last pair with this key.
pub fn value_of<'a>(pairs: &'a [Pair], key: &str) -> Option<&'a str> {
    pairs.iter().rfind(|(own, _)| own == key).map(|(_, value)| value.as_str())
}

/// The element that the next `<metadata>` is about.
#[derive(Clone, Copy, Default)]
enum Owner {
    #[default]
    Nothing,
    Object,
    Run,
    Part,
    Plate,
    Instance,
}

#[derive(Default)]
struct Reader {
    config: ModelConfig,
    owner: Owner,
    object: u32,
    /// Of the `<model_instance>` that is open.
    instance_keys: Vec<Pair>,
}

impl ModelConfig {
    pub fn read(archive: &mut Archive, progress: Progress) -> Result<Self> {
        let mut reader = Reader::default();
        for path in PATHS {
            let Some(bytes) = archive.read(path)? else { continue };
            xml::walk(&bytes, zip_entry(path), progress, |step| match step {
                Step::Open(element) => reader.open(element),
                Step::Close(name, _) => {
                    reader.close(name);
                    Ok(())
                }
            })?;
        }
        Ok(reader.config)
    }

    /// The index of the plate that lists a copy of an object. Programs that imitate Orca number
    /// the copies in other ways, so for an only copy any number will do.
    pub fn plate_of(&self, object: u32, copy: u32, is_only_copy: bool) -> Option<usize> {
        let last = if is_only_copy { u32::MAX } else { copy };
        self.plate_of.range((object, copy)..=(object, last)).next().map(|(_, &plate)| plate)
    }
}

impl Reader {
    fn open(&mut self, element: &Element) -> Result<()> {
        match element.name() {
            "object" => {
                self.object = element.value("id")?;
                self.owner = Owner::Object;
            }
            "volume" => {
                let last: usize = element.value("lastid")?;
                let triangles = element.value("firstid")?..last.saturating_add(1);
                self.entry().runs.push(RunEntry { triangles, keys: Vec::new() });
                self.owner = Owner::Run;
            }
            "part" => {
                let subtype = element.get("subtype");
                let kind = subtype.map(|kind| ("volume_type".to_owned(), xml::shortened(&kind)));
                let object = element.value("id").unwrap_or(self.object);
                self.entry().parts.push(PartEntry { object, keys: Vec::from_iter(kind) });
                self.owner = Owner::Part;
            }
            "plate" if self.config.plates.len() == PLATES => {
                return Err(messages::too_many_plates(PLATES));
            }
            "plate" => {
                self.config.plates.push(Vec::new());
                self.owner = Owner::Plate;
            }
            "model_instance" => self.owner = Owner::Instance,
            "metadata" => {
                if let Some(key) = element.get("key")
                    && let Some(value) = element.get("value")
                    && !PROVENANCE.iter().any(|start| key.starts_with(start))
                    && let Some(keys) = self.open_keys()
                {
                    keys.push((xml::shortened(&key), xml::shortened(&value)));
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str) {
        match name {
            "volume" | "part" => self.owner = Owner::Object,
            "object" | "plate" => self.owner = Owner::Nothing,
            "model_instance" => {
                let keys = std::mem::take(&mut self.instance_keys);
                let number = |key| value_of(&keys, key).and_then(|value| value.parse().ok());
                if let Some(object) = number("object_id")
                    && let Some(plate) = self.config.plates.len().checked_sub(1)
                {
                    let copy = number("instance_id").unwrap_or(0);
                    self.config.plate_of.entry((object, copy)).or_insert(plate);
                }
                self.owner = Owner::Plate;
            }
            _ => {}
        }
    }

    fn entry(&mut self) -> &mut ObjectEntry {
        self.config.objects.entry(self.object).or_default()
    }

    fn open_keys(&mut self) -> Option<&mut Vec<Pair>> {
        match self.owner {
            Owner::Nothing => None,
            Owner::Object => Some(&mut self.entry().keys),
            Owner::Run => self.entry().runs.last_mut().map(|run| &mut run.keys),
            Owner::Part => self.entry().parts.last_mut().map(|part| &mut part.keys),
            Owner::Plate => self.config.plates.last_mut(),
            Owner::Instance => Some(&mut self.instance_keys),
        }
    }
}
