//! Writes meshes as binary STL, OBJ and 3MF. Numbers are written in full, so that no two vertices
//! become one when the file is read again.

use crate::io::archive;
use crate::scene::Mesh;
use glam::Vec3;

/// The two entries that make a zip a 3MF package.
const CONTENT_TYPES: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
<Default Extension="config" ContentType="application/xml"/>
<Default Extension="json" ContentType="application/json"/>
</Types>
"#;
const RELATIONSHIPS: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Id="model" Target="/3D/3dmodel.model" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>
</Relationships>
"#;

/// What stands before the vertices and after the triangles of a 3MF's lone mesh.
const MODEL_HEAD: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<model unit="millimeter" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02">
<metadata name="Application">Beadwork</metadata>
<resources>
<object id="1" type="model"><mesh>
<vertices>
"#;
const MODEL_TAIL: &str = r#"</triangles>
</mesh></object>
</resources>
<build>
<item objectid="1" transform="1 0 0 0 1 0 0 0 1 0 0 0"/>
</build>
</model>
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
        let mut xml = String::from(MODEL_HEAD);
        for Vec3 { x, y, z } in &self.vertices {
            xml += &format!("<vertex x=\"{x}\" y=\"{y}\" z=\"{z}\"/>\n");
        }
        xml += "</vertices>\n<triangles>\n";
        for [a, b, c] in &self.triangles {
            xml += &format!("<triangle v1=\"{a}\" v2=\"{b}\" v3=\"{c}\"/>\n");
        }
        pack_3mf(&(xml + MODEL_TAIL), &[])
    }
}

/// A 3MF package of a model's XML, with more entries beside it by their paths.
pub fn pack_3mf(model: &str, more: &[(&str, &str)]) -> Vec<u8> {
    let entries = [
        ("[Content_Types].xml", CONTENT_TYPES),
        ("_rels/.rels", RELATIONSHIPS),
        ("3D/3dmodel.model", model),
    ];
    archive::pack(entries.iter().chain(more).copied(), 3)
}
