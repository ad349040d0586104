//! The cylinder that a sleeve is printed on.
//!
//! A sleeve's toolpath is stored unrolled, as the machine's axes see it. Higher layers lie on a
//! larger circle, so a step in X is longer there; this module converts between the two.

use glam::{DVec3, Vec3};
use serde::Serialize;

/// On a mandrel, X counts millimetres round its bare surface, Y runs along it, and Z is the height
/// above it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "js", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Mandrel {
    pub diameter: f64,
    /// Z of the layer that lies on the bare mandrel.
    pub first_layer_z: f64,
}

impl Mandrel {
    /// X of one turn.
    pub fn girth(self) -> f64 {
        std::f64::consts::PI * self.diameter
    }

    /// True length over X, for the layer at `z`. Layer n lies on the n layers beneath it, so
    /// this is (D + 2hn) / D.
    pub fn stretch(self, z: f64) -> f64 {
        1.0 + 2.0 * (z - self.first_layer_z).max(0.0) / self.diameter
    }

    /// Bends a point round the mandrel, whose top stays at X = 0 and Z = 0.
    pub fn wrap(self, point: DVec3) -> DVec3 {
        let radius = self.diameter / 2.0;
        let (sine, cosine) = (point.x / radius).sin_cos();
        DVec3::new((radius + point.z) * sine, point.y, (radius + point.z) * cosine - radius)
    }
}

/// A move as the nozzle makes it over the surface, on a mandrel or a flat bed.
#[inline]
pub fn true_shift(mandrel: Option<Mandrel>, from: Vec3, to: Vec3) -> Vec3 {
    let stretch = mandrel.map_or(1.0, |mandrel| mandrel.stretch(to.z.into()) as f32);
    (to - from) * Vec3::new(stretch, 1.0, 1.0)
}
