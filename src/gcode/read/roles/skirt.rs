//! Finds the skirt and the brim, which slicers print before anything else in a layer.
//!
//! So the answer is a count: how many of a layer's shapes, from the first, are one or the other.

use super::nesting::MOST_LOOPS;
use super::shape::{Shape, edge_grid};
use crate::geometry::{Bounds, EdgeGrid};
use crate::toolpath::Role;

const MOST_SKIRT_LOOPS: usize = 30;
/// Fewer loops with nothing on them could be the walls of a base that narrows.
const FEWEST_BRIM_LOOPS: usize = 3;

/// How many shapes of the first layer are skirt or brim. `second` has the edges of the second
/// layer, and `higher` those of a layer above any skirt.
///
/// A skirt is the first loops, well outside the rest and with nothing on top. A brim is the next
/// loops that the second layer does not stand on, if other walls follow.
pub fn count_in_first_layer(
    shapes: &[Shape],
    second: &EdgeGrid,
    higher: Option<&EdgeGrid>,
) -> usize {
    let loops = shapes.iter().take_while(|shape| shape.path.closed).take(MOST_LOOPS).count();
    let mut counts = 1..=loops.min(MOST_SKIRT_LOOPS);
    let skirt = counts.rfind(|&count| is_skirt(shapes, count, higher)).unwrap_or(0);

    let is_uncovered = |shape: &&Shape| shape.share_near(second, 0.55) < 0.3;
    let brim = shapes[skirt..loops].iter().take_while(is_uncovered).count();
    let walls_follow = shapes[skirt + brim..].iter().any(|shape| shape.path.closed);
    if brim >= FEWEST_BRIM_LOOPS && walls_follow { skirt + brim } else { skirt }
}

/// Whether each of the first `count` shapes goes round all the others, and has nothing on it.
fn is_skirt(shapes: &[Shape], count: usize, higher: Option<&EdgeGrid>) -> bool {
    let (skirt, others) = shapes.split_at(count);
    let corners = others.iter().flat_map(|shape| [shape.bounds.min, shape.bounds.max]);
    let print = Bounds::of(corners).grown(0.9);
    skirt.iter().all(|shape| {
        let goes_round = shape.bounds.contains(print.min) && shape.bounds.contains(print.max);
        goes_round && higher.is_none_or(|higher| shape.share_near(higher, 0.5) < 0.2)
    })
}

/// How many shapes at the start of a higher layer lie right on the skirt below.
pub fn count_on_skirt(shapes: &[Shape], below: &[&Shape]) -> usize {
    let skirt = edge_grid(below.iter().copied().filter(|shape| shape.role == Role::Skirt));
    shapes.iter().take_while(|shape| shape.share_near(&skirt, 0.1) > 0.9).count()
}
