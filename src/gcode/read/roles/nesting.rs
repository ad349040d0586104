//! How the shapes of a layer lie inside one another.
//!
//! Each shape's *parent* is the smallest loop round it. A loop that runs close along its parent is
//! the next wall inward, which is the surest sign that both belong to the part.

use super::shape::Shape;
use crate::geometry::{Point, nearest_on_segment, ring_contains, signed_area};

/// Nesting compares every loop with every other, so a layer with more is left as plain walls.
pub const MOST_LOOPS: usize = 3000;

/// All but `loops` have an entry for each shape.
pub struct Nesting {
    /// The indices of the loops, smallest first.
    pub loops: Vec<usize>,
    pub areas: Vec<f64>,
    pub parents: Vec<Option<usize>>,
    /// Whether it is a loop that runs along its parent, as one wall does along the next.
    pub follows_parent: Vec<bool>,
    /// Whether any loop inside it does so.
    pub has_wall_inside: Vec<bool>,
}

impl Nesting {
    pub fn of(shapes: &[Shape]) -> Self {
        let areas: Vec<f64> =
            shapes.iter().map(|shape| signed_area(&shape.path.points).abs()).collect();
        let mut loops: Vec<usize> =
            (0..shapes.len()).filter(|&index| shapes[index].path.closed).collect();
        loops.sort_by(|&a, &b| areas[a].total_cmp(&areas[b]));

        // Paths do not cross, so one point of a shape tells what it is in.
        let candidates = if loops.len() <= MOST_LOOPS { &loops[..] } else { &[] };
        let parent_of = |index: usize| {
            let at = shapes[index].samples().last()?;
            let is_open = !shapes[index].path.closed;
            candidates.iter().copied().find(|&other| {
                let is_larger = is_open || areas[other] > areas[index];
                is_larger && encloses(&shapes[other], at)
            })
        };
        let parents: Vec<Option<usize>> = (0..shapes.len()).map(parent_of).collect();

        let mut follows_parent = vec![false; shapes.len()];
        let mut has_wall_inside = vec![false; shapes.len()];
        for &index in &loops {
            if let Some(parent) = parents[index]
                && runs_along(&shapes[index], &shapes[parent])
            {
                follows_parent[index] = true;
                has_wall_inside[parent] = true;
            }
        }
        Self { loops, areas, parents, follows_parent, has_wall_inside }
    }

    /// Whether a loop has room inside it for more than a bead or two.
    pub fn is_wide(&self, index: usize, shape: &Shape) -> bool {
        self.areas[index] > 1.2 * shape.path.width * shape.path.length()
    }

    /// The largest loop round a shape, or the shape itself if it is in none.
    pub fn outermost(&self, mut index: usize) -> usize {
        while let Some(parent) = self.parents[index] {
            index = parent;
        }
        index
    }
}

fn encloses(shape: &Shape, at: Point) -> bool {
    shape.bounds.contains(at) && ring_contains(&shape.path.points, at)
}

/// Whether at least a third of `inner` is within one and a half beads of `outer`.
fn runs_along(inner: &Shape, outer: &Shape) -> bool {
    let reach = 1.5 * inner.path.width;
    let is_near = |&at: &Point| {
        outer.path.points.windows(2).any(|pair| {
            let nearest = pair[0].lerp(pair[1], nearest_on_segment(at, pair[0], pair[1]));
            at.distance(nearest) < reach
        })
    };
    3 * inner.samples().filter(is_near).count() >= inner.samples().count()
}
