//! Changes of a part's pose that have one right answer.

use super::Model;
use crate::message::{Result, fail};
use crate::settings::Placement;
use glam::{DVec3, Vec3Swizzles};

/// Turns a part so that a face looks straight down. `normal` points out of that face, in the file's coordinates.
pub fn lay_on_face(placement: &Placement, normal: [f64; 3]) -> Result<Placement> {
    // A stretch tilts a face the other way from a line.
    match (DVec3::from(normal) / placement.stretch()).try_normalize() {
        Some(down) => Ok(facing_down(placement, down)),
        None => fail!(InvalidArgument, "The direction of a face must be three numbers that are not all zero."),
    }
}

/// The placement that turns a direction of the stretched model straight down. The turn on the bed stays.
pub(crate) fn facing_down(placement: &Placement, down: DVec3) -> Placement {
    let across = down.yz().length();
    let about_x = if across < 1e-9 { 0.0 } else { (0.0 - down.y).atan2(-down.z) };
    // A ten-thousandth of a degree lifts the far end of a 300 mm face by half a micrometre.
    let degrees = |angle: f64| (angle.to_degrees() * 1e4).round() / 1e4 + 0.0;
    Placement { rotate_x: degrees(about_x), rotate_y: degrees(down.x.atan2(across)), ..placement.clone() }
}

/// The solids of a part. Each stays over its place on the bed, and drops onto it.
pub fn split(model: &Model, placement: &Placement) -> Result<Vec<(Model, Placement)>> {
    let middle = |model: &Model| {
        let (low, high) = model.mesh.bounds(placement.pose());
        low.midpoint(high)
    };
    let whole = middle(model);
    let placed = |solid: Model| {
        let shift = middle(&solid) - whole;
        let [x, y] = [placement.x + shift.x, placement.y + shift.y].map(|at| (at.clamp(-2e3, 2e3) * 1e3).round() / 1e3);
        (solid, Placement { x, y, ..placement.clone() })
    };
    Ok(model.split()?.into_iter().map(placed).collect())
}
