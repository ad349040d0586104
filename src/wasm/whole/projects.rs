//! Saving, opening, splitting and joining projects, for JavaScript. Each part goes back to the
//! caller as a file that any other function takes. The types that callers see are in `build.d.ts`.

use crate::formats::project::Project;
use crate::io::archive::{self, Archive, is_zip};
use crate::io::limits::FileKind;
use crate::io::text;
use crate::message::{Message, Result, in_english};
use crate::scene::layout::placements;
use crate::scene::{Model, Painting, paint};
use crate::settings::{PartSettings, VolumeSettings};
use crate::wasm::output::{self, assign, object, plain};
use crate::wasm::{input, messages};
use glam::DAffine3;
use js_sys::{Array, Float32Array, Uint8Array};
use wasm_bindgen::prelude::*;

/// Where other slicers keep a project's printer, filament and print settings.
const PROFILE_PATHS: [&str; 3] =
    ["Metadata/Slic3r_PE.config", "Metadata/project_settings.config", "Cura/"];

#[wasm_bindgen(js_name = splitModel, skip_typescript)]
pub fn split_model(model: &JsValue, options: &JsValue) -> Result<JsValue, JsValue> {
    let mut project = with_volumes(model, &input::field(options, "volumes"))?;
    let into = input::field(options, "into");
    match into.as_string().as_deref() {
        Some("volumes") => project.split_to_volumes()?,
        Some("objects") => project.split_parts()?,
        None if into.is_null_or_undefined() => project.split_parts()?,
        _ => return Err(messages::no_such_split().into()),
    }
    let placements = placements(&project.parts(), &project.resolved_settings()?);
    let solids = Array::new();
    for (model, placement) in project.models().iter().zip(placements) {
        solids.push(&assign(part_file(model)?, [("placement", plain(&placement))]));
    }
    Ok(solids.into())
}

#[wasm_bindgen(js_name = joinModels, skip_typescript)]
pub fn join_models(files: &JsValue) -> Result<JsValue, JsValue> {
    let mut project = Project::default();
    for file in input::list(files) {
        project.append(with_volumes(&file, &input::field(&file, "volumes"))?);
    }
    project.join()?;
    Ok(part_file(project.models().first().ok_or_else(messages::nothing_to_join)?)?)
}

#[wasm_bindgen(js_name = listVolumes, skip_typescript)]
pub fn list_volumes(file: &JsValue, entries: &JsValue) -> Result<JsValue, JsValue> {
    let project = with_volumes(file, entries)?;
    let settings = project.resolved_settings()?;
    let given = settings.parts.first().map_or(Vec::new(), PartSettings::volumes);
    let [model] = project.models() else { return Err(messages::volumes_of_project().into()) };

    let listed = Array::new();
    for (index, volume) in model.volumes().iter().enumerate() {
        let VolumeSettings(mut entry) = volume.entry(index);
        if let Some(VolumeSettings(keys)) = given.get(index) {
            entry.retain(|key, _| ["name", "kind", "shape"].contains(&key.as_str()));
            entry.extend(keys.clone());
        }
        let [support_enforcer, support_blocker] = painted_triangles(&volume.paint.supports)?;
        let [seam_enforcer, seam_blocker] = painted_triangles(&volume.paint.seams)?;
        let paint = object([
            ("supportEnforcer", support_enforcer),
            ("supportBlocker", support_blocker),
            ("seamEnforcer", seam_enforcer),
            ("seamBlocker", seam_blocker),
        ]);
        let mesh = output::mesh(volume.model.mesh(), DAffine3::IDENTITY);
        listed.push(&object([("entry", plain(&entry)), ("mesh", mesh), ("paint", paint)]));
    }
    Ok(listed.into())
}

/// The corners of what is painted as an enforcer, and of what is painted as a blocker.
fn painted_triangles(painting: &Painting) -> Result<[JsValue; 2]> {
    let leaves = painting.leaves()?;
    Ok([paint::ENFORCER, paint::BLOCKER].map(|state| {
        let own = leaves.iter().filter(|leaf| leaf.state == state);
        let corners = own.flat_map(|leaf| leaf.corners);
        let numbers: Vec<f32> = corners.flat_map(|corner| corner.as_vec3().to_array()).collect();
        Float32Array::from(&numbers[..]).into()
    }))
}

/// One file as a part, made of the volumes that `entries` list if there are any.
fn with_volumes(file: &JsValue, entries: &JsValue) -> Result<Project> {
    if entries.is_null_or_undefined() {
        return input::project(file, &JsValue::NULL);
    }
    let part = object([("volumes", entries.clone())]);
    input::project(file, &object([("parts", Array::of1(&part).into())]))
}

#[wasm_bindgen(js_name = packFiles, skip_typescript)]
pub fn pack_files(files: &JsValue) -> Result<JsValue, JsValue> {
    let mut entries: Vec<(String, Vec<u8>)> = Vec::new();
    for source in input::list(files) {
        let file = input::file(&source, "file", FileKind::Gcode)?;
        // A name is never a path, so that nothing is unpacked outside its folder.
        let name = text::one_line(&file.name).replace(['/', '\\'], "_");
        if name.is_empty() || entries.iter().any(|(known, _)| known.eq_ignore_ascii_case(&name)) {
            return Err(messages::repeated_file_name(&name).into());
        }
        entries.push((name, file.bytes));
    }
    Ok(Uint8Array::from(&archive::pack(entries, 3)[..]).into())
}

#[wasm_bindgen(js_name = saveProject, skip_typescript)]
pub fn save_project(
    models: &JsValue,
    settings: &JsValue,
    options: &JsValue,
) -> Result<JsValue, JsValue> {
    let mut project = input::whole_project(models, settings)?;
    if let Some(cell) = input::cell(options)? {
        project.set_cell(cell);
    }
    Ok(Uint8Array::from(&project.to_3mf()?[..]).into())
}

#[wasm_bindgen(js_name = openProject, skip_typescript)]
pub fn open_project(file: &JsValue) -> Result<JsValue, JsValue> {
    let file = input::file(file, "The project", FileKind::Model)?;
    let project = Project::from_file(&file.bytes, &file.name)?;
    let mut messages: Vec<Message> = project.messages().to_vec();
    for message in project.models().iter().flat_map(Model::messages) {
        if !messages.contains(message) {
            messages.push(message.clone());
        }
    }
    let mut opened = object([
        ("models", part_files(project.models())?.into()),
        ("settings", plain(&project.given())),
        ("warnings", plain(&in_english(&messages))),
        ("messages", plain(&messages)),
    ]);
    if let Some(cell) = project.cell(&project.resolved_settings()?) {
        opened = assign(opened, [("cell", part_file(cell)?)]);
    }
    if let Some(source) = project.source() {
        opened = assign(opened, [("source", source.into())]);
        if let Some(profile) = profile_in(&file.bytes)? {
            opened = assign(opened, [("profile", named(&profile, &file.name))]);
        }
    }
    Ok(opened)
}

/// A project without its models: all that importing its printer needs.
fn profile_in(project: &[u8]) -> Result<Option<Vec<u8>>> {
    let mut archive = Archive::open(project)?;
    let mut entries = Vec::new();
    let is_profile = |path: &&String| PROFILE_PATHS.iter().any(|start| path.starts_with(start));
    for path in Vec::from_iter(archive.names().iter().filter(is_profile).cloned()) {
        entries.extend(archive.read(&path)?.map(|contents| (path, contents)));
    }
    Ok((!entries.is_empty()).then(|| archive::pack(entries, 3)))
}

#[wasm_bindgen(js_name = isProject, skip_typescript)]
pub fn is_project(file: &JsValue) -> Result<bool, JsValue> {
    let bytes = input::bytes(file)?;
    let signature = bytes.subarray(0, 4).to_vec();
    Ok(is_zip(&signature) && Project::is_in(&bytes.to_vec()))
}

/// A `PartFile` for each model. Copies share one array, by which they are known again.
fn part_files(models: &[Model]) -> Result<Array> {
    let files = Array::new();
    for (index, model) in models.iter().enumerate() {
        let model = model.as_read();
        let is_original = |other: &Model| {
            let other = other.as_read();
            other.is(model) || (other.is_plain() && model.is_plain() && other.mesh == model.mesh)
        };
        files.push(&match models[..index].iter().position(is_original) {
            Some(original) => {
                let bytes = input::field(&files.get(original as u32), "bytes");
                object([("bytes", bytes), ("name", model.name().into())])
            }
            None => part_file(model)?,
        });
    }
    Ok(files)
}

fn part_file(model: &Model) -> Result<JsValue> {
    let is_plain = model.is_plain();
    let bytes =
        if is_plain { model.mesh().to_stl() } else { Project::of_model(model.baked()).to_3mf()? };
    Ok(named(&bytes, model.name()))
}

fn named(bytes: &[u8], name: &str) -> JsValue {
    object([("bytes", Uint8Array::from(bytes).into()), ("name", name.into())])
}
