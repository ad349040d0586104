//! Writes objects, volumes and paint as PrusaSlicer lays them out in a 3MF, which Orca reads too.
//!
//! An object is one mesh, in which each volume is a run of triangles. A config file beside the model
//! names the runs and their kinds, and paint is an attribute of each triangle.

use crate::message::Result;
use crate::scene::{Keys, Model, Volume, VolumeKind, paint};
use crate::settings::{Mark, Settings};
use glam::{DAffine3, Vec3};
use quick_xml::escape::escape;
use serde_json::Value;

pub const CONFIG_PATH: &str = "Metadata/Slic3r_PE_model.config";

/// Orca reads this layout only if the name of the application has "PrusaSlicer" in it.
const HEAD: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<model unit="millimeter" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02"
 xmlns:slic3rpe="http://schemas.slic3r.org/3mf/2017/06">
<metadata name="slic3rpe:Version3mf">1</metadata>
<metadata name="Application">Beadwork, in the layout of PrusaSlicer</metadata>
"#;

/// The settings of an object or a volume that mean the same there: where ours lies, their key, and
/// the unit that follows its value.
const SHARED_SETTINGS: [(&str, &str, &str); 5] = [
    ("/layerHeight", "layer_height", ""),
    ("/walls/count", "perimeters", ""),
    ("/skin/top", "top_solid_layers", ""),
    ("/skin/bottom", "bottom_solid_layers", ""),
    ("/infill/density", "fill_density", "%"),
];

/// All that is stored once for the copies of a part.
pub struct StoredObject<'a> {
    model: &'a Model,
    support_marks: Vec<Mark>,
    seam_marks: Vec<Mark>,
    /// The part's own settings, as lines of the config.
    metadata: String,
}

impl<'a> StoredObject<'a> {
    /// `settings` are those that hold for the part, and `keys` those that it states itself.
    pub fn new(model: &'a Model, settings: &Settings, keys: &Keys) -> Self {
        Self {
            model,
            support_marks: settings.support.marks.clone(),
            seam_marks: settings.walls.seam_marks.clone(),
            metadata: shared_settings("object", keys),
        }
    }

    /// Whether dabs of a brush are added to its paint.
    pub fn is_marked(&self) -> bool {
        !self.support_marks.is_empty() || !self.seam_marks.is_empty()
    }
}

impl PartialEq for StoredObject<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.model.is(other.model)
            && self.support_marks == other.support_marks
            && self.seam_marks == other.seam_marks
            && self.metadata == other.metadata
    }
}

pub struct BuildItem {
    /// An index of the objects.
    pub object: usize,
    pub transform: DAffine3,
    pub is_printable: bool,
}

/// The XML of the model file.
pub fn model(objects: &[StoredObject], items: &[BuildItem]) -> Result<String> {
    let mut xml = format!("{HEAD}<resources>\n");
    for (id, object) in (1..).zip(objects) {
        let volumes = object.model.volumes();
        let name = escape(object.model.name());
        xml += &format!("<object id=\"{id}\" type=\"model\" name=\"{name}\"><mesh>\n<vertices>\n");
        for Vec3 { x, y, z } in volumes.iter().flat_map(|volume| &volume.model.mesh().vertices) {
            xml += &format!("<vertex x=\"{x}\" y=\"{y}\" z=\"{z}\"/>\n");
        }
        xml += "</vertices>\n<triangles>\n";
        let mut first_vertex = 0;
        for volume in &volumes {
            write_triangles(&mut xml, volume, object, first_vertex)?;
            first_vertex += volume.model.mesh().vertices.len() as u32;
        }
        xml += "</triangles>\n</mesh></object>\n";
    }
    xml += "</resources>\n<build>\n";
    for item in items {
        let id = item.object + 1;
        // Adding zero turns −0 into 0.
        let matrix = item.transform.to_cols_array().map(|number| (number + 0.0).to_string());
        let matrix = matrix.join(" ");
        // The core specification has no such attribute, so it is written only where it says no.
        let printable = if item.is_printable { "" } else { " printable=\"0\"" };
        xml += &format!("<item objectid=\"{id}\" transform=\"{matrix}\"{printable}/>\n");
    }
    Ok(xml + "</build>\n</model>\n")
}

fn write_triangles(
    xml: &mut String,
    volume: &Volume,
    object: &StoredObject,
    first_vertex: u32,
) -> Result<()> {
    let mesh = volume.model.mesh();
    let purposes = [
        ("custom_supports", &volume.paint.supports, &object.support_marks[..]),
        ("custom_seam", &volume.paint.seams, &object.seam_marks[..]),
        ("mmu_segmentation", &volume.paint.colours, &[]),
    ];
    let mut attributes = Vec::new();
    for (name, painting, marks) in purposes {
        let marks = if volume.kind == VolumeKind::Solid { marks } else { &[] };
        if !painting.is_empty() || !marks.is_empty() {
            attributes
                .push((name, paint::encode(&mesh.vertices, &mesh.triangles, painting, marks)?));
        }
    }
    for (index, triangle) in mesh.triangles.iter().enumerate() {
        let [a, b, c] = triangle.map(|vertex| first_vertex + vertex);
        *xml += &format!("<triangle v1=\"{a}\" v2=\"{b}\" v3=\"{c}\"");
        for (name, codes) in attributes.iter().filter(|(_, codes)| !codes[index].is_empty()) {
            *xml += &format!(" slic3rpe:{name}=\"{}\"", escape(&codes[index]));
        }
        *xml += "/>\n";
    }
    Ok(())
}

/// The XML at `CONFIG_PATH`.
pub fn config(objects: &[StoredObject]) -> String {
    let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<config>\n");
    for (id, object) in (1..).zip(objects) {
        xml += &format!("<object id=\"{id}\">\n");
        xml += &metadata("object", "name", object.model.name());
        xml += &object.metadata;
        let mut first = 0;
        for volume in object.model.volumes() {
            let last = first + volume.model.mesh().triangles.len() - 1;
            xml += &format!("<volume firstid=\"{first}\" lastid=\"{last}\">\n");
            xml += &metadata("volume", "name", volume.model.name());
            xml += &metadata("volume", "volume_type", kind_name(volume.kind));
            if let Some(filament) = volume.filament {
                xml += &metadata("volume", "extruder", &(u32::from(filament) + 1).to_string());
            }
            xml += &shared_settings("volume", &volume.settings);
            xml += "</volume>\n";
            first = last + 1;
        }
        xml += "</object>\n";
    }
    xml + "</config>\n"
}

fn kind_name(kind: VolumeKind) -> &'static str {
    match kind {
        VolumeKind::Solid => "ModelPart",
        VolumeKind::Negative => "NegativeVolume",
        VolumeKind::Modifier => "ParameterModifier",
        VolumeKind::SupportBlocker => "SupportBlocker",
        VolumeKind::SupportEnforcer => "SupportEnforcer",
    }
}

/// `owner` is "object" or "volume".
fn shared_settings(owner: &str, keys: &Keys) -> String {
    let keys = Value::Object(keys.clone());
    let mut lines = String::new();
    for (ours, theirs, unit) in SHARED_SETTINGS {
        if let Some(value) = keys.pointer(ours).and_then(Value::as_f64) {
            lines += &metadata(owner, theirs, &format!("{value}{unit}"));
        }
    }
    lines
}

fn metadata(owner: &str, key: &str, value: &str) -> String {
    format!("<metadata type=\"{owner}\" key=\"{key}\" value=\"{}\"/>\n", escape(value))
}
