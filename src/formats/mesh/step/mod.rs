//! STEP (ISO 10303): a CAD file in, a model with a named volume for each of its solids out.
//!
//! ```text
//! text ─► entities ─► assembly ─► bodies ─► boundary ─► each face: chart ─► sheet ─► triangles
//! ```
//!
//! A solid is given exactly, as faces that are each cut from a surface by edges. It is meshed once,
//! however often the assembly places it.

mod assembly;
mod boundary;
mod chart;
mod curve;
mod effort;
mod entities;
mod face;
mod gaps;
mod messages;
mod parameter;
mod projection;
mod sheet;
mod spline;
mod surface;
mod syntax;
mod units;

use crate::io::limits::check_triangles;
use crate::io::text;
use crate::message::{Message, Result};
use crate::scene::mesh::repair::repair;
use crate::scene::mesh::weld::weld;
use crate::scene::{Mesh, Model, Volume};
use crate::settings::VolumeKind;
use crate::work::progress::Progress;
use assembly::Instance;
use boundary::{Boundary, is_surface_model};
use entities::File;
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;

pub fn read(bytes: &[u8], name: &str, progress: Progress) -> Result<Model> {
    let mut warnings = Vec::new();
    let volumes =
        volumes(bytes, name, &mut warnings, progress).map_err(|error| error.about(name))?;
    let mut model = Model::of_volumes(name, volumes)?;
    for warning in warnings {
        model.warn(warning.about(name));
    }
    Ok(model)
}

/// A body's mesh, in its own coordinates.
struct Body {
    volume: Volume,
    /// Whether it is a surface that encloses nothing on its own.
    is_open_surface: bool,
}

fn volumes(
    bytes: &[u8],
    name: &str,
    warnings: &mut Vec<Message>,
    progress: Progress,
) -> Result<Vec<Volume>> {
    let mut text = text::decode(bytes).into_owned();
    text.retain(|byte| !matches!(byte, b'\n' | b'\r'));
    let file = File::index(&text, progress)?;

    let mut bodies = FxHashMap::default();
    let mut solids = Vec::new();
    let mut surfaces = Vec::new();
    let mut triangles = 0;
    for instance in assembly::instances(&file, warnings)? {
        let name = instance.name.as_deref().unwrap_or(name);
        let body = match bodies.entry(instance.body) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => {
                entry.insert(mesh_body(&file, &instance, name, warnings, progress)?)
            }
        };
        triangles += body.volume.model.mesh().triangles.len();
        check_triangles(triangles)?;
        let mut volume = body.volume.transformed(instance.transform);
        let vertices = &volume.model.mesh().vertices;
        if !vertices.iter().all(|vertex| vertex.is_finite()) {
            return Err(file.entity(instance.body)?.lacks(messages::a_number()));
        }
        if !vertices.is_empty() {
            volume.model.name = name.to_owned();
            if body.is_open_surface { &mut surfaces } else { &mut solids }.push(volume);
        }
    }
    if !surfaces.is_empty() {
        // Some programs write each face of a solid as a surface of its own.
        let sewn = sewn(&surfaces, name);
        if solids.is_empty() || sewn.adjacency.is_closed() {
            solids.push(Volume::new(sewn, VolumeKind::Solid));
        } else {
            warnings.push(messages::surfaces_left_out(surfaces.len()));
        }
    }
    if solids.is_empty() {
        return Err(messages::no_solids());
    }
    Ok(solids)
}

fn mesh_body<'a>(
    file: &'a File<'a>,
    instance: &Instance,
    name: &str,
    warnings: &mut Vec<Message>,
    progress: Progress,
) -> Result<Body> {
    let entity = file.entity(instance.body)?;
    let Boundary { vertices, faces, .. } = Boundary::of(&entity, instance.units, progress)?;
    let meshes =
        progress.try_each(&faces, |face| face::mesh_face(face, &vertices, file, instance.units))?;

    let mut mesh =
        Mesh { vertices: vertices.iter().map(|at| at.as_vec3()).collect(), triangles: Vec::new() };
    let mut patched = Vec::new();
    for (face, face_mesh) in faces.iter().zip(meshes) {
        let face_mesh = face_mesh?;
        let shift = (mesh.vertices.len() - vertices.len()) as u32;
        let renumber = |at: u32| if (at as usize) < vertices.len() { at } else { at + shift };
        mesh.vertices.extend(face_mesh.vertices.iter().map(|at| at.as_vec3()));
        mesh.triangles.extend(face_mesh.triangles.iter().map(|corners| corners.map(renumber)));
        check_triangles(mesh.triangles.len())?;
        patched.extend(face_mesh.is_patched.then_some(face.id));
    }
    if let Some(&first) = patched.first() {
        warnings.push(messages::faces_patched(patched.len(), name, first));
    }
    let model = repaired(mesh, name);
    let is_open_surface = is_surface_model(&entity) && !model.adjacency.is_closed();
    Ok(Body { volume: Volume::new(model, VolumeKind::Solid), is_open_surface })
}

/// The surfaces as one mesh, joined wherever their vertices meet.
fn sewn(surfaces: &[Volume], name: &str) -> Model {
    let mut corners = Vec::new();
    for mesh in surfaces.iter().map(|surface| surface.model.mesh()) {
        corners.extend(mesh.triangles.iter().map(|at| at.map(|at| mesh.vertices[at as usize])));
    }
    repaired(weld(&corners, |corners| *corners), name)
}

/// Only holes are reported. The other repairs are of our own triangles, not of the user's.
fn repaired(mut mesh: Mesh, name: &str) -> Model {
    mesh.drop_unused_vertices();
    let mut warnings = Vec::new();
    let (mesh, adjacency) = repair(mesh, &mut warnings);
    let holes = warnings.pop().filter(|_| !adjacency.is_closed());
    let mut model = Model::new(name, mesh, adjacency);
    if let Some(holes) = holes {
        model.warn(holes.about(name));
    }
    model
}
