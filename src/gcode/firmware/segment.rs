//! A straight move before and after a firmware's rules are applied to it, and the geometry that
//! those rules share.

use glam::{DVec3, DVec4};

/// A straight move as a file asks for it.
#[derive(Clone, Copy)]
pub struct Segment {
    /// How far X, Y, Z and E go for each millimetre of `length`.
    pub rates: DVec4,
    /// Of the nozzle's path or, if the nozzle stands still, of the filament.
    pub length: f64,
    /// In mm/s.
    pub feed: f64,
}

impl Segment {
    /// `None` if nothing moves.
    pub fn new(shift: DVec3, filament: f64, feed: f64) -> Option<Self> {
        let distance = shift.length();
        let length = if distance > 0.0 { distance } else { filament.abs() };
        (length > 0.0).then(|| Self { rates: shift.extend(filament) / length, length, feed })
    }

    pub fn crosses_bed(&self) -> bool {
        self.rates.x != 0.0 || self.rates.y != 0.0
    }

    pub fn moves_nozzle(&self) -> bool {
        self.crosses_bed() || self.rates.z != 0.0
    }
}

/// A segment with the speeds that the firmware allows it. Speeds that are compared along a ramp
/// are kept as squares, which grow evenly with distance.
#[derive(Clone, Copy)]
pub struct Block {
    pub segment: Segment,
    pub speed: f64,
    pub acceleration: f64,
    /// Klipper picks top speeds as if it had only this acceleration. For the others it is the same.
    pub smooth_acceleration: f64,
    /// In mm. Corners are taken as if they were rounded by so much.
    pub junction_deviation: f64,
    /// The most that the corner at its start allows.
    pub corner_squared: f64,
}

impl Block {
    /// A block that starts from rest.
    pub fn new(segment: Segment, speed: f64, acceleration: f64) -> Self {
        Self {
            segment,
            speed,
            acceleration,
            smooth_acceleration: acceleration,
            junction_deviation: 0.0,
            corner_squared: 0.0,
        }
    }
}

/// The most that a speed or an acceleration along a path can be, if each axis takes its `rates` of
/// it and must keep to its `limits`.
pub fn within_axes(limits: DVec4, rates: DVec4) -> f64 {
    let is_moving = rates.cmpne(DVec4::ZERO);
    DVec4::select(is_moving, limits / rates.abs(), DVec4::INFINITY).min_element()
}

/// The angle between two moves, by the sine and the cosine of half the turn.
pub struct Turn {
    half_sine: f64,
    half_cosine: f64,
}

impl Turn {
    /// `cosine` is the dot product of the two directions.
    pub fn new(cosine: f64) -> Self {
        // A path that is quite straight would divide by zero.
        let cosine = cosine.clamp(-1.0, 1.0 - 1e-12);
        Self { half_sine: (0.5 - 0.5 * cosine).sqrt(), half_cosine: (0.5 + 0.5 * cosine).sqrt() }
    }

    /// The radius of the circle that touches both moves and misses their corner by `deviation`.
    /// The corner is taken at the speed that the acceleration allows on that circle: v² = a r.
    pub fn radius_missing_by(&self, deviation: f64) -> f64 {
        deviation * self.half_cosine / (1.0 - self.half_cosine)
    }

    /// The radius of the circle that touches both moves at this distance from their corner.
    pub fn radius_touching_at(&self, distance: f64) -> f64 {
        distance * self.half_cosine / self.half_sine
    }

    /// In radians, from 0 for a straight path.
    pub fn angle(&self) -> f64 {
        2.0 * self.half_sine.asin()
    }
}
