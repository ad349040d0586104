//! 3MF: a zip of XML files, whose build items place objects, whose components place further
//! objects. A `Package` follows an item down to its meshes, through the further model files of the
//! production extension too. What slicers make of those meshes is read in `dialects`.

use super::assembly::AssemblySize;
use super::messages;
use super::model_file::{ModelFile, Pair, Reference, Resource};
use super::xml;
use crate::io::archive::Archive;
use crate::io::text;
use crate::message::Result;
use crate::scene::mesh::weld::Welder;
use crate::work::progress::Progress;
use glam::DAffine3;
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::rc::Rc;

/// The entry of a 3MF in which Beadwork keeps a project's settings.
pub const PROJECT_PATH: &str = "Metadata/beadwork.json";

/// An open 3MF.
pub struct Package<'a> {
    pub archive: Archive<'a>,
    pub progress: Progress<'a>,
    /// The model file that holds the build.
    pub root: Rc<ModelFile>,
    root_path: String,
    /// The model files that have been parsed, by their paths.
    files: FxHashMap<String, Rc<ModelFile>>,
    /// Of all that has been followed.
    pub size: AssemblySize,
}

/// An object with a mesh, where a build item's components put it.
#[derive(Clone)]
pub struct Leaf {
    pub object: Rc<Resource>,
    /// To the coordinates of the item's object.
    pub transform: DAffine3,
    /// It, or an object that holds it, is no part of the model by its type.
    pub is_auxiliary: bool,
    /// Those of the objects that hold it, and then its own.
    pub cura_keys: Vec<Pair>,
}

impl Leaf {
    /// Adds a run of its triangles to a mesh. `outer` moves the item's object.
    pub fn weld(&self, triangles: Range<usize>, outer: DAffine3, welder: &mut Welder) {
        let transform = outer * self.transform;
        for triangle in triangles {
            let corners = self.object.mesh.placed_corners(triangle, transform);
            welder.add(corners.map(|corner| corner.as_vec3()));
        }
    }
}

impl<'a> Package<'a> {
    pub fn open(mut archive: Archive<'a>, progress: Progress<'a>) -> Result<Self> {
        let root_path = root_path(&mut archive)?;
        let mut package = Self {
            archive,
            progress,
            root: Rc::default(),
            root_path: root_path.clone(),
            files: FxHashMap::default(),
            size: AssemblySize::default(),
        };
        package.root = package.file(&root_path)?;
        Ok(package)
    }

    /// The object that a reference in the root file names.
    pub fn object(&mut self, reference: &Reference) -> Result<Rc<Resource>> {
        self.object_in(&self.root_path.clone(), reference)
    }

    /// The meshes of the object that a build item names. The item's own transform is not applied.
    pub fn leaves(&mut self, item: &Reference) -> Result<Vec<Leaf>> {
        let path = item.path.clone().unwrap_or_else(|| self.root_path.clone());
        let object = self.object(item)?;
        let top = Leaf {
            is_auxiliary: object.is_auxiliary,
            cura_keys: object.cura_keys.clone(),
            transform: DAffine3::IDENTITY,
            object,
        };
        let mut leaves = Vec::new();
        self.collect(top, &path, 0, &mut leaves)?;
        Ok(leaves)
    }

    /// Lists an object of the file at `path`, and all its components, if they have meshes.
    fn collect(&mut self, at: Leaf, path: &str, depth: usize, list: &mut Vec<Leaf>) -> Result<()> {
        let triangles = at.object.mesh.triangles.len();
        self.size.add(triangles, 1 + at.cura_keys.len(), depth, messages::components)?;
        if triangles > 0 {
            list.push(at.clone());
        }
        for component in &at.object.components {
            let object = self.object_in(path, component)?;
            let inner = Leaf {
                is_auxiliary: at.is_auxiliary || object.is_auxiliary,
                cura_keys: [&at.cura_keys[..], &object.cura_keys].concat(),
                transform: at.transform * component.transform,
                object,
            };
            self.collect(inner, component.path.as_deref().unwrap_or(path), depth + 1, list)?;
        }
        Ok(())
    }

    /// `home` is the file that holds the reference.
    fn object_in(&mut self, home: &str, reference: &Reference) -> Result<Rc<Resource>> {
        let file = self.file(reference.path.as_deref().unwrap_or(home))?;
        let object = file.objects.get(&reference.object).cloned();
        object.ok_or_else(|| messages::missing_object(&reference.object.to_string()))
    }

    /// A model file, parsed when it is first asked for.
    fn file(&mut self, path: &str) -> Result<Rc<ModelFile>> {
        if !self.files.contains_key(path) {
            let Some(bytes) = self.archive.read(path)? else {
                return Err(messages::missing_entry(&text::one_line(path)));
            };
            let file = ModelFile::parse(&bytes, path, self.progress)?;
            self.files.insert(path.to_owned(), Rc::new(file));
        }
        Ok(Rc::clone(&self.files[path]))
    }
}

/// Whether the file is a project that Beadwork saved.
pub fn is_own_project(bytes: &[u8]) -> bool {
    crate::io::archive::is_zip(bytes)
        && Archive::open(bytes)
            .is_ok_and(|archive| archive.names().iter().any(|name| name == PROJECT_PATH))
}

/// The model file that holds the build: the one that the relationships name, or else the usual one.
fn root_path(archive: &mut Archive) -> Result<String> {
    let mut root = None;
    xml::visit(
        &archive.read("_rels/.rels")?.unwrap_or_default(),
        "_rels/.rels",
        Progress::SILENT,
        |element| {
            if element.get("Type").is_some_and(|kind| kind.ends_with("/3dmodel")) {
                root = element.get("Target").map(String::from);
            }
            Ok(())
        },
    )?;
    let is_usual = |name: &&String| name.to_lowercase().ends_with("3dmodel.model");
    let root = root.or_else(|| archive.names().iter().find(is_usual).cloned());
    root.ok_or_else(messages::zip_without_model)
}
