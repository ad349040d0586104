//! From instances in a file's space to objects on our plates. A plate keeps its layout, and the box
//! round what it prints goes to the middle of our bed. Each object finds the bed by itself, so one
//! that is sunk does not lift the others.

use super::draft::{Extent, Instance, ON_THE_BED};
use super::losses::Losses;
use super::messages;
use super::placement::{pose_of, tidy};
use crate::formats::mesh::assembly::AssemblySize;
use crate::formats::mesh::messages as mesh_messages;
use crate::io::limits::check_triangles;
use crate::message::Result;
use crate::scene::{Object, Plate};
use crate::settings::Placement;
use glam::DAffine3;

/// The limit of a placement's `x`, `y` and `sink`, in mm.
const FARTHEST: f64 = 2000.0;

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
    if framed.iter().any(|instance| instance.is_printable) {
        framed.retain(|instance| instance.is_printable);
        check_triangles(framed.iter().map(|instance| instance.draft.triangles()).sum())?;
    }
    let frame = framed.iter().map(|instance| instance.extent).reduce(Extent::with);
    let origin = frame.map(|frame| {
        frame.footprint().centre().extend(if floor == Floor::AtZero { 0.0 } else { frame.low.z })
    });
    let origin = origin.unwrap_or_default();

    let mut plate = Plate { origin: Some(origin), ..Plate::default() };
    for (instance, mut object) in members {
        let Extent { low, high } = instance.extent;
        let offset = low.midpoint(high) - origin;
        // Slicers lift an object that is wholly under the bed, as they drop one that is above it.
        let is_sunk = floor == Floor::AtZero && low.z < -ON_THE_BED && high.z > 0.0;
        object.placement = Some(Placement {
            x: tidy(offset.x.clamp(-FARTHEST, FARTHEST)),
            y: tidy(offset.y.clamp(-FARTHEST, FARTHEST)),
            sink: if is_sunk { tidy((-low.z).min(FARTHEST)) } else { 0.0 },
            ..pose(&mut object, instance, size)?
        });
        if !instance.is_printable {
            object.settings.insert("printable".to_owned(), false.into());
            losses.not_printed.add(messages::name(&object.name), "");
        } else if instance.floats() && !instance.drops {
            losses.not_honoured.add(messages::in_the_air(), &object.name);
        }
        plate.objects.push(object);
    }
    Ok(plate)
}

/// The instance's scale and turns. Where no placement can say them, they go into the meshes.
fn pose(object: &mut Object, instance: &Instance, size: &mut AssemblySize) -> Result<Placement> {
    let matrix = instance.transform.matrix3;
    if let Some(pose) = pose_of(matrix) {
        return Ok(pose);
    }
    size.add(instance.draft.triangles(), 0, 0, mesh_messages::components)?;
    for volume in &mut object.volumes {
        *volume = volume.transformed(DAffine3::from_mat3(matrix));
    }
    Ok(Placement::default())
}
