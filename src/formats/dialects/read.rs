//! The steps from the bytes of a 3MF to a scene: its instances are sorted onto plates, each plate
//! is centred by the box of what it prints, and the author's settings are added.

use super::author::Author;
use super::dialect::Dialect;
use super::draft::{Draft, Extent, Instance};
use super::instances::Builder;
use super::layout::{self, Floor};
use super::losses::Losses;
use super::model_config::{ModelConfig, value_of};
use super::thickness::{USUAL_NOZZLE, fit_layers};
use super::{cura, heights, messages, objects, pauses, plain, plates, settings};
use crate::formats::mesh::amf;
use crate::formats::mesh::model_file::Pair;
use crate::formats::mesh::threemf::Package;
use crate::io::archive::{self, Archive};
use crate::io::limits::{FileKind, check_input_size};
use crate::io::text;
use crate::message::Result;
use crate::scene::{Object, Plate, Scene, Volume, VolumeKind, mesh};
use crate::work::progress::Progress;
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::json;
use std::rc::Rc;

/// Whether a file is a zip, and not that of an AMF. It may still be damaged, or hold no model.
pub fn is_3mf(bytes: &[u8]) -> bool {
    let holds_amf = |mut archive: Archive| matches!(amf::unzip(&mut archive), Ok(Some(_)));
    archive::is_zip(bytes) && !Archive::open(bytes).is_ok_and(holds_amf)
}

/// `name` is the file's. It goes before each message, and names an object that has no name.
pub fn read(bytes: &[u8], name: &str, progress: Progress) -> Result<Scene> {
    check_input_size(name, bytes.len() as u64, FileKind::Model)?;
    let name = text::one_line(name);
    let mut losses = Losses::default();
    let scene = open(bytes, progress).and_then(|mut package| match Dialect::of(&package) {
        Some(dialect) => project(&mut package, dialect, &name, &mut losses),
        None => plain_model(&mut package, &name, &mut losses),
    });
    let mut scene = scene.map_err(|failure| failure.about(&name))?;
    scene.messages = losses.into_messages().into_iter().map(|note| note.about(&name)).collect();
    Ok(scene)
}

/// The volumes of every build item, in the file's order, in the object's own coordinates and
/// without settings. Copies share their models.
pub fn item_volumes(bytes: &[u8], name: &str, progress: Progress) -> Result<Vec<Vec<Volume>>> {
    let list = || {
        let package = &mut open(bytes, progress)?;
        let config = &ModelConfig::read(&mut package.archive, progress)?;
        let losses = &mut Losses::default();
        Builder { package, config, heights: FxHashMap::default(), file_name: name, losses }
            .instances()
    };
    let instances = list().map_err(|failure| failure.about(name))?;
    Ok(instances.iter().map(|instance| objects::bare(&instance.draft).volumes).collect())
}

fn open<'a>(bytes: &'a [u8], progress: Progress<'a>) -> Result<Package<'a>> {
    Package::open(Archive::open(bytes)?, progress)
}

fn plain_model(package: &mut Package, name: &str, losses: &mut Losses) -> Result<Scene> {
    let instances = with_solids(plain::instances(package, name)?, losses)?;
    let objects = instances.iter().map(|instance| objects::bare(&instance.draft)).collect();
    // A lone model is placed as an STL is.
    let plates = if matches!(&instances[..], [only] if only.is_printable) {
        vec![Plate::new(objects)]
    } else {
        layout::plates(&instances, objects, Floor::Unknown, &mut package.size, losses)?
    };
    Ok(Scene { plates, ..Scene::default() })
}

fn project(
    package: &mut Package,
    dialect: Dialect,
    name: &str,
    losses: &mut Losses,
) -> Result<Scene> {
    let config = &ModelConfig::read(&mut package.archive, package.progress)?;
    let author = Author::read(&mut package.archive, dialect, losses);
    let mut job = settings::of_job(&author, losses);
    let heights = heights::read(&mut package.archive, losses);
    let mut instances =
        Builder { package, config, heights, file_name: name, losses }.instances()?;
    if dialect == Dialect::Cura {
        instances = cura::objects(instances, &mut package.size, losses)?;
    }
    let mut instances = with_solids(instances, losses)?;
    plates::assign(&mut instances, dialect, author.bed(), config.plates.len());

    let mut by_draft: FxHashMap<*const Draft, Object> = FxHashMap::default();
    let mut objects = Vec::new();
    for Instance { draft, .. } in &instances {
        package.progress.check_stop()?;
        let object = by_draft.entry(Rc::as_ptr(draft));
        let object = object.or_insert_with(|| objects::with_settings(draft, &author, &job, losses));
        objects.push(object.clone());
    }
    note_filaments(&objects, losses);
    let all_keys = objects.iter_mut().map(|object| &mut object.settings).chain([&mut job]);
    losses.others.extend(fit_layers(all_keys, USUAL_NOZZLE));

    let mut scene = Scene {
        plates: layout::plates(&instances, objects, Floor::AtZero, &mut package.size, losses)?,
        settings: job,
        source: Some(dialect.name()),
        filament_colours: author.filament_colours(),
        ..Scene::default()
    };
    for (plate, keys) in scene.plates.iter_mut().zip(&config.plates) {
        apply_plate_keys(plate, keys);
    }
    let is_one_plate = scene.plates.len() == 1;
    for (index, pauses) in pauses::read(&mut package.archive, author.stack.scripts(), losses) {
        let Some(plate) = scene.plates.get_mut(index) else { continue };
        let keys = if is_one_plate { &mut scene.settings } else { &mut plate.settings };
        keys.insert("gcode".to_owned(), json!({ "pauses": pauses }));
    }
    // Plates keep the author's numbers, so the first may have nothing to print.
    let printed = instances.iter().filter(|instance| instance.is_printable);
    if let Some(first @ 1..) = printed.filter_map(|instance| instance.plate).min() {
        scene.settings.insert("plate".to_owned(), json!(first + 1));
    }
    Ok(scene)
}

/// Fails if no instance has a solid.
fn with_solids(mut instances: Vec<Instance>, losses: &mut Losses) -> Result<Vec<Instance>> {
    // An absurd matrix leaves a solid without a place.
    let is_sound = |instance: &Instance| {
        let Extent { low, high } = instance.extent;
        low.as_vec3().is_finite() && high.as_vec3().is_finite()
    };
    for lost in instances.extract_if(.., |instance| !is_sound(instance)) {
        losses.not_honoured.add(messages::no_solid(), &lost.draft.name);
    }
    if instances.is_empty() {
        return Err(mesh::messages::no_triangles());
    }
    Ok(instances)
}

/// What Bambu Studio and Orca keep for each plate. Its type of bed is the printer's matter.
fn apply_plate_keys(plate: &mut Plate, keys: &[Pair]) {
    plate.name = text::one_line(value_of(keys, "plater_name").unwrap_or(""));
    let sequence = match value_of(keys, "print_sequence") {
        Some("by layer") => Some("layers"),
        Some("by object") => Some("objects"),
        _ => None,
    };
    plate.settings.extend(sequence.map(|sequence| ("sequence".to_owned(), sequence.into())));
    if let Some(word) = value_of(keys, "spiral_mode") {
        for object in &mut plate.objects {
            objects::add(object, json!({"walls": {"vase": matches!(word, "true" | "1")}}));
        }
    }
}

fn note_filaments(objects: &[Object], losses: &mut Losses) {
    let volumes = || objects.iter().flat_map(|object| &object.volumes);
    let mut filaments: FxHashSet<u8> = volumes().filter_map(|volume| volume.filament).collect();
    if volumes().any(|volume| volume.kind == VolumeKind::Solid && volume.filament.is_none()) {
        filaments.insert(0);
    }
    if filaments.len() > 1 {
        losses.others.push(messages::several_filaments(filaments.len()));
    } else if volumes().any(|volume| !volume.paint.colours.is_empty()) {
        losses.others.push(messages::painted_colours());
    }
}
