//! What other slicers keep beside the model of a 3MF, as far as it decides what is printed: which
//! triangles belong to modifiers, and which objects stand on later plates.

use super::{messages, xml};
use crate::io::archive::Archive;
use crate::io::limits::SHELLS;
use crate::message::Result;
use crate::work::progress::Progress;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

#[derive(Default)]
pub struct SlicerMetadata {
    /// PrusaSlicer stores an object's modifiers as runs of triangles in its one mesh.
    modifier_triangles: FxHashMap<u32, Vec<Range<usize>>>,
    /// Bambu Studio and Orca lay all their plates side by side in one build. Each entry is an
    /// object and the number of its copy.
    on_later_plates: FxHashSet<(u32, u32)>,
}

impl SlicerMetadata {
    pub fn read(archive: &mut Archive) -> Result<Self> {
        let mut metadata = Self::default();
        // The object, volume and plate that the next metadata is about.
        let mut object = 0;
        let mut triangles = 0..1;
        let mut plates = 0;
        // Empty plates before the first that holds anything do not count.
        let mut first_filled = None;
        for path in ["Metadata/Slic3r_PE_model.config", "Metadata/model_settings.config"] {
            xml::visit(
                &archive.read(path)?.unwrap_or_default(),
                path,
                Progress::SILENT,
                |element| {
                    match (element.name(), element.get("key").as_deref()) {
                        ("object", _) => object = element.value("id")?,
                        ("volume", _) => {
                            let first = element.value("firstid")?;
                            let last: usize = element.value("lastid")?;
                            triangles = first..last.saturating_add(1);
                        }
                        ("metadata", Some("volume_type"))
                            if element.get("value").as_deref() != Some("ModelPart") =>
                        {
                            let runs = metadata.modifier_triangles.entry(object).or_default();
                            if runs.len() == SHELLS {
                                return Err(messages::too_many_modifiers(SHELLS));
                            }
                            let place = runs.partition_point(|run| run.start < triangles.start);
                            runs.insert(place, triangles.clone());
                        }
                        ("plate", _) => plates += 1,
                        ("metadata", Some("object_id")) => object = element.value("value")?,
                        ("metadata", Some("instance_id"))
                            if *first_filled.get_or_insert(plates) != plates =>
                        {
                            metadata.on_later_plates.insert((object, element.value("value")?));
                        }
                        _ => {}
                    }
                    Ok(())
                },
            )?;
        }
        Ok(metadata)
    }

    /// The runs of an object's triangles that are no modifier's.
    pub fn printed_triangles(&self, object: u32, count: usize) -> Vec<Range<usize>> {
        let mut printed = Vec::new();
        let mut start = 0;
        for modifier in self.modifier_triangles.get(&object).into_iter().flatten() {
            printed.push(start..modifier.start.min(count));
            start = start.max(modifier.end).max(modifier.start);
        }
        printed.push(start..count);
        printed
    }

    pub fn is_on_first_plate(&self, object: u32, copy: u32) -> bool {
        !self.on_later_plates.contains(&(object, copy))
    }
}
