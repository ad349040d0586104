//! Writes meshes as binary STL, OBJ and 3MF. Numbers are written in full, so that no two vertices
//! become one when the file is read again.

use super::threemf::PROJECT_PATH;
use crate::io::archive;
use crate::scene::Mesh;
use glam::{DAffine3, Vec3};
use std::collections::BTreeMap;

/// The two entries that make a zip a 3MF package.
const CONTENT_TYPES: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
<Default Extension="json" ContentType="application/json"/>
</Types>
"#;
const RELATIONSHIPS: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Id="model" Target="/3D/3dmodel.model" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>
</Relationships>
"#;

impl Mesh {
    /// Binary STL.
    pub fn to_stl(&self) -> Vec<u8> {
        let mut file = format!("{:80}", "Beadwork").into_bytes();
        file.extend((self.triangles.len() as u32).to_le_bytes());
        for [a, b, c] in (0..self.triangles.len()).map(|triangle| self.corners(triangle)) {
            let vectors = [(b - a).cross(c - a).normalize_or_zero(), a, b, c];
            file.extend(
                vectors
                    .iter()
                    .flat_map(|vector| vector.as_vec3().to_array())
                    .flat_map(f32::to_le_bytes),
            );
            file.extend([0; 2]);
        }
        file
    }

    /// Wavefront OBJ.
    pub fn to_obj(&self) -> Vec<u8> {
        let vertices = self.vertices.iter().map(|Vec3 { x, y, z }| format!("v {x} {y} {z}\n"));
        let faces =
            self.triangles.iter().map(|[a, b, c]| format!("f {} {} {}\n", a + 1, b + 1, c + 1));
        vertices.chain(faces).collect::<String>().into_bytes()
    }

    /// A 3MF with this mesh as its one object.
    pub fn to_3mf(&self) -> Vec<u8> {
        write_3mf(&[Item { mesh: self, name: "", transform: DAffine3::IDENTITY }], None)
    }
}

/// A mesh on the bed.
pub struct Item<'a> {
    pub mesh: &'a Mesh,
    pub name: &'a str,
    pub transform: DAffine3,
}

/// A 3MF of the core specification, with a project's JSON beside the model.
pub fn write_3mf(items: &[Item], project: Option<&str>) -> Vec<u8> {
    let mut objects = String::new();
    let mut build = String::new();
    // Copies are stored once. For each name, this has the ids and meshes that are stored under it.
    let mut stored: BTreeMap<&str, Vec<(usize, &Mesh)>> = BTreeMap::new();
    let mut count = 0;
    for item in items {
        let namesakes = stored.entry(item.name).or_default();
        let is_same = |mesh: &Mesh| std::ptr::eq(mesh, item.mesh) || mesh == item.mesh;
        let id = match namesakes.iter().find(|(_, mesh)| is_same(mesh)) {
            Some(&(id, _)) => id,
            None => {
                count += 1;
                namesakes.push((count, item.mesh));
                objects += &object(count, item);
                count
            }
        };
        // Adding zero turns −0 into 0.
        let transform =
            item.transform.to_cols_array().map(|number| (number + 0.0).to_string()).join(" ");
        build += &format!("<item objectid=\"{id}\" transform=\"{transform}\"/>\n");
    }
    let model = format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<model unit="millimeter" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02">
<metadata name="Application">Beadwork</metadata>
<resources>
{objects}</resources>
<build>
{build}</build>
</model>
"#
    );
    let entries = [
        ("[Content_Types].xml", CONTENT_TYPES),
        ("_rels/.rels", RELATIONSHIPS),
        ("3D/3dmodel.model", &model),
    ];
    archive::pack(entries.into_iter().chain(project.map(|json| (PROJECT_PATH, json))), 3)
}

/// The `<object>` element of an item's mesh.
fn object(id: usize, Item { mesh, name, .. }: &Item) -> String {
    let vertices: String = mesh
        .vertices
        .iter()
        .map(|Vec3 { x, y, z }| format!("<vertex x=\"{x}\" y=\"{y}\" z=\"{z}\"/>\n"))
        .collect();
    let triangles: String = mesh
        .triangles
        .iter()
        .map(|[a, b, c]| format!("<triangle v1=\"{a}\" v2=\"{b}\" v3=\"{c}\"/>\n"))
        .collect();
    let name = if name.is_empty() {
        String::new()
    } else {
        format!(" name=\"{}\"", quick_xml::escape::escape(*name))
    };
    format!(
        "<object id=\"{id}\" type=\"model\"{name}><mesh>\n<vertices>\n{vertices}</vertices>\n\
         <triangles>\n{triangles}</triangles>\n</mesh></object>\n"
    )
}
