//! From instances in a file's space to objects on our plates. A plate keeps its layout, and the box
//! round what it prints goes to the middle of our bed. Each object finds the bed by itself, so one
//! that is sunk does not lift the others.

use super::draft::{Extent, Instance, ON_THE_BED};
use super::losses::Losses;
use super::messages;
use super::placement::{pose_of, tidy};
use crate::formats::mesh::assembly::AssemblySize;
use crate::io::limits::check_triangles;
use crate::message::Result;
use crate::scene::{Object, Plate};
use crate::settings::Placement;
use glam::DAffine3;

/// The limit of a placement's `x`, `y` and `sink`, in mm.
const FARTHEST: f64 = 2000.0;

/// Half of a usual layer, and of a usual bead, in mm.
const SPECK_HEIGHT: f64 = 0.1;
const SPECK_WIDTH: f64 = 0.225;

/// Where the bed lies in the file's space.
#[derive(Clone, Copy, PartialEq)]
pub enum Floor {
    AtZero,
    /// A CAD program's origin may lie anywhere, and must cut nothing off.
    Unknown,
}

/// `objects` has one for each instance.
pub fn plates(
    instances: &[Instance],
    objects: Vec<Object>,
    floor: Floor,
    size: &mut AssemblySize,
    losses: &mut Losses,
) -> Result<Vec<Plate>> {
    let mut members: Vec<Vec<(&Instance, Object)>> = Vec::new();
    for (instance, object) in instances.iter().zip(objects) {
        let index = instance.plate.unwrap_or(0);
        members.resize_with(members.len().max(index + 1), Vec::new);
        members[index].push((instance, object));
    }
    members.into_iter().map(|members| plate(members, floor, size, losses)).collect()
}

fn plate(
    members: Vec<(&Instance, Object)>,
    floor: Floor,
    size: &mut AssemblySize,
    losses: &mut Losses,
) -> Result<Plate> {
    let mut framed: Vec<&Instance> = members.iter().map(|&(instance, _)| instance).collect();
    // A plate of specks alone is in the wrong unit, which slicing says.
    let is_sizeable = |instance: &Instance| instance.is_printable && !is_speck(instance, floor);
    let has_sizeable = framed.iter().any(|instance| is_sizeable(instance));
    let is_printed =
        |instance: &Instance| is_sizeable(instance) || instance.is_printable && !has_sizeable;
    if framed.iter().any(|instance| is_printed(instance)) {
        framed.retain(|instance| is_printed(instance));
        check_triangles(framed.iter().map(|instance| instance.draft.triangles()).sum())?;
    }
    let frame = framed.iter().map(|instance| instance.extent).reduce(Extent::with);
    let origin = frame.map(|frame| {
        frame.footprint().centre().extend(if floor == Floor::AtZero { 0.0 } else { frame.low.z })
    });
    let origin = origin.unwrap_or_default();

    let mut plate = Plate { origin: Some(origin), ..Plate::default() };
    for (instance, mut object) in members {
        let offset = instance.extent.low.midpoint(instance.extent.high) - origin;
        object.placement = Some(Placement {
            x: tidy(offset.x.clamp(-FARTHEST, FARTHEST)),
            y: tidy(offset.y.clamp(-FARTHEST, FARTHEST)),
            sink: tidy(sink(instance, floor).min(FARTHEST)),
            ..pose(&mut object, instance, size)?
        });
        if !is_printed(instance) {
            object.settings.insert("printable".to_owned(), false.into());
            let note = if instance.is_printable { messages::too_small } else { messages::name };
            losses.not_printed.add(note(&object.name), "");
        } else if instance.floats() && !instance.drops {
            losses.not_honoured.add(messages::in_the_air(), &object.name);
        }
        plate.objects.push(object);
    }
    Ok(plate)
}

/// Slicers lift an object that is wholly under the bed, as they drop one that is above it.
fn sink(instance: &Instance, floor: Floor) -> f64 {
    let Extent { low, high } = instance.extent;
    if floor == Floor::AtZero && low.z < -ON_THE_BED && high.z > 0.0 { -low.z } else { 0.0 }
}

/// Whether it is too small for any bead. Other slicers pass over such an object, and ours would
/// refuse the whole plate for it.
fn is_speck(instance: &Instance, floor: Floor) -> bool {
    let size = instance.extent.high - instance.extent.low;
    size.z - sink(instance, floor) <= SPECK_HEIGHT || size.x.max(size.y) < SPECK_WIDTH
}

/// The instance's scale and turns. Where no placement can say them, they go into the meshes.
fn pose(object: &mut Object, instance: &Instance, size: &mut AssemblySize) -> Result<Placement> {
    let matrix = instance.transform.matrix3;
    if let Some(pose) = pose_of(matrix) {
        return Ok(pose);
    }
    for (volume, own) in object.volumes.iter_mut().zip(&instance.draft.volumes) {
        let moved = own.transformed(DAffine3::from_mat3(matrix), size)?.volume;
        volume.model = moved.model;
        volume.paint = moved.paint;
    }
    Ok(Placement::default())
}
