//! From a plate to objects that stand on the bed, and the check that they fit the machine.
//!
//! An object is laid out by its solid volumes alone, taken as one mesh. Its other volumes move
//! with it, however far they reach.

use super::bed::Bed;
use super::layout::{FIT_TOLERANCE, excluded_under, layout, overreach, poses};
use super::mesh::{Model, Volume};
use super::messages;
use super::model_key::ModelKey;
use super::object::Object;
use super::part::Part;
use super::plate::Plate;
use crate::geometry::Bounds;
use crate::io::text::rounded;
use crate::message::{Message, Result};
use crate::settings::{Placement, Settings, VolumeKind};
use crate::work::cache::Cache;
use crate::work::progress::Progress;
use glam::{DAffine3, DVec3, Vec3Swizzles};

/// An object in its place on the bed.
pub struct PlacedObject<'a> {
    /// Its place in the plate's list, and in `settings.parts`.
    pub index: usize,
    /// All its solids in one mesh, with the object's name. It tells the object's size and slopes.
    pub model: Model,
    pub volumes: &'a [Volume],
    /// From the coordinates of its meshes to the bed's.
    pub transform: DAffine3,
    /// Its scale and turn, and its position if it was given one.
    pose: Placement,
}

impl<'a> PlacedObject<'a> {
    /// One solid with a transform of the caller's, on no plate.
    pub fn alone(solid: &'a [Volume; 1], transform: DAffine3) -> Self {
        let model = solid[0].model.clone();
        Self { index: 0, model, volumes: solid, transform, pose: Placement::default() }
    }

    /// The job's settings with the object's over them.
    pub fn settings(&self, job: &Settings) -> Result<Settings> {
        Ok(job.for_part(self.index)?.into_owned())
    }
}

/// Stands each object where its placement says, and those without one side by side.
pub fn place<'a>(plate: &'a Plate, settings: &Settings, cache: &Cache) -> Vec<PlacedObject<'a>> {
    let models: Vec<Model> = plate.objects.iter().map(|object| solids_of(object, cache)).collect();
    let mut parts = Vec::new();
    for (model, object) in models.iter().zip(&plate.objects) {
        parts.push(Part { model, placement: object.placement.clone() });
    }
    let transforms = layout(&parts, settings);
    let poses = poses(&parts, settings);

    let mut placed = Vec::new();
    for (index, (model, pose)) in models.into_iter().zip(poses).enumerate() {
        let volumes = &plate.objects[index].volumes;
        placed.push(PlacedObject { index, model, volumes, transform: transforms[index], pose });
    }
    placed
}

/// The object's solid volumes as one model. It is cached, so that later steps know it again.
fn solids_of(object: &Object, cache: &Cache) -> Model {
    let solids = object.volumes_of(VolumeKind::Solid).map(|volume| ModelKey(volume.model.clone()));
    let solids: Vec<ModelKey> = solids.collect();
    let mut model = match &solids[..] {
        [only] => only.0.clone(),
        _ => cache.step(solids, Progress::SILENT, |solids, _| {
            Model::joined(&solids.iter().map(|solid| &solid.0).collect::<Vec<_>>())
        }),
    };
    model.name = crate::message::one_line(&object.name);
    model
}

/// The size of the smallest thing that a process can print, in mm.
#[derive(Clone, Copy)]
pub struct Resolution {
    pub width: f64,
    pub height: f64,
}

/// Refuses an object that is too large for the machine, off its bed, or too small to print.
pub fn check_fit(objects: &[PlacedObject], settings: &Settings, least: Resolution) -> Result<()> {
    let bed = Bed::of(&settings.printer);
    let room = bed.bounds.size().extend(settings.printer.height);
    for object in objects {
        let name = object.model.name();
        let (low, high) = object.model.mesh.bounds(object.transform);
        // What is sunk into the bed is not printed.
        let size = high - low.with_z(low.z.max(0.0));
        if !size.cmple(room + FIT_TOLERANCE).all() {
            let scale = object.pose.scale * (room / size).min_element();
            let fitting = if scale >= 1.0 { scale.floor() } else { rounded(scale * 0.99) };
            let failure = messages::too_large(name, dimensions(size), dimensions(room), fitting);
            return Err(failure.for_object(object.index));
        }
        // Only an object whose box leaves the bed needs every vertex looked at.
        if !bed.holds(Bounds { min: low.xy(), max: high.xy() }) {
            if let Some(Bounds { min, max }) = excluded_under(&object.model, object.transform, &bed)
            {
                let [left, right, front, back] = [min.x, max.x, min.y, max.y].map(rounded);
                let advice = how_to_fit(object, objects.len());
                let failure = messages::in_excluded_area(name, left, right, front, back, advice);
                return Err(failure.for_object(object.index));
            }
            let beyond = overreach(&object.model, object.transform, settings);
            if beyond > 0.0 {
                let advice = how_to_fit(object, objects.len());
                let failure = messages::off_the_bed(name, rounded(beyond), advice);
                return Err(failure.for_object(object.index));
            }
        }
        if size.z <= least.height / 2.0 || size.xy().max_element() < least.width / 2.0 {
            return Err(messages::too_small(name, dimensions(size)).for_object(object.index));
        }
    }
    Ok(())
}

fn dimensions(size: DVec3) -> Message {
    messages::size(rounded(size.x), rounded(size.y), rounded(size.z))
}

fn how_to_fit(object: &PlacedObject, object_count: usize) -> Message {
    if object_count > 1 {
        messages::arrange_parts()
    } else if object.pose.x == 0.0 && object.pose.y == 0.0 {
        messages::scale_down()
    } else {
        messages::move_to_centre()
    }
}
