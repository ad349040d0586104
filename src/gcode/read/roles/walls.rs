//! Tells outer walls from inner walls, and solid infill from sparse.
//!
//! A loop with air on one side is an outer wall: it is in no other loop, or it bounds a hole, or it
//! stands in one. Lines inside a loop are solid if they cover most of it.

use super::nesting::Nesting;
use super::shape::Shape;
use crate::toolpath::Role;

/// Lines that cover more than this share of their loop are solid infill.
const SOLID_COVERAGE: f64 = 0.7;

/// `has_several_walls` is whether the print in general has more than one wall.
pub fn mark_walls_and_fill(shapes: &mut [Shape], nesting: &Nesting, has_several_walls: bool) {
    // For each loop: the area that the lines right inside it cover, and the area that they have.
    let mut covered = vec![0.0; shapes.len()];
    let mut available = nesting.areas.clone();
    for (index, shape) in shapes.iter().enumerate() {
        let Some(parent) = nesting.parents[index] else { continue };
        if shape.path.closed {
            available[parent] -= nesting.areas[index];
        } else {
            covered[parent] += shape.path.length() * shape.path.width;
        }
    }

    // From the outside in. A wide loop with nothing against its inner side bounds a hole.
    let mut bounds_hole = vec![false; shapes.len()];
    for &index in nesting.loops.iter().rev() {
        let has_air_outside = nesting.parents[index].is_none_or(|parent| bounds_hole[parent]);
        let is_empty = !nesting.has_wall_inside[index] && covered[index] == 0.0;
        let is_hollow = is_empty && nesting.is_wide(index, &shapes[index]);
        let may_be_last_wall = nesting.follows_parent[index] || !has_several_walls;
        bounds_hole[index] = !has_air_outside && is_hollow && may_be_last_wall;
        let is_outer = has_air_outside || bounds_hole[index];
        shapes[index].role = if is_outer { Role::OuterWall } else { Role::InnerWall };
    }

    for (shape, &parent) in shapes.iter_mut().zip(&nesting.parents) {
        if let Some(parent) = parent
            && !shape.path.closed
        {
            let is_solid = covered[parent] > SOLID_COVERAGE * available[parent];
            shape.role = if is_solid { Role::SolidInfill } else { Role::Infill };
        }
    }
}
