//! The speed and the acceleration of each role.

use crate::filament::path::LayerSpec;
use crate::toolpath::Role;

/// Of the print speed, where no bridge speed is given.
const BRIDGE_SHARE: f64 = 0.75;

/// A part's base on a raft needs the same care as one on the bed.
fn is_first(spec: &LayerSpec) -> bool {
    spec.index == 0
}

pub fn speed(role: Role, spec: &LayerSpec) -> f64 {
    let (speed, bridges) = (&spec.settings.speed, &spec.settings.bridges);
    match role {
        Role::Ironing => speed.ironing,
        _ if is_first(spec) => speed.first_layer,
        Role::OuterWall => speed.outer_wall,
        Role::Bridge => bridges.speed.unwrap_or(BRIDGE_SHARE * speed.print),
        _ => speed.print,
    }
}

pub fn acceleration(role: Role, spec: &LayerSpec) -> Option<u16> {
    let given = &spec.settings.acceleration;
    let of_role = match role {
        Role::OuterWall => given.outer_wall,
        Role::InnerWall | Role::GapFill => given.inner_wall,
        Role::Infill | Role::SolidInfill => given.infill,
        Role::TopSkin | Role::Ironing => given.top_skin,
        Role::Bridge | Role::OverhangWall => given.bridge,
        _ => None,
    };
    given.first_layer.filter(|_| is_first(spec)).or(of_role)
}
