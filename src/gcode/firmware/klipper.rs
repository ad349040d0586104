//! Klipper's rules, after its documents `Kinematics` and `Config_Reference`.
//!
//! One speed and one acceleration hold for the nozzle in every direction. Z has lower ones, and so
//! has the extruder when it is not laying a bead. Corners follow from the speed at a right angle.

use super::limits::Limits;
use super::segment::{Block, Segment, Turn, within_axes};
use glam::DVec4;
use std::f64::consts::SQRT_2;

/// `before` is the block that it follows without a stop.
pub fn block(segment: Segment, before: Option<&Block>, limits: &Limits) -> Block {
    let rates = segment.rates;
    let lays_bead = segment.crosses_bed() && rates.w > 0.0;
    let limited_rates = DVec4::new(0.0, 0.0, rates.z, if lays_bead { 0.0 } else { rates.w });
    let mut speed = segment.feed.min(within_axes(limits.axis_speed, limited_rates));
    let mut acceleration = within_axes(limits.axis_acceleration, limited_rates);
    if segment.moves_nozzle() {
        speed = speed.min(limits.speed);
        acceleration = acceleration.min(limits.print_acceleration);
    }

    let mut block = Block::new(segment, speed, acceleration);
    block.smooth_acceleration =
        acceleration.min(limits.print_acceleration * (1.0 - limits.cruise_ratio));
    // The deviation with which a right angle is taken at the corner speed.
    block.junction_deviation =
        limits.corner_speed.powi(2) * (SQRT_2 - 1.0) / limits.print_acceleration;
    if let Some(before) = before
        && before.segment.moves_nozzle()
        && segment.moves_nozzle()
    {
        block.corner_squared = corner_squared(before, &block, limits);
    }
    block
}

fn corner_squared(before: &Block, after: &Block, limits: &Limits) -> f64 {
    let turn = Turn::new(before.segment.rates.truncate().dot(after.segment.rates.truncate()));
    // The circle that stands for the corner may take up at most half of either move.
    let allowed_by = |block: &Block| {
        let widest = turn.radius_touching_at(block.segment.length / 2.0);
        block.acceleration * turn.radius_missing_by(block.junction_deviation).min(widest)
    };
    // Where the flow changes, the extruder's speed jumps.
    let flow_change = DVec4::W * (after.segment.rates.w - before.segment.rates.w);
    let by_extruder = within_axes(DVec4::splat(limits.extruder_corner_speed), flow_change);
    allowed_by(before).min(allowed_by(after)).min(by_extruder.powi(2))
}

/// Into how many segments an arc of this length is cut.
pub fn arc_segments(length: f64, limits: &Limits) -> f64 {
    (length / limits.arc_segment).floor()
}
