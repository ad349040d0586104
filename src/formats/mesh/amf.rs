//! AMF (ISO/ASTM 52915), plain or zipped: units, objects, volumes and constellations.

use super::xml::{self, Element, Step};
use super::{HELPERS_IGNORED, Parsed, Tally, millimetres_per};
use crate::io::archive::Archive;
use crate::io::limits::SNIFF_BYTES;
use crate::io::text;
use crate::message::Message;
use crate::message::{Result, fail};
use crate::scene::Mesh;
use crate::scene::mesh::weld::Welder;
use glam::{DAffine3, DQuat, DVec3, EulerRot, Vec3};
use rustc_hash::{FxHashMap, FxHashSet};

pub fn is_amf(text: &[u8]) -> bool {
    let start = &text[..text.len().min(SNIFF_BYTES)];
    start.trim_ascii_start().starts_with(b"<") && memchr::memmem::find(start, b"<amf").is_some()
}

/// The AMF in a zip that is not a 3MF. Its entry should be named like the zip, but files get renamed.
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
struct Object {
    id: String,
    mesh: Mesh,
    instances: Vec<Instance>,
}

struct Instance {
    object: String,
    shift: DVec3,
    angles: DVec3,
    stretch: DVec3,
    is_printed: bool,
}

#[derive(Default)]
struct Reader {
    unit: f64,
    objects: Vec<Object>,
    /// The coordinates of the open vertex, and the corners of the open triangle.
    point: [Option<f32>; 3],
    corners: [Option<u32>; 3],
    /// The type of the open `<metadata>`.
    topic: String,
    /// Where the open volume's triangles start, and whether it is a modifier or the like.
    volume: (usize, bool),
    /// Slic3r and its descendants write angles in radians, where the standard has degrees.
    in_radians: bool,
    has_helpers: bool,
    is_curved: bool,
}

pub fn parse(file: &[u8]) -> Result<Parsed> {
    let mut reader = Reader { unit: 1.0, ..Reader::default() };
    xml::walk(file, "its AMF", |step| match step {
        Step::Open(element) => reader.open(element),
        Step::Close(name, content) => reader.close(name, content),
    })?;
    let warnings = [
        (reader.has_helpers, HELPERS_IGNORED),
        (reader.is_curved, "has curved triangles, which are read as flat ones. Export it more finely if that shows."),
    ];
    let warnings = warnings.iter().filter(|warning| warning.0).map(|warning| Message::unnamed(warning.1)).collect();
    Ok(Parsed { mesh: reader.assemble()?, warnings, doubt: None })
}

impl Reader {
    fn open(&mut self, element: &Element) -> Result<()> {
        let attribute = |key: &str| element.get(key).unwrap_or_default().trim().to_owned();
        match (element.name(), self.objects.last_mut()) {
            ("amf", _) => {
                self.unit =
                    element.get("unit").or(element.get("units")).map_or(Ok(1.0), |unit| millimetres_per(&unit))?
            }
            ("object" | "constellation", _) => self.objects.push(Object { id: attribute("id"), ..Object::default() }),
            ("metadata", _) => self.topic = attribute("type").to_lowercase(),
            ("vertex", _) => self.point = [None; 3],
            ("triangle", _) => self.corners = [None; 3],
            ("normal" | "edge", _) => self.is_curved = true,
            ("volume", Some(object)) => self.volume = (object.mesh.triangles.len(), attribute("type") == "support"),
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

    fn close(&mut self, name: &str, content: &str) -> Result<()> {
        if name == "metadata" {
            self.in_radians |= self.topic.starts_with("slic3r") || self.topic == "cad" && content.contains("Slic3r");
            self.volume.1 |= match &self.topic[..] {
                "slic3r.volume_type" => content != "ModelPart",
                "slic3r.modifier" => content == "1",
                _ => false,
            };
        }
        let Some(Object { id, mesh, instances }) = self.objects.last_mut() else { return Ok(()) };
        let id = || text::excerpt(id.as_bytes());
        let number = || -> Result<f32> {
            match text::number(content.as_bytes()) {
                Some(number) => Ok(number),
                None => {
                    let content = text::excerpt(content.as_bytes());
                    fail!(
                        MalformedFile,
                        "has \"{content}\" in <{name}> of object {}, not a number. Export it again.",
                        id()
                    )
                }
            }
        };
        match (name.as_bytes(), instances.last_mut()) {
            (&[axis @ b'x'..=b'z'], _) => self.point[usize::from(axis - b'x')] = Some(number()?),
            (&[b'v', corner @ b'1'..=b'3'], _) => self.corners[usize::from(corner - b'1')] = content.parse().ok(),
            (b"vertex", _) => match self.point {
                [Some(x), Some(y), Some(z)] => mesh.vertices.push(Vec3::new(x, y, z)),
                _ => fail!(MalformedFile, "has a vertex in object {} that lacks a coordinate. Export it again.", id()),
            },
            (b"triangle", _) => match self.corners {
                [Some(a), Some(b), Some(c)] if (a.max(b).max(c) as usize) < mesh.vertices.len() => {
                    mesh.triangles.push([a, b, c]);
                }
                _ => fail!(
                    MalformedFile,
                    "has a triangle in object {} whose vertex does not exist. Export it again.",
                    id()
                ),
            },
            (b"volume", _) if self.volume.1 => {
                mesh.triangles.truncate(self.volume.0);
                self.has_helpers = true;
            }
            (b"printable", Some(instance)) => instance.is_printed = content != "0",
            (b"scale", Some(instance)) => instance.stretch *= f64::from(number()?),
            (&[ref what @ .., axis @ b'x'..=b'z'], Some(instance)) => match (what, usize::from(axis - b'x')) {
                (b"delta", axis) => instance.shift[axis] = number()?.into(),
                (b"r", axis) => instance.angles[axis] = number()?.into(),
                (b"scale" | b"mirror", axis) => instance.stretch[axis] *= f64::from(number()?),
                _ => {}
            },
            _ => {}
        }
        Ok(())
    }

    /// What no constellation refers to is printed as it stands.
    fn assemble(&self) -> Result<Mesh> {
        // Slic3r numbers its one constellation 1, even if an object has that id. The object is then the one meant.
        let (plain, constellations): (Vec<&Object>, Vec<&Object>) =
            self.objects.iter().partition(|object| object.instances.is_empty());
        let by_id: FxHashMap<&str, &Object> =
            constellations.iter().chain(&plain).map(|&object| (&object.id[..], object)).collect();
        let instances = constellations.iter().flat_map(|constellation| &constellation.instances);
        let referred: FxHashSet<&str> = instances.map(|instance| &instance.object[..]).collect();
        let is_root =
            |object: &&Object| !referred.contains(&object.id[..]) || !std::ptr::eq(by_id[&object.id[..]], *object);
        let to_mm = DAffine3::from_scale(DVec3::splat(self.unit));
        let mut pending: Vec<_> = self.objects.iter().filter(is_root).rev().map(|object| (object, to_mm, 0)).collect();
        if pending.is_empty() && !referred.is_empty() {
            fail!(MalformedFile, "has constellations that contain themselves. Export it again.");
        }
        let (mut placed, mut tally) = (Vec::new(), Tally::default());
        while let Some((object, transform, depth)) = pending.pop() {
            tally.add(object.mesh.triangles.len(), object.instances.len(), depth, "constellations")?;
            placed.push((&object.mesh, transform));
            for instance in object.instances.iter().rev().filter(|instance| instance.is_printed) {
                let Some(inner) = by_id.get(&instance.object[..]) else {
                    let id = text::excerpt(instance.object.as_bytes());
                    fail!(MalformedFile, "refers to object {id}, which is not in it. Export it again.");
                };
                let DVec3 { x, y, z } = instance.angles * if self.in_radians { 1.0 } else { 1f64.to_radians() };
                let turn = DQuat::from_euler(EulerRot::ZYX, z, y, x);
                let own = DAffine3::from_scale_rotation_translation(instance.stretch, turn, instance.shift);
                pending.push((inner, transform * own, depth + 1));
            }
        }
        let mut welder = Welder::with_capacity(tally.triangles);
        for (mesh, transform) in placed {
            let corners = (0..mesh.triangles.len()).map(|triangle| mesh.placed_corners(triangle, transform));
            corners.for_each(|corners| welder.add(corners.map(|corner| corner.as_vec3())));
        }
        Ok(welder.finish())
    }
}
