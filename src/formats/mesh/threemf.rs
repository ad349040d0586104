//! 3MF: a zip of XML files, whose build items place objects, whose components place further
//! objects. The build is followed down to its meshes, which are welded into one in millimetres.
//! The core specification is read, and the further model files of the production extension.

use super::assembly::{AssemblySize, millimetres_per};
use super::messages;
use super::parsed::Parsed;
use super::slicer_metadata::SlicerMetadata;
use super::xml::{self, Element};
use crate::io::archive::Archive;
use crate::io::limits::{PARTS, check_triangles};
use crate::io::text;
use crate::message::Result;
use crate::scene::Mesh;
use crate::scene::mesh::weld::Welder;
use crate::work::progress::Progress;
use glam::{DAffine3, DVec3, Vec3};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The entry of a 3MF in which Beadwork keeps a project's settings.
pub const PROJECT_PATH: &str = "Metadata/beadwork.json";

/// A build item or a component.
struct Reference {
    /// The file that holds the object, if it is not the referring one.
    path: Option<String>,
    object: u32,
    transform: DAffine3,
}

#[derive(Default)]
struct Resource {
    mesh: Mesh,
    components: Vec<Reference>,
    /// Modifiers and the like, which are not to be printed.
    is_modifier: bool,
}

/// One model file of the package, converted to millimetres.
#[derive(Default)]
struct ModelFile {
    objects: FxHashMap<u32, Resource>,
    /// Each item, and whether it is to be printed.
    build: Vec<(Reference, bool)>,
}

/// A mesh of the build, and where it goes.
struct Instance {
    file: Rc<ModelFile>,
    object: u32,
    transform: DAffine3,
}

/// A 3MF while its build is being followed.
struct Package<'a> {
    archive: Archive<'a>,
    progress: Progress<'a>,
    metadata: SlicerMetadata,
    /// The model files that have been parsed, by their paths.
    files: FxHashMap<String, Rc<ModelFile>>,
    instances: Vec<Instance>,
    size: AssemblySize,
    has_modifiers: bool,
}

/// The printable objects of the first plate, as one mesh.
pub fn parse(mut archive: Archive, progress: Progress) -> Result<Parsed> {
    let root = root_path(&mut archive)?;
    let metadata = SlicerMetadata::read(&mut archive)?;
    let mut package = Package {
        archive,
        progress,
        metadata,
        files: FxHashMap::default(),
        instances: Vec::new(),
        size: AssemblySize::default(),
        has_modifiers: false,
    };
    // Plates name their items by the object, and the number of its copy.
    let mut copies: FxHashMap<u32, u32> = FxHashMap::default();
    let mut left_out = 0;
    for (item, printable) in &package.file(&root)?.build {
        let copy = *copies.entry(item.object).and_modify(|copy| *copy += 1).or_default();
        if *printable && package.metadata.is_on_first_plate(item.object, copy) {
            package.collect(item, &root, DAffine3::IDENTITY, 0)?;
        } else {
            left_out += 1;
        }
    }

    let mut warnings = Vec::new();
    if left_out > 0 {
        warnings.push(messages::objects_left_out(left_out));
    }
    let mesh = package.assemble();
    if package.has_modifiers {
        warnings.push(messages::modifiers_ignored());
    }
    Ok(Parsed { mesh, warnings, truncation_sign: None })
}

/// Whether the file is a project that Beadwork saved.
pub fn is_own_project(bytes: &[u8]) -> bool {
    crate::io::archive::is_zip(bytes)
        && Archive::open(bytes)
            .is_ok_and(|archive| archive.names().iter().any(|name| name == PROJECT_PATH))
}

/// What a package that Beadwork saved holds.
pub struct OwnProject {
    /// The JSON at `PROJECT_PATH`.
    pub entry: Vec<u8>,
    /// The mesh of each build item, just as it is stored. Copies share one.
    pub meshes: Vec<Rc<Mesh>>,
}

/// `None` for any file but a project that Beadwork saved.
pub fn own_project(bytes: &[u8], progress: Progress) -> Result<Option<OwnProject>> {
    if !crate::io::archive::is_zip(bytes) {
        return Ok(None);
    }
    let mut archive = Archive::open(bytes)?;
    let Some(entry) = archive.read(PROJECT_PATH)? else { return Ok(None) };
    let root = root_path(&mut archive)?;
    let file = parse_model(&archive.read(&root)?.unwrap_or_default(), &root, progress)?;
    if file.build.len() > PARTS {
        return Err(messages::too_many_parts(PARTS));
    }
    let stored: FxHashMap<u32, Rc<Mesh>> =
        file.objects.into_iter().map(|(id, object)| (id, Rc::new(object.mesh))).collect();
    let meshes: Vec<Rc<Mesh>> =
        file.build.iter().filter_map(|(item, _)| stored.get(&item.object).cloned()).collect();
    check_triangles(
        meshes.iter().fold(0, |count, mesh| count.saturating_add(mesh.triangles.len())),
    )?;
    Ok(Some(OwnProject { entry, meshes }))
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

impl Package<'_> {
    /// A model file, parsed when it is first asked for.
    fn file(&mut self, path: &str) -> Result<Rc<ModelFile>> {
        if !self.files.contains_key(path) {
            let Some(bytes) = self.archive.read(path)? else {
                return Err(messages::missing_entry(&text::one_line(path)));
            };
            self.files.insert(path.to_owned(), Rc::new(parse_model(&bytes, path, self.progress)?));
        }
        Ok(Rc::clone(&self.files[path]))
    }

    /// Lists the referred object and all its components as instances. `home` is the file that
    /// holds the reference, and `outer` the transform of what holds it.
    fn collect(
        &mut self,
        reference: &Reference,
        home: &str,
        outer: DAffine3,
        depth: usize,
    ) -> Result<()> {
        let path = reference.path.as_deref().unwrap_or(home);
        let file = self.file(path)?;
        let Some(object) = file.objects.get(&reference.object) else {
            return Err(messages::missing_object(&reference.object.to_string()));
        };
        self.size.add(object.mesh.triangles.len(), 1, depth, messages::components)?;
        if object.is_modifier {
            self.has_modifiers = true;
            return Ok(());
        }
        let transform = outer * reference.transform;
        self.instances.push(Instance {
            file: Rc::clone(&file),
            object: reference.object,
            transform,
        });
        for component in &object.components {
            self.collect(component, path, transform, depth + 1)?;
        }
        Ok(())
    }

    /// Welds the instances into one mesh.
    fn assemble(&mut self) -> Mesh {
        let mut welder = Welder::with_capacity(self.size.triangles);
        for Instance { file, object: id, transform } in &self.instances {
            let mesh = &file.objects[id].mesh;
            let printed = self.metadata.printed_triangles(*id, mesh.triangles.len());
            self.has_modifiers |=
                printed.iter().map(|run| run.len()).sum::<usize>() < mesh.triangles.len();
            for triangle in printed.into_iter().flatten() {
                welder
                    .add(mesh.placed_corners(triangle, *transform).map(|corner| corner.as_vec3()));
            }
        }
        welder.finish()
    }
}

/// Reads one model file. Vertices, triangles and components belong to the latest object.
fn parse_model(bytes: &[u8], path: &str, progress: Progress) -> Result<ModelFile> {
    let mut unit = 1.0;
    let mut build = Vec::new();
    let mut objects: Vec<(u32, Resource)> = Vec::new();
    xml::visit(bytes, path, progress, |element| {
        match (element.name(), objects.last_mut()) {
            ("vertex", Some((_, object))) => {
                let vertex =
                    Vec3::new(element.value("x")?, element.value("y")?, element.value("z")?);
                object.mesh.vertices.push((vertex.as_dvec3() * unit).as_vec3());
            }
            ("triangle", Some((id, object))) => {
                let triangle: [u32; 3] =
                    [element.value("v1")?, element.value("v2")?, element.value("v3")?];
                if triangle.iter().any(|&vertex| vertex as usize >= object.mesh.vertices.len()) {
                    return Err(messages::missing_vertex(&id.to_string()));
                }
                object.mesh.triangles.push(triangle);
            }
            ("component", Some((_, object))) => object.components.push(reference(element, unit)?),
            ("item", _) => {
                let printable = !matches!(element.get("printable").as_deref(), Some("0" | "false"));
                build.push((reference(element, unit)?, printable));
            }
            ("object", _) => {
                let is_modifier =
                    matches!(element.get("type").as_deref(), Some("other" | "support"));
                objects
                    .push((element.value("id")?, Resource { is_modifier, ..Resource::default() }));
            }
            ("model", _) => {
                unit = millimetres_per(element.get("unit").as_deref().unwrap_or("millimeter"))?
            }
            ("beamlattice", _) => return Err(messages::beam_lattice()),
            _ => {}
        }
        Ok(())
    })?;
    Ok(ModelFile { objects: objects.into_iter().collect(), build })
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
        path: element.get("path").map(String::from),
        object: element.value("objectid")?,
        transform,
    })
}
