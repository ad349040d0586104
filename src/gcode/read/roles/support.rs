//! Tells support from thin walls, among the shapes that no wall encloses.
//!
//! Support keeps clear of the part's walls. It stands on earlier support, or begins on its own,
//! away from the part below.

use super::nesting::Nesting;
use super::shape::{Shape, edge_grid};
use crate::toolpath::Role;

/// `below` is the shapes that this layer may stand on.
pub fn mark_support(
    shapes: &mut [Shape],
    nesting: &Nesting,
    has_several_walls: bool,
    below: &[&Shape],
) {
    // Where the part has several walls, a lone loop may be the sheath of a support.
    let is_wall = |index: usize| {
        nesting.has_wall_inside[index] || shapes[index].path.closed && !has_several_walls
    };
    let is_loose = |&index: &usize| nesting.parents[index].is_none() && !is_wall(index);
    let loose: Vec<usize> = (0..shapes.len()).filter(is_loose).collect();
    if loose.is_empty() {
        return;
    }
    let walls =
        edge_grid((0..shapes.len()).filter(|&index| is_wall(index)).map(|index| &shapes[index]));
    let part_below = edge_grid(below.iter().copied().filter(|shape| shape.role.is_part()));
    let support_below =
        edge_grid(below.iter().copied().filter(|shape| shape.role == Role::Support));

    let mut is_support = vec![false; shapes.len()];
    for index in loose {
        let shape = &shapes[index];
        let path = &shape.path;
        let ends = [path.points[0], path.points[path.points.len() - 1]];
        let touches_a_wall = ends.iter().any(|&end| walls.nearest(end, 1.3 * path.width).is_some());
        let on_part = shape.share_near(&part_below, 1.0);
        let on_support = shape.share_near(&support_below, 3.0);
        // A small shape in the air is more likely the first trace of an overhang.
        let is_large = if path.closed {
            nesting.is_wide(index, shape)
        } else {
            path.length() > 20.0 * path.width
        };
        let stands_alone = is_large && on_part == 0.0 && shape.share_near(&part_below, 4.0) < 0.7;
        is_support[index] = !touches_a_wall && (on_support > on_part || stands_alone);
    }

    // What a sheath encloses is support too.
    for (index, shape) in shapes.iter_mut().enumerate() {
        if is_support[nesting.outermost(index)] {
            shape.role = Role::Support;
        }
    }
}
