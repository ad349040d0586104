//! The one shape of which every resin support is built: a cone with level ends, upright or leaning.

use crate::geometry::Point;
use glam::DVec3;
use std::f64::consts::TAU;

/// Its section at any height is a circle. `top` is always higher than `bottom`.
#[derive(Clone, Copy, Debug)]
pub struct Strut {
    pub top: DVec3,
    pub bottom: DVec3,
    pub top_radius: f64,
    pub bottom_radius: f64,
}

/// A regular polygon, counter-clockwise.
pub fn circle(centre: Point, radius: f64, corners: u32) -> Vec<Point> {
    let step = TAU / f64::from(corners);
    let corner = |index: u32| centre + Point::from_angle(step * f64::from(index)) * radius;
    (0..corners).map(corner).collect()
}
