//! 3MF: the core specification's units, transforms and components, and the production extension's further files.

use super::threemf_project::Project;
use super::xml::{self, Element};
use super::{HELPERS_IGNORED, PROJECT_PATH, Parsed, Tally, millimetres_per};
use crate::io::archive::Archive;
use crate::io::limits::{PARTS, check_triangles};
use crate::io::text;
use crate::message::Message;
use crate::message::{Result, fail};
use crate::scene::Mesh;
use crate::scene::mesh::weld::Welder;
use glam::{DAffine3, DVec3, Vec3};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// A build item or a component.
struct Reference {
    /// The file that holds the object, if it is not the referring one.
    path: Option<String>,
    object: u32,
    transform: DAffine3,
}

#[derive(Default)]
struct Object {
    mesh: Mesh,
    components: Vec<Reference>,
    /// Modifiers and the like, which are not to be printed.
    is_helper: bool,
}

/// One model file of the package, converted to millimetres.
#[derive(Default)]
struct ModelFile {
    objects: FxHashMap<u32, Object>,
    /// Each item, and whether it is to be printed.
    build: Vec<(Reference, bool)>,
}

struct Package<'a> {
    archive: Archive<'a>,
    project: Project,
    files: FxHashMap<String, Rc<ModelFile>>,
    /// The meshes of the build: their file, their object and where they go.
    instances: Vec<(Rc<ModelFile>, u32, DAffine3)>,
    tally: Tally,
    has_helpers: bool,
}

pub fn parse(mut archive: Archive) -> Result<Parsed> {
    let root = root_path(&mut archive)?;
    let project = Project::read(&mut archive)?;
    let mut package = Package {
        archive,
        project,
        files: FxHashMap::default(),
        instances: Vec::new(),
        tally: Tally::default(),
        has_helpers: false,
    };
    let mut copies: FxHashMap<u32, u32> = FxHashMap::default();
    let mut left_out = 0;
    for (item, printable) in &package.file(&root)?.build {
        let copy = *copies.entry(item.object).and_modify(|copy| *copy += 1).or_default();
        if *printable && package.project.is_on_first_plate(item.object, copy) {
            package.collect(item, &root, DAffine3::IDENTITY, 0)?;
        } else {
            left_out += 1;
        }
    }

    let mut warnings = Vec::new();
    if left_out > 0 {
        warnings.push(Message::unnamed(format!(
            "has {} on later plates or marked not printable, left out.",
            text::counted(left_out, "object")
        )));
    }
    let mesh = package.assemble();
    if package.has_helpers {
        warnings.push(Message::unnamed(HELPERS_IGNORED));
    }
    Ok(Parsed { mesh, warnings, doubt: None })
}

pub fn is_own_project(bytes: &[u8]) -> bool {
    crate::io::archive::is_zip(bytes)
        && Archive::open(bytes).is_ok_and(|archive| archive.names().iter().any(|name| name == PROJECT_PATH))
}

/// What a package that Beadwork saved holds.
pub struct OwnProject {
    pub entry: Vec<u8>,
    /// The mesh of each build item, just as it is stored. Copies share one.
    pub meshes: Vec<Rc<Mesh>>,
}

pub fn own_project(bytes: &[u8]) -> Result<Option<OwnProject>> {
    if !crate::io::archive::is_zip(bytes) {
        return Ok(None);
    }
    let mut archive = Archive::open(bytes)?;
    let Some(entry) = archive.read(PROJECT_PATH)? else { return Ok(None) };
    let root = root_path(&mut archive)?;
    let file = parse_model(&archive.read(&root)?.unwrap_or_default(), &root)?;
    if file.build.len() > PARTS {
        fail!(LimitExceeded, "has more than the limit of {PARTS} parts. Save fewer in one project.");
    }
    let stored: FxHashMap<u32, Rc<Mesh>> =
        file.objects.into_iter().map(|(id, object)| (id, Rc::new(object.mesh))).collect();
    let meshes: Vec<Rc<Mesh>> = file.build.iter().filter_map(|(item, _)| stored.get(&item.object).cloned()).collect();
    check_triangles(meshes.iter().fold(0, |count, mesh| count.saturating_add(mesh.triangles.len())))?;
    Ok(Some(OwnProject { entry, meshes }))
}

fn root_path(archive: &mut Archive) -> Result<String> {
    let mut root = None;
    xml::visit(&archive.read("_rels/.rels")?.unwrap_or_default(), "_rels/.rels", |element| {
        if element.get("Type").is_some_and(|kind| kind.ends_with("/3dmodel")) {
            root = element.get("Target").map(String::from);
        }
        Ok(())
    })?;
    match root.or_else(|| archive.names().iter().find(|name| name.to_lowercase().ends_with("3dmodel.model")).cloned()) {
        Some(root) => Ok(root),
        None => {
            fail!(UnknownFormat, "is a zip file, but not a 3MF. Unpack it, or export the model as STL, OBJ or 3MF.")
        }
    }
}

impl Package<'_> {
    fn file(&mut self, path: &str) -> Result<Rc<ModelFile>> {
        if !self.files.contains_key(path) {
            let Some(bytes) = self.archive.read(path)? else {
                fail!(MalformedFile, "refers to {}, which is not in it. Export it again.", text::one_line(path));
            };
            self.files.insert(path.to_owned(), Rc::new(parse_model(&bytes, path)?));
        }
        Ok(Rc::clone(&self.files[path]))
    }

    fn collect(&mut self, reference: &Reference, home: &str, outer: DAffine3, depth: usize) -> Result<()> {
        let path = reference.path.as_deref().unwrap_or(home);
        let file = self.file(path)?;
        let Some(object) = file.objects.get(&reference.object) else {
            fail!(MalformedFile, "refers to object {}, which is not in it. Export it again.", reference.object);
        };
        self.tally.add(object.mesh.triangles.len(), 1, depth, "components")?;
        if object.is_helper {
            self.has_helpers = true;
            return Ok(());
        }
        let transform = outer * reference.transform;
        self.instances.push((Rc::clone(&file), reference.object, transform));
        object.components.iter().try_for_each(|component| self.collect(component, path, transform, depth + 1))
    }

    fn assemble(&mut self) -> Mesh {
        let mut welder = Welder::with_capacity(self.tally.triangles);
        for (file, id, transform) in &self.instances {
            let mesh = &file.objects[id].mesh;
            let printed = self.project.printed_triangles(*id, mesh.triangles.len());
            self.has_helpers |= printed.iter().map(|run| run.len()).sum::<usize>() < mesh.triangles.len();
            for triangle in printed.into_iter().flatten() {
                welder.add(mesh.placed_corners(triangle, *transform).map(|corner| corner.as_vec3()));
            }
        }
        welder.finish()
    }
}

fn parse_model(bytes: &[u8], path: &str) -> Result<ModelFile> {
    let mut unit = 1.0;
    let mut build = Vec::new();
    let mut objects: Vec<(u32, Object)> = Vec::new();
    xml::visit(bytes, path, |element| {
        match (element.name(), objects.last_mut()) {
            ("vertex", Some((_, object))) => {
                let vertex = Vec3::new(element.value("x")?, element.value("y")?, element.value("z")?);
                object.mesh.vertices.push((vertex.as_dvec3() * unit).as_vec3());
            }
            ("triangle", Some((id, object))) => {
                let triangle: [u32; 3] = [element.value("v1")?, element.value("v2")?, element.value("v3")?];
                if triangle.iter().any(|&vertex| vertex as usize >= object.mesh.vertices.len()) {
                    fail!(MalformedFile, "has a triangle in object {id} whose vertex does not exist. Export it again.");
                }
                object.mesh.triangles.push(triangle);
            }
            ("component", Some((_, object))) => object.components.push(reference(element, unit)?),
            ("item", _) => {
                let printable = !matches!(element.get("printable").as_deref(), Some("0" | "false"));
                build.push((reference(element, unit)?, printable));
            }
            ("object", _) => {
                let is_helper = matches!(element.get("type").as_deref(), Some("other" | "support"));
                objects.push((element.value("id")?, Object { is_helper, ..Object::default() }));
            }
            ("model", _) => unit = millimetres_per(element.get("unit").as_deref().unwrap_or("millimeter"))?,
            ("beamlattice", _) => fail!(UnknownFormat, "holds a beam lattice. Export it as a plain mesh."),
            _ => {}
        }
        Ok(())
    })?;
    Ok(ModelFile { objects: objects.into_iter().collect(), build })
}

fn reference(element: &Element, unit: f64) -> Result<Reference> {
    let mut transform = DAffine3::IDENTITY;
    if let Some(matrix) = element.get("transform").filter(|matrix| !matrix.trim().is_empty()) {
        let numbers: Option<Vec<f64>> =
            matrix.split_whitespace().map(|word| word.replace(',', ".").parse().ok()).collect();
        let Some(columns) = numbers.and_then(|numbers| numbers.try_into().ok()) else {
            fail!(
                MalformedFile,
                "has the transform \"{}\", not twelve numbers. Export it again.",
                text::excerpt(matrix.as_bytes())
            );
        };
        transform = DAffine3::from_cols_array(&columns);
        transform.translation *= DVec3::splat(unit);
    }
    Ok(Reference { path: element.get("path").map(String::from), object: element.value("objectid")?, transform })
}
