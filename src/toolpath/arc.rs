//! Circular arcs, as G2 and G3 state them, cut into short straight segments.
//!
//! Reading a file and fitting arcs to a toolpath both cut them here, and so get the same points.

use crate::io::limits::ARC_STEPS;
use glam::{DVec2, DVec3, Vec3Swizzles};
use std::f64::consts::TAU;

/// How far, in mm, a segment may stray from the arc.
const TOLERANCE: f64 = 0.01;

/// The ends of an arc in the XY plane. Z changes evenly along it.
pub struct Arc {
    pub from: DVec3,
    pub to: DVec3,
    pub clockwise: bool,
}

impl Arc {
    /// The centre that gives the arc this radius. There is none if its ends meet.
    ///
    /// A negative radius asks for the longer way round. One too short to span the ends, as rounding
    /// leaves it on a half circle, puts the centre midway.
    pub fn centre_for(&self, radius: f64) -> Option<DVec2> {
        let chord = (self.to - self.from).xy();
        let from_chord = (radius * radius - chord.length_squared() / 4.0).max(0.0).sqrt();
        let side = if self.clockwise == (radius < 0.0) { 1.0 } else { -1.0 };
        Some(self.from.xy() + chord / 2.0 + chord.try_normalize()?.perp() * from_chord * side)
    }

    /// The ends of segments of equal length, after so many `full_turns` more. An arc that ends
    /// where it starts is a full circle.
    pub fn segment_ends(&self, centre: DVec2, full_turns: f64) -> impl Iterator<Item = DVec3> + '_ {
        let start = self.from.xy() - centre;
        let end = self.to.xy() - centre;
        let sign = if self.clockwise { -1.0 } else { 1.0 };
        let sweep = if start.distance(end) < 1e-6 {
            TAU * full_turns.max(1.0)
        } else {
            (sign * start.perp_dot(end).atan2(start.dot(end))).rem_euclid(TAU) + TAU * full_turns
        };
        // A chord over the angle θ strays by about r θ² / 8.
        let per_radian = (start.length() / (8.0 * TOLERANCE)).sqrt();
        let count = (sweep * per_radian).ceil().clamp(1.0, ARC_STEPS as f64) as u32;
        (1..count + 1).map(move |number| {
            if number == count {
                return self.to;
            }
            let share = f64::from(number) / f64::from(count);
            let at = centre + DVec2::from_angle(sign * sweep * share).rotate(start);
            at.extend(self.from.z + (self.to.z - self.from.z) * share)
        })
    }
}
