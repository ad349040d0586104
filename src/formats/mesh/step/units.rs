//! The units of a representation, and the points, directions and frames that are given in them.
//! Each part of an assembly has its own. All that comes out is in millimetres and radians.

use super::entities::{Attribute, Entity};
use super::messages;
use crate::message::Result;
use glam::{DAffine3, DVec3};

#[derive(Clone, Copy)]
pub struct Units {
    /// In mm.
    pub length: f64,
    /// In radians.
    pub angle: f64,
    pub is_stated: bool,
}

impl Units {
    pub fn of(representation: &Entity) -> Result<Self> {
        let mut units = Self { length: 1.0, angle: 1.0, is_stated: false };
        let context = representation.of("REPRESENTATION", 0, 2).entity()?;
        if !context.is("GLOBAL_UNIT_ASSIGNED_CONTEXT") {
            return Ok(units);
        }
        for unit in context.of("GLOBAL_UNIT_ASSIGNED_CONTEXT", 2, 0).entities()? {
            if unit.is("LENGTH_UNIT") {
                units.length = size(&unit)?;
                units.is_stated = true;
            } else if unit.is("PLANE_ANGLE_UNIT") {
                units.angle = size(&unit)?;
            }
        }
        Ok(units)
    }

    pub fn point(self, reference: Attribute) -> Result<DVec3> {
        Ok(triple(&reference.entity()?, "CARTESIAN_POINT")? * self.length)
    }

    /// From the coordinates of a placement to those that it is given in.
    pub fn frame(self, placement: &Entity) -> Result<DAffine3> {
        if !placement.is("AXIS2_PLACEMENT_3D") && !placement.is("AXIS1_PLACEMENT") {
            return Err(placement.unknown());
        }
        let z = direction_or(placement.at(2), DVec3::Z)?;
        let x = direction_or(placement.at(3), DVec3::X)?.reject_from_normalized(z);
        let x = if x.length() > 1e-9 { x.normalize() } else { z.any_orthonormal_vector() };
        Ok(DAffine3::from_cols(x, z.cross(x), z, self.point(placement.at(1))?))
    }

    /// A placement, or an operator, which may also scale and mirror.
    pub fn transform(self, entity: &Entity) -> Result<DAffine3> {
        const OPERATOR: &str = "CARTESIAN_TRANSFORMATION_OPERATOR_3D";
        if !entity.is(OPERATOR) {
            return self.frame(entity);
        }
        // Programs differ in how many names they put before the axes, so these count from the end.
        let from_end = |count: usize| entity.at(entity.len().wrapping_sub(count));
        let z = direction_or(from_end(1), DVec3::Z)?;
        let x = direction_or(from_end(5), DVec3::X)?;
        let y = direction_or(from_end(4), z.cross(x))?;
        let scale = from_end(2).positive().unwrap_or(1.0);
        Ok(DAffine3::from_cols(x * scale, y * scale, z * scale, self.point(from_end(3))?))
    }
}

/// A unit in mm or radians.
fn size(unit: &Entity) -> Result<f64> {
    if unit.is("CONVERSION_BASED_UNIT") {
        let measure = unit.of("CONVERSION_BASED_UNIT", 1, 1).entity()?;
        let base = measure.of("MEASURE_WITH_UNIT", 0, 1).entity()?;
        let size = measure.of("MEASURE_WITH_UNIT", 0, 0).positive()? * size(&base)?;
        let is_usable = (1e-9..1e9).contains(&size);
        return if is_usable { Ok(size) } else { Err(measure.lacks(messages::a_number())) };
    }
    Ok(match [0, 1].map(|index| unit.of("SI_UNIT", 1, index).word()) {
        ["", "RADIAN"] | ["MILLI", "METRE"] => 1.0,
        ["NANO", "METRE"] => 1e-6,
        ["MICRO", "METRE"] => 1e-3,
        ["CENTI", "METRE"] => 10.0,
        ["DECI", "METRE"] => 100.0,
        ["", "METRE"] => 1e3,
        ["KILO", "METRE"] => 1e6,
        _ => return Err(unit.unknown()),
    })
}

fn triple(entity: &Entity, kind: &str) -> Result<DVec3> {
    if !entity.is(kind) {
        return Err(entity.unknown());
    }
    match entity.of(kind, 1, 0).numbers()?[..] {
        [x, y, z] => Ok(DVec3::new(x, y, z)),
        _ => Err(entity.lacks(messages::a_list())),
    }
}

/// Of length 1.
pub fn direction(reference: Attribute) -> Result<DVec3> {
    let entity = reference.entity()?;
    if entity.is("VECTOR") {
        return direction(entity.at(1));
    }
    let direction = triple(&entity, "DIRECTION")?.try_normalize();
    direction.ok_or_else(|| entity.lacks(messages::a_direction()))
}

fn direction_or(reference: Attribute, default: DVec3) -> Result<DVec3> {
    if reference.id().is_some() { direction(reference) } else { Ok(default) }
}
