//! From a part's placement to a new one, for the changes that have one right answer: laying it on
//! a face, and splitting it into its shells.

use super::mesh::Model;
use super::messages;
use crate::message::Result;
use crate::settings::Placement;
use glam::{DVec3, Vec3Swizzles};

/// The limit of `placement.x` and `placement.y`, in mm to either side.
const FARTHEST: f64 = 2000.0;

/// Turns a part so that a face looks straight down. `normal` points out of that face, in the file's
/// coordinates.
pub fn lay_on_face(placement: &Placement, normal: [f64; 3]) -> Result<Placement> {
    // A stretch tilts a face's normal the other way from a line, so it divides.
    match (DVec3::from(normal) / placement.stretch()).try_normalize() {
        Some(down) => Ok(facing_down(placement, down)),
        None => Err(messages::no_face_direction()),
    }
}

/// The placement that turns a direction of the stretched model straight down. The turn on the bed
/// stays.
pub(crate) fn facing_down(placement: &Placement, down: DVec3) -> Placement {
    // The turn about X brings the direction into the XZ plane, and the one about Y then onto -Z.
    let off_x_axis = down.yz().length();
    // Subtracting from zero gives no negative zero, which would make half a turn -180°.
    let about_x = if off_x_axis < 1e-9 { 0.0 } else { (0.0 - down.y).atan2(-down.z) };
    let about_y = down.x.atan2(off_x_axis);
    Placement {
        rotate_x: rounded_degrees(about_x),
        rotate_y: rounded_degrees(about_y),
        ..placement.clone()
    }
}

/// To a ten-thousandth of a degree, which lifts the far end of a 300 mm face by half a micrometre.
/// Adding zero turns a negative zero into a plain one.
fn rounded_degrees(radians: f64) -> f64 {
    (radians.to_degrees() * 1e4).round() / 1e4 + 0.0
}

/// The separate shells of a part. Each stays over its place on the bed, and drops onto it.
pub fn split(model: &Model, placement: &Placement) -> Result<Vec<(Model, Placement)>> {
    // The middle of the underside of its box.
    let base = |model: &Model| {
        let (low, high) = model.mesh.bounds(placement.pose());
        low.midpoint(high).with_z(low.z)
    };
    let as_setting = |place: f64| (place.clamp(-FARTHEST, FARTHEST) * 1e3).round() / 1e3;
    let base_of_whole = base(model);
    let mut shells = Vec::new();
    for shell in model.split_to_objects()? {
        let shift = base(&shell) - base_of_whole;
        let x = as_setting(placement.x + shift.x);
        let y = as_setting(placement.y + shift.y);
        let sink = as_setting((placement.sink - shift.z).max(0.0));
        shells.push((shell, Placement { x, y, sink, ..placement.clone() }));
    }
    Ok(shells)
}
