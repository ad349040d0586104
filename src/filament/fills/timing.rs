//! Foresees when each bead of a raster will be laid, before there are any moves.
//!
//! Strokes go in, and their straight beads come out with times. The estimate has the nozzle stop at
//! every corner and retract for every travel, so the machine is never slower.

use crate::filament::motion::cooling_time::TimedBead;
use crate::filament::motion_settings::MotionSettings;
use crate::geometry::Stroke;
use crate::section::{Bead, LayerPlace, RoleSettings};
use crate::settings::{Pattern, Settings};
use crate::toolpath::Role;
use std::sync::Arc;

/// How fast the machine moves. Only the pattern whose cooling time is limited depends on that.
#[derive(PartialEq)]
pub struct Timing(Arc<MotionSettings>);

impl Timing {
    /// None for any other pattern, whose paths a new speed then leaves in the cache.
    pub fn of(settings: &Settings) -> Option<Self> {
        let is_limited = settings.infill.pattern == Pattern::CoolingLimited;
        is_limited.then(|| Self(Arc::new(MotionSettings::of(settings))))
    }

    pub fn of_beads(&self, role: Role, bead: Bead, is_base: bool) -> BeadTiming<'_> {
        let Self(settings) = self;
        // Speed and acceleration are the same in all layers above the base.
        let place = LayerPlace { number: usize::from(!is_base), is_base };
        BeadTiming { role, bead, record: settings.roles.get(role, place), settings }
    }
}

/// The timing of the beads of one role in one layer.
pub struct BeadTiming<'a> {
    pub role: Role,
    pub bead: Bead,
    record: RoleSettings,
    settings: &'a MotionSettings,
}

impl BeadTiming<'_> {
    /// The longest that a bead may wait for its neighbour, in seconds.
    pub fn cooling_limit(&self) -> f64 {
        self.settings.infill.cooling_limit
    }

    /// The beads of strokes that are laid in this order.
    pub fn timed_beads(&self, strokes: &[Stroke]) -> Vec<TimedBead> {
        let speed = self.speed();
        let acceleration = self.record.acceleration;
        let retraction_seconds = self.retraction_seconds();
        let mut beads: Vec<TimedBead> = Vec::new();
        let mut clock = 0.0;
        for stroke in strokes {
            if let Some(last) = beads.last() {
                clock += retraction_seconds + self.travel_seconds(last.to.distance(stroke.start()));
            }
            for (from, to) in stroke.segments() {
                let start = clock;
                clock += seconds_from_rest(from.at.distance(to.at), speed, acceleration);
                beads.push(TimedBead { from: from.at, to: to.at, start, end: clock });
            }
        }
        beads
    }

    /// That of the role, unless the hot end cannot melt so much.
    fn speed(&self) -> f64 {
        let filament = &self.settings.filament;
        let volume_per_mm = self.bead.spacing() * self.bead.height * filament.flow / 100.0;
        self.record.speed.min(filament.max_flow / volume_per_mm)
    }

    fn travel_seconds(&self, length: f64) -> f64 {
        let MotionSettings { travel_speed, travel_acceleration, printer, .. } = self.settings;
        seconds_from_rest(
            length,
            *travel_speed,
            travel_acceleration.unwrap_or(printer.acceleration),
        )
    }

    /// To retract, lift and wipe, and to undo each of those.
    fn retraction_seconds(&self) -> f64 {
        let MotionSettings { retraction, printer, travel, .. } = self.settings;
        let retract_and_lift =
            retraction.length / retraction.speed + retraction.z_hop / printer.z_speed;
        2.0 * retract_and_lift + 2.0 * self.travel_seconds(travel.wipe)
    }
}

/// The time of a straight move that starts and ends at rest. A short one never reaches its speed.
fn seconds_from_rest(length: f64, speed: f64, acceleration: u16) -> f64 {
    let acceleration = f64::from(acceleration);
    let peak = speed.min((length * acceleration).sqrt()).max(1e-6);
    length / peak + peak / acceleration
}
