//! The operands of a boolean, and exact tests on their points. All rings lie end to end in one
//! list, so that a boolean allocates nothing for them, and an index names a corner or an edge.

use super::rule::Side;
use glam::IVec2;
use i_overlay::i_float::int::point::IntPoint;

pub type GridPoint = IntPoint<i32>;
pub type Ring = Vec<GridPoint>;
/// A counter-clockwise outline followed by its clockwise holes.
pub type Polygon = Vec<Ring>;

/// Rounds halves away from zero. `f64::round` would be a call into a library.
pub fn nearest_whole(value: f64) -> i32 {
    (value + 0.5f64.copysign(value)) as i32
}

#[derive(Default)]
pub struct Rings {
    pub(super) points: Vec<GridPoint>,
    pub(super) list: Vec<RingSpan>,
}

/// Where one ring lies in `Rings::points`. It starts at its least corner (see `rank`), and
/// `points[last]` is that corner again.
pub(super) struct RingSpan {
    pub first: usize,
    pub last: usize,
    pub side: Side,
    pub extent: Extent,
}

impl Rings {
    pub(super) fn clear(&mut self) {
        self.points.clear();
        self.list.clear();
    }

    /// Adds a ring, unless it has no area.
    pub fn add(&mut self, corners: impl IntoIterator<Item = GridPoint>, side: Side) {
        let first = self.points.len();
        self.points.extend(corners);
        if let Some(extent) = tidy(&mut self.points, first) {
            self.list.push(RingSpan { first, last: self.points.len(), side, extent });
            self.points.push(self.points[first]);
        }
    }
}

/// Makes the ring at `points[first..]` start at its least corner, and drops every corner at which
/// it does not turn left or right. If nothing is left of it, it has no extent.
pub(super) fn tidy(points: &mut Vec<GridPoint>, first: usize) -> Option<Extent> {
    let ring = &mut points[first..];
    // The corners that are kept are `ring[start..end]`.
    let mut start = 0;
    let mut end = 0;
    for index in 0..ring.len() {
        let point = ring[index];
        while end >= 2 && turn(ring[end - 2], ring[end - 1], point) == 0 {
            end -= 1;
        }
        ring[end] = point;
        end += 1;
    }
    // The same where the ring closes, from both sides.
    while end - start >= 3 {
        if turn(ring[end - 2], ring[end - 1], ring[start]) == 0 {
            end -= 1;
        } else if turn(ring[end - 1], ring[start], ring[start + 1]) == 0 {
            start += 1;
        } else {
            let extent = start_at_least_corner(&mut ring[start..end]);
            points.truncate(first + end);
            points.drain(first..first + start);
            return Some(extent);
        }
    }
    points.truncate(first);
    None
}

/// Returns the ring's extent, which the same pass finds.
fn start_at_least_corner(ring: &mut [GridPoint]) -> Extent {
    let mut least = 0;
    let mut least_rank = rank(ring[0]);
    let mut extent = Extent::of(ring[0], ring[0]);
    for (index, &corner) in ring.iter().enumerate() {
        if rank(corner) < least_rank {
            least = index;
            least_rank = rank(corner);
        }
        extent.min = extent.min.min(vector(corner));
        extent.max = extent.max.max(vector(corner));
    }
    ring.rotate_left(least);
    extent
}

/// Orders points by X, and then by Y.
pub(super) fn rank(point: GridPoint) -> i64 {
    (i64::from(point.x) << 32) + i64::from(point.y)
}

fn vector(point: GridPoint) -> IVec2 {
    IVec2::new(point.x, point.y)
}

/// Twice the area of a triangle. It is positive if the way through the corners turns left.
pub(super) fn turn(a: GridPoint, b: GridPoint, c: GridPoint) -> i64 {
    let ab = vector(b).as_i64vec2() - vector(a).as_i64vec2();
    let ac = vector(c).as_i64vec2() - vector(a).as_i64vec2();
    ab.x.wrapping_mul(ac.y).wrapping_sub(ab.y.wrapping_mul(ac.x))
}

/// How often a ring winds counter-clockwise round a point that is not on it: the edges that rise
/// past the point on its right, less those that fall.
pub(super) fn winding(
    edges: impl Iterator<Item = (GridPoint, GridPoint)>,
    point: GridPoint,
) -> i32 {
    let passing = edges.filter(|(a, b)| (a.y > point.y) != (b.y > point.y));
    let on_the_right = passing.filter(|&(a, b)| (turn(a, b, point) > 0) == (b.y > a.y));
    on_the_right.map(|(a, b)| if b.y > a.y { 1 } else { -1 }).sum()
}

/// A bounding box on the grid.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    pub min: IVec2,
    pub max: IVec2,
}

impl Extent {
    pub fn of(a: GridPoint, b: GridPoint) -> Self {
        Self { min: vector(a).min(vector(b)), max: vector(a).max(vector(b)) }
    }

    /// Whether they overlap or touch. It has no branches, which would often be mispredicted.
    pub fn meets(self, other: Self) -> bool {
        let low = self.min.max(other.min);
        let high = self.max.min(other.max);
        (low.x <= high.x) & (low.y <= high.y)
    }

    pub fn holds(self, point: GridPoint) -> bool {
        self.meets(Self::of(point, point))
    }
}
