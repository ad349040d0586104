//! A convex outline: points go in, and its distance from another, or the places where it may stand
//! among others, come out.
//!
//! It is held as its reach in each of a fixed set of directions, which is its support function. The
//! Minkowski sum of two outlines, from which the no-fit polygon comes, is then just the sum of
//! their reaches.
//!
//! ```text
//!        ____  \
//!       /    \  \  one side, square to its direction
//!      |   o--|->\
//!       \____/       the reach is that side's distance from the origin
//! ```

use super::bounds::Bounds;
use super::point::Point;
use super::ring::{ring_edges, signed_area};
use std::f64::consts::TAU;
use std::sync::LazyLock;

/// Every 3°. A straight edge of 100 mm that lies between two directions gains 1.3 mm.
pub const DIRECTIONS: usize = 120;
/// The directions in a right angle.
pub const QUARTER: usize = DIRECTIONS / 4;

/// The unit vector of each direction, counter-clockwise from +X.
static UNITS: LazyLock<[Point; DIRECTIONS]> = LazyLock::new(|| {
    std::array::from_fn(|index| Point::from_angle(TAU * index as f64 / DIRECTIONS as f64))
});

#[derive(Clone, PartialEq)]
pub struct Outline {
    /// In mm, along each of `UNITS`.
    reach: [f64; DIRECTIONS],
}

impl Outline {
    fn from_reach(reach: impl Fn(usize) -> f64) -> Self {
        Self { reach: std::array::from_fn(reach) }
    }

    /// The smallest outline that holds all the points.
    pub fn around(points: &[Point]) -> Self {
        Self::from_reach(|index| {
            points.iter().map(|point| point.dot(UNITS[index])).fold(f64::MIN, f64::max)
        })
    }

    /// The polygon inside a circle round the origin.
    pub fn within_circle(radius: f64) -> Self {
        let half_step = TAU / DIRECTIONS as f64 / 2.0;
        Self { reach: [radius * half_step.cos(); DIRECTIONS] }
    }

    pub fn bounds(&self) -> Bounds {
        let [right, back, left, front] = [0, 1, 2, 3].map(|side| self.reach[side * QUARTER]);
        Bounds { min: -Point::new(left, front), max: Point::new(right, back) }
    }

    pub fn area(&self) -> f64 {
        signed_area(&self.corners())
    }

    pub fn moved(&self, shift: Point) -> Self {
        Self::from_reach(|index| self.reach[index] + shift.dot(UNITS[index]))
    }

    /// Turned counter-clockwise about the origin by a number of directions.
    pub fn turned(&self, steps: usize) -> Self {
        Self::from_reach(|index| self.reach[(index + DIRECTIONS - steps % DIRECTIONS) % DIRECTIONS])
    }

    /// With a square margin, along X and Y, which adds fewer corners than a round one.
    pub fn grown(&self, margin: f64) -> Self {
        Self::from_reach(|index| self.reach[index] + margin * UNITS[index].abs().element_sum())
    }

    /// With a round margin.
    pub fn offset(&self, margin: f64) -> Self {
        Self::from_reach(|index| self.reach[index] + margin)
    }

    /// The part of it that lies in a box. If there is none, it is the origin.
    pub fn within(self, bounds: Bounds) -> Self {
        if self.bounds().corners().into_iter().all(|corner| bounds.contains(corner)) {
            return self;
        }
        let mut ring = self.corners();
        let reaches = [bounds.max.x, bounds.max.y, -bounds.min.x, -bounds.min.y];
        for (side, reach) in reaches.into_iter().enumerate() {
            ring = clipped(&ring, UNITS[side * QUARTER], reach);
        }
        Self::around(if ring.is_empty() { &[Point::ZERO] } else { &ring })
    }

    /// The widest gap between the two in any of the directions, which is never more than the true
    /// distance. It is negative if they overlap.
    pub fn distance(&self, other: &Self) -> f64 {
        let gap = |index: usize| -self.reach[index] - other.reach[opposite(index)];
        (0..DIRECTIONS).map(gap).fold(f64::MIN, f64::max)
    }

    /// The shifts that would bring `other` into this outline, or nearer to it than `gap`.
    pub fn no_fit_polygon(&self, other: &Self, gap: f64) -> Vec<Point> {
        let sum = Self::from_reach(|index| self.reach[index] + other.reach[opposite(index)]);
        sum.grown(gap).corners()
    }

    /// The shifts that keep `other` within this outline. It is empty if there are none.
    pub fn inner_fit_polygon(&self, other: &Self) -> Vec<Point> {
        let room = Self::from_reach(|index| self.reach[index] - other.reach[index]);
        if room.bounds().size().min_element() < 0.0 {
            return Vec::new();
        }
        // Unlike a sum, a difference has sides that do not touch it, so it is cut out side by side.
        let mut ring = room.bounds().corners().to_vec();
        for (&direction, &reach) in UNITS.iter().zip(&room.reach) {
            ring = clipped(&ring, direction, reach);
        }
        ring
    }

    /// Whether `other` lies within this outline.
    pub fn holds(&self, other: &Self) -> bool {
        (0..DIRECTIONS).all(|index| other.reach[index] <= self.reach[index])
    }

    /// Where each side meets the next, counter-clockwise.
    fn corners(&self) -> Vec<Point> {
        let corner = |index: usize| {
            let next = (index + 1) % DIRECTIONS;
            let crossed = UNITS[index] * self.reach[next] - UNITS[next] * self.reach[index];
            crossed.perp() / UNITS[index].perp_dot(UNITS[next])
        };
        let mut corners: Vec<Point> = (0..DIRECTIONS).map(corner).collect();
        corners.dedup_by(|a, b| a.abs_diff_eq(*b, 1e-6));
        corners
    }
}

fn opposite(direction: usize) -> usize {
    (direction + DIRECTIONS / 2) % DIRECTIONS
}

/// The part of a convex ring that goes no farther than `reach` in a direction.
fn clipped(ring: &[Point], direction: Point, reach: f64) -> Vec<Point> {
    let beyond = |point: Point| point.dot(direction) - reach - 1e-9;
    let mut kept = Vec::new();
    for (a, b) in ring_edges(ring) {
        let a_beyond = beyond(a);
        let b_beyond = beyond(b);
        if a_beyond <= 0.0 {
            kept.push(a);
        }
        if (a_beyond <= 0.0) != (b_beyond <= 0.0) {
            kept.push(a.lerp(b, a_beyond / (a_beyond - b_beyond)));
        }
    }
    kept
}
