//! One model file of a 3MF: its XML in, its objects and build items out, in millimetres.
//!
//! Besides the core specification it keeps what slicers write into the model itself: paint on
//! triangles, and Cura's settings on objects. What they mean is left to `dialects`.

use super::assembly::millimetres_per;
use super::messages;
use super::xml::{self, Element, Step};
use crate::io::text;
use crate::message::Result;
use crate::scene::Mesh;
use crate::work::progress::Progress;
use glam::{DAffine3, DVec3, Vec3};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// In characters. A path is looked up for every copy of its component.
const LONGEST_PATH: usize = 1000;

/// A key and its value, as the file spells them.
pub type Pair = (String, String);

#[derive(Default)]
pub struct ModelFile {
    pub objects: FxHashMap<u32, Rc<Resource>>,
    pub build: Vec<BuildItem>,
    /// The document's own, such as `Application`.
    pub metadata: Vec<Pair>,
    /// Whether an object or an item has a setting of Cura's.
    pub has_cura_keys: bool,
}

/// An `<object>`.
#[derive(Default)]
pub struct Resource {
    pub id: u32,
    /// Empty if it has none.
    pub name: String,
    pub mesh: Mesh,
    pub components: Vec<Reference>,
    /// Its type says that it is no part of the model, as a modifier's may.
    pub is_auxiliary: bool,
    /// In the order of their triangles.
    pub paint: Vec<PaintAttribute>,
    pub cura_keys: Vec<Pair>,
}

pub struct BuildItem {
    pub reference: Reference,
    pub is_printable: bool,
    /// Orca can be told to leave an item in the air.
    pub drops: bool,
    pub cura_keys: Vec<Pair>,
}

/// What a build item or a component places, and where.
#[derive(Clone)]
pub struct Reference {
    /// The file that holds the object, if it is not the referring one.
    pub path: Option<String>,
    pub object: u32,
    pub transform: DAffine3,
}

/// The paint of one triangle, for one purpose.
pub struct PaintAttribute {
    pub triangle: usize,
    pub purpose: Purpose,
    pub code: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Supports,
    Seams,
    Colours,
    FuzzySkin,
}

impl Purpose {
    /// PrusaSlicer's name for the attribute, or that of Bambu Studio and Orca.
    fn of_attribute(name: &str) -> Option<Self> {
        match name {
            "custom_supports" | "paint_supports" => Some(Self::Supports),
            "custom_seam" | "paint_seam" => Some(Self::Seams),
            "mmu_segmentation" | "paint_color" => Some(Self::Colours),
            "fuzzy_skin" | "paint_fuzzy_skin" => Some(Self::FuzzySkin),
            _ => None,
        }
    }
}

/// A model file while it is read. Vertices, triangles and components belong to the latest object.
#[derive(Default)]
struct Reader {
    file: ModelFile,
    objects: Vec<Resource>,
    /// In mm.
    unit: f64,
    is_in_item: bool,
    /// The name of the metadata whose text comes next.
    open_key: Option<String>,
}

impl ModelFile {
    /// `path` is the file's name in its zip.
    pub fn parse(bytes: &[u8], path: &str, progress: Progress) -> Result<Self> {
        let mut reader = Reader { unit: 1.0, ..Reader::default() };
        xml::walk(bytes, messages::zip_entry(path), progress, |step| {
            match step {
                Step::Open(element) => reader.open(element)?,
                Step::Close(name, content) => reader.close(name, content),
            }
            Ok(())
        })?;
        let objects = reader.objects.into_iter().map(|object| (object.id, Rc::new(object)));
        Ok(Self { objects: objects.collect(), ..reader.file })
    }

    /// The value of the document's metadata with this name.
    pub fn about(&self, name: &str) -> Option<&str> {
        self.metadata.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }
}

impl Reader {
    fn open(&mut self, element: &Element) -> Result<()> {
        let is_off = |key| matches!(element.get(key).as_deref(), Some("0" | "false"));
        match (element.name(), self.objects.last_mut()) {
            ("vertex", Some(object)) => {
                let vertex = Vec3::from(element.values(["x", "y", "z"], |_, _| {})?);
                object.mesh.vertices.push((vertex.as_dvec3() * self.unit).as_vec3());
            }
            ("triangle", Some(object)) => add_triangle(element, object)?,
            ("component", Some(object)) => object.components.push(reference(element, self.unit)?),
            ("item", _) => {
                self.is_in_item = true;
                self.file.build.push(BuildItem {
                    reference: reference(element, self.unit)?,
                    is_printable: !is_off("printable"),
                    drops: !is_off("auto_drop"),
                    cura_keys: Vec::new(),
                });
            }
            ("object", _) => self.objects.push(Resource {
                id: element.value("id")?,
                name: xml::shortened(&element.get("name").unwrap_or_default()),
                is_auxiliary: matches!(element.get("type").as_deref(), Some("other" | "support")),
                ..Resource::default()
            }),
            ("metadata", _) => self.open_key = element.get("name").map(String::from),
            // Cura before version 4.6 has an element of its own.
            ("setting", _) => self.open_key = element.get("key").map(|key| format!("cura:{key}")),
            ("model", _) => {
                self.unit = millimetres_per(element.get("unit").as_deref().unwrap_or("millimeter"))?
            }
            ("beamlattice", _) => return Err(messages::beam_lattice()),
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str, content: &str) {
        self.is_in_item &= name != "item";
        let Some(key) = self.open_key.take() else { return };
        let owner = if self.is_in_item {
            self.file.build.last_mut().map(|item| &mut item.cura_keys)
        } else {
            self.objects.last_mut().map(|object| &mut object.cura_keys)
        };
        if let Some(key) = key.strip_prefix("cura:")
            && let Some(keys) = owner
        {
            keys.push((xml::shortened(key), xml::shortened(content)));
            self.file.has_cura_keys = true;
        } else {
            self.file.metadata.push((key, xml::shortened(content)));
        }
    }
}

fn add_triangle(element: &Element, object: &mut Resource) -> Result<()> {
    let triangle = object.mesh.triangles.len();
    let vertices: [u32; 3] = element.values(["v1", "v2", "v3"], |name, code| {
        if let Some(purpose) = Purpose::of_attribute(name).filter(|_| !code.is_empty()) {
            object.paint.push(PaintAttribute { triangle, purpose, code: code.to_owned() });
        }
    })?;
    if vertices.iter().any(|&vertex| vertex as usize >= object.mesh.vertices.len()) {
        return Err(messages::missing_vertex(&object.id.to_string()));
    }
    object.mesh.triangles.push(vertices);
    Ok(())
}

/// Reads an `<item>` or a `<component>`. `unit` is in mm.
fn reference(element: &Element, unit: f64) -> Result<Reference> {
    let mut transform = DAffine3::IDENTITY;
    if let Some(matrix) = element.get("transform").filter(|matrix| !matrix.trim().is_empty()) {
        let numbers: Option<Vec<f64>> =
            matrix.split_whitespace().map(|word| word.replace(',', ".").parse().ok()).collect();
        let Some(columns) = numbers.and_then(|numbers| numbers.try_into().ok()) else {
            return Err(messages::bad_transform(&text::excerpt(matrix.as_bytes())));
        };
        transform = DAffine3::from_cols_array(&columns);
        transform.translation *= DVec3::splat(unit);
    }
    Ok(Reference {
        path: element.get("path").map(|path| path.chars().take(LONGEST_PATH).collect()),
        object: element.value("objectid")?,
        transform,
    })
}
