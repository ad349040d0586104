//! What other slicers keep beside the model of a 3MF, as far as it decides what is printed.

use super::xml;
use crate::Result;
use crate::archive::Archive;
use std::ops::RangeInclusive;

#[derive(Default)]
pub struct Project {
    /// PrusaSlicer stores an object's modifiers as runs of triangles in its one mesh.
    helper_triangles: Vec<(u32, RangeInclusive<usize>)>,
    /// Bambu Studio and Orca lay all their plates side by side in one build. Each entry is an object and its copy.
    on_later_plates: Vec<(u32, u32)>,
}

impl Project {
    pub fn read(archive: &mut Archive) -> Result<Self> {
        let mut project = Self::default();
        let (mut object, mut triangles) = (0, 0..=0);
        let (mut plates, mut first_filled) = (0, None);
        for path in ["Metadata/Slic3r_PE_model.config", "Metadata/model_settings.config"] {
            xml::visit(&archive.read(path)?.unwrap_or_default(), path, |element| {
                match (element.name(), element.get("key").as_deref()) {
                    ("object", _) => object = element.value("id")?,
                    ("volume", _) => triangles = element.value("firstid")?..=element.value("lastid")?,
                    ("metadata", Some("volume_type")) if element.get("value").as_deref() != Some("ModelPart") => {
                        project.helper_triangles.push((object, triangles.clone()));
                    }
                    ("plate", _) => plates += 1,
                    ("metadata", Some("object_id")) => object = element.value("value")?,
                    ("metadata", Some("instance_id")) if *first_filled.get_or_insert(plates) != plates => {
                        project.on_later_plates.push((object, element.value("value")?));
                    }
                    _ => {}
                }
                Ok(())
            })?;
        }
        Ok(project)
    }

    pub fn is_helper(&self, object: u32, triangle: usize) -> bool {
        self.helper_triangles.iter().any(|(id, triangles)| *id == object && triangles.contains(&triangle))
    }

    pub fn is_on_first_plate(&self, object: u32, copy: u32) -> bool {
        !self.on_later_plates.contains(&(object, copy))
    }
}
