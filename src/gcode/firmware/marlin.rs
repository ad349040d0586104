//! Marlin's rules, after its documents for M201 to M205 and its configuration.
//!
//! Every axis has a top speed and a top acceleration. A build takes corners either by junction
//! deviation or by "classic" jerk, which is a jump in speed that each axis may make.

use super::limits::Limits;
use super::segment::{Block, Segment, Turn, within_axes};
use crate::settings::Planner;
use glam::DVec4;
use std::f64::consts::{FRAC_PI_4, TAU};

/// In mm. A shorter move that turns only a little is taken for a piece of a curve.
const CURVE_PIECE: f64 = 1.0;
/// A whole circle is cut into so many segments, if they are then neither too short nor too long.
const CIRCLE_SEGMENTS: f64 = 72.0;
/// In mm.
const SHORTEST_ARC_SEGMENT: f64 = 0.1;
const LONGEST_ARC_SEGMENT: f64 = 1.0;

/// `before` is the block that it follows without a stop.
pub fn block(segment: Segment, before: Option<&Block>, limits: &Limits) -> Block {
    let speed = segment.feed.min(within_axes(limits.axis_speed, segment.rates));
    let acceleration = if segment.moves_nozzle() {
        let is_travel = segment.rates.w == 0.0;
        let asked = if is_travel { limits.travel_acceleration } else { limits.print_acceleration };
        asked.min(within_axes(limits.axis_acceleration, segment.rates))
    } else {
        limits.retract_acceleration
    };

    let mut block = Block::new(segment, speed, acceleration);
    if limits.planner == Planner::MarlinJerk {
        let rates_before = before.map_or(DVec4::ZERO, |before| before.segment.rates);
        block.corner_squared = corner_by_jerk(rates_before, segment.rates, limits).powi(2);
    } else if let Some(before) = before {
        block.corner_squared = corner_squared_by_deviation(before, &block, limits);
    }
    block
}

/// An axis that turns back may jump to rest, and then jump again.
fn corner_by_jerk(before: DVec4, after: DVec4, limits: &Limits) -> f64 {
    let turns_back = (before * after).cmplt(DVec4::ZERO);
    let jump = DVec4::select(turns_back, before.abs().max(after.abs()), after - before);
    within_axes(limits.jerk, jump)
}

/// The extruder counts as a fourth direction.
fn corner_squared_by_deviation(before: &Block, after: &Block, limits: &Limits) -> f64 {
    let heading_before = before.segment.rates.normalize();
    let heading_after = after.segment.rates.normalize();
    let turn = Turn::new(heading_before.dot(heading_after));
    let inward = (heading_after - heading_before).normalize_or_zero();
    let acceleration = after.acceleration.min(within_axes(limits.axis_acceleration, inward));

    let mut radius = turn.radius_missing_by(limits.junction_deviation);
    if after.segment.length < CURVE_PIECE && turn.angle() < FRAC_PI_4 {
        radius = radius.min(after.segment.length / turn.angle());
    }
    acceleration * radius
}

/// Into how many segments an arc of this length is cut.
pub fn arc_segments(length: f64, radius: f64) -> f64 {
    let each = (TAU * radius / CIRCLE_SEGMENTS).clamp(SHORTEST_ARC_SEGMENT, LONGEST_ARC_SEGMENT);
    (length / each).floor()
}
