//! A convex footprint, held as its reach in each of a fixed set of directions. The room that one footprint must keep
//! from another, their Minkowski sum, is then the sum of their reaches.

use crate::geometry::{Bounds, Point, ring_edges, signed_area};
use std::f64::consts::TAU;
use std::sync::LazyLock;

/// Every 3°. A straight edge of 100 mm that lies between two directions gains 1.3 mm.
pub const DIRECTIONS: usize = 120;
pub const QUARTER: usize = DIRECTIONS / 4;

static UNITS: LazyLock<[Point; DIRECTIONS]> =
    LazyLock::new(|| std::array::from_fn(|index| Point::from_angle(TAU * index as f64 / DIRECTIONS as f64)));

#[derive(Clone, PartialEq)]
pub struct Outline([f64; DIRECTIONS]);

impl Outline {
    fn by(reach: impl Fn(usize) -> f64) -> Self {
        Self(std::array::from_fn(reach))
    }

    pub fn around(points: &[Point]) -> Self {
        Self::by(|index| points.iter().map(|point| point.dot(UNITS[index])).fold(f64::MIN, f64::max))
    }

    /// The polygon inside a circle round the origin.
    pub fn within_circle(radius: f64) -> Self {
        Self([radius * (TAU / DIRECTIONS as f64 / 2.0).cos(); DIRECTIONS])
    }

    pub fn bounds(&self) -> Bounds {
        let [right, back, left, front] = [0, 1, 2, 3].map(|side| self.0[side * QUARTER]);
        Bounds { min: -Point::new(left, front), max: Point::new(right, back) }
    }

    pub fn area(&self) -> f64 {
        signed_area(&self.corners())
    }

    pub fn moved(&self, shift: Point) -> Self {
        Self::by(|index| self.0[index] + shift.dot(UNITS[index]))
    }

    /// Turned counter-clockwise about the origin by a number of directions.
    pub fn turned(&self, steps: usize) -> Self {
        Self::by(|index| self.0[(index + DIRECTIONS - steps % DIRECTIONS) % DIRECTIONS])
    }

    /// With a margin along X and Y, which adds few corners.
    pub fn grown(&self, margin: f64) -> Self {
        Self::by(|index| self.0[index] + margin * UNITS[index].abs().element_sum())
    }

    /// The shifts that would bring `other` into this outline, or nearer to it than `gap`.
    pub fn barring(&self, other: &Self, gap: f64) -> Vec<Point> {
        Self::by(|index| self.0[index] + other.0[(index + DIRECTIONS / 2) % DIRECTIONS]).grown(gap).corners()
    }

    /// The shifts that keep `other` within this outline.
    pub fn holding(&self, other: &Self) -> Vec<Point> {
        let room = Self::by(|index| self.0[index] - other.0[index]);
        if room.bounds().size().min_element() < 0.0 {
            return Vec::new();
        }
        // Unlike a sum, a difference has sides that do not touch it, so it is cut out side by side.
        (0..DIRECTIONS).fold(room.bounds().corners().to_vec(), |ring, index| {
            let beyond = |point: Point| point.dot(UNITS[index]) - room.0[index] - 1e-9;
            let kept = ring_edges(&ring).flat_map(|(a, b)| {
                let (from, to) = (beyond(a), beyond(b));
                [(from <= 0.0).then_some(a), ((from <= 0.0) != (to <= 0.0)).then(|| a.lerp(b, from / (from - to)))]
            });
            kept.flatten().collect()
        })
    }

    pub fn holds(&self, other: &Self) -> bool {
        (0..DIRECTIONS).all(|index| other.0[index] <= self.0[index])
    }

    fn corners(&self) -> Vec<Point> {
        let corner = |index: usize| {
            let next = (index + 1) % DIRECTIONS;
            (UNITS[index] * self.0[next] - UNITS[next] * self.0[index]).perp() / UNITS[index].perp_dot(UNITS[next])
        };
        let mut corners: Vec<Point> = (0..DIRECTIONS).map(corner).collect();
        corners.dedup_by(|a, b| a.abs_diff_eq(*b, 1e-6));
        corners
    }
}
