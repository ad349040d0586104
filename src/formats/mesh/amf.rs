//! AMF (ISO/ASTM 52915), plain or zipped. An object holds vertices and volumes of triangles, and a
//! constellation places objects or other constellations. All are read first, and then assembled
//! into one mesh in millimetres.

use super::assembly::{AssemblySize, millimetres_per};
use super::messages;
use super::parsed::Parsed;
use super::xml::{self, Element, Step};
use crate::io::archive::Archive;
use crate::io::limits::SNIFF_BYTES;
use crate::io::text;
use crate::message::Result;
use crate::scene::Mesh;
use crate::scene::mesh::weld::Welder;
use crate::work::progress::Progress;
use glam::{DAffine3, DQuat, DVec3, EulerRot, Vec3};
use rustc_hash::{FxHashMap, FxHashSet};

pub fn is_amf(text: &[u8]) -> bool {
    let start = &text[..text.len().min(SNIFF_BYTES)];
    start.trim_ascii_start().starts_with(b"<") && memchr::memmem::find(start, b"<amf").is_some()
}

/// The AMF in a zip that is not a 3MF. Its entry should be named like the zip, but files get
/// renamed.
pub fn unzip(archive: &mut Archive) -> Result<Option<Vec<u8>>> {
    let is_file = |name: &&String| !name.ends_with('/') && !name.starts_with("__MACOSX");
    let files: Vec<String> = archive.names().iter().filter(is_file).cloned().collect();
    let ending_in = |end: &str| files.iter().find(|name| name.to_lowercase().ends_with(end));
    match ending_in(".amf").or(files.first()) {
        Some(name) if ending_in(".model").is_none() => {
            Ok(archive.read(name)?.filter(|file| is_amf(&text::decode(file))))
        }
        _ => Ok(None),
    }
}

/// An object or a constellation. They share their ids.
#[derive(Default)]
struct AmfObject {
    id: String,
    mesh: Mesh,
    instances: Vec<Instance>,
}

/// One placement of an object by a constellation.
struct Instance {
    object: String,
    shift: DVec3,
    /// About X, Y and Z.
    angles: DVec3,
    /// Negative along an axis that is mirrored.
    stretch: DVec3,
    is_printed: bool,
}

/// The objects so far, and the state of the elements that are open.
#[derive(Default)]
struct Reader {
    /// In mm.
    unit: f64,
    objects: Vec<AmfObject>,
    /// The coordinates of the open vertex, and the corners of the open triangle.
    point: [Option<f32>; 3],
    corners: [Option<u32>; 3],
    /// The type of the open `<metadata>`.
    topic: String,
    /// Where the open volume's triangles start in its object's mesh.
    volume_start: usize,
    /// The open volume is a modifier, a support or the like, and not to be printed.
    is_in_modifier: bool,
    /// Slic3r and its descendants write angles in radians, where the standard has degrees.
    in_radians: bool,
    has_modifiers: bool,
    is_curved: bool,
}

pub fn parse(file: &[u8], progress: Progress) -> Result<Parsed> {
    let mut reader = Reader { unit: 1.0, ..Reader::default() };
    xml::walk(file, messages::amf_document(), progress, |step| match step {
        Step::Open(element) => reader.open(element),
        Step::Close(name, content) => reader.close(name, content),
    })?;
    let mut warnings = Vec::new();
    if reader.has_modifiers {
        warnings.push(messages::modifiers_ignored());
    }
    if reader.is_curved {
        warnings.push(messages::curved_triangles());
    }
    Ok(Parsed { mesh: reader.assemble()?, warnings, truncation_sign: None })
}

impl Reader {
    /// Takes an element's attributes, and clears what its children will fill.
    fn open(&mut self, element: &Element) -> Result<()> {
        let attribute = |key: &str| element.get(key).unwrap_or_default().trim().to_owned();
        match (element.name(), self.objects.last_mut()) {
            ("amf", _) => {
                let unit = element.get("unit").or(element.get("units"));
                self.unit = unit.map_or(Ok(1.0), |unit| millimetres_per(&unit))?;
            }
            ("object" | "constellation", _) => {
                self.objects.push(AmfObject { id: attribute("id"), ..AmfObject::default() })
            }
            ("metadata", _) => self.topic = attribute("type").to_lowercase(),
            ("vertex", _) => self.point = [None; 3],
            ("triangle", _) => self.corners = [None; 3],
            ("normal" | "edge", _) => self.is_curved = true,
            ("volume", Some(object)) => {
                self.volume_start = object.mesh.triangles.len();
                self.is_in_modifier = attribute("type") == "support";
            }
            ("instance", Some(object)) => object.instances.push(Instance {
                object: attribute("objectid"),
                shift: DVec3::ZERO,
                angles: DVec3::ZERO,
                stretch: DVec3::ONE,
                is_printed: true,
            }),
            _ => {}
        }
        Ok(())
    }

    /// Slic3r and its descendants mark their files, and their modifiers, in metadata.
    fn read_metadata(&mut self, content: &str) {
        let names_slic3r = self.topic == "cad" && content.contains("Slic3r");
        self.in_radians |= self.topic.starts_with("slic3r") || names_slic3r;
        self.is_in_modifier |= match &self.topic[..] {
            "slic3r.volume_type" => content != "ModelPart",
            "slic3r.modifier" => content == "1",
            _ => false,
        };
    }

    /// Takes an element's text, which is where AMF has its numbers.
    fn close(&mut self, name: &str, content: &str) -> Result<()> {
        if name == "metadata" {
            self.read_metadata(content);
        }
        let Some(AmfObject { id, mesh, instances }) = self.objects.last_mut() else {
            return Ok(());
        };
        let id = || text::excerpt(id.as_bytes());
        let number = || -> Result<f32> {
            let bytes = content.as_bytes();
            text::number(bytes)
                .ok_or_else(|| messages::not_a_number(&text::excerpt(bytes), name, &id()))
        };
        match (name.as_bytes(), instances.last_mut()) {
            (&[axis @ b'x'..=b'z'], _) => self.point[usize::from(axis - b'x')] = Some(number()?),
            (&[b'v', corner @ b'1'..=b'3'], _) => {
                self.corners[usize::from(corner - b'1')] = content.parse().ok()
            }
            (b"vertex", _) => match self.point {
                [Some(x), Some(y), Some(z)] => mesh.vertices.push(Vec3::new(x, y, z)),
                _ => return Err(messages::missing_coordinate(&id())),
            },
            (b"triangle", _) => match self.corners {
                [Some(a), Some(b), Some(c)] if (a.max(b).max(c) as usize) < mesh.vertices.len() => {
                    mesh.triangles.push([a, b, c]);
                }
                _ => return Err(messages::missing_vertex(&id())),
            },
            (b"volume", _) if self.is_in_modifier => {
                mesh.triangles.truncate(self.volume_start);
                self.has_modifiers = true;
            }
            (b"printable", Some(instance)) => instance.is_printed = content != "0",
            (b"scale", Some(instance)) => instance.stretch *= f64::from(number()?),
            // Such as <deltax>, <ry> or <mirrorz>.
            (&[ref what @ .., axis @ b'x'..=b'z'], Some(instance)) => {
                match (what, usize::from(axis - b'x')) {
                    (b"delta", axis) => instance.shift[axis] = number()?.into(),
                    (b"r", axis) => instance.angles[axis] = number()?.into(),
                    (b"scale" | b"mirror", axis) => instance.stretch[axis] *= f64::from(number()?),
                    _ => {}
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Welds every placed object into one mesh. What no constellation refers to is printed as it
    /// stands.
    fn assemble(&self) -> Result<Mesh> {
        // Slic3r numbers its one constellation 1, even if an object has that id. The object is then
        // the one meant.
        let (plain, constellations): (Vec<&AmfObject>, Vec<&AmfObject>) =
            self.objects.iter().partition(|object| object.instances.is_empty());
        let by_id: FxHashMap<&str, &AmfObject> =
            constellations.iter().chain(&plain).map(|&object| (&object.id[..], object)).collect();
        let instances = constellations.iter().flat_map(|constellation| &constellation.instances);
        let referred: FxHashSet<&str> = instances.map(|instance| &instance.object[..]).collect();
        let is_root = |object: &&AmfObject| {
            !referred.contains(&object.id[..]) || !std::ptr::eq(by_id[&object.id[..]], *object)
        };
        let to_mm = DAffine3::from_scale(DVec3::splat(self.unit));
        let mut pending: Vec<_> =
            self.objects.iter().filter(is_root).rev().map(|object| (object, to_mm, 0)).collect();
        if pending.is_empty() && !referred.is_empty() {
            return Err(messages::circular_constellations());
        }

        // Walk down from the roots, in the order of the file.
        let mut placed = Vec::new();
        let mut size = AssemblySize::default();
        while let Some((object, transform, depth)) = pending.pop() {
            let triangles = object.mesh.triangles.len();
            size.add(triangles, object.instances.len(), depth, messages::constellations)?;
            placed.push((&object.mesh, transform));
            for instance in object.instances.iter().rev().filter(|instance| instance.is_printed) {
                let Some(inner) = by_id.get(&instance.object[..]) else {
                    let id = text::excerpt(instance.object.as_bytes());
                    return Err(messages::missing_object(&id));
                };
                let DVec3 { x, y, z } =
                    instance.angles * if self.in_radians { 1.0 } else { 1f64.to_radians() };
                let turn = DQuat::from_euler(EulerRot::ZYX, z, y, x);
                let own = DAffine3::from_scale_rotation_translation(
                    instance.stretch,
                    turn,
                    instance.shift,
                );
                pending.push((inner, transform * own, depth + 1));
            }
        }
        let mut welder = Welder::with_capacity(size.triangles);
        for (mesh, transform) in placed {
            for triangle in 0..mesh.triangles.len() {
                let corners = mesh.placed_corners(triangle, transform);
                welder.add(corners.map(|corner| corner.as_vec3()));
            }
        }
        Ok(welder.finish())
    }
}
