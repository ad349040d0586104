//! What other slicers keep beside the model of a 3MF, as far as it decides what is printed.

use super::xml;
use crate::io::archive::Archive;
use crate::io::limits::SHELLS;
use crate::message::{Result, fail};
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

#[derive(Default)]
pub struct Project {
    /// PrusaSlicer stores an object's modifiers as runs of triangles in its one mesh.
    helper_triangles: FxHashMap<u32, Vec<Range<usize>>>,
    /// Bambu Studio and Orca lay all their plates side by side in one build. Each entry is an object and its copy.
    on_later_plates: FxHashSet<(u32, u32)>,
}

impl Project {
    pub fn read(archive: &mut Archive) -> Result<Self> {
        let mut project = Self::default();
        let (mut object, mut triangles) = (0, 0..1);
        let (mut plates, mut first_filled) = (0, None);
        for path in ["Metadata/Slic3r_PE_model.config", "Metadata/model_settings.config"] {
            xml::visit(&archive.read(path)?.unwrap_or_default(), path, |element| {
                match (element.name(), element.get("key").as_deref()) {
                    ("object", _) => object = element.value("id")?,
                    ("volume", _) => {
                        triangles = element.value("firstid")?..element.value::<usize>("lastid")?.saturating_add(1)
                    }
                    ("metadata", Some("volume_type")) if element.get("value").as_deref() != Some("ModelPart") => {
                        let runs = project.helper_triangles.entry(object).or_default();
                        if runs.len() == SHELLS {
                            fail!(LimitExceeded, "has more than {SHELLS} modifiers in one object. Export it as STL.");
                        }
                        runs.insert(runs.partition_point(|run| run.start < triangles.start), triangles.clone());
                    }
                    ("plate", _) => plates += 1,
                    ("metadata", Some("object_id")) => object = element.value("value")?,
                    ("metadata", Some("instance_id")) if *first_filled.get_or_insert(plates) != plates => {
                        project.on_later_plates.insert((object, element.value("value")?));
                    }
                    _ => {}
                }
                Ok(())
            })?;
        }
        Ok(project)
    }

    /// The runs of an object's triangles that are no modifier's.
    pub fn printed_triangles(&self, object: u32, count: usize) -> Vec<Range<usize>> {
        let (mut printed, mut start) = (Vec::new(), 0);
        for helper in self.helper_triangles.get(&object).into_iter().flatten() {
            printed.push(start..helper.start.min(count));
            start = start.max(helper.end).max(helper.start);
        }
        printed.push(start..count);
        printed
    }

    pub fn is_on_first_plate(&self, object: u32, copy: u32) -> bool {
        !self.on_later_plates.contains(&(object, copy))
    }
}
