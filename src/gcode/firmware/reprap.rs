//! RepRapFirmware's rules, after Duet's dictionary of G-codes.
//!
//! Every axis has a top speed, a top acceleration and a jump in speed that it may make at a corner.
//! Unlike Marlin's, that jump is never used to start from rest.

use super::limits::Limits;
use super::segment::{Block, Segment, within_axes};

/// How far, in mm, the segments of an arc stray from it, if they are then neither too short nor
/// too long.
const ARC_DEVIATION: f64 = 0.005;
/// In mm.
const SHORTEST_ARC_SEGMENT: f64 = 0.1;
const LONGEST_ARC_SEGMENT: f64 = 2.0;

/// `before` is the block that it follows without a stop.
pub fn block(segment: Segment, before: Option<&Block>, limits: &Limits) -> Block {
    let speed = segment.feed.min(within_axes(limits.axis_speed, segment.rates));
    let mut acceleration = within_axes(limits.axis_acceleration, segment.rates);
    if lays_bead(&segment) {
        acceleration = acceleration.min(limits.print_acceleration);
    } else if segment.crosses_bed() {
        acceleration = acceleration.min(limits.travel_acceleration);
    }

    let mut block = Block::new(segment, speed, acceleration);
    if let Some(before) = before
        && (limits.jerk_everywhere || are_alike(&before.segment, &segment))
    {
        block.corner_squared =
            within_axes(limits.jerk, segment.rates - before.segment.rates).powi(2);
    }
    block
}

fn lays_bead(segment: &Segment) -> bool {
    segment.crosses_bed() && segment.rates.w > 0.0
}

/// Whether the default jerk policy joins two moves without a stop.
fn are_alike(a: &Segment, b: &Segment) -> bool {
    lays_bead(a) == lays_bead(b) && a.crosses_bed() == b.crosses_bed()
}

/// Into how many segments an arc of this length is cut.
pub fn arc_segments(length: f64, radius: f64) -> f64 {
    let each =
        (8.0 * radius * ARC_DEVIATION).sqrt().clamp(SHORTEST_ARC_SEGMENT, LONGEST_ARC_SEGMENT);
    (length / each).ceil()
}
